"""How the time of `topq audit` grows with the number of runs."""

import json
import shutil
from functools import partial
from pathlib import Path

import peers
from cases import Bench
from tables import Table
from timing import Row, timed

_EXAMPLE = Path(__file__).resolve().parents[1] / "examples" / "picnic"
_FEW, _MANY = 500, 5000
_ALGORITHMS, _DOMAINS = 5, 50
_LIMIT = 3600.0


def scale(bench: Bench) -> Table:
    columns = ["runs", "seconds", "MB", "seconds of a rerun", "MB of the page"]
    table = Table("Audits of many small runs", columns)
    few, many = (
        bench.store.get(f"topq/audit-scale/{size}", partial(_measure, bench, size))
        for size in (_FEW, _MANY)
    )
    table.rows += [list(few.values()), list(many.values())]
    table.ratio("time for ten times the runs", f"{_MANY} runs", many["seconds"], few["seconds"])
    return table


def _measure(bench: Bench, size: int) -> Row:
    home = bench.scratch(f"audit-{size}")
    _lay_out(home, size)
    exports = ["--jsonl", "results.jsonl", "--html", "audit.html", "--latex", "table.tex"]
    command = peers.topq("audit", "-q", 4, "runs", "--benchmarks", "tasks", "--jobs", 2, *exports)
    first, rerun = timed(command, home, _LIMIT), timed(command, home, _LIMIT)
    rows = [json.loads(line) for line in (home / "results.jsonl").read_text().splitlines()]
    right = sum(
        (row["verdict"] == "solution") == ("/complete-" in row["directory"]) for row in rows
    )
    if right != size:
        raise SystemExit(f"only {right} of {size} runs in {home} have the right verdict")
    return {
        "runs": size,
        "seconds": first.seconds,
        "megabytes": first.megabytes,
        "rerun": rerun.seconds,
        "page": (home / "audit.html").stat().st_size / 2**20,
    }


def _lay_out(home: Path, size: int) -> None:
    """Copies of the example, as `runs/ALGORITHM/DOMAIN/PROBLEM`. One algorithm loses a plan."""
    for number in range(size // _ALGORITHMS):
        domain, problem = f"domain{number % _DOMAINS}", f"p{number}"
        (tasks := home / "tasks" / domain).mkdir(parents=True, exist_ok=True)
        shutil.copy(_EXAMPLE / "domain.pddl", tasks)
        shutil.copy(_EXAMPLE / "problem.pddl", tasks / f"{problem}.pddl")
        for algorithm in range(_ALGORITHMS):
            plans = "complete" if algorithm else "incomplete"
            run = home / "runs" / f"{plans}-{algorithm}" / domain / problem
            shutil.copytree(_EXAMPLE / plans, run)
