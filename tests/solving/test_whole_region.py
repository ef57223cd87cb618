"""Under a relation, `solve` reads a large set off the region. Here every set counts as large."""

from math import inf

import generators
import oracle
import oracle_counts
import pytest
import topq
from hinting import patterns_at_every_step
from support import MAIN_KINDS, RELATIONS, TASK, Kind, cases, independent, pattern_of
from topq.model.errors import LimitError
from topq.questions.selection import Selector
from topq.solving import whole_region
from topq.spaces import finder
from topq.spaces import whole_region as searches
from topq.spaces.counting import WEIGHTS

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture(autouse=True)
def _one_plan_is_many(monkeypatch):
    monkeypatch.setattr(whole_region, "_MANY_PLANS", 1)
    monkeypatch.setattr(Selector, "first_batch", 2)


def only(method, monkeypatch):
    """One search, in this process."""
    patterns_at_every_step(monkeypatch)
    monkeypatch.setattr(
        searches,
        "find_graph",
        lambda statement, known, _: searches.graph_by(method, finder.draft(statement, known), 8),
    )


SOLVABLE = [*(kind for kind in MAIN_KINDS if kind.plans == "usual"), Kind(generators.twins)]


@cases(1, relation=RELATIONS[1:], kind=SOLVABLE)
def test_each_search_gives_a_solution(relation, kind, seed, tmp_path, monkeypatch):
    pattern, q = pattern_of(relation), None
    for attempt in range(100 * seed, 100 * seed + 100):
        rng, world, problem = kind.draw(attempt, tmp_path)
        q, solution = oracle_counts.listable(
            rng, world, lambda q, w=world: oracle_counts.solution(w, relation, pattern, q)
        )
        if q is not None and solution != []:
            break
    bounds, best = [{"q": q}], oracle.optimum(world)
    bounds += [{"quality": 1}] if solution and best else []
    for method in WEIGHTS:
        only(method, monkeypatch)
        counted = topq.count(problem, relation, pattern=pattern, q=q)
        assert counted.count == (inf if solution is None else len(solution))
        for bound in bounds if solution else ():
            solved = topq.solve(problem, relation=relation, pattern=pattern, **bound)
            plans = [plan.actions for plan in solved.plans]
            assert solved.report.ok and solved.report.trusts == whole_region.TRUSTS
            assert not oracle.faults(world, relation, pattern, plans, bound)


def test_the_race_follows_one_order_of_forty_actions(tmp_path):
    problem, _ = independent(tmp_path, 40)
    counted = topq.count(problem, "unordered", q=40)
    assert (counted.count, counted.trusts) == (1, whole_region.TRUSTS)


def test_the_rounds_go_on_if_the_region_is_not_found(monkeypatch):
    def fail(*_):
        raise LimitError("no search found the region")

    expected = topq.count(topq.load(*TASK), "unordered", q=6)
    monkeypatch.setattr(searches, "find_graph", fail)
    counted = topq.count(topq.load(*TASK), "unordered", q=6)
    assert counted.by_cost == expected.by_cost and counted.trusts != expected.trusts


@pytest.mark.parametrize("options", [{"q": 6, "planner": "fast-downward"}, {"k": 3}])
def test_a_named_planner_and_k_keep_to_the_rounds(options):
    solved = topq.solve(topq.load(*TASK), relation="unordered", **options)
    assert solved.report.ok and solved.report.trusts != whole_region.TRUSTS
