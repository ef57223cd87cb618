"""Whether Fast Downward and SymK solve the lifted output where they solve the original."""

from functools import partial
from pathlib import Path

import peers
from cases import Bench
from tables import Table
from timing import Row, timed

ORIGINAL_LIMIT, LIFTED_LIMIT = 5.0, 20.0

# Fast Downward's stronger optimal heuristics refuse conditional effects.
SEARCHES = {
    "Fast Downward": ("up_fast_downward", "astar(blind())"),
    "SymK": ("up_symk", "sym_bd()"),
}
_UNSOLVABLE = (11, 12)


def planners(bench: Bench) -> Table:
    title = "Planners on the lifted output (loopless, one optimal plan; seconds with translation)"
    columns = [f"{planner}, {form}" for planner in SEARCHES for form in ("original", "lifted")]
    table = Table(title, ["task", *columns])
    exceptions: dict[str, list[str]] = {planner: [] for planner in SEARCHES}
    tried = dict.fromkeys(SEARCHES, 0)
    for name, task in bench.first_tasks():
        solve = partial(_solve, task, bench.scratch(), list(SEARCHES), ORIGINAL_LIMIT)
        original = bench.store.get(f"peer/lifted/{name}", solve)
        able = [planner for planner in SEARCHES if original[planner]["outcome"] == "solved"]
        if not able:
            continue
        forbid = partial(_forbid, bench, task, able, original[able[0]]["plan"])
        lifted = bench.store.get(f"topq/lifted/{name}", forbid)
        runs = [form.get(planner) for planner in SEARCHES for form in (original, lifted)]
        table.rows.append([name, *(run and _shown(run) for run in runs)])
        for planner in able:
            tried[planner] += 1
            if (outcome := lifted[planner]["outcome"]) in ("solved", "no plan"):
                times = lifted[planner]["seconds"], original[planner]["seconds"]
                table.ratio(f"{planner}, lifted over original", name, *times)
            else:
                exceptions[planner].append(f"{name} ({outcome})")
    for planner, failed in exceptions.items():
        done = f"{tried[planner] - len(failed)} of {tried[planner]}"
        table.notes.append(f"{planner} solves {done}; exceptions: {', '.join(failed) or 'none'}")
    return table


def _shown(run: Row) -> object:
    return run["seconds"] if run["outcome"] == "solved" else run["outcome"]


def _forbid(bench: Bench, task: peers.Task, able: list[str], plan: str) -> Row:
    """Forbid the plan, and solve again. The new plan must be valid, and another one."""
    (folder := bench.scratch()).mkdir()
    (folder / "listed").write_text(plan)
    command = peers.topq("compile", "--lifted", "--loopless", "listed", *task, "-o", "out")
    if timed(command, folder, LIFTED_LIMIT).code != 0:
        return {planner: {"outcome": "not compiled"} for planner in able}
    written = folder / "out" / "domain.pddl", folder / "out" / "problem.pddl"
    runs = _solve(written, folder, able, LIFTED_LIMIT)
    for run in runs.values():
        if found := run.pop("plan", None):
            (folder / "found").write_text(found)
            if found == plan or timed(peers.topq("validate", "found", *task), folder, 60).code != 0:
                run["outcome"] = "WRONG PLAN"
    return runs


def _solve(task: peers.Task, folder: Path, able: list[str], limit: float) -> Row:
    """The planners share the translator, so it runs once and counts for each."""
    translated = peers.translate(task, folder, limit)
    if translated.code != 0:
        outcome = "time-out in translation" if translated.code is None else "not translated"
        return {planner: {"outcome": outcome} for planner in able}
    runs: Row = {}
    for planner in able:
        (plan := folder / "sas_plan").unlink(missing_ok=True)
        left = limit - translated.seconds
        run = peers.search(*SEARCHES[planner], folder / "output.sas", folder, left)
        row: Row = {"seconds": translated.seconds + run.seconds}
        if run.code == 0 and plan.exists():
            steps = (line for line in plan.read_text().splitlines(True) if line.startswith("("))
            row = row | {"outcome": "solved", "plan": "".join(steps) + "; end\n"}
        elif run.code in _UNSOLVABLE:
            row = row | {"outcome": "no plan"}
        else:
            row = row | {"outcome": "time-out" if run.code is None else f"exit code {run.code}"}
        runs[planner] = row
    return runs
