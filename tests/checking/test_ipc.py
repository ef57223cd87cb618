"""IPC tasks with known solution sizes. These need the reference data: --shared=FOLDER."""

import random

import oracle
import pytest
import topq
from support import flags_of, ipc, run, search, translate, world_of

RELATIONS = ("plain", "unordered", "subset", "loopless")
FIRST = [
    "gripper/prob01",
    "blocks/probBLOCKS-4-0",
    "logistics00/probLOGISTICS-4-0",
    "depot/p01",
    "rovers/p01",
    "transport-opt08-strips/p01",
]


@pytest.mark.slow
@pytest.mark.parametrize("name", FIRST)
def test_signature_command_gives_a_task_with_new_plans(name, shared, tmp_path):
    task = ipc(shared, name)
    search("up_fast_downward", "astar(lmcut())", translate(*task, tmp_path / "task.sas"), tmp_path)
    problem = topq.load(*task)
    (first,) = topq.solve(problem, tmp_path / "sas_plan", k=1).plans
    new_plans = 0
    for relation in RELATIONS:
        out = tmp_path / relation
        done = run(
            *flags_of(relation), tmp_path / "sas_plan", *task, "-o", out, program="topq-compile"
        )
        assert done.returncode == 0
        for sas in (
            out / "task.sas",
            translate(out / "domain.pddl", out / "problem.pddl", out / "again.sas"),
        ):
            # The one subset-minimal plan of some tasks leaves no other, so the search is bounded.
            (out / "sas_plan").unlink(missing_ok=True)
            found = search(
                "up_fast_downward", f"astar(lmcut(),bound={first.cost + 3},max_time=3)", sas, out
            )
            assert found.returncode in (0, 11, 12, 13), found.stderr
            if found.returncode == 0:
                (plan,) = topq.decode(out, out / "sas_plan")
                report = topq.check(problem, [first, plan], relation, q=0)
                assert report.plans == 2
                assert not {finding.kind for finding in report.findings} & {"invalid", "redundant"}
                new_plans += 1
    assert new_plans


@pytest.mark.parametrize("relation", RELATIONS)
@pytest.mark.slow
def test_solution_of_the_known_size(count_row, relation, shared, tmp_path):
    task, q = (
        [shared / "ipc" / count_row[part] for part in ("domain", "problem")],
        int(count_row["q"]),
    )
    relevant = count_row["actions"] == "relevant"
    problem = topq.load(*task, relevant_only=relevant)
    plans = list(topq.solve(problem, relation=relation, q=q).plans)
    assert len(plans) == int(count_row[relation])
    assert topq.check(problem, plans, relation, q=q).verdict == "solution"
    if relevant:
        return
    assert (
        topq.check(problem, plans, relation, q=q, proof=True, output=tmp_path).evidence == "proof"
    )
    assert topq.verify(tmp_path).verdict == "solution"

    world = world_of(*task)
    rng = random.Random(q)
    for planner in ("auto", "symk", rng.choice(["pdb", "lmcut"])):
        index = rng.randrange(len(plans))
        rest = plans[:index] + plans[index + 1 :]
        (finding,) = topq.check(problem, rest, relation, q=q, planner=planner).findings
        assert (finding.kind, finding.cost) == ("missing", oracle.cost_of(world, finding.actions))
        assert finding.cost <= q
        if relation in ("plain", "loopless"):
            assert finding.actions == plans[index].actions
        else:
            assert not oracle.covered(
                world, relation, None, [plan.actions for plan in rest], finding.actions
            )
