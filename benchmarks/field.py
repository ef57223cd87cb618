"""The field suite: what K* and SymK return on mid-sized tasks, as listed in field.tsv."""

import json
import re
import shutil
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import peers
from cases import Bench, read_list
from tables import Table
from timing import Row, steady, timed

PLANS = 1000
CHECK_LIMIT = 40.0
_FIND_LIMIT = 120.0
_VERDICTS = {0: "solution", 1: "not-a-solution"}
_SEARCH = re.compile(r"is missing \((.*?) found none\)")


@dataclass(frozen=True)
class FieldSet:
    """`mode` is the planner and what it is asked for. One set of each task is `certified`."""

    bench: Bench
    task: peers.Task
    mode: str
    certified: bool

    @property
    def name(self) -> str:
        return f"{self.task[1].parent.name} {self.mode}"

    @property
    def folder(self) -> Path:
        return self.bench.work / "field" / self.name.replace(" ", "_")

    @property
    def relation(self) -> str:
        return self.mode.partition("-")[2].replace("top-k", "plain")

    @property
    def plans(self) -> Path:
        return self.folder / ("run/plans.json" if self.mode.startswith("kstar") else "run")

    @property
    def question(self) -> list[object]:
        bound = ["--quality", 1] if self.relation == "unordered" else ["-k", PLANS]
        return [*peers.flags(self.relation), *bound, "--relevant-only", self.plans, *self.task]

    def found(self) -> Row:
        return self.bench.store.get(f"peer/field/{self.name}", self._find)

    def _find(self) -> Row:
        shutil.rmtree(self.folder, ignore_errors=True)
        translation = peers.translate(self.task, self.folder, _FIND_LIMIT)
        where = self.folder / "output.sas", self.folder / "run", _FIND_LIMIT
        if self.relation == "unordered":
            run = peers.kstar(self.relation, 1.0, *where)
        elif self.mode.startswith("kstar"):
            run = peers.kstar_top_k(self.relation, PLANS, *where)
        else:
            run = peers.symk_top_k(self.relation, PLANS, *where)
        if run.code != 0:
            raise SystemExit(f"the planner failed on {self.name}:\n{run.output[-500:]}")
        return {"seconds": translation.seconds + run.seconds, "cpu": translation.cpu + run.cpu}


def field_sets(bench: Bench) -> list[FieldSet]:
    every = [
        FieldSet(
            bench,
            (bench.tasks / row["domain"], bench.tasks / row["problem"]),
            row["mode"],
            certified=row["certified"] == "yes",
        )
        for row in read_list("field")
    ]
    return [one for one in every if bench.only in one.name]


def _check(one: FieldSet) -> Row:
    command = peers.topq("check", *one.question, "--json")
    run = steady(lambda: timed(command, one.bench.scratch(), CHECK_LIMIT))
    row: Row = {"seconds": run.seconds, "cpu": run.cpu, "verdict": "undecided", "notes": ""}
    if run.code in _VERDICTS:
        report = json.loads(run.output.splitlines()[-1])
        kinds = sorted({finding["kind"] for finding in report["findings"]})
        row |= {"verdict": report["verdict"], "plans": report["plans"], "notes": ", ".join(kinds)}
        if found := _SEARCH.search(json.dumps(report["conditions"])):
            row["search"] = found[1]
    return row


def check(bench: Bench) -> Table:
    columns = [
        "set",
        "plans",
        "find (s)",
        "CPU",
        "check (s)",
        "CPU",
        "ratio",
        "verdict",
        "decided by",
        "findings",
    ]
    table, decided, slow = Table("The field suite: checking against finding", columns), 0, []
    for one in field_sets(bench):
        found = one.found()
        ours = bench.store.get(f"topq/field/{one.name}", partial(_check, one))
        decided += ours["verdict"] != "undecided"
        if ours["seconds"] > 1.5 * found["seconds"] + 0.5:
            slow.append(one.name)
        if found["seconds"] >= 1:
            for clock, key in (("wall", "seconds"), ("CPU", "cpu")):
                measure = f"check / find, {clock} time, where finding takes 1 s or more"
                table.ratio(measure, one.name, ours[key], found[key])
        times = [row[key] for row in (found, ours) for key in ("seconds", "cpu")]
        ratio = ours["seconds"] / found["seconds"]
        outcome = ours["verdict"], ours.get("search"), ours["notes"]
        table.rows.append([one.name, ours.get("plans"), *times, ratio, *outcome])
    table.notes.append(f"decided within {CHECK_LIMIT:g} s: {decided} of {len(table.rows)}")
    table.notes.append(f"over 1.5 times the finding plus 0.5 s: {', '.join(slow) or 'none'}")
    return table
