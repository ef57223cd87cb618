"""Find landmarks by LM-cut, for the states that the verifier's explicit search will reach.

They give the verifier lower bounds with which to prune. `verifier.landmarks` defines cuts and
checks their cost partitions.

The computation is incremental. A state inherits those cuts of its parent that still contain it, and
new cuts use only the remaining costs. That is much cheaper than starting afresh.

LM-cut is from Helmert and Domshlak, "Landmarks, Critical Paths and Abstractions: What's the
Difference Anyway?", ICAPS 2009.
"""

import heapq
from math import inf
from typing import NamedTuple

from .verifier.landmarks import Cuts
from .verifier.task import AtomSet, Expand, GroundTask, State, members, union


class Landmark(NamedTuple):
    cut: AtomSet
    amount: float
    crossing: frozenset[int]


def find_landmarks(task: GroundTask, expand: Expand, bound: float) -> dict[State, list[Landmark]]:
    """Find landmarks for each state that is expanded, or that its parent's landmarks do not
    prune."""
    cutter = _Cutter(task)
    filed = {task.init: cutter.extend(task.init, [], bound)}
    from_start, queue = {task.init: 0}, [(0, task.init)]
    while queue:
        cost, state = heapq.heappop(queue)
        if cost > from_start[state]:
            continue
        for action, after in expand(state)[1]:
            total = cost + action.cost
            if total >= from_start.get(after, inf):
                continue
            inherited = [landmark for landmark in filed[state] if not after & ~landmark.cut]
            if _rule_out(inherited, bound - total):
                continue
            if after not in filed or not _rule_out(filed[after], bound - total):
                filed[after] = cutter.extend(after, inherited, bound - total)
            if not _rule_out(filed[after], bound - total):
                from_start[after] = total
                heapq.heappush(queue, (total, after))
    return filed


def _rule_out(landmarks: list[Landmark], allowed: float) -> bool:
    total = sum(landmark.amount for landmark in landmarks)
    return total > allowed or total == inf


class _Cutter:
    """LM-cut over the relaxed effects. The last two atoms stand for "true" and for the goal."""

    def __init__(self, task: GroundTask) -> None:
        self.task, self.cuts = task, Cuts(task)
        self.true, self.goal = len(task.names), len(task.names) + 1
        self.costs = [*(action.cost for action in task.actions), 0]
        relaxed = [
            (index, action.pre.need | when.need, list(members(add)))
            for index, action in enumerate(task.actions)
            for when, add, _ in action.effects
            if add
        ]
        relaxed.append((len(task.actions), task.goal.need, [self.goal]))
        self.actions = [index for index, _, _ in relaxed]
        self.needs = [list(members(need & ~task.derived)) or [self.true] for _, need, _ in relaxed]
        self.adds = [adds for _, _, adds in relaxed]
        self.needers: list[list[int]] = [[] for _ in range(self.goal + 1)]
        self.adders: list[list[int]] = [[] for _ in range(self.goal + 1)]
        for effect, (needs, adds) in enumerate(zip(self.needs, self.adds)):
            for atom in needs:
                self.needers[atom].append(effect)
            for atom in adds:
                self.adders[atom].append(effect)
        self.sizes = list(map(len, self.needs))

    def extend(self, state: State, inherited: list[Landmark], allowed: float) -> list[Landmark]:
        """Add landmarks until their costs exceed `allowed`, or the goal's h-max value falls to
        0."""
        landmarks, left = list(inherited), list(self.costs)
        for landmark in landmarks:
            for action in landmark.crossing:
                left[action] -= int(landmark.amount)
        start = [*members(state), self.true]
        while not _rule_out(landmarks, allowed):
            distance, supporters = self._max_costs(start, left)
            if distance == 0:
                break
            cut = self._cut(start, supporters, left)
            crossing = frozenset(self.cuts.crossing(cut))
            amount = min((left[action] for action in crossing), default=inf)
            for action in crossing:
                left[action] -= int(amount)
            landmarks.append(Landmark(cut, amount, crossing))
        return landmarks

    def _max_costs(self, start: list[int], costs: list[int]) -> tuple[float, dict[int, int]]:
        """Return the goal's h-max value, and each reachable effect's most expensive
        precondition."""
        waiting, supporters = list(self.sizes), {}
        needers, adds, actions = self.needers, self.adds, self.actions
        best = [inf] * (self.goal + 1)
        for atom in start:
            best[atom] = 0
        queue = sorted((0, atom) for atom in start)
        while queue:
            cost, atom = heapq.heappop(queue)
            if cost > best[atom]:
                continue
            for effect in needers[atom]:
                waiting[effect] -= 1
                if not waiting[effect]:
                    supporters[effect] = atom
                    total = cost + costs[actions[effect]]
                    for added in adds[effect]:
                        if total < best[added]:
                            best[added] = total
                            heapq.heappush(queue, (total, added))
        return best[self.goal], supporters

    def _cut(self, start: list[int], supporters: dict[int, int], costs: list[int]) -> AtomSet:
        """Return the atoms that the justification graph reaches before the goal zone.

        The goal zone, `near_goal`, has the atoms from which the goal is reached at no cost.
        """
        near_goal, waiting = {self.goal}, [self.goal]
        while waiting:
            for effect in self.adders[waiting.pop()]:
                supporter = supporters.get(effect, self.goal)
                if not costs[self.actions[effect]] and supporter not in near_goal:
                    near_goal.add(supporter)
                    waiting.append(supporter)
        within, waiting = set(start), list(start)
        while waiting:
            atom = waiting.pop()
            for effect in self.needers[atom]:
                if supporters.get(effect) == atom:
                    for added in self.adds[effect]:
                        if added not in within and added not in near_goal:
                            within.add(added)
                            waiting.append(added)
        return union(1 << atom for atom in within - {self.true})
