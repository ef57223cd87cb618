"""The audit of docs/field-audit.md: every mode of three planners, on one task of each domain."""

import json
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

import peers
from cases import Bench, read_list, write_lines
from confirming import kind_of_fault
from modes import MODES, PATTERN, Mode
from tables import Table
from timing import Row

PLANNER_SECONDS, CHECK_SECONDS = 15, 60
JOBS = 2
_DECIDED = ("solution", "not-a-solution")


class _Run(NamedTuple):
    """The name is ALGORITHM/DOMAIN/PROBLEM, from which `--benchmarks` finds the task."""

    name: str
    mode: Mode
    task: peers.Task

    @property
    def folder(self) -> str:
        return f"runs/{self.name}"


def audit(bench: Bench) -> Table:
    """Run the planners, audit them, and leave topq's tables and page in the folder `audit`."""
    home = bench.work / "audit"
    with ThreadPoolExecutor(JOBS) as pool:
        runs = list(pool.map(partial(_run_planner, bench, home), _runs(bench)))
    results = _check(bench, home, runs, "--certify")
    # Under --certify, a set without a certificate stays undecided. A planner may yet decide it.
    if left := [run for run, row in zip(runs, results) if row.get("verdict") not in _DECIDED]:
        again = {row["directory"]: row for row in _check(bench, home, left)}
        results = [again.get(row["directory"], row) for row in results]
    _publish(home, "modes", results)
    by_planner = [row | {"algorithm": row["algorithm"].partition("-")[0]} for row in results]
    _publish(home, "planners", by_planner)
    return _not_confirmed(bench, home, results)


def _runs(bench: Bench) -> list[_Run]:
    return [
        _Run(
            f"{mode.algorithm}/{row['problem'].removesuffix('.pddl')}",
            mode,
            (bench.tasks / row["domain"], bench.tasks / row["problem"]),
        )
        for row in read_list("audit-tasks")
        for mode in MODES
        if bench.only in row["problem"]
    ]


def _run_planner(bench: Bench, home: Path, run: _Run) -> Row:
    """Leave the plans in the run's folder, and return its row for topq's list of runs."""
    mode, folder = run.mode, home / run.folder

    def measure() -> Row:
        shutil.rmtree(folder, ignore_errors=True)
        ended = mode.run(run.task, folder, PLANNER_SECONDS)
        (folder / "run.log").write_text(ended.output)
        return {"code": ended.code, "seconds": ended.seconds}

    code = bench.store.get(f"peer/audit/{run.name}", measure)["code"]
    return {
        "plans": run.folder,
        "relation": mode.relation,
        "pattern": PATTERN if mode.relation == "ordered" else None,
        "quality": mode.quality,
        "k": mode.k,
        "planner_outcome": "timeout" if code is None else code,
    }


def _check(bench: Bench, home: Path, runs: list[Row], *flags: str) -> list[Row]:
    """One row of results for each run. The journal lets an interrupted audit resume."""
    write_lines(home / "runs.jsonl", runs)
    options = ["--relevant-only", "--benchmarks", bench.tasks, "--time-limit", CHECK_SECONDS]
    options += ["--jobs", JOBS, "--jsonl", "journal.jsonl", "--json", *flags]
    results: list[Row] = json.loads(_topq_audit(home, "runs.jsonl", *options))["results"]
    return results


def _publish(home: Path, name: str, results: list[Row]) -> None:
    """Let topq make its tables from the results, which it does not check again."""
    write_lines(home / f"{name}.jsonl", [row | {"fingerprint": None} for row in results])
    exports = ["--markdown", f"{name}.md", "--latex", f"{name}.tex", "--html", f"{name}.html"]
    (home / f"{name}.txt").write_text(_topq_audit(home, f"{name}.jsonl", *exports))


def _topq_audit(home: Path, *arguments: object) -> str:
    command = list(map(str, peers.topq("audit", *arguments)))
    return subprocess.run(command, cwd=home, stdout=subprocess.PIPE, text=True).stdout


def _not_confirmed(bench: Bench, home: Path, results: list[Row]) -> Table:
    """The finished runs that are no solutions, each refuted one with its kind of fault."""
    table = Table("Field audit", ["finished run", "plans", "verdict", "fault"])
    rows = zip(_runs(bench), results, strict=True)
    finished = [(run, row) for run, row in rows if row["planner_outcome"] == "finished"]
    for run, row in finished:
        verdict, fault = row.get("verdict"), ""
        if verdict == "not-a-solution":
            fault = kind_of_fault(run.mode, run.task, home / run.folder, row["findings"])
        if verdict != "solution":
            table.rows.append([run.name, row.get("plans"), verdict, fault])
    decided = sum(row.get("verdict") in _DECIDED for _, row in finished)
    table.notes.append(f"{len(results)} runs, {len(finished)} finished, {decided} of those decided")
    return table
