"""What an earlier release stored still opens, whole. Never regenerate the directories in stored/.

Beside a directory's own files, `sas_plan` is what Fast Downward returned for its task.sas, and
`escape.plan` is the escape.
"""

import json
import runpy
import shutil

import oracle
import pytest
import topq
from support import PICNIC, ROOT, TASK, run, search, world_of
from topq.cli.main import main

STORED = ROOT / "tests" / "stored"
FOLDERS = sorted(STORED.glob("format-?/*"))
SAME_ROUTE = runpy.run_path(PICNIC / "relation.py")["same_route"]


def manifest_of(folder):
    return json.loads((folder / "manifest.json").read_text())


def each(wanted):
    chosen = [folder for folder in FOLDERS if wanted(folder)]
    names = [str(folder.relative_to(STORED)) for folder in chosen]
    return pytest.mark.parametrize("folder", chosen, ids=names, indirect=True)


@pytest.fixture
def folder(request, tmp_path):
    return shutil.copytree(request.param, tmp_path / "copy")


@pytest.fixture
def call(capsys):
    """The command line, in this process. It gives the exit code and the JSON."""

    def call(command, folder, *options):
        custom = manifest_of(folder)["relation"] == "custom" and command in ("check", "verify")
        relation = ["--relation", f"{PICNIC}/relation.py:same_route"] if custom else []
        code = main([command, str(folder), *map(str, options), *relation, "--json"])
        return code, json.loads(capsys.readouterr().out)

    return call


def true_exit_code(folder):
    """What brute force says of the directory's inputs."""
    manifest = manifest_of(folder)
    stored = json.loads((folder / "inputs/plans.json").read_text())
    plans = [tuple(stored["actions"][int(n)] for n in plan.split()) for plan in stored["plans"]]
    pddl = folder / "inputs/domain.pddl", folder / "inputs/problem.pddl"
    world = world_of(*(pddl if pddl[0].exists() else TASK))
    bound = {kind: oracle.Fraction(value) for kind, value in manifest["bound"].items()}
    if manifest["relation"] == "custom":
        every = oracle.plans_within(world, lambda cost: cost <= bound["q"])
        return int(not all(any(SAME_ROUTE(plan, other) for plan in plans) for other in every))
    return int(bool(oracle.faults(world, manifest["relation"], manifest["pattern"], plans, bound)))


@each(lambda folder: manifest_of(folder)["bound"])
def test_check_gives_the_true_verdict(folder, call):
    assert call("check", folder)[0] == true_exit_code(folder)


@each(lambda folder: (folder / "escape.plan").exists())
def test_stored_result_gives_the_true_verdict(folder, call):
    code, _ = call("check", folder, "--result", folder / "sas_plan", "--optimal")
    assert code == true_exit_code(folder)


@each(lambda folder: (folder / "proof").exists() or (folder / "missing.plan").exists())
def test_stored_evidence_verifies(folder, call):
    code, report = call("verify", folder)
    assert (code, report["evidence"]) == (
        (1, "witness") if true_exit_code(folder) else (0, "proof")
    )


@each(lambda folder: not manifest_of(folder)["bound"] or (folder / "missing.plan").exists())
def test_plan_for_the_stored_task_is_decoded(folder, tmp_path):
    search("up_fast_downward", "astar(blind())", folder / "task.sas", tmp_path)
    (plan,) = topq.decode(folder, tmp_path / "sas_plan")
    world = world_of(folder / "inputs/domain.pddl", folder / "inputs/problem.pddl")
    assert oracle.cost_of(world, plan.actions) == plan.cost


@each(lambda folder: True)
def test_page_is_written_and_nothing_else_changes(folder, call):
    before = {path: path.read_bytes() for path in folder.rglob("*.*")}
    assert call("explain", folder)[0] == 0
    assert "<svg" in (folder / "explain.html").read_text()
    assert all(path.read_bytes() == data for path, data in before.items())


def test_solve_resumes_in_a_directory_of_format_1(tmp_path):
    out = shutil.copytree(STORED / "format-1-solve", tmp_path / "out")
    kept = {path.name: path.read_text() for path in out.glob("sas_plan.*")}
    assert topq.verify(out / "certificate").verdict == "solution"
    assert run("solve", "--unordered", "-q", 5, *TASK, "-o", out, "--proof").returncode == 0
    now = {path.name: path.read_text() for path in out.glob("sas_plan.*")}
    assert (len(kept), len(now), now | kept) == (2, 3, now)
    assert topq.verify(out / "certificate").verdict == "solution"
