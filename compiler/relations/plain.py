"""Forbid the listed plans and nothing else.

A node is a state and the ways in which the path so far could still be finished into a listed
plan. Once none is left, the path has diverged.
"""

from collections.abc import Collection, Iterator
from functools import cache
from math import inf

from ..grounding.replay import PlanSet
from ..model.plans import Word
from ..model.space import State
from ..monitors.graphs import Graph, Label, unfold
from ..monitors.tries import Families, Family


def plain_graph(plans: PlanSet, words: Collection[Word]) -> Graph:
    space, families = plans.problem.space, Families()

    @cache
    def take(state: State, letter: str) -> tuple[int, State]:
        action = plans.action(letter)
        step = None if action is None else space.take(state, action)
        assert step, "only valid plans are forbidden"
        return step

    def steps(node: tuple[State, Family]) -> Iterator[tuple[int, tuple[State, Family]]]:
        state, unfinished = node
        for letter, rest in families.edges[unfinished].items():
            operator, after = take(state, letter)
            yield operator, (after, rest)

    def label(node: tuple[State, Family]) -> Label:
        return Label(node[0], families.ends[node[1]])

    return unfold(space, (space.initial, families.of(words)), label, steps, inf)
