"""`validate` replays, and does nothing else."""

import oracle
import topq
from properties import spoil
from support import KINDS, PICNIC, TASK, cases, run, run_json, tiny


@cases(2, kind=KINDS)
def test_each_plan_gets_its_true_cost_or_its_first_failing_step(kind, seed, tmp_path):
    rng, world, problem = kind.draw(seed, tmp_path)
    plans = [plan for plan, _ in oracle.short_plans(world, 3)][:10]
    plans = [*spoil(rng, world, plans), *(plan[1:] for plan in plans), ("fly",)]
    validation = topq.validate(problem, plans)
    assert [replay.actions for replay in validation.plans] == plans
    for plan, replay in zip(plans, validation.plans):
        assert replay.cost == (oracle.cost_of(world, plan) if oracle.replay(world, plan) else None)
        assert replay.ok or replay.step == failing_step(world, plan)
    assert not validation and not validation.ok


def failing_step(world, plan):
    state = world.initial
    for step, action in enumerate(plan, 1):
        state = next((after for name, _, after in world.steps(state) if name == action), None)
        if state is None:
            return step
    return len(plan)


def test_command_exits_with_1_and_names_file_line_and_cause(tmp_path):
    (tmp_path / "bad").write_text("(walk home park)\n(pack bread)\n")
    good = run("validate", PICNIC / "complete", *TASK)
    assert (good.returncode, good.stdout.splitlines()[-1]) == (0, "4 of 4 plans valid")
    done = run("validate", "bad", PICNIC / "plan.txt", *TASK, cwd=tmp_path)
    assert done.returncode == 1 and done.stdout.startswith("INVALID  bad:2: (pack bread)")
    assert "(at home)" in done.stdout and "plan.txt: cost 3, 3 steps" in done.stdout
    _, fields = run_json("validate", "bad", PICNIC / "plan.txt", *TASK, cwd=tmp_path)
    rows = [(plan["ok"], plan.get("step"), plan.get("cost")) for plan in fields["plans"]]
    assert (fields["ok"], rows) == (False, [(False, 2, None), (True, None, 3)])


def test_no_plans_are_not_called_valid(tmp_path):
    assert run("validate", tmp_path, *TASK).returncode == run("validate", *TASK).returncode == 2


def test_step_that_does_not_help_is_valid_even_for_a_relevant_only_problem():
    texts = tiny("(a) (b)", "(:action a :effect (a)) (:action b :effect (b))", goal="(a)")
    assert topq.validate(topq.loads(*texts, relevant_only=True), [["b", "a"]]).plans[0].cost == 2
