"""Lower bounds on the cost to the goal, from landmarks.

A *fence* is a set of atoms that lacks one which the goal needs. A plan from a state within it must
take an action that *crosses* it: one that needs only atoms within, and adds one outside. If each
fence has a share of the costs, and no action's shares exceed its cost, then a plan costs at least
the shares of all the fences around its state.
"""

from collections import Counter, defaultdict
from math import inf

from .hints import CertificateError, Hints
from .task import AtomSet, GroundTask, State, members, union


class Cuts:
    """Finds the actions that cross a fence, looking at all effects at once."""

    def __init__(self, task: GroundTask) -> None:
        self.task = task
        self.actions: list[int] = []
        self.needers, self.adders = [0] * len(task.names), [0] * len(task.names)
        for index, action in enumerate(task.actions):
            for when, add, _ in action.effects:
                for atom in members(action.pre.need | when.need):
                    self.needers[atom] |= 1 << len(self.actions)
                for atom in members(add):
                    self.adders[atom] |= 1 << len(self.actions)
                self.actions.append(index)

    def crossing(self, cut: AtomSet) -> set[int]:
        """A derived atom may become true at any time, so it counts as within."""
        outside = ~(cut | self.task.derived) & ((1 << len(self.task.names)) - 1)
        if not self.task.goal.need & outside:
            raise CertificateError("a fence does not shut the goal out")
        atoms = list(members(outside))
        effects = union(self.adders[a] for a in atoms) & ~union(self.needers[a] for a in atoms)
        return {self.actions[effect] for effect in members(effects)}


class Landmarks:
    def __init__(self, task: GroundTask, hints: Hints) -> None:
        crossing = list(map(Cuts(task).crossing, hints.cuts)) if hints.cuts else []
        self._filed: dict[State, list[list[tuple[AtomSet, float]]]] = defaultdict(list)
        fluents = task.fluents
        for state, partition in hints.cost_partitions.items():
            charged: Counter[int] = Counter()
            for cut, cost in partition:
                for action in crossing[cut]:
                    charged[action] += cost
            if any(total > task.actions[action].cost for action, total in charged.items()):
                raise CertificateError("the shares of some fences exceed an action's cost")
            # No plan leaves a fence that no action crosses.
            row = [(~hints.cuts[f], x if crossing[f] else inf) for f, x in partition]
            # An earlier release filed rows under states with atoms that this task may lack.
            self._filed[state & fluents].append(row)

    def at_least(self, state: State, filed_under: State) -> float:
        """Shares hold for every state. They are filed under one only to be found quickly."""
        rows = self._filed.get(filed_under, ())
        return max((sum(x for outside, x in row if not state & outside) for row in rows), default=0)
