"""A user's own relation: any predicate over two plans, as in the paper's Definition 1.

Nothing is assumed of it, not even transitivity, and no monitor exists for it. So it follows the
paper's way: the listed plans are extended by those that they dominate, and the extended set
must be a solution without a relation. checking/extension.py finds that set.
"""

from ..grounding.replay import PlanSet
from ..model.claims import Predicate, ask_user
from ..model.plans import Word
from .plain import Plain


class Custom(Plain):
    name = "custom"
    covered = "the plans that your own relation says it dominates, which were found one by one"
    minimal = "without any one plan, some plan is uncovered"
    one_by_one = True

    def __init__(self, predicate: Predicate | None) -> None:
        """Without the predicate, a stored obligation can still be compiled and shown."""
        super().__init__()
        self.predicate = predicate

    def covers(self, plans: PlanSet, plan: Word, other: Word) -> bool:
        assert self.predicate, "whoever compares plans has asked the user for the function"
        return ask_user(self.predicate, plans.remembered(plan), plans.remembered(other))

    def why_uncovered(self, plans: PlanSet, plan: Word, other: Word) -> str:
        return "It is not among the plans that your relation was found to cover."
