"""The parts of a claim about a set of plans: its bound, and the type of a user's relation."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from fractions import Fraction
from math import floor, inf
from typing import TypeAlias

from .errors import InputError, TopqError, user_error
from .plans import Plan, decimal

Predicate: TypeAlias = Callable[[Plan, Plan], object]
"""A user's relation, which says whether the first plan covers (dominates) the second."""

Amount: TypeAlias = int | float | str | Fraction

NO_RELATION = "plain"
"""The name of the empty relation. It is here so that the API need not load the relations."""

BOUND_HINT = "give -q COST, --quality FACTOR or -k COUNT"
_AMOUNT = re.compile(r"(\d{1,40}(\.\d{0,40})?|\.\d{1,40})(e[-+]?\d{1,2})?|\d{1,80}/[1-9]\d{0,160}")
_INFINITY = ("inf", "infinity", "∞")


@dataclass(frozen=True)
class Bound:
    """A bound on the cost of plans, `q` or `quality`; a bound `k` on their number; or both.

    The numbers are exact. Only `q` may be infinite, which asks for all plans.
    """

    q: Fraction | float | None = None
    quality: Fraction | None = None
    k: int | None = None

    @classmethod
    def of(
        cls, q: Amount | None = None, quality: Amount | None = None, k: Amount | None = None
    ) -> "Bound | None":
        if q is None and quality is None and k is None:
            return None
        if q is not None and quality is not None:
            raise InputError("give only one of q and quality")
        if k is not None and _exact(k, "k", 1).denominator != 1:
            raise InputError(f"k must be a whole number, not {k}")
        return cls(
            None if q is None else inf if _is_infinite(q) else _exact(q, "q", 0),
            None if quality is None else _exact(quality, "quality", 1),
            None if k is None else int(_exact(k, "k", 1)),
        )

    @classmethod
    def required(cls, q: Amount | None, quality: Amount | None, k: Amount | None) -> "Bound":
        if bound := cls.of(q, quality, k):
            return bound
        raise InputError("a bound is needed", hint=BOUND_HINT)

    @property
    def amounts(self) -> dict[str, Fraction | float]:
        """The bounds that are given, by name."""
        return {name: amount for name, amount in vars(self).items() if amount is not None}

    def cost_limit(self, costs: Collection[int], scale: int) -> float:
        """The most that a plan may cost, given the costs of the listed plans.

        The limit may be infinite. All costs here are the user's costs times `scale`.
        """
        if self.q is not None and self.q != inf:
            return floor(self.q * scale)
        return floor(self.quality * min(costs)) if self.quality and costs else inf

    def count_limit(self, costs: Collection[int]) -> float:
        """Once k plans are listed, only a plan that is cheaper than one of them can be missing."""
        return inf if self.k is None or len(costs) < self.k else max(costs) - 1

    def threshold(self, costs: Collection[int], scale: int) -> float:
        """The highest cost at which a plan can be missing. It is infinite if any plan can be."""
        return min(self.cost_limit(costs, scale), self.count_limit(costs))

    def __str__(self) -> str:
        return ", ".join(f"{name} = {decimal(amount)}" for name, amount in self.amounts.items())


def claim_text(relation: str, pattern: str | None, bound: Bound, relevant_only: bool) -> str:
    """A claim as every report words it. An audit tells claims apart by this text."""
    by = "" if pattern is None else f" by {pattern}"
    return f"{relation}{by}, {bound}{', relevant actions only' if relevant_only else ''}"


def _is_infinite(amount: Amount) -> bool:
    return str(amount).strip().lower() in _INFINITY


def _exact(amount: Amount, name: str, least: int) -> Fraction:
    """Read a number as an exact decimal, so that 1.4 times 45 is 63 without a rounding error."""
    text = str(amount).strip().lower()
    if not _AMOUNT.fullmatch(text) or Fraction(text) < least:
        hint = "-q inf asks for all plans" if _is_infinite(amount) else ""
        raise InputError(f"{name} must be a number of at least {least}, not {amount}", hint=hint)
    return Fraction(text)


def ask_user(predicate: Predicate, plan: Plan, other: Plan) -> bool:
    try:
        return bool(predicate(plan, other))
    except (TopqError, MemoryError):
        raise
    except (Exception, SystemExit) as error:
        raise user_error(error, "the relation") from None
