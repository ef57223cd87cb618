"""Action sets: a plan dominates the plans that use all its actions, however often.

    (plan, other) is in the relation  iff  the set of plan's actions is a subset of other's

ForbidIterative has this variant of subset top-quality planning. It is the subset relation on keys
that hold each action once, so the encodings are in subset/.

The paper does not define this relation, but its Definition 1 applies to it. The source is Katz and
Sohrabi, "Who Needs These Operators Anyway: Top Quality Planning with Operator Subset Criteria",
ICAPS 2022.
"""

from ..grounding.replay import PlanSet
from ..model.plans import Word
from ..model.space import State
from ..monitors.memory import PathMemory
from .subset import MultisetMemory, Subset


class ActionSets(Subset):
    name = "action-sets"
    covered = "the plans that use all its actions"
    minimal = "no plan's set of actions contains another's"
    may_cover_cheaper_plans = True

    def key(self, word: Word) -> Word:
        return "".join(sorted(set(word)))

    def memory(self, plans: PlanSet) -> PathMemory:
        return _SetMemory()


class _SetMemory(MultisetMemory):
    def step(self, memory: int, letter: str, state: State) -> int:
        return memory | self.bits[letter]
