"""Time `topq solve` against the faster of K* and SymK, on the tasks of the field suite."""

from functools import partial

import peers
from cases import Bench
from field import PLANS, field_sets
from tables import Table
from timing import Row, timed

_PEER_LIMIT, _LIMIT = 12.0, 30.0
_QUALITY = 1.1
_QUESTIONS = {"plain": ("-k", PLANS), "unordered": ("--unordered", "--quality", _QUALITY)}


def _faster_planner(bench: Bench, task: peers.Task, relation: str, first: str) -> Row:
    """The second planner is stopped once it is slower than the first."""
    folder = bench.scratch("translated")
    translation, sas = peers.translate(task, folder, _LIMIT).seconds, folder / "output.sas"
    row: Row = {}
    best = _PEER_LIMIT
    for planner in sorted(("kstar", "symk"), key=first.__ne__):
        if relation == "plain":
            top_k = peers.kstar_top_k if planner == "kstar" else peers.symk_top_k
            run = top_k(relation, PLANS, sas, bench.scratch(), best)
        else:
            top_quality = peers.kstar if planner == "kstar" else peers.symk
            run = top_quality(relation, _QUALITY, sas, bench.scratch(), best)
        if run.code == 0:
            best, row = run.seconds, {"planner": planner, "seconds": translation + run.seconds}
    return row


def _solved(bench: Bench, task: peers.Task, relation: str) -> Row:
    command = peers.topq("solve", *_QUESTIONS[relation], "--relevant-only", *task, "-o", "out")
    run = timed(command, bench.scratch(), _LIMIT)
    return {"seconds": run.seconds if run.code == 0 else _LIMIT, "solved": run.code == 0}


def solve(bench: Bench) -> Table:
    columns = ["task", "question", "faster planner", "planner (s)", "topq (s)", "solved", "ratio"]
    table = Table("Solving the tasks of the field suite", columns)
    tasks = {one.task: one.mode.partition("-")[0] for one in reversed(field_sets(bench))}
    for relation, flags in _QUESTIONS.items():
        question = " ".join(map(str, flags))
        for task, first in reversed(tasks.items()):
            name = task[1].parent.name
            key = f"solve-field/{name} {relation}"
            find = partial(_faster_planner, bench, task, relation, first)
            theirs = bench.store.get(f"peer/{key}", find)
            if theirs and theirs["seconds"] >= 1:
                ours = bench.store.get(f"topq/{key}", partial(_solved, bench, task, relation))
                times = theirs["seconds"], ours["seconds"]
                ratio = table.ratio(f"topq / the planner, {question}", name, *reversed(times))
                solved = "yes" if ours["solved"] else "no"
                table.rows.append([name, question, theirs["planner"], *times, solved, ratio])
    table.notes.append(f"a task counts if the faster planner takes 1 to {_PEER_LIMIT:g} s")
    return table
