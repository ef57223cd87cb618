"""How many tasks of coverage.tsv are counted in 30 s, at the optimal cost and well above it."""

import json
from functools import partial
from itertools import groupby

import peers
from cases import Bench, read_list
from tables import Table
from timing import Row, timed

_SECONDS, _MEGABYTES = 30, 4096
_FACTORS = ("1.0", "1.5")


def _count(bench: Bench, row: dict[str, str], q: int) -> Row:
    task = bench.tasks / row["domain"], bench.tasks / row["problem"]
    limits = "--time-limit", _SECONDS, "--memory-limit", _MEGABYTES
    run = timed(peers.topq("count", "-q", q, *task, "--json", *limits), bench.scratch(), _SECONDS)
    result = json.loads(run.output.splitlines()[-1]) if run.code == 0 else {}
    return {"seconds": run.seconds, "count": result.get("count")}


def _domain(row: dict[str, str]) -> str:
    return row["problem"].partition("/")[0]


def coverage(bench: Bench) -> Table:
    """A task that is not tried counts as not counted, so skipping can only lower the figures.

    A task that fails at the first factor is not tried at the second. With `until_failure`, neither
    is one that costs more than a task of its domain that has failed, unless a peer has counted it.
    """
    columns = [f"{what} at {factor}" for factor in _FACTORS for what in ("plans", "topq (s)")]
    table = Table("Coverage", ["task", "optimal cost", *columns])
    rows = [row for row in read_list("coverage") if bench.only in row["problem"]]
    counted = dict.fromkeys(_FACTORS, 0)
    for _, domain in groupby(rows, _domain):
        failed = set()
        for row in sorted(domain, key=lambda row: int(row["cost"])):
            name, cost = row["problem"].removesuffix(".pddl"), int(row["cost"])
            cells: list[object] = []
            is_tried = True
            for factor in _FACTORS:
                key, q = f"topq/coverage/{name} {factor}", int(cost * float(factor))
                is_hopeless = factor in failed and not row[f"seconds_{factor}"]
                is_tried &= key in bench.store or not (bench.until_failure and is_hopeless)
                ours = bench.store.get(key, partial(_count, bench, row, q)) if is_tried else {}
                cells += [
                    ours.get("count") or ("none" if ours else "not tried"),
                    ours.get("seconds"),
                ]
                if is_tried := bool(ours.get("count")):
                    counted[factor] += 1
                else:
                    failed.add(factor)
            table.rows.append([name, cost, *cells])
    for factor, number in counted.items():
        published = sum(bool(row[f"seconds_{factor}"]) for row in rows)
        table.notes.append(
            f"counted at the factor {factor}: {number} of {len(rows)} ({number / len(rows):.1%}); "
            f"by any of the peers in 30 minutes, as published: {published}"
        )
    return table
