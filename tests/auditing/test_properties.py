"""Lab's properties have only numbers of plans. Too few refute a run, and no number confirms it."""

import csv
import json
import lzma
import shutil

import pytest
import topq
from support import TASK, run_json, tiny, write_task
from topq.auditing import batch

PICNIC = {"domain": TASK[0], "problem": TASK[1]}
DONE = {"error": "success", "planner_exit_code": 0}
SWITCH = tiny(
    "(on) (hummed)",
    """(:action flip :parameters () :precondition (not (on)) :effect (on))
    (:action hum :parameters () :precondition (not (hummed)) :effect (hummed))""",
    goal="(on)",
)


def experiment(folder, *numbers, name="properties", **more):
    """An EXP-eval folder with an algorithm for each number, or for each object of attributes."""
    runs = {
        f"a{n}-picnic": {"algorithm": f"a{n}", "domain": "picnic", "problem": "problem.pddl"}
        | (number if isinstance(number, dict) else {"num_plans": number, **DONE})
        | more
        for n, number in enumerate(numbers)
    }
    (folder := folder / "exp-eval").mkdir(exist_ok=True)
    data = json.dumps(runs).encode()
    (folder / name).write_bytes(lzma.compress(data) if name.endswith(".xz") else data)
    return folder


def verdicts(audit):
    return [row.get("verdict") for row in audit.results]


def test_each_number_is_compared_with_one_count(tmp_path, monkeypatch):
    started, run_job = [], batch.run_job
    monkeypatch.setattr(batch, "run_job", lambda *x: started.append(x) or run_job(*x))
    late = {"num_plans": 1, "error": "search-out-of-time"}
    folder = experiment(tmp_path, 4, 4.0, 3, 5, late, {"error": "sigkill"}, 2.5, True, -1)
    files = {kind: tmp_path / f"a.{kind}" for kind in ("csv", "html", "jsonl")}
    audit = topq.audit(folder, q=4, relevant_only=True, **PICNIC, **files)
    assert len(started) == 1
    assert verdicts(audit) == [
        *("undecided", "undecided", "not-a-solution", "undecided", "not-a-solution"),
        *("undecided", None, None, None),
    ]
    rows = list(csv.DictReader(files["csv"].read_text().splitlines()))
    assert [row["count_agrees"] for row in rows[:4]] == ["True", "True", "False", "False"]
    assert "the count agrees" in rows[0]["notes"] and "no num_plans" in rows[5]["notes"]
    assert "Finished, and wrong: 1" in str(audit) and "Did not finish: 2" in str(audit)
    for shown in (str(audit), files["html"].read_text(), str(topq.audit(files["jsonl"]))):
        assert "The count agrees for 2 of 9 runs" in shown


def test_a_rerun_reuses_a_comparison_until_the_number_changes(tmp_path):
    options = {"q": 4, "relevant_only": True, "jsonl": tmp_path / "log.jsonl", **PICNIC}
    topq.audit(experiment(tmp_path, 4, 4), **options)
    again = topq.audit(experiment(tmp_path, 4, 3), **options)
    assert [row.get("reused") for row in again.results] == [True, None]
    assert verdicts(again) == ["undecided", "not-a-solution"]


def test_the_command_reads_a_packed_file_and_another_attribute(tmp_path):
    shutil.copytree(TASK[0].parent, tmp_path / "benchmarks" / "picnic")
    folder = experiment(tmp_path, {"found": 4}, name="properties.xz")
    options = "-q", 4, "--benchmarks", tmp_path / "benchmarks", "--attribute", "found"
    code, report = run_json("audit", folder / "properties.xz", *options)
    [row] = report["results"]
    assert (code, row["plans"], row["count"], row["count_agrees"]) == (3, 4, "4", True)


def test_a_list_gives_each_algorithm_its_claim(tmp_path):
    folder = experiment(tmp_path, 3, 4)
    rows = [{"plans": folder, "algorithm": f"a{n}", "k": k} for n, k in enumerate((3, 2))]
    agreeing, beyond = topq.audit(rows, jobs=2, **PICNIC).results
    assert agreeing["count_agrees"] and beyond["verdict"] == "undecided"
    assert "ForbidIterative" in beyond["conditions"][0]["detail"]


