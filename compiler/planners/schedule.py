"""Divide the cores among the searches, favouring those that are likely to reach the bound first.

The work of an optimal search grows about exponentially with the cost that it has reached. So the
cost that it gained over its last few doublings of time says how many more doublings it needs.
"""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from math import inf, log2
from typing import TypeVar

_DOUBLINGS_JUDGED = 3
"""Progress is judged over this many doublings of time. With fewer, one slow layer would mislead;
with more, the easy layers at the start would."""

_TRIAL_SECONDS = 0.15
"""How long a search runs before it is judged. This is enough to decide most tasks outright."""

_UNTRIED_SECONDS = 3.0
"""The time that an untried search is assumed to need. A search that looks quicker keeps its
core."""

_LEAST_FRACTION = 1 / 12
"""Every search gets at least this fraction of the longest time that any has had. So a misjudged
search still advances, at little cost to the others."""

_FRACTION_WHILE_SETTING_UP = 1 / 4
"""The same fraction for a search that is still setting up, and so cannot be judged."""

_FIRST_ROUND = 1.0
"""The least fractions apply only once some search has had this many seconds, so that a short search
can finish undisturbed."""

_LAST_STEPS = 2
"""A search is just below the bound if it is within so many steps of it."""

_HOPELESS_DOUBLINGS, _SECONDS_BEFORE_DROPPING = 20, 3.0
"""A search is dropped once it has run for these seconds and looks a million times slower than the
best."""


@dataclass(eq=False)
class SearchProgress:
    """`seconds` is the time that a search has had, and it reached `costs[i]` after `times[i]`.

    The search may take `setup` seconds to report its first cost before it counts as slow.
    """

    setup: float
    seconds: float = 0
    times: list[float] = field(default_factory=list)
    costs: list[int] = field(default_factory=list)

    def note(self, cost: int) -> None:
        if not self.costs or cost > self.costs[-1]:
            self.times.append(self.seconds)
            self.costs.append(cost)

    @property
    def reached(self) -> int | None:
        return self.costs[-1] if self.costs else None

    @property
    def on_trial(self) -> bool:
        return self.seconds < (self.times[0] + _TRIAL_SECONDS if self.costs else self.setup)

    def log_time_needed(self, target: float, step: int) -> float:
        """Estimate the base-2 logarithm of the seconds that the search needs to reach the
        target."""
        if self.on_trial:
            return log2(_UNTRIED_SECONDS)
        if not self.costs:
            return inf
        searching = self.seconds - self.times[0]
        earlier = bisect_right(self.times, self.times[0] + searching / 2**_DOUBLINGS_JUDGED) - 1
        # On average, it is half a step on its way to the next cost.
        gained = self.costs[-1] - self.costs[earlier] + step / 2
        return log2(searching) + _DOUBLINGS_JUDGED * (target - self.costs[-1]) / gained


S = TypeVar("S", bound=SearchProgress)


@dataclass(frozen=True)
class Schedule:
    """`bound` is infinite if there is none, and `step` is the least cost that is not 0."""

    bound: float
    step: int
    cores: int

    def to_run(self, searches: Sequence[S]) -> list[S]:
        """Choose the searches to run: first those below their least fraction of time, then the most
        promising. Ties keep the given order."""
        estimates = self._estimates(searches)
        if self.cores > 1 and (leader := self._leader_near_the_end(searches)):
            estimates[leader] = -inf
        longest = max(search.seconds for search in searches)

        def rank(search: SearchProgress) -> tuple[bool, float]:
            fraction = _LEAST_FRACTION if search.costs else _FRACTION_WHILE_SETTING_UP
            return search.seconds >= fraction * longest or longest < _FIRST_ROUND, estimates[search]

        return sorted(searches, key=rank)[: self.cores]

    def _leader_near_the_end(self, searches: Sequence[S]) -> S | None:
        """The search at the highest cost, if it may have too little left to gain to show its pace.

        That is so just below the bound. Without a bound, it may be at the optimal cost already.
        """
        leader = max(searches, key=lambda search: search.costs[-1:])
        if leader.reached is None:
            return None
        if self.bound == inf:
            return None if any(search.on_trial for search in searches) else leader
        return leader if self.bound - leader.reached <= _LAST_STEPS * self.step else None

    def to_drop(self, searches: Sequence[S]) -> list[S]:
        """Choose hopeless searches to end, which frees their memory. Only those without a core
        qualify."""
        estimates = self._estimates(searches)
        ranked = sorted(searches, key=estimates.__getitem__)
        return [
            search
            for search in ranked[max(2, self.cores) :]
            if search.costs and search.seconds > _SECONDS_BEFORE_DROPPING
            if estimates[search] > estimates[ranked[0]] + _HOPELESS_DOUBLINGS
        ]

    def _estimates(self, searches: Sequence[SearchProgress]) -> dict[SearchProgress, float]:
        target = self.bound
        if target == inf:
            target = (
                2 * max([cost for s in searches for cost in s.costs[-1:]], default=0) + self.step
            )
        return {search: search.log_time_needed(target, self.step) for search in searches}
