"""The bound `-q inf`, and tasks that have no plan."""

from math import inf

import oracle
import pytest
import topq
from properties import assert_agrees
from support import (
    KINDS,
    TASK,
    cases,
    run,
    run_json,
    tiny,
    world_of,
    write_task,
)

# Either goal can be reached, but not both, so only a search shows that there is no plan.
ONE_COIN = tiny(
    "(coin) (tea) (cake)",
    "(:action tea :precondition (coin) :effect (and (tea) (not (coin))))"
    "(:action cake :precondition (coin) :effect (and (cake) (not (coin))))",
    "(coin)",
    "(and (tea) (cake))",
)


@pytest.mark.parametrize("q", [inf, "inf", "Infinity"])
def test_solve_lists_every_loopless_plan(q):
    every = set(oracle.plans_within(world_of(*TASK), lambda cost: True, loopless=True))
    solved = topq.solve(topq.load(*TASK), relation="loopless", q=q)
    assert (solved.report.verdict, solved.report.unsolvable) == ("solution", False)
    assert {plan.actions for plan in solved.plans} == every


@cases(2, kind=KINDS)
@pytest.mark.usefixtures("tiny_or_race")
def test_check_of_all_plans_agrees_with_brute_force(kind, seed, tmp_path):
    rng, world, problem = kind.draw(seed, tmp_path)
    for relation in ("plain", "unordered", "subset"):
        short = [plan for plan, _ in oracle.short_plans(world, 4)]
        listed = oracle.minimal(world, relation, None, short[:20])[rng.choice([0, 0, 1]) :]
        report = topq.check(problem, listed, relation, q=inf)
        assert_agrees(report, world, relation, listed, {"q": inf})
        assert report.unsolvable == (kind.plans == "unsolvable")


@pytest.mark.parametrize("evidence", ["--certify", "--proof"])
@pytest.mark.slow
def test_evidence_for_all_plans_verifies(evidence, tmp_path):
    assert run("solve", "--subset", "-q", "inf", *TASK, "-o", tmp_path, evidence).returncode == 0
    report = topq.verify(tmp_path / "certificate")
    assert (report.verdict, report.claim) == ("solution", "subset, q = inf")


def test_solve_says_at_once_that_a_cycle_makes_all_plans_endless():
    report = topq.solve(topq.load(*TASK), q=inf, time_limit=60).report
    assert report.verdict == "undecided"
    assert "infinitely many plans" in report.conditions[0].detail


@pytest.mark.parametrize("bound", [("-q", 9), ("-q", "inf"), ("-k", 3), ("--quality", 1)])
def test_task_without_a_plan_is_called_unsolvable(bound, tmp_path):
    task = write_task(tmp_path, *ONE_COIN)
    done = run("check", *bound, *task)
    assert (done.returncode, "the task is unsolvable" in done.stdout) == (0, True)
    assert run_json("solve", *bound, *task, "-o", tmp_path / "out")[1]["unsolvable"]


@pytest.mark.slow
def test_certificate_shows_unsolvability_only_without_a_bound(tmp_path):
    problem = topq.load(*write_task(tmp_path, *ONE_COIN))
    for q in (9, inf):
        checked = topq.check(problem, [], q=q, certify=True, output=tmp_path / "out")
        assert checked.unsolvable == topq.verify(tmp_path / "out").unsolvable == (q == inf)


def test_task_whose_plans_are_all_over_the_bound_is_not_unsolvable():
    report = topq.check(topq.load(*TASK), [], q=2)
    assert (report.verdict, report.unsolvable) == ("solution", False)
