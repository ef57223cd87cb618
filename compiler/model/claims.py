"""What a set of plans is claimed to be: its bound, and the form of a user's own relation."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from fractions import Fraction
from math import floor, inf
from typing import Literal, TypeAlias

from .errors import InputError, TopqError, user_error
from .plans import Plan, decimal

Predicate: TypeAlias = Callable[[Plan, Plan], object]
"""Whether the first plan dominates the second."""

Amount: TypeAlias = int | float | str | Fraction

NO_RELATION = "plain"
"""The API's word for the empty relation, which it must know without loading any relation."""

BOUND_HINT = "give -q COST, --quality FACTOR or -k COUNT"
_AMOUNT = re.compile(r"(\d{1,40}(\.\d{0,40})?|\.\d{1,40})(e[-+]?\d{1,2})?|\d{1,80}/[1-9]\d{0,160}")
_INFINITY = ("inf", "infinity", "∞")


@dataclass(frozen=True)
class Bound:
    """`value` is exact. Only `q` may be infinite, which asks for all plans."""

    kind: Literal["q", "quality", "k"]
    value: Fraction | float

    @classmethod
    def of(
        cls, q: Amount | None = None, quality: Amount | None = None, k: Amount | None = None
    ) -> "Bound | None":
        if sum(amount is not None for amount in (q, quality, k)) > 1:
            raise InputError("give only one of q, quality and k")
        if q is not None:
            return cls("q", inf if str(q).strip().lower() in _INFINITY else _exact(q, "q", 0))
        if quality is not None:
            return cls("quality", _exact(quality, "quality", 1))
        if k is None:
            return None
        if (count := _exact(k, "k", 1)).denominator != 1:
            raise InputError(f"k must be a whole number, not {k}")
        return cls("k", count)

    @classmethod
    def required(cls, q: Amount | None, quality: Amount | None, k: Amount | None) -> "Bound":
        if bound := cls.of(q, quality, k):
            return bound
        raise InputError("a bound is needed", hint=BOUND_HINT)

    def threshold(self, costs: Collection[int], scale: int) -> float:
        """The highest cost at which a plan can be missing from plans of these costs.

        Costs are the user's times `scale`. The threshold is infinite if any plan can be missing.
        """
        if self.kind == "q":
            return inf if self.value == inf else floor(self.value * scale)
        if self.kind == "quality":
            return floor(self.value * min(costs)) if costs else inf
        return inf if len(costs) < self.value else max(costs) - 1

    def __str__(self) -> str:
        return f"{self.kind} = {decimal(self.value)}"


def _exact(amount: Amount, name: str, least: int) -> Fraction:
    """A float is read as it is written, so that 1.4 times 45 is 63."""
    text = str(amount).strip().lower()
    if not _AMOUNT.fullmatch(text) or Fraction(text) < least:
        hint = "-q inf asks for all plans" if text in _INFINITY else ""
        raise InputError(f"{name} must be a number of at least {least}, not {amount}", hint=hint)
    return Fraction(text)


def ask_user(predicate: Predicate, plan: Plan, other: Plan) -> bool:
    try:
        return bool(predicate(plan, other))
    except (TopqError, MemoryError):
        raise
    except (Exception, SystemExit) as error:
        raise user_error(error, "the relation") from None
