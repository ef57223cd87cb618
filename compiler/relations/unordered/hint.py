"""Suggest --unordered when a missing plan is only a reordering of a listed one."""

from collections.abc import Collection

from ...grounding.replay import PlanSet
from ...model.plans import Word


def reordering_hint(plans: PlanSet, listed: Collection[Word], missing: Word) -> str:
    actions, letters = sorted(missing), set(missing)
    for word in listed:
        if len(word) == len(missing) and letters.issuperset(word) and sorted(word) == actions:
            return (
                f"It is a reordering of {plans.place(word)}. "
                "If the order of actions does not matter, --unordered may be meant."
            )
    return ""
