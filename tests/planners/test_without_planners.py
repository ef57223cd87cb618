"""Where no planner has a wheel, topq still installs, compiles, checks and solves."""

import tomllib

import pytest
import topq
from packaging.requirements import Requirement
from support import PICNIC, ROOT, TASK, kinds_of
from topq.planners import searches

PLANNERS = {"up-fast-downward", "up-symk", "kstar-planner"}


@pytest.mark.parametrize(
    ("system", "machine", "python", "wanted"),
    [
        ("linux", "x86_64", "3.11", PLANNERS),
        ("darwin", "arm64", "3.13", PLANNERS),
        ("darwin", "x86_64", "3.12", PLANNERS - {"up-symk"}),
        ("linux", "aarch64", "3.12", {"kstar-planner"}),
        ("linux", "aarch64", "3.14", set()),
    ],
)
def test_planner_is_required_only_where_it_has_a_wheel(system, machine, python, wanted):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    where = {"sys_platform": system, "platform_machine": machine, "python_version": python}
    needed = [r for r in map(Requirement, project["dependencies"]) if r.name in PLANNERS]
    assert {r.name for r in needed if r.marker.evaluate(where)} == wanted


@pytest.mark.usefixtures("always_race")
def test_embedded_search_stands_in(monkeypatch):
    absent = dict.fromkeys(searches._PACKAGES, ("no_such_planner", "", "no-such-planner"))
    monkeypatch.setattr(searches, "_PACKAGES", absent)
    problem = topq.load(*TASK)
    report = topq.check(problem, PICNIC / "complete", "loopless", k=9)
    assert (report.verdict, "embedded" in report.conditions[2].detail) == ("solution", True)
    assert kinds_of(topq.check(problem, [], q=3)) == {"missing"}
    assert len(topq.solve(problem, q=5).plans) == 10
    with pytest.raises(topq.InputError, match="not installed"):
        topq.check(problem, [], q=3, planner="lmcut")
