"""The API takes what Python users hold, and refuses what it would have to guess at."""

import re

import pytest
import topq
from support import PICNIC, TASK, kinds_of, translate

PLAN = ["pack bread", "pack cheese", "walk home park"]
OTHER = ["pack cheese", "pack bread", "walk home park"]


@pytest.fixture(scope="module")
def problem():
    return topq.load(*TASK, relevant_only=True)


def test_text_is_read_like_the_files(tmp_path):
    texts = [f"\ufeff{path.read_text()}".replace("\n", "\r\n") for path in TASK]
    assert topq.check(topq.loads(*texts), PICNIC / "complete", q=4, output=tmp_path / "out").ok
    assert (tmp_path / "out/inputs/domain.pddl").read_bytes() == TASK[0].read_bytes()
    sas = translate(*TASK, tmp_path / "task.sas").read_text()
    assert topq.check(topq.loads(sas), PICNIC / "complete", q=4).ok
    with pytest.raises(topq.InputError, match=r"<problem>:1:1: this '\(' is never closed"):
        topq.loads(texts[0], "(define")


def test_result_of_kstar_is_judged_whole_or_by_its_plans(problem, tmp_path, monkeypatch):
    from kstar_planner import planners

    monkeypatch.chdir(tmp_path)
    result = planners.plan_topq(*TASK, quality_bound=1.4)
    assert topq.check(problem, result, quality=1.4).ok
    assert topq.check(problem, result["plans"], quality=1.4).ok
    assert kinds_of(topq.check(problem, result["plans"][1:], quality=1.4)) == {"missing"}
    assert topq.validate(problem, result["plans"][0]).plans[0].cost == 3
    assert topq.check(problem, planners.plan_unordered_topq(*TASK, 1.4), "unordered", q=4).ok
    failed = planners.plan_topq(TASK[0], tmp_path / "nothing.pddl", quality_bound=1)
    assert "the planner has no plans, and says" in topq.check(problem, failed, q=3).warnings[0]


def test_result_of_forbiditerative_is_judged(problem, tmp_path, monkeypatch):
    from forbiditerative import planners

    monkeypatch.chdir(tmp_path)
    result = planners.plan_unordered_topq(*TASK, quality_bound=1.4)
    assert topq.check(problem, result, "unordered", quality=1.4).ok


def test_time_out_and_stated_cost_of_a_result_are_warned_of(problem):
    result = {"plans": [{"actions": PLAN, "cost": 7}], "timeout_triggered": True}
    timed_out, misstated = topq.check(problem, result, q=3).warnings
    assert "timed out" in timed_out and "states the cost 7" in misstated


@pytest.mark.parametrize(
    "plans",
    [
        (iter(plan) for plan in (PLAN, OTHER)),
        {tuple(PLAN), tuple(OTHER)},
        {tuple(PLAN): 3, tuple(OTHER): 3},
        [["(PACK bread)\n", "pack(cheese)", "walk(home, park)"], {"actions": OTHER}],
    ],
)
def test_plans_may_come_in_any_collection(plans, problem):
    assert topq.check(problem, plans, q=3).ok


def test_one_plan_is_one_plan_and_a_finding_is_one_too(problem):
    first, _ = topq.solve(problem, q=3).plans
    (missing,) = topq.check(problem, first, q=3).findings
    assert topq.check(problem, [first, missing], q=3).ok
    assert kinds_of(topq.check(problem, topq.Plan((), 0), q=2)) == {"invalid"}


@pytest.mark.parametrize(
    "plans",
    [
        None,
        7,
        b"plan.txt",
        {},
        {"solutions": [PLAN]},
        {"plans": None},
        {"plans": ["pack bread"]},
        {"plans": [{"steps": PLAN}]},
        PLAN,
        "(pack bread)\n(pack cheese)\n",
        [set(PLAN)],
        [[PLAN]],
        [[1, 2]],
        [[b"pack bread"]],
        [None],
        [[""]],
        [["(pack bread) (pack cheese)"]],
        [[*PLAN, "; cost = 3"]],
        [PLAN, "plan.txt"],
    ],
)
def test_what_is_no_list_of_plans_is_refused(plans, problem):
    with pytest.raises(topq.InputError):
        topq.check(problem, plans, q=3)


@pytest.mark.parametrize(
    "wrong",
    [
        {"problem": str(TASK[0])},
        {"relation": None},
        {"relation": "ordered", "pattern": re.compile("pack.*")},
        {"q": True},
        {"q": [3]},
        {"q": float("nan")},
        {"output": 3},
        {"output": ""},
        {"encoding": ["auto"]},
        {"planner": None},
        {"planner_command": 5},
        {"planner_command": "true", "optimal": "no"},
        {"certify": "false"},
        {"proof": [0]},
        {"time_limit": "10"},
        {"time_limit": 0},
        {"memory_limit": -1},
    ],
    ids=repr,
)
def test_argument_of_the_wrong_kind_is_refused(wrong, problem):
    with pytest.raises(topq.InputError):
        topq.check(**{"problem": problem, "plans": [PLAN], "q": 3} | wrong)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: topq.load(*(path.read_text() for path in TASK)), "topq.loads"),
        (lambda: topq.loads(*TASK), "topq.load takes paths"),
        (lambda: topq.loads(*map(str, TASK)), "topq.load takes paths"),
        (lambda: topq.load(None), "domain must be a path"),
        (lambda: topq.load(*TASK, relevant_only="no"), "True or False"),
        (lambda: topq.load(*TASK, limits=5), "topq.Limits"),
        (lambda: topq.Limits(max_ground="many"), "max_ground"),
        (lambda: topq.write("out", "out"), "topq.forbid"),
        (lambda: topq.decode(None, []), "directory"),
        (lambda: topq.verify(".", "subset"), "a function"),
        (lambda: topq.forbid(None, []), "topq.load"),
        (lambda: topq.solve(None, q=1), "topq.load"),
        (lambda: topq.validate(None, []), "topq.load"),
    ],
)
def test_error_says_what_is_wanted(call, words):
    with pytest.raises(topq.InputError, match=words):
        call()
