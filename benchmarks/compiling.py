"""Suites on the compiler: which IPC tasks it takes, and how its time grows."""

import json
import re
import sys
from functools import partial
from pathlib import Path

import peers
from cases import LIMIT, Bench
from tables import Table
from timing import Row, Timed, as_row, steady, timed

RELATIONS = ("plain", "unordered", "subset", "loopless")
_MEGABYTES = 4096
_READ_LIMIT = 300.0
_MANY_PLANS = "logistics00/probLOGISTICS-4-0"


def one_plan(bench: Bench, name: str, task: peers.Task) -> tuple[Path, int] | None:
    """The plan that Fast Downward's lama-first finds within a minute, and its cost."""
    folder = bench.work / "plans" / name.replace("/", "_")

    def find() -> Row:
        driver = peers.binary("up_fast_downward").parents[3] / "fast-downward.py"
        run = timed([sys.executable, driver, "--alias", "lama-first", *task], folder, LIMIT)
        (folder / "output.sas").unlink(missing_ok=True)
        cost = re.search(r"Plan cost: (\d+)", run.output)
        return {"cost": int(cost[1]) if cost and run.code == 0 else None}

    cost = bench.store.get(f"peer/plan/{name}", find)["cost"]
    return None if cost is None else (folder / "sas_plan", cost)


def _compile(bench: Bench, relation: str, *files: Path) -> Timed:
    command = peers.topq("compile", *peers.flags(relation), *files, "-o", "out")
    return timed(command, bench.scratch(), LIMIT)


def _compiled(bench: Bench, relation: str, *files: Path) -> Row:
    return as_row(_compile(bench, relation, *files))


def _covers(bench: Bench, relation: str, plan: Path, task: peers.Task) -> Row:
    row, folder = _compiled(bench, relation, plan, *task), bench.work / "scratch"
    if row["code"] == 0:
        output = folder / "out/domain.pddl", folder / "out/problem.pddl"
        # The search for invariants is cut short: the question is only whether the files are read.
        row["pddl"] = (
            peers.translate(
                output, folder, _READ_LIMIT, "--invariant-generation-max-candidates", "0"
            ).code
            == 0
        )
        searched = peers.search(
            "up_fast_downward", "astar(blind(),bound=0)", folder / "out/task.sas", folder, LIMIT
        )
        row["sas"] = searched.code in (0, 11, 13)
    return row


def _cost(bench: Bench, plan: Path, task: peers.Task) -> Row:
    """Under the bound 0 a plan is reported, with its cost, and the search ends at once."""
    run = timed(
        peers.topq("check", "-q", 0, plan, *task, "--json", "--planner-command", "true"),
        bench.scratch(),
        LIMIT,
    )
    report = json.loads(run.output.splitlines()[-1])
    costs = [f.get("cost") for f in report.get("findings", [{}])]
    return {"cost": costs[0] if costs else 0}


def coverage(bench: Bench) -> Table:
    columns = [
        "task",
        "no plan (s)",
        "MB",
        "plan's cost",
        "our cost",
        *(f"{r} (s)" for r in RELATIONS),
    ]
    table = Table("The first task of each IPC domain", columns)
    compiled = planned = whole = 0
    for _, name, task in bench.indexed("first"):
        bare = bench.store.get(f"topq/cover/{name}", partial(_compiled, bench, "plain", *task))
        compiled += bare["code"] == 0 and bare["megabytes"] <= _MEGABYTES
        row = [
            name,
            bare["seconds"] if bare["code"] == 0 else f"exit {bare['code']}",
            round(bare["megabytes"]),
        ]
        if found := one_plan(bench, name, task):
            plan, cost = found
            ours = bench.store.get(f"topq/cover/cost/{name}", partial(_cost, bench, plan, task))[
                "cost"
            ]
            results = [
                bench.store.get(f"topq/cover/{r}/{name}", partial(_covers, bench, r, plan, task))
                for r in RELATIONS
            ]
            flaws = [
                f"exit {r['code']}"
                if r["code"] != 0
                else ""
                if r["pddl"] and r["sas"]
                else "not read"
                for r in results
            ]
            row += [
                cost,
                ours,
                *(flaw or result["seconds"] for flaw, result in zip(flaws, results)),
            ]
            planned, whole = planned + 1, whole + (ours == cost and not any(flaws))
        table.rows.append(row + [None] * (len(columns) - len(row)))
    table.notes.append(
        f"compiled within {LIMIT:g} s and {_MEGABYTES} MB: {compiled} of {len(table.rows)}"
    )
    table.notes.append(
        f"same cost, compiled under each relation, and both outputs read: {whole} of {planned}"
    )
    return table


