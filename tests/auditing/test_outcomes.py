"""How a planner ended is read from what Lab, K* or a list says, and changes no verdict."""

import csv
import json
import runpy
import shutil
from importlib.util import find_spec
from pathlib import Path

import pytest
import topq
from downward import outcomes as lab
from support import PICNIC, TASK
from topq.auditing.outcomes import outcome_of, stated_outcome

LOGGED = "2026-01-01 10:00:00,000 INFO     "


def meaning(name):
    """What the name of an exit code in Fast Downward's or Lab's source says."""
    words = name.lower().replace("_", "-").split("-")
    if "time" in words or "timeout" in words:
        return "timeout"
    if "memory" in words:
        return "out-of-memory"
    return "finished" if {"success", "unsolvable", "incomplete"} & set(words) else "crashed"


def test_every_exit_code_of_fast_downward_and_every_error_of_lab():
    root = Path(find_spec("up_fast_downward").submodule_search_locations[0])
    names = runpy.run_path(root / "downward/driver/returncodes.py")
    codes = {name: code for name, code in names.items() if name.isupper()}
    assert len(codes) > 20
    assert {x: stated_outcome(code) for x, code in codes.items()} == {x: meaning(x) for x in codes}
    for outcome in lab.OUTCOMES:
        assert stated_outcome(outcome.msg) == meaning(outcome.msg), outcome


@pytest.mark.parametrize(
    ("files", "outcome"),
    [
        ({}, None),
        ({"driver.log": f"{LOGGED}node: here\n"}, None),
        ({"driver.log": f"{LOGGED}planner exit code: 12\n"}, "finished"),
        ({"driver.log": "planner exit code: 22\r\n"}, "out-of-memory"),
        ({"driver.log": f"{LOGGED}planner exit code: -24\n"}, "timeout"),
        ({"driver.log": f"{LOGGED}planner exit code: 1\n"}, "crashed"),
        (
            {"driver.log": f"{LOGGED}planner exit code: 1\n", "run.log": "search exit code: 1\n"},
            "out-of-memory",
        ),
        (
            {"driver.log": f"{LOGGED}planner exit code: 0\n{LOGGED}tidy exit code: 1\n"},
            "finished",
        ),
        ({"driver.log": f"{LOGGED}copy exit code: 0\n{LOGGED}solve exit code: 23\n"}, "timeout"),
        (
            {"driver.log": f"{LOGGED}planner exit code: 12\n", "run.log": "search::time limit\n"},
            "timeout",
        ),
        ({"r.json": {"plans": [["a"]] * 50_000, "timeout_triggered": True}}, "timeout"),
        ({"r.json": {"plans": [], "planner_error": "", "timeout_triggered": False}}, "finished"),
        ({"r.json": {"plans": [], "planner_error": "oh", "timeout_triggered": False}}, "crashed"),
        ({"r.json": {"plans": [], "planner_output": ', "timeout_triggered": true'}}, None),
    ],
)
def test_outcome_of_a_folder(files, outcome, tmp_path):
    for name, content in files.items():
        (tmp_path / name).write_text(content if isinstance(content, str) else json.dumps(content))
    assert outcome_of(str(tmp_path), {}) == outcome


def test_parsed_properties_serve_where_the_log_is_gone(tmp_path):
    runs = [tmp_path / f"runs-00001-00100/0000{number}" for number in (1, 2)]
    for run in runs:
        shutil.copytree(PICNIC / "incomplete", run)
    (runs[0] / "properties").write_text('{"error": "search-out-of-time"}')
    parsed = {"b": {"run_dir": "runs-00001-00100/00002", "planner_exit_code": 22}}
    (tmp_path / "properties").write_text(json.dumps(parsed))
    rows = topq.audit(tmp_path, q=4, domain=TASK[0], problem=TASK[1], jobs=2).results
    assert [row["planner_outcome"] for row in rows] == ["timeout", "out-of-memory"]
    assert {row["verdict"] for row in rows} == {"not-a-solution"}


def test_a_list_may_state_the_outcome(tmp_path):
    rows = [
        {"plans": PICNIC / "complete", "planner_outcome": x} for x in ("Out of memory", "", "?")
    ]
    audit = topq.audit(rows, q=4, domain=TASK[0], problem=TASK[1], jobs=2, csv=tmp_path / "a.csv")
    assert [row["planner_outcome"] for row in audit.results] == ["out-of-memory", None, None]
    assert "unknown planner_outcome ?" in audit.results[2]["error"]
    written = csv.DictReader((tmp_path / "a.csv").read_text().splitlines())
    assert [row["planner_outcome"] for row in written] == ["out-of-memory", "", ""]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_log_is_read_in_the_encoding_that_it_was_saved_in(encoding, tmp_path):
    (tmp_path / "driver.log").write_text("planner exit code: 23\r\n", encoding)
    assert outcome_of(str(tmp_path), {}) == "timeout"
