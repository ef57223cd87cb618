"""The shrunk cases of docs/field-audit.md. Each folder `plans` holds what the planner returned."""

import json

import oracle
import oracle_core
import pytest
import topq
from support import ROOT, kinds_of, world_of

CASES = {
    "split-action": ("plain", {"k": 2}, "missing"),
    "repeated-plan": ("plain", {"k": 3}, "missing"),
    "overwritten-plan": ("plain", {"quality": 1}, "missing"),
    "lost-order": ("plain", {"quality": 1}, "missing"),
    "false-symmetry": ("unordered", {"quality": 1}, "invalid"),
}


def plans_in(folder):
    if (folder / "plans.json").exists():
        listed = json.loads((folder / "plans.json").read_text())["plans"]
        return [tuple(action.strip() for action in plan["actions"]) for plan in listed]
    files = [path.read_text().splitlines()[:-1] for path in folder.iterdir()]
    return [tuple(line[1:-1].strip() for line in lines) for lines in files]


@pytest.mark.parametrize("name", CASES)
def test_brute_force_finds_the_fault_that_topq_reports(name):
    relation, bound, fault = CASES[name]
    folder = ROOT / "examples" / "faults" / name
    task = folder / "domain.pddl", folder / "problem.pddl"
    world, listed = world_of(*task), plans_in(folder / "plans")
    assert oracle.faults(world, relation, None, listed, bound) == {fault}
    assert oracle_core.faults(world, oracle_core.Core(world), relation, None, listed, bound) == {
        fault
    }
    report = topq.check(topq.load(*task, relevant_only=True), folder / "plans", relation, **bound)
    assert kinds_of(report) == {fault}
