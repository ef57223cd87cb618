"""Compare this topq with an earlier release: in time, and in the size of what it writes."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import peers
from cases import LIMIT, Bench
from field import field_sets
from tables import Table
from timing import Row, timed

_STRIDE = 3
"""Every third case is taken. The cases are in the order of their domains, so most domains occur."""

_SMALL_OPERATORS, _SMALL_SECONDS = 1_000, 2.0
"""A task is small if the translator makes at most this many operators, within this time."""

_NO_EARLIER = "skipped: give the earlier release's program with --earlier"


def _commands(bench: Bench) -> Iterator[tuple[str, str, list[object]]]:
    """The suite, the case and the arguments of each command."""
    sets = field_sets(bench)
    for one in sets[::_STRIDE]:
        one.found()
        yield "field", one.name, ["check", *one.question]
    for one in [one for one in sets if one.certified][::_STRIDE]:
        one.found()
        yield "certificates", one.name, ["check", *one.question, "--certify"]
    for case in bench.cases()[::_STRIDE]:
        solve = ["solve", *case.claim, *case.task, "-o"]
        yield "solve", case.name, [*solve, "out"]
        solved = bench.scratch("solved")
        timed(peers.topq(*solve, solved), bench.scratch(), LIMIT)
        yield "many plans", case.name, ["check", *case.claim, solved, *case.task]
    for name, task in bench.first_tasks()[::_STRIDE]:
        yield "compile", name, ["compile", *task, "-o", "out"]


def _side_by_side(bench: Bench, arguments: list[object]) -> Row:
    programs = {"earlier": [bench.earlier, *arguments], "now": peers.topq(*arguments)}
    return {name: timed(line, bench.scratch(), LIMIT).seconds for name, line in programs.items()}


def releases(bench: Bench) -> Table:
    table = Table("Against an earlier release", ["suite", "case", "earlier (s)", "now (s)"])
    if bench.earlier is None:
        table.notes.append(_NO_EARLIER)
        return table
    for suite, case, arguments in _commands(bench):
        key = f"topq/releases/{suite}/{case}"
        row = bench.store.get(key, partial(_side_by_side, bench, arguments))
        table.ratio(suite, case, row["now"], row["earlier"])
        table.rows.append([suite, case, row["earlier"], row["now"]])
    return table


def _operators(sas: Path) -> int:
    return sas.read_text().count("begin_operator")


def _optimal_plan(bench: Bench, name: str, task: peers.Task) -> Row:
    """An optimal plan, if the task is small and blind search finds one soon."""
    folder = bench.work / "optimal" / name.replace("/", "_")
    if peers.translate(task, folder, _SMALL_SECONDS).code != 0:
        return {"plan": None}
    sas = folder / "output.sas"
    is_small = _operators(sas) <= _SMALL_OPERATORS
    if is_small:
        peers.search("up_fast_downward", "astar(blind())", sas, folder, _SMALL_SECONDS)
    sas.unlink()
    return {"plan": str(plan) if (plan := folder / "sas_plan").exists() else None}


def _sizes(bench: Bench, plan: str, task: peers.Task) -> Row:
    row, arguments = {}, ["compile", "--loopless", plan, *task, "-o", "out"]
    for name, line in {
        "earlier": [bench.earlier, *arguments],
        "now": peers.topq(*arguments),
    }.items():
        timed(line, folder := bench.scratch(), LIMIT)
        row[name] = _operators(folder / "out/task.sas")
    return row


def copies(bench: Bench) -> Table:
    table = Table("Operators that forbid one optimal plan, loopless", ["task", "earlier", "now"])
    if bench.earlier is None:
        table.notes.append(_NO_EARLIER)
        return table
    for name, task in bench.first_tasks():
        found = bench.store.get(f"peer/optimal/{name}", partial(_optimal_plan, bench, name, task))
        if plan := found["plan"]:
            row = bench.store.get(f"topq/copies/{name}", partial(_sizes, bench, plan, task))
            table.ratio("operators, now / earlier", name, row["now"], row["earlier"])
            table.rows.append([name, row["earlier"], row["now"]])
    return table
