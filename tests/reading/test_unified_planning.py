"""Problems and plans of the real unified-planning, in and out."""

import subprocess
import sys
from fractions import Fraction
from itertools import pairwise

import pytest
import topq
from support import PICNIC, TASK, kinds_of
from unified_planning import shortcuts as up
from unified_planning.engines import SequentialPlanValidator
from unified_planning.io import PDDLReader
from unified_planning.plans import ActionInstance, SequentialPlan, TimeTriggeredPlan


def roads(cost=2):
    """A problem whose names are illegal in PDDL, two of which differ only in case."""
    place, task = up.UserType("Place"), up.Problem("Road map")
    at = task.add_fluent("at", up.BoolType(), default_initial_value=False, p=place)
    places = [task.add_object(name, place) for name in ("Home", "home", "2nd stop")]
    go = up.InstantaneousAction("Go To", a=place, b=place)
    go.add_precondition(up.And(at(go.a), up.Not(at(go.b))))
    go.add_effect(at(go.a), False)
    go.add_effect(at(go.b), True)
    task.add_action(go)
    task.set_initial_value(at(places[0]), True)
    task.add_goal(at(places[2]))
    task.add_quality_metric(up.MinimizeActionCosts({go: cost}))

    def plan(*route):
        pairs = pairwise(route)
        return SequentialPlan([ActionInstance(go, (places[a], places[b])) for a, b in pairs])

    return task, plan


def test_missing_plan_comes_back_in_the_users_own_names():
    task, plan = roads()
    problem = topq.load(task)
    (missing,) = topq.check(problem, plan(0, 2), q=4).findings
    assert missing.cost == 4
    assert topq.to_unified_planning(problem, missing) == plan(0, 1, 2)
    assert topq.check(problem, [plan(0, 2), plan(0, 1, 2).actions], q=4).ok
    assert kinds_of(topq.check(problem, [plan(0, 2), plan(1, 2)], q=2)) == {"invalid"}


def test_its_validator_accepts_our_plans_at_our_costs():
    task, _ = roads(Fraction(1, 3))
    problem = topq.load(task)
    plans = topq.solve(problem, k=6).plans
    assert len(plans) == 6
    for plan in plans:
        result = SequentialPlanValidator().validate(task, topq.to_unified_planning(problem, plan))
        assert (bool(result), *result.metric_evaluations.values()) == (True, plan.cost)


def test_result_of_its_planner_is_a_plan_for_either_form_of_the_task():
    task = PDDLReader().parse_problem(*map(str, TASK))
    up.get_environment().credits_stream = None
    with up.OneshotPlanner(name="fast-downward-opt") as planner:
        result = planner.solve(task)
    for problem in (topq.load(task), topq.load(*TASK)):
        assert topq.check(problem, result, "unordered", q=3).ok
    assert topq.check(topq.load(task), PICNIC / "complete", q=4).ok
    with pytest.raises(topq.InputError, match="not loaded from unified-planning"):
        topq.to_unified_planning(topq.load(*TASK), ["pack bread"])


def test_what_would_be_misread_is_refused():
    task, plan = roads()
    problem, wait = topq.load(task), up.InstantaneousAction("wait")
    for wrong in (TimeTriggeredPlan([]), SequentialPlan([ActionInstance(wait)]), task):
        with pytest.raises(topq.InputError):
            topq.check(problem, wrong, q=4)
    with pytest.raises(topq.InputError, match="not an action of this problem"):
        topq.to_unified_planning(problem, ["fly home"])
    with pytest.raises(topq.InputError, match="a Problem"):
        topq.load(plan(0, 2))
    task.add_action(wait)
    with pytest.raises(topq.InputError, match="wait has no cost"):
        topq.load(task)


def test_numeric_problem_is_refused():
    task, _ = roads()
    fuel = task.add_fluent("fuel", up.IntType(), default_initial_value=1)
    task.actions[0].add_precondition(up.GT(fuel, 0))
    task.actions[0].add_decrease_effect(fuel, 1)
    task.clear_quality_metrics()
    with pytest.raises(topq.InputError, match="numeric"):
        topq.load(task)


def test_it_is_not_imported_for_those_who_do_not_use_it():
    code = (
        "import sys, topq; topq.check(topq.load(*sys.argv[1:]), [['a']], q=3);"
        "assert 'unified_planning' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code, *TASK], check=True)


def test_solve_resumes_in_a_directory_that_knew_the_librarys_pddl(tmp_path):
    from unified_planning.io import PDDLReader, PDDLWriter

    problem = PDDLReader().parse_problem(*map(str, TASK))
    writer = PDDLWriter(problem, rewrite_bool_assignments=True)
    topq.solve(topq.loads(writer.get_domain(), writer.get_problem()), q=4, output=tmp_path)
    assert topq.solve(topq.load(problem), q=4, output=tmp_path).report.ok
