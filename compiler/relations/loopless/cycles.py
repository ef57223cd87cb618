"""Find the listed states that no path can visit twice. A monitor need not watch those."""

from collections.abc import Collection
from math import inf

from ...model.space import Space, State
from ...monitors.invariants import is_small
from .lower_bounds import Distances

_MOST_STATES = 100
"""With more listed states, all are taken to lie on cycles."""

_MOST_EXPANSIONS = 30
"""A search that has neither come back nor ended after this many states is given up."""


def recurring(space: Space, states: Collection[State]) -> Collection[State]:
    """Those of the states that may lie on a cycle."""
    if len(states) > _MOST_STATES or not is_small(space):
        return states
    distances = Distances(space)
    return {state for state in states if _may_recur(space, distances, state)}


def _may_recur(space: Space, distances: Distances, start: State) -> bool:
    """Search from the state, through those from which each variable can get back its value."""
    queue = [start]
    for state in queue:
        for _, after in space.successors(state):
            if after == start or len(queue) > _MOST_EXPANSIONS:
                return True
            if after not in queue and distances.at_least(after, start) < inf:
                queue.append(after)
    return False
