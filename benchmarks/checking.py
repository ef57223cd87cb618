"""Suites that time `topq check`, `--proof` and `solve` against their peers."""

import json
import re
import shutil
from collections.abc import Callable
from functools import partial
from pathlib import Path

import peers
from cases import LIMIT, Bench, Case
from tables import Table
from timing import Row, Timed, steady, timed

VERDICTS = {0: "solution", 1: "not-a-solution"}
SLOW = 2.0
_WITHOUT_PLANS = {
    "gripper/prob05": 34,
    "logistics00/probLOGISTICS-6-0": 24,
    "blocks/probBLOCKS-8-0": 17,
    "depot/p02": 14,
    "elevators-opt08-strips/p01": 41,
    "zenotravel/p05": 10,
}
"""Obligations that show a task's optimum: no plan is listed, and q is one below it."""


def _verdict(bench: Bench, *args: object) -> Row:
    # The planner's files are in the page cache when it ends, so load them before timing topq.
    for path in (arg for arg in args if isinstance(arg, Path)):
        for file in path.iterdir() if path.is_dir() else [path]:
            file.read_bytes()
    run = steady(lambda: timed(peers.topq(*args), bench.scratch(), LIMIT))
    return {
        "seconds": run.seconds,
        "verdict": VERDICTS.get(-1 if run.code is None else run.code, "undecided"),
    }


def _shown(row: Row, expected: str = "solution") -> object:
    """The time, marked if the run did not end as it should."""
    return (
        row["seconds"] if row["verdict"] == expected else f"{row['seconds']:.2f} ({row['verdict']})"
    )


def checked(case: Case, variant: str = "complete") -> Row:
    arguments = ["check", *case.claim, case.plans(variant), *case.task]
    return case.bench.store.get(
        f"topq/check/{variant}/{case.name}", partial(_verdict, case.bench, *arguments)
    )


def check(bench: Bench) -> Table:
    columns = [
        "case",
        "plans",
        "faster planner",
        "finds (s)",
        "complete (s)",
        "one removed (s)",
        "ratios",
    ]
    table, decided = Table("Checking against finding", columns), []
    for case in bench.cases():
        found, ratios = case.generated(), []
        rows = {"solution": checked(case), "not-a-solution": checked(case, "removed")}
        for (verdict, row), variant in zip(rows.items(), ("complete", "one removed")):
            table.points.append((case.relation, found["seconds"], row["seconds"]))
            if found["seconds"] >= SLOW:
                decided.append(row["verdict"] == verdict)
                for measure in (f"check / find, {variant}", f"check / find, {case.relation}"):
                    ratio = table.ratio(
                        measure, f"{case.name}, {variant}", row["seconds"], found["seconds"]
                    )
                ratios.append(ratio)
        times = [_shown(row, verdict) for verdict, row in rows.items()]
        table.rows.append(
            [
                case.name,
                found["plans"],
                found["faster"],
                found["seconds"],
                *times,
                ", ".join(ratios),
            ]
        )
    table.notes.append(f"decided rightly within {LIMIT:g} s: {sum(decided)} of {len(decided)}")
    return table


def _stages(limit: float, *stages: Callable[[float], Timed]) -> Row:
    """Programs that run one after the other within one limit."""
    times: list[float] = []
    for stage in stages:
        run = stage(limit - sum(times))
        times.append(run.seconds)
        if run.code not in (0, 11, 12):
            ending = "time-out" if run.code is None else f"exit {run.code}"
            return {"seconds": sum(times), "stages": times, "verdict": ending}
    return {"seconds": sum(times), "stages": times, "verdict": "solution"}


def _forbid_iterative(case: Case) -> Row:
    folder, count = case.bench.scratch(), case.generated()["plans"]
    return _stages(
        case.bench.baseline_limit,
        partial(peers.translate, case.task, folder),
        partial(
            peers.reformulate,
            case.relation,
            case.plans("files"),
            count,
            folder / "output.sas",
            folder,
        ),
        partial(
            peers.search,
            "forbiditerative",
            f"astar(lmcut(),bound={case.q + 1})",
            folder / "reformulated_output.sas",
            folder,
        ),
    )


