"""Compare `diverse(5)` with a greedy pick among the 1,000 best plans of K*."""

import json
import time
from functools import partial
from itertools import combinations
from statistics import mean

import peers
from cases import Bench, Plans, read_list, read_plans
from tables import Table
from timing import Row, timed

_CHOSEN, _LISTED, _QUALITY, _LEAST_PLANS, _LIMIT, _TASKS = 5, 1_000, "1.2", 10_000, 30.0, 20


def _distance(one: frozenset[str], other: frozenset[str]) -> float:
    return 1 - len(one & other) / len(one | other)


def _least_distance(plans: Plans) -> float:
    return min(_distance(*pair) for pair in combinations(map(frozenset, plans), 2))


def _greedy(plans: Plans) -> float:
    """The better of two greedy picks: from the best plan, and from the farthest pair."""
    sets = list(dict.fromkeys(map(frozenset, plans)))
    if len(sets) < _CHOSEN:
        return 0

    def completed(chosen: list[frozenset[str]]) -> float:
        while len(chosen) < _CHOSEN:
            chosen.append(max(sets, key=lambda x: min(_distance(x, y) for y in chosen)))
        return _least_distance(list(map(list, chosen)))

    pair = max(combinations(sets, 2), key=lambda pair: _distance(*pair))
    return max(completed(sets[:1]), completed(list(pair)))


def _by_kstar(bench: Bench, task: peers.Task) -> Row:
    folder = bench.scratch()
    seconds = peers.translate(task, folder, _LIMIT).seconds
    run = peers.kstar_top_k("plain", _LISTED, folder / "output.sas", folder / "run", _LIMIT)
    if run.code != 0:
        return {}
    started = time.perf_counter()
    distance = _greedy(read_plans(folder / "run/plans.json"))
    return {"distance": distance, "seconds": seconds + run.seconds + time.perf_counter() - started}


def _by_topq(bench: Bench, task: peers.Task) -> Row:
    question = "--quality", _QUALITY, "--relevant-only", *task
    command = peers.topq("sample", *question, "--diverse", "-n", _CHOSEN, "--json")
    run = timed(command, bench.scratch(), 2 * _LIMIT)
    if run.code != 0:
        return {"distance": 0.0, "seconds": run.seconds, "plans": None}
    result = json.loads(run.output.splitlines()[-1])
    distance = _least_distance([plan["actions"] for plan in result["plans"]])
    return {"distance": distance, "seconds": run.seconds, "plans": result["count"]}


def diversity(bench: Bench) -> Table:
    """The first 20 tasks count on which K* finishes. If topq does not, its distance is 0."""
    columns = ["task", "plans", "K*: distance", "seconds", "topq: distance", "seconds"]
    table = Table("The least stability distance of five plans", columns)
    pairs: list[tuple[float, float]] = []
    for row in read_list("diverse"):
        name = row["problem"].removesuffix(".pddl")
        task = bench.tasks / row["domain"], bench.tasks / row["problem"]
        if bench.only not in name or len(pairs) == _TASKS:
            continue
        if not (theirs := bench.store.get(f"peer/diverse/{name}", partial(_by_kstar, bench, task))):
            continue
        ours = bench.store.get(f"topq/diverse/{name}", partial(_by_topq, bench, task))
        if ours["plans"] is None or float(ours["plans"]) > _LEAST_PLANS:
            pairs.append((ours["distance"], theirs["distance"]))
            table.ratio("time, topq / K*", name, ours["seconds"], theirs["seconds"])
            cells = (float(x[key]) for x in (theirs, ours) for key in ("distance", "seconds"))
            table.rows.append([name, ours["plans"], *cells])
    if pairs:
        as_large = sum(ours >= theirs for ours, theirs in pairs)
        table.notes.append(f"topq's distance is at least as large on {as_large} of {len(pairs)}")
        table.notes.append("mean distance: topq {:.3f}, K* {:.3f}".format(*map(mean, zip(*pairs))))
    return table