def _translation(bench: Bench, task: peers.Task) -> Row:
    return as_row(steady(lambda: peers.translate(task, bench.scratch("translation"), _READ_LIMIT)))


def _again(bench: Bench, relation: str, plan: Path, task: peers.Task) -> Row:
    _compile(bench, relation, plan, *task)
    output = bench.work / "scratch/out/domain.pddl", bench.work / "scratch/out/problem.pddl"
    return as_row(peers.translate(output, bench.scratch("translation"), LIMIT))


def translator(bench: Bench) -> Table:
    columns = ["task", "translator (s)", *(f"{relation} (s)" for relation in RELATIONS)]
    table = Table("Compiling one plan, against Fast Downward's translator", columns)
    for role, name, task in bench.indexed("first", "large"):
        if not (found := one_plan(bench, name, task)):
            continue
        theirs = bench.store.get(f"peer/translate/{name}", partial(_translation, bench, task))[
            "seconds"
        ]
        ours, again = [], []
        for relation in RELATIONS:
            measure = partial(_compiled, bench, relation, found[0], *task)
            key = f"topq/compile/{relation}/{name}"
            ours.append(bench.store.get(key, measure)["seconds"])
            table.ratio(f"compile / translate, {role}, {relation}", name, ours[-1], theirs)
            if role == "large":
                measured = bench.store.get(
                    f"topq/again/{relation}/{name}",
                    partial(_again, bench, relation, found[0], task),
                )
                again.append(measured["seconds"])
                table.ratio(
                    f"translating the output / the original, {relation}", name, again[-1], theirs
                )
        table.rows.append([name, theirs, *ours])
        table.rows += [[f"{name}, translating our output", theirs, *again]] * bool(again)
    return table


def scale(bench: Bench) -> Table:
    table = Table("Many plans", ["plans", "json.load (s)", "compile (s)", "MB"])
    task, times = bench.task(_MANY_PLANS), []
    for count in (100_000, 1_000_000):
        folder = bench.work / "sets" / f"top-{count}"

        def generate(count: int = count, folder: Path = folder) -> Row:
            peers.translate(task, folder, LIMIT)
            options = f"kstar(lmcut(),k={count},dump_plan_files=false,json_file_to_dump=plans.json)"
            return as_row(
                peers.search("kstar_planner", options, folder / "output.sas", folder, 900)
            )

        def measure(plans: Path = folder / "plans.json") -> Row:
            command = [
                sys.executable,
                "-c",
                "import json, sys; json.load(open(sys.argv[1]))",
                plans,
            ]
            loading = steady(lambda: timed(command, bench.scratch(), LIMIT))
            return as_row(steady(lambda: _compile(bench, "plain", plans, *task))) | {
                "json": loading.seconds
            }

        bench.store.get(f"peer/scale/{count}", generate)
        row = bench.store.get(f"topq/scale/{count}", measure)
        times.append(row["seconds"])
        table.ratio(
            f"compile / json.load, {count:,} plans", _MANY_PLANS, row["seconds"], row["json"]
        )
        shown = row["seconds"] if row["code"] == 0 else f"exit {row['code']}"
        table.rows.append([count, row["json"], shown, round(row["megabytes"])])
    table.ratio("1,000,000 plans / 100,000 plans", _MANY_PLANS, times[1], times[0])
    return table
