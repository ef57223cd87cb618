"""Count with one kind of search. Each kind runs `count_with` in a process of its own."""

import os
import pickle
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice
from math import inf
from pathlib import Path
from typing import NamedTuple

from ..kernel.counts import ExplicitCounter, PlanCounter
from ..kernel.hints import Hints
from ..kernel.numbers import PlanCount, Tally
from ..kernel.statement import Statement
from ..kernel.tally import needed_reach, tally, task_to_count
from ..kernel.task import GroundTask
from ..model.claims import Bound
from ..model.lifted import LiftedTask
from ..model.plans import Plan
from ..model.task import Task
from ..proofs.ordering import variable_order
from .finder import Knowledge, checked_hints, ground_for
from .sampling import Draw, draw_plans
from .searches import BlindRegionSearch, LandmarkRegionSearch, RegionSearch, SymbolicRegionSearch

BDDS, BLIND, LANDMARKS = "BDDs", "blind search", "landmarks"

PARTIAL_FILE = "partial"
"""The file in its folder where a worker keeps the numbers that it knows so far."""

DRAWING_FILE = "drawing"
"""A worker makes this file when it has counted the plans, and begins to draw some."""

_MANY_ACTIONS, _STEPS_PER_ACTION = 200, 5
"""A task with many actions but few steps between its states, such as one long path, is searched
blindly. That ends long before its mutexes and landmarks could be found."""

_FIRST_LOOK_SECONDS = 1.0
"""Under a fixed bound, a search stops to count after this time and whenever that has doubled."""

_REPORT_SECONDS = 0.25

_MOST_REPORTED_COSTS = 20_000
"""A report has all numbers so far. Without an end, reports would come to take all the time, and
the last one could not be printed soon after the time limit."""


@dataclass(frozen=True)
class CountRequest:
    """`variables` has the names of the atoms of each variable of the compiler's `task`.

    `parsed` is what the readers have made of the statement's files, which saves reading them again.
    """

    statement: Statement
    parsed: Task | LiftedTask
    atoms: list[str]
    task: Task
    variables: list[list[str]]
    megabytes: int
    by_action: bool = False
    certify: bool = False
    draw: Draw | None = None


class Counted(NamedTuple):
    """No plan of the solution costs more than `up_to`. `plans` is None if none could be drawn."""

    tally: Tally
    up_to: Fraction | float
    method: str
    certificate: bytes
    plans: list[Plan] | None


class Progress(NamedTuple):
    """The numbers of all the plans that cost at most `up_to`.

    They are passed on by scaled cost, since fractions are slow to make and to pickle.
    """

    up_to: Fraction
    by_scaled_cost: dict[int, PlanCount]
    scale: int


def count_with(method: str, request: CountRequest) -> Counted:
    bound = request.statement.bound
    method, task, search = _start(method, request)
    reporter = _Reporter(task.scale, bound)
    counter = _search_region(search, bound, task.scale, reporter)
    numbers = reporter.passing_on(counter)
    result = tally(counter, numbers, bound, task.scale, request.by_action)
    up_to = inf if counter.bound == inf else Fraction(int(counter.bound), task.scale)
    certificate = search.certificate() if request.certify else b""
    plans = None
    if request.draw and min(request.draw.size, result.total) <= request.statement.limits.max_plans:
        Path(DRAWING_FILE).touch()
        plans = draw_plans(task, counter, result.total, request.draw)
    return Counted(result, up_to, method, certificate, plans)


def _start(method: str, request: CountRequest) -> tuple[str, GroundTask, RegionSearch]:
    """Set up the search, and say which method it has: landmarks may give way to blind search."""
    order = variable_order(request.task) if method == BDDS else []
    known = Knowledge(request.atoms, [request.variables[var] for var in order], inf, False)
    given = request.parsed, request.statement.claim.relevant_only
    pair = ground_for(*given, known)
    if method == LANDMARKS and _has_few_steps(pair.searched):
        method = BLIND
    hints, _ = checked_hints(pair.whole, known, with_mutexes=method != BLIND)
    task, mutexes = task_to_count(pair, hints)
    if method == BDDS:
        options = mutexes, request.megabytes, request.by_action
        return method, task, SymbolicRegionSearch(task, hints, *options)
    hints = replace(hints, variables=[])
    return method, task, _explicit(method, task, hints, request.statement.bound)


