"""`validate --states` shows what each step changes, up to the step that fails."""

from itertools import pairwise

import oracle
import topq
from support import PDDL_KINDS, TASK, cases, run_json, write_plans


@cases(2, quick=4, kind=[kind for kind in PDDL_KINDS if kind.plans == "usual"])
def test_changes_are_those_between_the_states_of_the_plan(kind, seed, tmp_path):
    _, world, problem = kind.draw(seed, tmp_path)
    plans = [plan for plan, _ in oracle.short_plans(world, 3)]
    for plan, replay in zip(plans, topq.validate(problem, plans, states=True).plans, strict=True):
        states = [{" ".join(atom) for atom in state} for state in oracle.replay(world, plan)[1]]
        assert [(x.action, set(x.add), set(x.delete)) for x in replay.changes] == [
            (action, after - before, before - after)
            for action, (before, after) in zip(plan, pairwise(states))
        ]


def test_an_invalid_plan_shows_the_steps_before_the_one_that_fails(tmp_path):
    plans = write_plans(tmp_path / "p.json", [["walk home lake", "pack bread", "walk lake park"]])
    code, fields = run_json("validate", "--states", plans, *TASK)
    first = {"action": "walk home lake", "add": ["at lake"], "delete": ["at home"]}
    assert (code, fields["plans"][0]["step"], fields["plans"][0]["changes"]) == (1, 2, [first])
    assert "changes" not in run_json("validate", plans, *TASK)[1]["plans"][0]
