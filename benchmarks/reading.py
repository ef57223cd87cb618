"""Suites on reading tasks: the time for each, the search on our output, and very long plans."""

import re
from functools import partial
from pathlib import Path

import peers
from cases import LIMIT, Bench, read_list
from tables import Table
from timing import Row, as_row, timed

_BLIND_LIMIT = 10.0
_STEPS = (10_000, 100_000)
_RELATIONS = {
    "plain": [],
    "unordered": ["--unordered"],
    "subset": ["--subset"],
    "loopless": ["--loopless"],
    "ordered": ["--ordered", ".*"],
    "action sets": ["--action-sets"],
}


def _too_large(folder: Path) -> peers.Task:
    """Write a task with ten billion ground actions, to see how soon it is refused."""
    guests = " ".join(f"guest{number}" for number in range(100))
    domain, problem = folder / "domain.pddl", folder / "problem.pddl"
    folder.mkdir(parents=True)
    domain.write_text(
        "(define (domain d) (:predicates (seated ?x))"
        " (:action seat :parameters (?a ?b ?c ?d ?e)"
        " :effect (and (seated ?a) (seated ?b) (seated ?c) (seated ?d) (seated ?e))))"
    )
    problem.write_text(
        f"(define (problem p) (:domain d) (:objects {guests}) (:goal (seated guest0)))"
    )
    return domain, problem


def _every_task(bench: Bench) -> dict[str, peers.Task]:
    """The tasks of the index, and one task that is too large to ground."""
    roles = {row["role"] for row in read_list("index")}
    tasks = {name: task for _, name, task in bench.indexed(*roles)}
    if bench.only in "too-large":
        tasks["too-large"] = _too_large(bench.scratch("too-large"))
    return tasks


def _read(bench: Bench, task: peers.Task) -> Row:
    """The translator is not run on a task that topq refuses."""
    row = as_row(timed(peers.topq("compile", *task, "-o", "out"), bench.scratch(), LIMIT))
    if row["code"] == 0:
        theirs = peers.translate(task, bench.scratch(), LIMIT)
        row["translator"] = theirs.seconds if theirs.code == 0 else None
    return row


def tasks(bench: Bench) -> Table:
    table = Table("Compiling every task without plans", ["task", "translator (s)", "topq (s)"])
    slow, refused = [], []
    for name, task in _every_task(bench).items():
        row = bench.store.get(f"topq/read/{name}", partial(_read, bench, task))
        table.rows.append([name, row.get("translator"), row["seconds"]])
        if row["code"] != 0:
            refused.append(f"{name} (exit {row['code']} after {row['seconds']:.1f} s)")
        elif row["translator"]:
            table.ratio("compile / translate", name, row["seconds"], row["translator"])
            if row["seconds"] > 3 * row["translator"] + 0.5:
                slow.append(name)
    table.notes.append(f"over 3 times the translator plus 0.5 s: {', '.join(slow) or 'none'}")
    table.notes.append(f"refused: {', '.join(refused) or 'none'}")
    return table


def _expanded(sas: Path, limit: float) -> Row:
    run = peers.search("up_fast_downward", "astar(blind())", sas, sas.parent, limit)
    counts = re.findall(r"Expanded (\d+) state", run.output)
    return {"expanded": int(counts[-1]) if run.code == 0 else None}


def _on_translation(bench: Bench, task: peers.Task) -> Row:
    folder = bench.scratch()
    if peers.translate(task, folder, LIMIT).code != 0:
        return {"expanded": None}
    return _expanded(folder / "output.sas", _BLIND_LIMIT)


def _on_output(bench: Bench, task: peers.Task) -> Row:
    folder = bench.scratch()
    timed(peers.topq("compile", "--relevant-only", *task, "-o", "out"), folder, LIMIT)
    return _expanded(folder / "out/task.sas", LIMIT)


def expansions(bench: Bench) -> Table:
    table = Table("States that blind search expands", ["task", "translator's", "ours"])
    many = []
    for _, name, task in bench.indexed("first"):
        theirs = bench.store.get(f"peer/blind/{name}", partial(_on_translation, bench, task))
        if not theirs["expanded"]:
            continue
        ours = bench.store.get(f"topq/blind/{name}", partial(_on_output, bench, task))["expanded"]
        table.rows.append([name, theirs["expanded"], ours])
        if ours:
            table.ratio("ours / the translator's", name, ours, theirs["expanded"])
        if not ours or ours > 2 * theirs["expanded"]:
            many.append(name)
    table.notes.append(f"over twice the translator's: {', '.join(many) or 'none'}")
    return table


def _counter(folder: Path, steps: int) -> list[Path]:
    """Write the only plan, the domain and the problem for counting up to `steps` in binary."""
    bits = [f"(bit{at})" for at in range(max(_STEPS).bit_length())]
    actions = [
        f"(:action carry{at} :precondition (and (not {bit}) {' '.join(bits[:at])})"
        f" :effect (and {bit} {' '.join(f'(not {lower})' for lower in bits[:at])}))"
        for at, bit in enumerate(bits)
    ]
    goal = [bit if steps >> at & 1 else f"(not {bit})" for at, bit in enumerate(bits)]
    texts = {
        "plan": "".join(f"(carry{(n ^ (n + 1)).bit_length() - 1})\n" for n in range(steps)),
        "domain.pddl": f"(define (domain d) (:predicates {' '.join(bits)}) {' '.join(actions)})",
        "problem.pddl": f"(define (problem p) (:domain d) (:goal (and {' '.join(goal)})))",
    }
    folder.mkdir(parents=True)
    for name, text in texts.items():
        (folder / name).write_text(text)
    return [folder / name for name in texts]


def _long(bench: Bench, flags: list[str], steps: int, bounded: bool) -> Row:
    folder = bench.scratch()
    bound = ["-q", steps] if bounded else []
    command = peers.topq("compile", *flags, *bound, *_counter(folder, steps), "-o", "out")
    return as_row(timed(command, folder, 2 * LIMIT))


def long_plans(bench: Bench) -> Table:
    columns = ["relation", *(f"{steps:,} steps (s)" for steps in _STEPS), "MB", "exit code"]
    table = Table("One long plan", columns)
    for relation, flags in _RELATIONS.items():
        for kind in ("exact", "obligation"):
            name = f"{relation}, {kind}"
            short, long = (
                bench.store.get(
                    f"topq/long/{name}/{steps}",
                    partial(_long, bench, flags, steps, kind != "exact"),
                )
                for steps in _STEPS
            )
            table.ratio("time for ten times the steps", name, long["seconds"], short["seconds"])
            times = short["seconds"], long["seconds"]
            table.rows.append([name, *times, round(long["megabytes"]), long["code"]])
    return table
