"""A tiny obligation is answered in the caller's process, unless the user names a planner."""

import subprocess

import generators
import pytest
import topq
from properties import assert_agrees, some_bound, spoil
from support import KINDS, PICNIC, RELATIONS, TASK, cases, kinds_of, near_solution, pattern_of

EMBEDDED = "topq's embedded search"


def who_answered(report):
    return report.conditions[2].detail


def load_sas(folder, *parts):
    (folder / "task.sas").write_text(generators.sas_text(*parts))
    return topq.load(folder / "task.sas")


@pytest.mark.parametrize("relation", RELATIONS)
def test_check_of_four_blocks_starts_no_process(relation, shared, monkeypatch):
    problem = topq.load(
        *(shared / "ipc/blocks" / x for x in ("domain.pddl", "probBLOCKS-4-0.pddl"))
    )
    claim = {"relation": relation, "pattern": pattern_of(relation), "q": 6}
    monkeypatch.delattr(subprocess.Popen, "_execute_child")
    report = topq.check(problem, topq.solve(problem, **claim).plans, **claim)
    assert (report.verdict, report.evidence, report.plans) == ("solution", "planner", 1)
    assert EMBEDDED in who_answered(report)


def test_named_planner_is_asked_however_tiny_the_task():
    report = topq.check(topq.load(*TASK), PICNIC / "complete", q=4, planner="lmcut")
    assert report.ok and EMBEDDED not in who_answered(report)


@pytest.mark.parametrize(("q", "kinds"), [(11, set()), (12, {"missing"})])
def test_few_operators_with_many_states_go_to_the_race(q, kinds, tmp_path):
    switches = range(12)
    operators = [(f"on{n}", {n: 0}, 1, [({}, n, 1)]) for n in switches]
    problem = load_sas(tmp_path, [2] * 12, [0] * 12, dict.fromkeys(switches, 1), operators)
    report = topq.check(problem, [], q=q)
    assert kinds_of(report) == kinds
    assert report.evidence and EMBEDDED not in who_answered(report)


def test_nothing_is_cheaper_than_the_empty_plan(tmp_path):
    problem = load_sas(tmp_path, [2], [0], {0: 0}, [("stay", {0: 0}, 0, [({}, 0, 0)])])
    assert topq.check(problem, [["stay"]], k=1).ok
    assert kinds_of(topq.check(problem, [["stay"]], q=0)) == {"missing"}


@cases(10, kind=KINDS)
def test_answers_for_tiny_tasks_agree_with_brute_force(kind, seed, tmp_path):
    rng, world, problem = kind.draw(seed, tmp_path)
    answered = []
    for relation in RELATIONS * 2:
        q, solution = near_solution(rng, world, relation)
        listed = spoil(rng, world, solution)
        bound = some_bound(rng, q, listed)
        report = topq.check(problem, listed, relation, pattern=pattern_of(relation), **bound)
        assert_agrees(report, world, relation, listed, bound)
        answered.append(EMBEDDED in who_answered(report))
    assert any(answered)
