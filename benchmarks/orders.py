"""The orders suite: K*'s optimal plans up to order, on tasks with many independent actions."""

import json
import random
from collections import Counter
from functools import partial
from pathlib import Path

import peers
from cases import LIMIT, Bench, read_list, read_plans, write_json
from tables import Table
from timing import Row, steady, timed

_CLAIM = ("--unordered", "--quality", 1, "--relevant-only", "--json")
_CERTIFY_SECONDS, _REFUTE_SECONDS = 30, 20


def _find(task: peers.Task, folder: Path) -> Row:
    translation = steady(lambda: peers.translate(task, folder, LIMIT))
    search = steady(lambda: peers.kstar("unordered", 1.0, folder / "output.sas", folder, LIMIT))
    if search.code != 0:
        raise SystemExit(f"K* failed on {task[1]}:\n{search.output[-500:]}")
    return {"seconds": translation.seconds + search.seconds}


def _run(bench: Bench, limit: float, *arguments: object) -> Row:
    run = steady(lambda: timed(peers.topq(*arguments, *_CLAIM), bench.scratch(), limit))
    report = json.loads(run.output.splitlines()[-1]) if run.code in (0, 1) else {}
    return report | {"seconds": run.seconds, "megabytes": run.megabytes}


def _measure(bench: Bench, task: peers.Task, folder: Path) -> Row:
    plans = read_plans(found := folder / "plans.json")
    gone = plans[random.Random(folder.name).randrange(len(plans))]
    write_json(folder / "removed.json", [plan for plan in plans if plan is not gone])
    runs = {
        "check": _run(bench, LIMIT, "check", found, *task),
        "certify": _run(bench, _CERTIFY_SECONDS, "check", found, *task, "--certify", "-o", "out"),
        "refute": _run(bench, _REFUTE_SECONDS, "check", folder / "removed.json", *task),
        "solve": _run(bench, LIMIT, "solve", *task, "-o", "out"),
    }
    missing = [Counter(finding["actions"]) for finding in runs["refute"].get("findings", ())]
    right = {
        "check": runs["check"].get("verdict") == "solution",
        "certify": runs["certify"].get("evidence") == "certificate",
        "refute": missing == [Counter(action.strip() for action in gone)],
        "solve": runs["solve"].get("verdict") == "solution"
        and len(runs["solve"]["plans"]) == len(plans),
    }
    return {name: run["seconds"] for name, run in runs.items()} | {
        "classes": len(plans),
        "megabytes": round(max(run["megabytes"] for run in runs.values())),
        "failed": [name for name, is_right in right.items() if not is_right],
    }


def orders(bench: Bench) -> Table:
    steps = ["check", "certify", "refute", "solve"]
    columns = ["set", "classes", "find (s)", *(f"{x} (s)" for x in steps), "memory (MB)", "failed"]
    table, rows, slow = Table("The orders suite", columns), [], []
    for entry in read_list("orders"):
        if bench.only not in (name := entry["problem"].removesuffix(".pddl")):
            continue
        task = bench.tasks / entry["domain"], bench.tasks / entry["problem"]
        folder = bench.work / "orders" / name.replace("/", "_")
        find = bench.store.get(f"peer/orders/{name}", partial(_find, task, folder))["seconds"]
        rows.append(
            row := bench.store.get(f"topq/orders/{name}", partial(_measure, bench, task, folder))
        )
        for step in steps:
            table.ratio(f"{step} / find", name, row[step], find)
        slow += [name] if row["check"] > 1.5 * find + 1 else []
        times = [row[step] for step in steps]
        table.rows.append(
            [name, row["classes"], find, *times, row["megabytes"], " ".join(row["failed"])]
        )
    for step in steps:
        right = sum(step not in row["failed"] for row in rows)
        slowest = max((row[step] for row in rows), default=0)
        table.notes.append(f"{step}: {right} of {len(rows)} right, the slowest in {slowest:.1f} s")
    table.notes.append(f"checks over 1.5 times the finding plus 1 s: {', '.join(slow) or 'none'}")
    peak = max((row["megabytes"] for row in rows), default=0)
    table.notes.append(f"peak memory of the largest process: {peak:,} MB")
    return table
