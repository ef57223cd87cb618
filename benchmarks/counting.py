"""Count the plans of published.tsv, and time the planners that count them by listing."""

import json
import re
from dataclasses import dataclass
from pathlib import Path

import peers
from cases import LIMIT, Bench, read_list
from tables import Table
from timing import Row, steady, timed

_MEGABYTES = 4096
_QUICK_SECONDS = 30
"""A row is quick if a peer has counted it within this time, in the published runs."""

_WORTH_TRYING_SECONDS = 90
"""A planner is timed here only if its published time is below this."""

_LISTED = re.compile(r"(?:Found plans: |Number of plans: )([0-9]+)")


@dataclass(frozen=True)
class Published:
    """A row of the table. Above the optimum, its plans are those of the translator's SAS task."""

    bench: Bench
    row: dict[str, str]

    @property
    def name(self) -> str:
        return f"{self.row['problem'].removesuffix('.pddl')} {self.row['q']}"

    def seconds_of(self, *names: str) -> float:
        return min(float(self.row[name] or "inf") for name in names)

    def translated(self) -> tuple[list[Path], Path, float]:
        """The task for topq, the SAS file for planners, and the time that they must add for it."""
        task = self.bench.tasks / self.row["domain"], self.bench.tasks / self.row["problem"]
        folder = self.bench.scratch("translated")
        keep = [] if float(self.row["factor"]) == 1 else ["--keep-unimportant-variables"]
        seconds = peers.translate(task, folder, LIMIT, *keep).seconds
        sas = folder / "output.sas"
        return ([sas], sas, 0) if keep else (list(task), sas, seconds)

    def counted(self) -> Row:
        return self.bench.store.get(f"topq/count/{self.name}", self._count)

    def _count(self) -> Row:
        task, _, _ = self.translated()
        limits = "--time-limit", LIMIT, "--memory-limit", _MEGABYTES
        command = peers.topq("count", "-q", self.row["q"], *task, "--json", *limits)
        run = steady(lambda: timed(command, self.bench.scratch(), LIMIT))
        result = json.loads(run.output.splitlines()[-1]) if run.code == 0 else {}
        return {"seconds": run.seconds, "count": result.get("count")}

    def verified(self) -> Row:
        """The time of `topq verify` for the certificate of the count."""
        task, _, _ = self.translated()
        folder, limits = self.bench.scratch(), ("--memory-limit", _MEGABYTES)
        command = peers.topq("count", "-q", self.row["q"], *task, "--certify", "-o", "out", *limits)
        if timed(command, folder, 2 * LIMIT).code != 0:
            return {}
        run = timed(peers.topq("verify", "out", *limits), folder, LIMIT)
        return {"seconds": run.seconds} if run.code == 0 else {}

    def listed(self) -> Row:
        """The time of the faster planner. The other one is stopped once it is slower."""
        _, sas, translation = self.translated()
        plans, best = int(self.row["plans"]), LIMIT
        row: Row = {}
        for planner in sorted(("kstar", "symk"), key=self.seconds_of):
            if self.seconds_of(planner) < _WORTH_TRYING_SECONDS:
                run = peers.list_silently(
                    planner, float(self.row["factor"]), sas, self.bench.scratch(), best
                )
                if run.code == 0 and _LISTED.findall(run.output)[-1:] == [str(plans)]:
                    best = run.seconds
                    row = {"planner": planner, "seconds": translation + best}
        return row


def _rows(bench: Bench) -> list[Published]:
    rows = (Published(bench, row) for row in read_list("published"))
    return [row for row in rows if bench.only in row.name]


def published(bench: Bench) -> Table:
    table = Table(
        "Counting", ["task and bound", "published", "fastest peer (s)", "topq (s)", "count"]
    )
    results: dict[bool, list[str]] = {True: [], False: []}
    for one in _rows(bench):
        ours, peer = one.counted(), one.seconds_of("kstar", "symk", "planalyst")
        result = {None: "absent", one.row["plans"]: "equal"}.get(ours["count"], "DIFFERENT")
        results[peer <= _QUICK_SECONDS].append(result)
        table.rows.append([one.name, int(one.row["plans"]), peer, ours["seconds"], result])
    for is_quick, which in ((True, "a peer counts"), (False, "no peer counts")):
        equal, rows = results[is_quick].count("equal"), len(results[is_quick])
        table.notes.append(f"counted, where {which} in {_QUICK_SECONDS} s: {equal} of {rows}")
    different = sum(kind.count("DIFFERENT") for kind in results.values())
    table.notes.append(f"counts that differ from the published ones: {different}")
    return table


def listers(bench: Bench) -> Table:
    columns = ["task and bound", "faster planner", "list (s)", "count (s)", "ratio"]
    table = Table("Counting against listing", columns)
    for one in _rows(bench):
        theirs = bench.store.get(f"peer/list/{one.name}", one.listed)
        if theirs:
            ours = one.counted()["seconds"]
            if theirs["seconds"] >= 1:
                measure = "count / list, where listing takes 1 s or more"
                table.ratio(measure, one.name, ours, theirs["seconds"])
            ratio = ours / theirs["seconds"]
            table.rows.append([one.name, theirs["planner"], theirs["seconds"], ours, ratio])
    return table


def recounts(bench: Bench) -> Table:
    table = Table("Verifying a count", ["task and bound", "count (s)", "verify (s)", "ratio"])
    for one in _rows(bench):
        if (found := one.counted())["count"] and found["seconds"] >= 1:
            seconds = bench.store.get(f"topq/recount/{one.name}", one.verified).get(
                "seconds", LIMIT
            )
            measure = "verify / count, where counting takes 1 s or more"
            ratio = table.ratio(measure, one.name, seconds, found["seconds"])
            table.rows.append([one.name, found["seconds"], seconds, ratio])
    return table
