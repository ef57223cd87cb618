"""Time the questions to a space that has been found, from Python."""

import time
from collections.abc import Callable
from functools import partial
from statistics import median
from typing import Any

import topq
from cases import Bench
from tables import Table
from timing import Row

_REPEATS, _SLOW_SECONDS = 3, 1.5
"""A filtered count that is quicker than this is repeated, and the median counts."""

_CASES: dict[str, tuple[dict[str, Any], list[dict[str, Any]]]] = {
    "logistics00/probLOGISTICS-6-9": (
        {"q": 28},
        [
            {"avoid": "drive-truck tru1 pos1 pos1 .*"},
            {"use": "fly-airplane apn1 apt1 apt2"},
            {"before": ("drive-truck tru1 .*", "drive-truck tru2 .*")},
            {"visit": "in obj22 apn1", "max_cost": 27},
        ],
    ),
    "gripper/prob10": (
        {"quality": 1},
        [{"use": "pick ball1 rooma left"}, {"before": ("drop ball1 .*", "pick ball2 .*")}],
    ),
}


def _timed(question: Callable[[], object], repeats: int) -> Row:
    seconds = []
    for _ in range(repeats):
        started = time.perf_counter()
        answer = question()
        seconds.append(time.perf_counter() - started)
        if seconds[0] > _SLOW_SECONDS:
            break
    return {"seconds": median(seconds), "plans": str(answer)}


def _asked(bench: Bench, name: str) -> Row:
    bound, filters = _CASES[name]
    problem, started = topq.load(*bench.task(name)), time.perf_counter()
    space = topq.space(problem, **bound)
    rows = {"space": {"seconds": time.perf_counter() - started, "plans": str(space.count)}}

    def count(given: dict[str, Any]) -> object:
        return space.where(**given).count

    for given in filters:
        shown = ", ".join(f"{key}={value!r}" for key, value in given.items())
        rows[f"where({shown}).count"] = _timed(partial(count, given), _REPEATS)
    rows["sample(10000)"] = _timed(lambda: len(space.sample(10_000)), 1)
    return rows


def questions(bench: Bench) -> Table:
    table = Table("Questions to a space", ["task", "question", "plans", "seconds"])
    for name in _CASES:
        if bench.only in name:
            rows = bench.store.get(f"topq/questions/{name}", partial(_asked, bench, name))
            table.rows += [[name, f"`{x}`", y["plans"], y["seconds"]] for x, y in rows.items()]
    return table
