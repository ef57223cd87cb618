"""The optimal searches that topq knows, and how to read what each one says."""

import importlib.util
import re
from dataclasses import dataclass
from pathlib import Path

from ..model.errors import InputError, did_you_mean
from ..model.task import Task

HEURISTIC_MAX_COST = 1 << 20
"""Heuristics add costs up in 32 bits, unchecked. With dearer actions, only blind search is safe."""

_PACKAGES = {
    "fast-downward": ("up_fast_downward", "downward", "pip install up-fast-downward"),
    "symk": ("up_symk", "symk", "install topq with its extra: topq-compile[symk]"),
}
_LAYER = re.compile(r"\] f = ([0-9]+), [0-9]+ evaluated")
_SYMK_BOUNDS = re.compile(r"BOUND: ([0-9]+) < ([0-9]+) \[0/1 plans")


@dataclass(frozen=True)
class Search:
    """It joins the race after `delay` seconds. A `strips` one takes plain STRIPS only."""

    name: str
    program: str
    options: str
    strips: bool = False
    delay: float = 0.0

    def command(self, bound: int | None) -> list[str]:
        options = self.options.format(bound="infinity" if bound is None else bound)
        return [str(binary(self.program)), "--search", options, "--internal-plan-file", "plan"]

    def lower_bound(self, log: str) -> int:
        """A* with an admissible heuristic expands no node whose f is above the optimal cost."""
        return max(map(int, _LAYER.findall(log)), default=0)

    def exhausted(self, code: int, log: str) -> bool:
        """Whether the search ended with no plan left. Exit code 12 alone does not show that."""
        if self.program == "fast-downward":
            return code in (11, 13) and "Task is provably unsolvable" in log
        bounds = _SYMK_BOUNDS.findall(log)
        return code == 12 and any(int(lower) >= int(upper) for lower, upper in bounds)


def _astar(name: str, heuristic: str, strips: bool, delay: float = 0.0) -> Search:
    return Search(name, "fast-downward", f"astar({heuristic},bound={{bound}})", strips, delay)


SEARCHES = {
    search.name: search
    for search in (
        _astar("blind", "blind()", False),
        _astar("lmcut", "lmcut()", True),
        _astar("pdb", "ipdb(max_time=2)", True, 0.1),
        Search("symk", "symk", "sym_bd(bound={bound})", delay=0.3),
    )
}
PLANNERS = ("auto", "fast-downward", *SEARCHES)


def find_binary(program: str) -> Path | None:
    """Found without importing the package, which would need unified-planning."""
    package, folder, _ = _PACKAGES[program]
    spec = importlib.util.find_spec(package)
    for root in (spec and spec.submodule_search_locations) or ():
        if (path := Path(root, folder, "builds", "release", "bin", "downward")).is_file():
            return path
    return None


def binary(program: str) -> Path:
    if path := find_binary(program):
        return path
    raise InputError(f"the planner {program} is not installed", hint=_PACKAGES[program][2])


def ensure_known(planner: str) -> None:
    if planner not in PLANNERS:
        hint = did_you_mean(planner, PLANNERS) or f"the planners are: {', '.join(PLANNERS)}"
        raise InputError(f"unknown planner {planner}", hint=hint)
    binary(SEARCHES[planner].program if planner in SEARCHES else "fast-downward")


def choose(planner: str, task: Task) -> list[Search]:
    """The searches to race on this task."""
    ensure_known(planner)
    obstacle = ""
    if task.has_axioms or task.has_conditional_effects:
        obstacle = "takes no conditional effects or axioms"
    elif task.dearest > HEURISTIC_MAX_COST:
        obstacle = "could overflow on costs this large"
    if planner in SEARCHES:
        if SEARCHES[planner].strips and obstacle:
            raise InputError(f"the planner {planner} {obstacle}", hint="leave out --planner")
        return [SEARCHES[planner]]
    return [
        search
        for search in SEARCHES.values()
        if not (search.strips and obstacle)
        and planner in ("auto", search.program)
        and find_binary(search.program)
    ]
