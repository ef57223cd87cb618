"""Which searches get the cores: those whose progress says that they will reach the bound first.

The work of an optimal search grows about exponentially with the cost that it has reached. So the
cost that it gained over its last few doublings of time says how many more doublings it needs.
"""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from math import inf, log2

_DOUBLINGS_JUDGED = 3
"""Fewer would be misled by one slow layer, and more by the easy layers at the start."""

_TRIAL_SECONDS = 0.15
"""Of searching, before a search is judged. It is enough for most tasks to be decided outright."""

_UNTRIED_SECONDS = 3.0
"""What a search is expected to need before its trial. One that looks quicker keeps its core."""

_LEAST_SHARE = 1 / 12
"""Of the leader's time. A search that was misjudged still gets on, at little cost to the others."""

_SHARE_WHILE_SETTING_UP = 1 / 4
"""The same for one that has not begun, and so could not be judged at all."""

_FIRST_ROUND = 1.0
"""Seconds of the leader's. Until then nobody counts as neglected, so a short search can finish."""

_HOPELESS_DOUBLINGS, _FAIR_HEARING = 20, 3.0
"""A search is dropped once it has had these seconds and looks a million times slower."""


@dataclass(eq=False)
class SearchProgress:
    """`seconds` is the time that a search has had, and `costs[i]` what it reached by `times[i]`.

    It may take `setup` seconds before it begins, without being held to have failed its trial.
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

    def outlook(self, target: float, step: int) -> float:
        """The logarithm of the seconds that it may take to reach the target."""
        if self.on_trial:
            return log2(_UNTRIED_SECONDS)
        if not self.costs:
            return inf
        searching = self.seconds - self.times[0]
        earlier = bisect_right(self.times, self.times[0] + searching / 2**_DOUBLINGS_JUDGED) - 1
        # On average, it is half a step on its way to the next cost.
        gained = self.costs[-1] - self.costs[earlier] + step / 2
        return log2(searching) + _DOUBLINGS_JUDGED * (target - self.costs[-1]) / gained


@dataclass(frozen=True)
class Schedule:
    """`bound` is infinite if there is none, and `step` is the least cost that is not 0."""

    bound: float
    step: int
    cores: int

    def to_run(self, searches: Sequence[SearchProgress]) -> list[SearchProgress]:
        """The neglected come first, then the most promising. Equals are in the order given."""
        outlooks = self._outlooks(searches)
        longest = max(search.seconds for search in searches)

        def rank(search: SearchProgress) -> tuple[bool, float]:
            share = _LEAST_SHARE if search.costs else _SHARE_WHILE_SETTING_UP
            return search.seconds >= share * longest or longest < _FIRST_ROUND, outlooks[search]

        return sorted(searches, key=rank)[: self.cores]

    def to_drop(self, searches: Sequence[SearchProgress]) -> list[SearchProgress]:
        """Only those that would not get a core anyway. Their memory is then free for the others."""
        outlooks = self._outlooks(searches)
        ranked = sorted(searches, key=outlooks.__getitem__)
        return [
            search
            for search in ranked[max(2, self.cores) :]
            if search.costs and search.seconds > _FAIR_HEARING
            if outlooks[search] > outlooks[ranked[0]] + _HOPELESS_DOUBLINGS
        ]

    def _outlooks(self, searches: Sequence[SearchProgress]) -> dict[SearchProgress, float]:
        target = self.bound
        if target == inf:
            target = (
                2 * max([cost for s in searches for cost in s.costs[-1:]], default=0) + self.step
            )
        return {search: search.outlook(target, self.step) for search in searches}
