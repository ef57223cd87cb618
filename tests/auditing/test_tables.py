"""The table for a paper counts each run in its place, and users' names stay text in it."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import topq
from markdown_it import MarkdownIt
from support import run, run_json

NAMES = ["a_b%c&d\\e", '[x]{y}$^~#<|>"', "*k*--`'", "Mattmüller 规划", "\\input{/etc/passwd}"]


def row(algorithm, domain, verdict, evidence=None, outcome=None, **more):
    labels = {"algorithm": algorithm, "domain": domain, "planner_outcome": outcome}
    judged = {"verdict": verdict, "evidence": evidence, "claim": "plain, q = 4"}
    fields = {"directory": f"{algorithm}/{domain}/{verdict}{evidence}{outcome}"} | labels
    return fields | (judged if verdict else {"error": "lost"}) | {"fingerprint": None} | more


def journal(folder, rows):
    (folder / "log.jsonl").write_text("".join(json.dumps(x) + "\n" for x in rows))
    return folder / "log.jsonl"


def cells(path):
    """The text of each cell, as a Markdown reader shows it."""
    table = []
    for token in MarkdownIt().enable("table").parse(path.read_text()):
        if token.type == "tr_open":
            table.append([])
        elif token.type == "inline":
            assert {x.type for x in token.children} <= {"text", "strong_open", "strong_close"}
            table[-1].append("".join(child.content for child in token.children))
    return table


@pytest.mark.slow
def test_each_end_of_a_real_lab_run_has_its_place(tmp_path):
    script = Path(__file__).with_name("lab_outcomes.py")
    subprocess.run([sys.executable, script, tmp_path / "exp", "--all"], cwd=tmp_path, check=True)
    options = "--quality", 1.4, "--jsonl", "log.jsonl", "--markdown", "first.md"
    code, report = run_json("audit", "exp", *options, cwd=tmp_path)
    assert code == 1
    assert {x["algorithm"]: (x["planner_outcome"], x["verdict"]) for x in report["results"]} == {
        "finishes": ("finished", "solution"),
        "times-out": ("timeout", "not-a-solution"),
        "crashes": ("crashed", "not-a-solution"),
        "loses-a-plan": ("finished", "not-a-solution"),
    }
    head, picnic, _ = cells(tmp_path / "first.md")
    assert {name for name, cell in zip(head, picnic) if cell == "1"} == {
        *("finishes finished", "finishes confirmed"),
        *("loses-a-plan finished", "loses-a-plan refuted"),
    }
    shutil.rmtree(tmp_path / "exp")
    assert run("audit", "log.jsonl", "--markdown", "again.md", cwd=tmp_path).returncode == 1
    assert (tmp_path / "again.md").read_text() == (tmp_path / "first.md").read_text()


def test_the_columns_keep_finished_runs_apart_from_those_that_may_have(tmp_path):
    rows = [
        row("a", "d10", "solution", "planner"),
        row("a", "d10", "solution", "certificate", "finished"),
        row("a", "d10", "solution", "certificate", "timeout"),
        row("a", "d9", "not-a-solution", "witness", "out-of-memory"),
        row("b", "d9", "not-a-solution", "witness"),
        row("b", "d9", "undecided"),
        row("b", "d9", None, outcome="finished"),
        row("b", "d9", None),
    ]
    topq.audit(journal(tmp_path, rows), markdown=tmp_path / "t.md", latex=tmp_path / "t.tex")
    expected = [
        "d9 0 0 0 0 0 1 0 0 0 1 0 0 0 0 0 2 0 0 1 1",
        "d10 1 1 1 0 0 0 0 0 0 0 1 1 0 0 0 0 0 0 0 0",
        "Sum 1 1 1 0 0 1 0 0 0 1 1 1 0 0 0 2 0 0 1 1",
    ]
    assert cells(tmp_path / "t.md")[0][1::5] == [
        *("a finished", "b finished", "a (outcome unknown) runs", "b (outcome unknown) runs")
    ]
    assert [" ".join(line) for line in cells(tmp_path / "t.md")[1:]] == expected
    assert all(x.replace(" ", " & ") in (tmp_path / "t.tex").read_text() for x in expected)


def test_the_last_result_of_each_run_and_claim_counts(tmp_path):
    same = {"directory": "x"}
    rows = [
        row("a", "d", None, **same),
        row("a", "d", "undecided", **same),
        row("a", "d", "solution", **same),
        row("a", "d", "not-a-solution", claim="plain, q = 5", **same),
    ]
    with open(path := journal(tmp_path, rows), "a") as stream:
        stream.write('{"directory": "cut off')
    _, report = run_json("audit", "--jsonl", path)
    assert [x["verdict"] for x in report["results"]] == ["solution", "not-a-solution"]
    assert all(x["reused"] for x in report["results"])


@pytest.mark.parametrize("damage", [{"findings": [3]}, {"verdict": "fine"}, {"seconds": "long"}])
def test_a_damaged_result_is_named(damage, tmp_path):
    path = journal(tmp_path, [row("a", "d", "solution"), row("b", "d", "solution") | damage])
    with pytest.raises(topq.InputError, match=r"log\.jsonl:2"):
        topq.audit(path)


def test_names_stay_text_in_markdown(tmp_path):
    topq.audit(
        journal(tmp_path, [row(x, x, "solution") for x in NAMES]), markdown=tmp_path / "t.md"
    )
    head, *lines, _ = cells(tmp_path / "t.md")
    assert {line[0] for line in lines} == set(NAMES)
    assert {f"{name} refuted" for name in NAMES} <= set(head)


def test_the_latex_table_compiles_whatever_the_names(tmp_path):
    if not shutil.which("pdflatex"):
        assert not os.environ.get("CI"), "CI must compile the table"
        pytest.skip("needs pdflatex on PATH")
    from topq.auditing.tables import _LATEX_LETTERS

    rows = [row(NAMES[0], x, "solution") for x in (*NAMES, _LATEX_LETTERS, "a\n\nb\x00")]
    rows += [x | {"planner_outcome": "finished", "directory": "f"} for x in rows]
    topq.audit(journal(tmp_path, rows), latex=tmp_path / "table.tex")
    paper = r"\documentclass{article}\begin{document}\input{table}\end{document}"
    (tmp_path / "paper.tex").write_text(paper)
    command = ["pdflatex", "-halt-on-error", "-no-shell-escape", "paper.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, stdin=subprocess.DEVNULL)
    assert done.returncode == 0 and b"passwd" not in done.stdout, done.stdout
    assert r"a\_b\%c\&d\textbackslash{}e & 1 & 1 & 0" in (tmp_path / "table.tex").read_text()


def test_text_and_page_say_once_that_results_are_reused(tmp_path):
    path = journal(tmp_path, [row("a", domain, "not-a-solution") for domain in "def"])
    audit = topq.audit(path, html=tmp_path / "a.html", csv=tmp_path / "a.csv")
    for shown in (str(audit), (tmp_path / "a.html").read_text()):
        assert "Results taken from an earlier audit: 3 of 3" in shown
        assert shown.count("earlier") == 1
    assert (tmp_path / "a.csv").read_text().count("(from an earlier run)") == 3
