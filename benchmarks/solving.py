"""Time `topq solve` against the planners that find such sets."""

from functools import partial

import peers
from cases import LIMIT, Bench, Case
from tables import Table
from timing import Row, timed


def _shown(row: Row) -> object:
    """The time, marked if the run did not end with a solution."""
    solved = row["verdict"] == "solution"
    return row["seconds"] if solved else f"{row['seconds']:.2f} ({row['verdict']})"


def _solved(case: Case, ours: bool) -> Row:
    folder = case.bench.scratch()
    if ours:
        run = timed(
            peers.topq("solve", *case.claim, *case.task, "-o", folder), case.bench.work, LIMIT
        )
    else:
        run = peers.forbid_iterative(
            case.relation, case.quality, case.task, folder, case.bench.baseline_limit
        )
    count = len(list(folder.glob("sas_plan.*" if ours else "found_plans/done/sas_plan.*")))
    whole = run.code == 0 and count == case.generated()["plans"]
    return {
        "seconds": run.seconds,
        "verdict": "solution" if whole else "time-out" if run.code is None else f"{count} plans",
    }


def solve(bench: Bench) -> Table:
    columns = ["case", "plans", "topq (s)", "ForbidIterative (s)", "SymK (s)", "K* (s)"]
    table = Table("Solving", columns)
    for case in bench.cases():
        found, theirs = case.generated(), None
        ours = bench.store.get(f"topq/solve/{case.name}", partial(_solved, case, True))
        table.ratio(
            f"topq / the faster of SymK and K*, {case.relation}",
            case.name,
            ours["seconds"],
            found["seconds"],
        )
        if case.relation in ("unordered", "subset"):
            theirs = bench.store.get(f"peer/solve/{case.name}", partial(_solved, case, False))
            table.ratio(
                f"topq / ForbidIterative, {case.relation}",
                case.name,
                ours["seconds"],
                theirs["seconds"],
            )
        table.rows.append(
            [
                case.name,
                found["plans"],
                _shown(ours),
                theirs and _shown(theirs),
                found["symk"],
                found["kstar"],
            ]
        )
    table.notes.append("a planner without a time was cut off once it was slower than the other")
    return table