def reformulation(bench: Bench) -> Table:
    columns = ["case", "plans", "ForbidIterative (s)", "topq (s)", "ratio"]
    table = Table("Unordered and subset, against ForbidIterative's reformulation and A*", columns)
    for case in bench.cases("unordered", "subset"):
        theirs = bench.store.get(f"peer/reformulate/{case.name}", partial(_forbid_iterative, case))
        ours, count, ratio = checked(case), case.generated()["plans"], None
        if theirs["seconds"] > SLOW:
            ratio = table.ratio(
                "topq / ForbidIterative", case.name, ours["seconds"], theirs["seconds"]
            )
        table.rows.append([case.name, count, _shown(theirs), _shown(ours), ratio])
        if 1_900 < count < 2_100 and len(theirs["stages"]) > 1:
            claim = [
                *peers.flags(case.relation),
                "--relevant-only",
                case.plans("files"),
                *case.task,
            ]
            mine = bench.store.get(
                f"topq/reformulate/{case.name}",
                partial(_verdict, bench, "compile", *claim, "-o", "out"),
            )
            alone = sum(theirs["stages"][:2])
            ratio = table.ratio(
                "compile / reformulation, 2,000 plans", case.name, mine["seconds"], alone
            )
            table.rows.append([f"{case.name}, compiling alone", count, alone, _shown(mine), ratio])
    return table


def loopless(bench: Bench) -> Table:
    table = Table(
        "Loopless, against the exact encoding", ["case", "exact (s)", "obligation (s)", "ratio"]
    )
    for case in bench.cases("loopless"):
        arguments = [
            "check",
            *case.claim,
            "--encoding",
            "probed-visits",
            case.plans("complete"),
            *case.task,
        ]
        measure = partial(_verdict, bench, *arguments)
        exact, ours, ratio = bench.store.get(f"exact/{case.name}", measure), checked(case), None
        if exact["seconds"] > SLOW:
            ratio = table.ratio("obligation / exact", case.name, ours["seconds"], exact["seconds"])
        table.rows.append([case.name, _shown(exact), _shown(ours), ratio])
    return table


def _certify(bench: Bench, obligation: Path) -> Row:
    folder = bench.scratch()
    options = "astar(blind(),verify_optimality=true,unsolv_verification=proof)"
    needed = json.loads((obligation / "manifest.json").read_text())["escape_cost"]

    def helve(limit: float) -> Timed:
        run = timed(["helve", "task.txt", "proof.txt"], folder, limit)
        return (
            run
            if run.code or run.code is None or re.search(rf"bound: {needed}\b", run.output)
            else run._replace(code=1)
        )

    prove = partial(timed, ["downward", "--search", options], folder, stdin=obligation / "task.sas")
    return _stages(bench.baseline_limit, prove, helve)


def proofs(bench: Bench) -> Table:
    columns = ["obligation", "certifying A* and helve (s)", "topq (s)", "ratio"]
    table = Table("Proving and verifying", columns)
    if not (shutil.which("downward") and shutil.which("helve")):
        table.notes.append("skipped: it needs the certifying Fast Downward and helve on PATH")
        return table
    questions = {
        c.name: [*c.claim, c.plans("complete"), *c.task] for c in bench.cases("plain", "loopless")
    }
    questions |= {
        f"no plans {p} {q}": ["-q", q, *bench.task(p)]
        for p, q in _WITHOUT_PLANS.items()
        if bench.only in p
    }

    def obligation(question: list[object]) -> Path:
        folder = bench.scratch("obligation")
        timed(peers.topq("compile", *question, "-o", folder), bench.work, 600)
        return folder

    def theirs(question: list[object]) -> Row:
        return _certify(bench, obligation(question))

    def ours(question: list[object]) -> Row:
        # An empty PATH hides helve, so that topq does not spend time on a second opinion.
        command = ["env", "PATH=", *peers.topq("check", obligation(question), "--proof")]
        run = timed(command, bench.scratch(), LIMIT)
        return {"seconds": run.seconds, "verdict": "solution" if run.code == 0 else "undecided"}

    for name, question in questions.items():
        peer, ratio = bench.store.get(f"peer/prove/{name}", partial(theirs, question)), None
        mine = None
        if peer["seconds"] > SLOW:
            mine = bench.store.get(f"topq/prove/{name}", partial(ours, question))
            ratio = table.ratio(
                "topq / certifying A* and helve", name, mine["seconds"], peer["seconds"]
            )
        table.rows.append([name, _shown(peer), mine and _shown(mine), ratio])
    return table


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
