"""A planner's own last step `(reach-goal)` is dropped, and a task's action of that name is not."""

import pytest
import topq
from plan_formats import PLAN, STEPS
from support import TASK, run

DOMAIN = """(define (domain d) (:constants goal) (:predicates (ready) (done))
  (:action start :effect (ready))
  (:action {} :precondition (ready) :effect (done)))"""
PROBLEM = "(define (problem p) (:domain d) (:init) (:goal (done)))"


@pytest.mark.parametrize(
    "command",
    [
        ["validate"],
        ["check", "--unordered", "-q", 3],
        ["compile", "-o", "out"],
        ["solve", "-q", 3, "-o", "out"],
    ],
)
def test_every_command_drops_it(command, tmp_path):
    (tmp_path / "plan").write_text(STEPS + "(REACH-GOAL)\n")
    done = run(*command, "plan", *TASK, cwd=tmp_path)
    assert done.returncode == 0, done.stderr


def test_it_is_dropped_only_as_the_last_step():
    plans = [[*PLAN, "reach-goal"], ["reach-goal", *PLAN], [*PLAN, "reach-goal", "reach-goal"]]
    assert [x.cost for x in topq.validate(topq.load(*TASK), plans).plans] == [3, None, None]


@pytest.mark.parametrize("action", ["reach-goal", "reach :parameters (?x)"])
def test_tasks_own_action_stays_even_in_the_log_of_ff(action, tmp_path):
    log = "ff: found legal plan as follows\nstep 0: START\n 1: REACH-GOAL\n"
    (tmp_path / "log").write_text(log)
    task = topq.loads(DOMAIN.format(action), PROBLEM)
    assert topq.validate(task, tmp_path / "log").plans[0].cost == 2
