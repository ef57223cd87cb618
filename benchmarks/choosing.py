"""Compare the encodings of an obligation, to show which ones `auto` should try."""

import json
from collections import Counter
from functools import partial

import peers
from cases import Bench
from field import field_sets
from tables import Table
from timing import Row, timed

ENCODINGS = {
    "plain": ["graph", "exits"],
    "unordered": ["graph", "exits", "counters", "tallies"],
    "subset": ["graph", "exits", "bans", "guards", "counters"],
    "loopless": ["window", "bars", "probed-bars", "probed-visits"],
}
_CUT_OFF = 2.0
"""An encoding is stopped once it has taken this many times as long as `auto`."""


def _timed(bench: Bench, question: list[object], encoding: str, limit: float) -> Row:
    command = peers.topq("check", *question, "--encoding", encoding, "--json")
    if encoding == "auto":
        # `auto` is measured first, so an untimed run loads the plans into the page cache.
        timed(command, bench.scratch(), limit)
    run = timed(command, bench.scratch(), limit)
    decided = run.code == 0 and json.loads(run.output.splitlines()[-1])["verdict"] == "solution"
    return {"seconds": run.seconds if decided else None}


def encodings(bench: Bench) -> Table:
    table = Table("Encodings of obligations", ["case", "auto (s)", "each encoding (s)"])
    questions = {
        case.name: (case.relation, [*case.claim, case.plans("complete"), *case.task])
        for case in bench.cases()
    }
    for one in field_sets(bench):
        if one.relation == "unordered" and one.found():
            questions[one.name] = one.relation, one.question
    wins: Counter[str] = Counter()
    for name, (relation, question) in questions.items():

        def measure(
            encoding: str, limit: float, name: str = name, q: list[object] = question
        ) -> Row:
            return bench.store.get(
                f"topq/encoding/{encoding}/{name}", partial(_timed, bench, q, encoding, limit)
            )

        auto = measure("auto", 60)["seconds"] or 60
        times = {e: measure(e, _CUT_OFF * auto)["seconds"] for e in ENCODINGS[relation]}
        ranked = sorted((seconds, encoding) for encoding, seconds in times.items() if seconds)
        if ranked:
            table.ratio(f"auto / the best encoding, {relation}", name, auto, ranked[0][0])
            wins[f"{relation} {ranked[0][1]}"] += 1
        table.rows.append([name, auto, ", ".join(f"{e} {seconds:.2f}" for seconds, e in ranked)])
    table.notes.append(f"fastest: {', '.join(f'{name} {n}' for name, n in sorted(wins.items()))}")
    return table
