"""The suite that times certificates, for one plan set of each task of the field suite."""

import json
from functools import partial

import peers
from cases import LIMIT, Bench
from field import FieldSet, field_sets
from tables import Table
from timing import Row, timed

_MEGABYTES = 4096
_KINDS = {"explicit": "landmarks or none", "layers": "patterns", "both": "BDDs"}


def _certify(one: FieldSet) -> Row:
    """Time certification. `find` includes the search for a missing plan and one verification."""
    folder, limits = one.bench.scratch(), ["--memory-limit", _MEGABYTES]
    command = peers.topq("check", *one.question, "--certify", "-o", "out", "--json", *limits)
    found = timed(command, folder, LIMIT)
    if found.code != 0:
        return {"find": found.seconds, "verdict": "refuted" if found.code == 1 else "undecided"}
    verified = timed(peers.topq("verify", "out", *limits), folder, LIMIT)
    certificate = folder / "out/certificate.json"
    hints = json.loads(certificate.read_text())
    return {
        "find": found.seconds,
        "verify": verified.seconds,
        "verdict": "certified" if verified.code == 0 else "not verified",
        "hints": _KINDS[hints["method"]],
        "kilobytes": certificate.stat().st_size / 1000,
        "megabytes": round(max(found.megabytes, verified.megabytes)),
    }


def certificates(bench: Bench) -> Table:
    keys = ["verdict", "hints", "find", "verify", "kilobytes", "megabytes"]
    columns = ["set", "verdict", "hints", "find (s)", "verify (s)", "size (kB)", "memory (MB)"]
    table = Table("Certificates", columns)
    for one in filter(lambda one: one.certified, field_sets(bench)):
        planner = one.found()
        row = bench.store.get(f"topq/certify/{one.name}", partial(_certify, one))
        table.rows.append([one.name, *map(row.get, keys)])
        if row["verdict"] == "certified":
            table.ratio("certifying / finding the set", one.name, row["find"], planner["seconds"])
            table.ratio("verifying / finding the set", one.name, row["verify"], planner["seconds"])
    count = sum(row[1] == "certified" for row in table.rows)
    table.notes.append(
        f"certified in {LIMIT:g} s and {_MEGABYTES} MB: {count} of {len(table.rows)}"
    )
    return table
