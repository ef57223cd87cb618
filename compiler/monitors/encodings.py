"""An encoding builds a monitor. A relation has several, and `auto` takes the first that fits.

Budgets count nodes and copies, never time, so the same input gives the same choice.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from ..grounding.replay import PlanSet
from ..model.errors import InputError, LimitError
from ..model.plans import Word
from .graphs import Graph, TooLargeError
from .product import Monitor

OBLIGATION_WORK = 300_000
"""Nodes and edges that an obligation may unfold. That takes about a second, and a graph that fits
makes the search far smaller than counters do."""

_READABLE_OUTPUT = 2_500
"""Copies in an exact task. Its users read it, or translate its PDDL, which slows with each copy."""

_STRIPS_OUTPUT = 100_000
"""--strips pays many copies to avoid zero-cost steps, which unit-cost planners cannot read."""

_WORK_PER_COPY = 10
"""A named encoding may unfold this much for each copy allowed, as merging shrinks a graph later."""


@dataclass(frozen=True)
class EncodingRequest:
    """Forbid `words` and what they cover.

    `threshold` is None for the exact task, and infinite where no plan at all may be missing.
    """

    plans: PlanSet
    words: Collection[Word]
    threshold: float | None
    strips: bool

    @property
    def exact(self) -> bool:
        return self.threshold is None

    @property
    def bound(self) -> float:
        assert self.threshold is not None, "only an obligation has a bound"
        return self.threshold

    @property
    def copies_wanted(self) -> int:
        """The size past which a smaller encoding is preferred, though it needs free steps."""
        return _STRIPS_OUTPUT if self.strips else _READABLE_OUTPUT


class Encoded(NamedTuple):
    """`graph` is what the monitor follows, if anything. A `pruned` one lacks some missing plans."""

    name: str
    monitor: Monitor
    graph: Graph | None = None
    pruned: bool = False


Builder: TypeAlias = Callable[[EncodingRequest, float], Encoded]
"""It raises TooLargeError past the budget that it is given."""


@dataclass(frozen=True)
class Encoding:
    """`lesson` and `copies` are its words for the teaching page.

    `copies` says what each kind of copy is for. If it is `layered`, the page draws each phase of
    the monitor as a layer.
    """

    name: str
    build: Builder
    lesson: str
    needs_bound: bool = False
    keeps_every_plan: bool = False
    copies: Mapping[str, str] = field(default_factory=dict)
    layered: bool = False


class Attempt(NamedTuple):
    build: Builder
    budget: float


def first_that_fits(attempts: Sequence[Attempt], request: EncodingRequest) -> Encoded:
    *earlier, last = attempts
    for attempt in earlier:
        with suppress(TooLargeError):
            return attempt.build(request, attempt.budget)
    return last.build(request, last.budget)


def build_named(encoding: Encoding, request: EncodingRequest) -> Encoded:
    if encoding.needs_bound and request.exact:
        hint = "give -q, --quality or -k"
        raise InputError(f"the encoding {encoding.name} needs a bound", hint=hint)
    most = request.plans.problem.limits.max_copies
    try:
        return encoding.build(request, _WORK_PER_COPY * most)
    except TooLargeError:
        cause = f"the encoding {encoding.name} is past the limit of {most:,} copies"
        raise LimitError(cause, hint="use --encoding auto, or raise --max-copies") from None
