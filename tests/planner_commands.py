"""Start the planners of docs/planners.md as their users would."""

import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

PLAN = "found.plan"
_TAMER = f"""
import sys
from unified_planning.io import PDDLReader
from unified_planning.shortcuts import OneshotPlanner
problem = PDDLReader().parse_problem(*sys.argv[1:])
with OneshotPlanner(name="tamer") as planner:
    plan = planner.solve(problem).plan
if plan is not None:
    open("{PLAN}", "w").write(str(plan))
"""


def installed(package, *parts):
    if (spec := find_spec(package)) is None:
        pytest.skip(f"{package} has no wheel for this platform")
    return Path(spec.submodule_search_locations[0], *parts)


def _fast_downward(task):
    driver = installed("up_fast_downward", "downward", "fast-downward.py")
    return [sys.executable, driver, "--plan-file", PLAN, *task, "--search", "astar(blind())"]


def _symk(task):
    driver = installed("up_symk", "symk", "fast-downward.py")
    return [sys.executable, driver, "--plan-file", PLAN, *task, "--search", "sym_bd()"]


def _kstar(task):
    build = installed("kstar_planner", "builds", "release", "bin")
    search = f"kstar(blind(),k=1,dump_plan_files=false,json_file_to_dump={PLAN})"
    driver = [sys.executable, "-m", "kstar_planner.driver.main", "--build", build]
    return [*driver, *task, "--search", search]


def _pyperplan(task):
    return [sys.executable, "-m", "pyperplan", *task]


def _enhsp(task):
    jar = installed("up_enhsp", "ENHSP", "enhsp.jar")
    if not shutil.which("java"):
        pytest.skip("ENHSP needs java")
    files = ["-o", task[0], "-f", task[1], "-sp", PLAN]
    return ["java", "-jar", jar, *files, "-npm", "-h", "hadd", "-s", "gbfs"]


def _lpg(task):
    files = ["-o", task[0], "-f", task[1], "-out", PLAN]
    return [installed("up_lpg", "lpg"), *files, "-n", "1", "-seed", "1"]


def _tamer(task):
    installed("up_tamer")
    return [sys.executable, "-c", _TAMER, *task]


COMMANDS = {
    "Fast Downward": _fast_downward,
    "SymK": _symk,
    "K*": _kstar,
    "pyperplan": _pyperplan,
    "ENHSP": _enhsp,
    "LPG": _lpg,
    "Tamer": _tamer,
}
READ_SAS = ("Fast Downward", "SymK", "K*")


def plan_with(planner, task, folder):
    """Run a planner on copies of the task's files. Return its plan file or None, and its log."""
    folder.mkdir()
    names = [Path(shutil.copy(path, folder)).name for path in task]
    command = list(map(str, COMMANDS[planner](names)))
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=30)
    found = [*folder.glob(PLAN), *folder.glob("*.soln")]
    return (found[0] if found else None), done.stdout + done.stderr
