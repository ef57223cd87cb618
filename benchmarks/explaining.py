"""The suite on the teaching page: how long it takes to write, and how large it is."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import peers
from cases import LIMIT, Bench
from compiling import RELATIONS, one_plan
from tables import Table
from timing import Row, as_row, timed

_MANY_PLANS, _COUNT = "logistics00/probLOGISTICS-4-0", 10_000


def _many_plans(bench: Bench, task: peers.Task) -> Path:
    folder = bench.work / "sets" / f"top-{_COUNT}"

    def generate() -> Row:
        peers.translate(task, folder, LIMIT)
        options = f"kstar(lmcut(),k={_COUNT},dump_plan_files=false,json_file_to_dump=plans.json)"
        return as_row(peers.search("kstar_planner", options, folder / "output.sas", folder, LIMIT))

    bench.store.get(f"peer/scale/{_COUNT}", generate)
    return folder / "plans.json"


def _cases(bench: Bench) -> Iterator[tuple[str, str, Path, peers.Task]]:
    if bench.only in _MANY_PLANS:
        task = bench.task(_MANY_PLANS)
        yield f"{_COUNT:,} plans", _MANY_PLANS, _many_plans(bench, task), task
    for role, name, task in bench.indexed("first", "large"):
        if found := one_plan(bench, name, task):
            yield role, name, found[0], task


def _explained(bench: Bench, relation: str, plans: Path, task: peers.Task) -> Row:
    folder = bench.scratch()
    compile_command = peers.topq("compile", *peers.flags(relation), plans, *task, "-o", "out")
    row = {"compile": timed(compile_command, folder, LIMIT).seconds}
    row |= as_row(timed(peers.topq("explain", "out"), folder, LIMIT))
    page = (folder / "out/explain.html").read_bytes() if row["code"] == 0 else b""
    return row | {"size": len(page) / 1e6, "cards": page.count(b'<p class="why">')}


def pages(bench: Bench) -> Table:
    columns = ["cases", "task", "relation", "compile (s)", "explain (s)", "MB", "example plans"]
    table = Table("Writing the teaching page", columns)
    groups: dict[str, list[Row]] = {}
    for group, name, plans, task in _cases(bench):
        for relation in RELATIONS:
            measure = partial(_explained, bench, relation, plans, task)
            row = bench.store.get(f"topq/explain/{group}/{relation}/{name}", measure)
            groups.setdefault(group, []).append(row)
            table.ratio(
                f"explain / compile, {group}", f"{name}, {relation}", row["seconds"], row["compile"]
            )
            figures = (row[key] for key in ("compile", "seconds", "size", "cards"))
            table.rows.append([group, name, relation, *figures])
    for group, rows in groups.items():
        table.notes.append(
            f"{group}: {sum(row['cards'] > 0 for row in rows)} of {len(rows)} written with an "
            f"example; at most {max(row['seconds'] for row in rows):.1f} s "
            f"and {max(row['size'] for row in rows):.1f} MB"
        )
    return table