def test_irrelevant_steps_are_named_only_if_they_explain_the_number(tmp_path):
    task = dict(zip(PICNIC, write_task(tmp_path, *SWITCH)))
    short, empty = topq.audit(experiment(tmp_path, 1, 0), q=2, **task).results
    assert "--relevant-only" in short["findings"][0]["hint"] and "hint" not in empty["findings"][0]
    core = topq.audit(experiment(tmp_path, 1, 3), q=2, relevant_only=True, **task)
    assert [(x["verdict"], x["count_agrees"]) for x in core.results] == [
        *(("undecided", True), ("undecided", False))
    ]


def test_a_solution_that_is_smaller_than_the_k_cheapest_is_not_refuted(tmp_path):
    """One dear plan of the action `go` alone covers both cheap plans, which also take a lift."""
    actions = """(:action go :effect (and (when (near) (there)) (when (half) (near)) (half)))
        (:action bus :precondition (not (half)) :effect (and (half) (near)))
        (:action tram :precondition (not (half)) :effect (and (half) (near)))"""
    texts = tiny("(half) (near) (there)", actions, goal="(there)")
    task = dict(zip(PICNIC, write_task(tmp_path, *texts)))
    assert topq.check(topq.load(*task.values()), [["go"] * 3], "action-sets", k=2).ok
    audit = topq.audit(experiment(tmp_path, 1, 0), "action-sets", k=2, relevant_only=True, **task)
    assert verdicts(audit) == ["undecided", "not-a-solution"]


def test_under_subset_each_cheaper_plan_is_needed(tmp_path):
    audit = topq.audit(experiment(tmp_path, 1, 2), "subset", k=2, relevant_only=True, **PICNIC)
    assert verdicts(audit) == ["not-a-solution", "undecided"]


def test_no_number_is_enough_for_infinitely_many_plans(tmp_path):
    [row] = topq.audit(experiment(tmp_path, 10**30), q="inf", relevant_only=True, **PICNIC).results
    assert (row["verdict"], row["count"]) == ("not-a-solution", "inf")


def test_rounding_is_named_if_it_explains_the_number(tmp_path):
    actions = "(:functions (total-cost))" + "".join(
        f"(:action go{n} :precondition (not (at)) :effect (and (at) (increase (total-cost) {n})))"
        for n in (100, 110, 115)
    )
    texts = tiny("(at)", actions, goal="(at)", tail="(:metric minimize (total-cost))")
    task = dict(zip(PICNIC, write_task(tmp_path, *texts)))
    audit = topq.audit(experiment(tmp_path, 2, 1), quality=1.15, relevant_only=True, **task)
    rounded, lossy = (row["findings"][0] for row in audit.results)
    assert "try -q 114" in rounded["hint"] and "hint" not in lossy


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("properties.xz", lzma.compress(b"{}" * 99)[:-20], "cannot unpack"),
        ("properties.xz", b"{}", "cannot unpack"),
        ("properties.xz", lzma.compress(b" " * 3_000_000, preset=0), "max-file-mb"),
        ("properties", b'{"a": {', "broken JSON"),
        ("properties", b'{"num_plans": 3}', "properties of each run"),
        ("properties", b'{"a": {"num_plan": 3}}', "--attribute"),
        ("properties", b'{"a": {"num_plans": 1, "problem": "p"}, "b": {}}', "2 tasks"),
    ],
    ids=range(7),
)
def test_unusable_properties_are_an_error_and_no_empty_set(name, data, cause, tmp_path):
    (folder := tmp_path / "exp-eval").mkdir()
    (folder / name).write_bytes(data)
    with pytest.raises(topq.TopqError, match=cause) as error:
        topq.audit(folder, q=4, limits=topq.Limits(max_file_mb=1), **PICNIC)
    assert name in str(error.value)
