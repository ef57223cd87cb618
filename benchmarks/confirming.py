"""Confirm a refutation without topq, and name its kind.

The plans are read here, and judged by the brute force of the tests, which imports nothing of topq.
"""

import json
import runpy
from collections import Counter
from pathlib import Path

from modes import PATTERN, Mode
from peers import Task
from timing import Row

_BRUTE_FORCE = Path(__file__).resolve().parents[1] / "tests" / "oracle.py"
_Plan = tuple[str, ...]


def kind_of_fault(mode: Mode, task: Task, folder: Path, findings: list[Row]) -> str:
    """What is wrong with the run in this folder. topq's findings supply the missing plan."""
    oracle = runpy.run_path(str(_BRUTE_FORCE))
    world, listed = oracle["PddlWorld"](*(path.read_text() for path in task)), _plans_in(folder)
    distinct = list(dict.fromkeys(listed))
    if not all(oracle["replay"](world, plan) for plan in distinct):
        return "invalid plan"
    bound = {name: x for name, x in (("quality", mode.quality), ("k", mode.k)) if x}
    affordable = oracle["within"](world, mode.relation, distinct, bound)

    def is_missing(plan: _Plan) -> bool:
        replayed = oracle["replay"](world, plan)
        if not (replayed and affordable(replayed[0])):
            return False
        return not oracle["covered"](world, mode.relation, PATTERN, distinct, plan)

    reported = (tuple(x["actions"]) for x in findings if x["kind"] == "missing")
    if (missing := next(filter(is_missing, reported), None)) is None:
        return "NOT CONFIRMED"
    if len(distinct) < len(listed) == mode.k:
        return "repeats count towards k"
    return "lost reordering" if Counter(missing) in map(Counter, distinct) else "NOT EXPLAINED"


def _plans_in(folder: Path) -> list[_Plan]:
    """K* writes JSON, SymK writes plan files, and ForbidIterative puts those into a subfolder."""
    if (kstar := folder / "plans.json").exists():
        plans = json.loads(kstar.read_text())["plans"]
        return [tuple(action.strip() for action in plan["actions"]) for plan in plans]
    files = [*folder.glob("sas_plan*"), *folder.glob("found_plans/done/sas_plan*")]
    texts = (path.read_text().splitlines() for path in files)
    return [tuple(line[1:-1].strip() for line in text if line.startswith("(")) for text in texts]