def _has_few_steps(task: GroundTask) -> bool:
    """Whether the state space is about as small as the task. This takes less than grounding."""
    if len(task.actions) < _MANY_ACTIONS:
        return False
    left, seen, unexpanded = _STEPS_PER_ACTION * len(task.actions), {task.init}, [task.init]
    while unexpanded and left >= 0:
        _, steps = task.expand(unexpanded.pop())
        left -= len(steps)
        unexpanded += (new := {after for _, after in steps} - seen)
        seen |= new
    return not unexpanded


def _explicit(method: str, task: GroundTask, hints: Hints, bound: Bound) -> RegionSearch:
    if method == BLIND:
        return BlindRegionSearch(task, hints)
    is_fixed = not (bound.k or bound.quality)
    return LandmarkRegionSearch(task, hints, is_fixed, by_quality=not bound.k)


def _search_region(
    search: RegionSearch, bound: Bound, scale: int, reporter: "_Reporter"
) -> PlanCounter:
    """Search until the region of the bound is known. Plans that turn up may settle that bound."""
    limit, is_settled = bound.cost_limit((), scale), not (bound.k or bound.quality)
    started = time.monotonic()
    next_look = started + (_FIRST_LOOK_SECONDS if is_settled else 0)
    while not search.is_done(limit):
        reach = search.advance(limit)
        if search.is_done(limit) or (before := time.monotonic()) < next_look:
            continue
        counter = search.counter(reach := min(reach, limit))
        if (needed := needed_reach(counter, bound, scale)) <= reach:
            return counter if needed == reach else search.counter(needed)
        is_settled |= needed < limit and not bound.k
        limit = needed
        reporter.report(reach, dict(counter.by_cost()))
        now = time.monotonic()
        next_look = now + max(2 * (now - before), now - started if is_settled else 0)
    counter = search.counter(limit)
    if bound.k and limit == inf and isinstance(counter, ExplicitCounter):
        # The further a bound is above the optimum, the more states take part at each cost.
        optimum = counter.cheapest() or 0
        for reach in (optimum + 4**power - 1 for power in range(optimum.bit_length() // 2)):
            if (needed := needed_reach(search.counter(reach), bound, scale)) <= reach:
                return search.counter(needed)
    needed = needed_reach(counter, bound, scale)
    return counter if needed == limit else search.counter(needed)


class _Reporter:
    """Tells the parent process how far the numbers are known."""

    def __init__(self, scale: int, bound: Bound) -> None:
        self._scale, self._most = scale, bound.k or inf
        self._up_to, self._next_time = -1.0, 0.0

    def report(self, up_to: float, by_cost: dict[int, PlanCount]) -> None:
        if len(by_cost) > _MOST_REPORTED_COSTS:
            by_cost = dict(islice(by_cost.items(), _MOST_REPORTED_COSTS))
            up_to = max(by_cost)
        # Past k plans, the numbers are not those of a solution.
        if up_to <= self._up_to or (self._most < inf and sum(by_cost.values()) > self._most):
            return
        self._up_to = up_to
        progress = Progress(Fraction(int(up_to), self._scale), by_cost, self._scale)
        (draft := Path(f"{PARTIAL_FILE}.new")).write_bytes(pickle.dumps(progress))
        os.replace(draft, PARTIAL_FILE)

    def passing_on(self, counter: PlanCounter) -> Iterator[tuple[int, PlanCount]]:
        by_cost = {}
        for cost, number in counter.by_cost():
            by_cost[cost] = number
            if time.monotonic() > self._next_time:
                self.report(cost, by_cost)
                self._next_time = time.monotonic() + _REPORT_SECONDS
            yield cost, number
