"""The optimal searches that topq knows, when each is safe, and how to read what it says.

Planners compute in 32 bits, unchecked. The race keeps the cost of every path within
MAX_PATH_COST. What a heuristic adds to that must fit into the rest, `_HEADROOM`.
"""

import importlib.util
import re
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

from ..model.errors import InputError, did_you_mean
from ..model.task import MAX_INT, MAX_PATH_COST, Fact, Task

_HEADROOM = MAX_INT - 2 * MAX_PATH_COST
_LARGEST_TABLE, _ALL_TABLES = 2_000_000, 20_000_000
"""Fast Downward's own limits on entries, which hold where the costs leave room for them."""


_PACKAGES = {
    "fast-downward": ("up_fast_downward", "downward", "pip install up-fast-downward"),
    "symk": ("up_symk", "symk", "install topq with its extra: topq-compile[symk]"),
}
_LAYER = re.compile(r"\] f = ([0-9]+), [0-9]+ evaluated")
_SYMK_BOUNDS = re.compile(r"BOUND: ([0-9]+) < ([0-9]+) \[0/1 plans")


@dataclass(frozen=True)
class Search:
    """Blind A* in Fast Downward, and the base of the others. It joins after `delay` seconds."""

    name: str
    delay: float = 0.0
    program: ClassVar[str] = "fast-downward"
    takes_adl: ClassVar[bool] = True

    def could_overflow(self, task: Task) -> bool:
        """The blind heuristic is at most the cost of one action."""
        return False

    def heuristic(self, task: Task) -> str:
        return "blind()"

    def options(self, task: Task, bound: str) -> str:
        return f"astar({self.heuristic(task)},bound={bound})"

    def command(self, task: Task, bound: int) -> list[str]:
        options = self.options(task, "infinity" if bound == MAX_INT else str(bound))
        return [str(binary(self.program)), "--search", options, "--internal-plan-file", "plan"]

    def reached(self, log: str) -> int:
        """The highest cost that the log says the search has come to."""
        return max(map(int, _LAYER.findall(log)), default=0)

    def passed(self, reached: int, bound: int) -> bool:
        """A* with an admissible heuristic expands no node whose f is above the optimal cost."""
        return reached >= bound

    def exhausted(self, code: int, log: str, bound: int) -> bool:
        """Whether the search ended with no plan left. Exit code 12 alone does not show that."""
        return code in (11, 13) and "Task is provably unsolvable" in log


class LandmarkCut(Search):
    takes_adl = False

    def could_overflow(self, task: Task) -> bool:
        """LM-cut, and h-max within it, are at most a relaxed plan: one achiever for each fact."""
        dearest: dict[Fact, int] = {}
        for op in task.operators:
            for fact in op.effects:
                dearest[fact] = max(op.cost, dearest.get(fact, 0))
        return sum(dearest.values()) > _HEADROOM

    def heuristic(self, task: Task) -> str:
        return "lmcut()"


class PatternDatabases(Search):
    """A shortest path in a table takes each entry once, so a sum of distances is at most the
    entries of all tables times the dearest action. The tables are kept that small."""

    takes_adl = False

    def could_overflow(self, task: Task) -> bool:
        """The first tables, one for each goal variable, are built whatever the limits are."""
        return sum(len(task.variables[var].values) for var, _ in task.goal) > self._room(task)

    def heuristic(self, task: Task) -> str:
        room = self._room(task)
        sizes = f"pdb_max_size={min(room, _LARGEST_TABLE)},collection_max_size={room}"
        return f"ipdb(max_time=2,{sizes})"

    @staticmethod
    def _room(task: Task) -> int:
        return min(_HEADROOM // max(1, task.dearest), _ALL_TABLES)


class Symbolic(Search):
    """SymK. It adds a forward cost, a backward cost and one action, each within MAX_PATH_COST."""

    program = "symk"

    def options(self, task: Task, bound: str) -> str:
        return f"sym_bd(bound={bound})"

    def reached(self, log: str) -> int:
        """Its lower bound jumps to MAX_INT when it runs out of states."""
        lower = (int(lower) for lower, _ in _SYMK_BOUNDS.findall(log))
        return max((cost for cost in lower if cost < MAX_INT), default=0)

    def passed(self, reached: int, bound: int) -> bool:
        """The lower bound may pass a plan that is found but not yet written."""
        return False

    def exhausted(self, code: int, log: str, bound: int) -> bool:
        """The upper bound starts as ours. It sinks when a plan exists, even if none is written."""
        return code == 12 and any(
            int(lower) >= bound == int(upper) for lower, upper in _SYMK_BOUNDS.findall(log)
        )


SEARCHES = {
    search.name: search
    for search in (
        Search("blind"),
        LandmarkCut("lmcut"),
        PatternDatabases("pdb", delay=0.1),
        Symbolic("symk", delay=0.3),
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
    """The searches to race on this task. Blind search stands in for a named one that is unsafe."""
    ensure_known(planner)
    adl = task.has_axioms or task.has_conditional_effects
    if planner in SEARCHES:
        named = SEARCHES[planner]
        if adl and not named.takes_adl:
            cause = f"the planner {planner} takes no conditional effects or axioms"
            raise InputError(cause, hint="leave out --planner")
        return [SEARCHES["blind"] if named.could_overflow(task) else named]
    return [
        search
        for search in SEARCHES.values()
        if planner in ("auto", search.program) and find_binary(search.program)
        if (search.takes_adl or not adl) and not search.could_overflow(task)
    ]
