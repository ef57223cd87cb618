"""Race the searches that count a task's plans. The first count is the answer."""

import pickle
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from fractions import Fraction

from ..kernel import VERIFY_COUNT
from ..kernel.numbers import PlanCount
from ..kernel.statement import Statement
from ..model.claims import Bound, Claim
from ..model.errors import LimitError, TopqError
from ..model.limits import Budget
from ..model.plan_list import PlanList
from ..model.plans import decimal
from ..model.problem import Problem
from ..model.text import count
from ..processes.isolation import call
from ..processes.turns import Entrant, take_turns
from .knowledge import atom_names
from .sampling import Draw
from .worker import (
    BDDS,
    BLIND,
    DRAWING_FILE,
    LANDMARKS,
    PARTIAL_FILE,
    Counted,
    CountRequest,
    Progress,
)

_WEIGHTS = {BDDS: 3.0, LANDMARKS: 3.0, BLIND: 0.4}
"""Blind search wins only where landmarks prune nothing, but it has numbers to show at a limit."""

_DRAWING_WEIGHT = 50.0
"""A search that only has a sample left to draw is all but sure to win."""


def count_request(problem: Problem, bound: Bound, megabytes: int) -> CountRequest:
    claim = Claim(bound=bound, relevant_only=problem.relevant_only)
    statement = Statement(problem.sources, PlanList(), claim, problem.limits)
    atoms, variables = atom_names(problem)
    parsed = problem.lifted or problem.grounded.whole
    return CountRequest(statement, parsed, atoms, problem.task, variables, megabytes)


class CountingRace:
    """A count without a relation. After a LimitError, `partial` has what is known, if anything."""

    def __init__(
        self, problem: Problem, bound: Bound, budget: Budget, show: Callable[[str], None] | None
    ) -> None:
        self._budget, self._show = budget, show
        self._request = count_request(problem, bound, budget.megabytes)
        self._entrants: list[Entrant] = []
        self._progress: Progress | None = None

    @property
    def partial(self) -> tuple[Fraction, dict[Fraction, PlanCount]] | None:
        """A cost, and the numbers of all the plans that cost at most that."""
        if self._progress is None:
            return None
        up_to, numbers, scale = self._progress
        return up_to, {Fraction(cost, scale): number for cost, number in numbers.items()}

    def run(
        self, by_action: bool = False, certify: bool = False, draw: Draw | None = None
    ) -> Counted:
        request = replace(self._request, by_action=by_action, certify=certify, draw=draw)
        self._entrants = [
            Entrant(method, weight, "spaces.worker:count_with", (method, request))
            for method, weight in _WEIGHTS.items()
        ]
        counted = self._first_count()
        if certify:
            hints = counted.certificate, counted.up_to, by_action, request.megabytes
            if call(self._budget, VERIFY_COUNT, request.statement, *hints) != counted.tally:
                raise LimitError("the certificate's verifier arrives at other numbers")
        return counted

    def _first_count(self) -> Counted:
        failures: dict[str, list[str]] = {}
        with closing(take_turns(self._entrants, self._budget, self._note_progress)) as results:
            for entrant, result in results:
                if not isinstance(result, TopqError):
                    counted: Counted = result
                    return counted
                failures.setdefault(str(result), []).append(entrant.name)
        reasons = (f"{', '.join(names)}: {error}" for error, names in failures.items())
        raise LimitError("; ".join(reasons))

    def _note_progress(self) -> None:
        for entrant in self._entrants:
            if entrant.call and (entrant.call.folder / DRAWING_FILE).exists():
                entrant.weight = _DRAWING_WEIGHT
            if entrant.call and (path := entrant.call.folder / PARTIAL_FILE).exists():
                progress: Progress = pickle.loads(path.read_bytes())
                if self._progress is None or progress.up_to > self._progress.up_to:
                    self._progress = progress
        if self._show and self._progress:
            plans = count(sum(self._progress.by_scaled_cost.values()))
            self._show(f"{plans} up to cost {decimal(self._progress.up_to)}")
