"""Compare the next steps of optimal plans with the labels of ACPBench's next-action questions.

A question has a task, its optimal cost, actions that begin an optimal plan (yes), and applicable
ones that do not (no). The labels are from IBM/ACPBench.
"""

import gzip
import json
from collections import Counter
from functools import partial
from pathlib import Path
from typing import Any

import peers
from cases import Bench
from tables import Table
from timing import Row, timed

_SECONDS = 30


def _questions(checkout: Path) -> list[dict[str, Any]]:
    folder = checkout / "dataset" / "nexta"
    texts = (
        (folder / "dev.gen.json").read_bytes(),
        gzip.decompress((folder / "test.gen.json.gz").read_bytes()),
    )
    return [question for text in texts for question in json.loads(text)]


def _optimal_steps(bench: Bench, question: dict[str, Any]) -> Row:
    (folder := bench.scratch()).mkdir()
    task = folder / "domain.pddl", folder / "problem.pddl"
    for path, key in zip(task, ("PDDL_domain", "PDDL_problem")):
        path.write_text(question[key])
    run = timed(peers.topq("count", "--quality", 1, "--next", *task, "--json"), folder, _SECONDS)
    if run.code != 0:
        return {"seconds": run.seconds, "code": run.code, "steps": None}
    result = json.loads(run.output.splitlines()[-1])
    return {"seconds": run.seconds, "cost": result["cost_bound"], "steps": [*result["next_steps"]]}


def next_actions(bench: Bench) -> Table:
    columns = ["domain", "question", "labels", "differing", "optimal cost", "labelled", "topq (s)"]
    table, totals = Table("ACPBench's next actions", columns), Counter[str]()
    if bench.acpbench is None:
        table.notes.append("skipped: give a checkout of IBM/ACPBench with --acpbench")
        return table
    for question in _questions(bench.acpbench):
        domain = question["PDDL_domain"].partition("(domain")[2].partition(")")[0].strip()
        if bench.only not in domain:
            continue
        key, answer = f"topq/next-actions/{question['id']}", question["answer"]
        ours = bench.store.get(key, partial(_optimal_steps, bench, question))
        labels = {
            x.lower().strip("()"): kind == "yes" for kind in ("yes", "no") for x in answer[kind]
        }
        differing = "not finished"
        if ours["steps"] is not None:
            wrong = [f"({x})" for x, is_yes in labels.items() if is_yes != (x in ours["steps"])]
            totals.update(finished=1, labels=len(labels), differing=len(wrong))
            differing = " ".join(wrong) or "none"
        cells = len(labels), differing, ours.get("cost"), answer.get("opt"), ours["seconds"]
        table.rows.append([domain, str(question["id"]), *cells])
    table.notes.append(f"finished within {_SECONDS} s: {totals['finished']} of {len(table.rows)}")
    table.notes.append(f"labels that differ: {totals['differing']} of {totals['labels']}")
    return table
