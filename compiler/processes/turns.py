"""Let several of topq's own functions take turns on the cores, each in a process of its own."""

import tempfile
import time
from collections.abc import Callable, Generator
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..model.errors import TopqError
from ..model.limits import Budget
from .children import Pace, cores
from .isolation import Call

_TURN_SECONDS = 0.5
"""With more entrants than cores, they take turns of this length. Shorter turns spoil the caches."""


@dataclass(eq=False)
class Entrant:
    """A call of `function` that gets time in proportion to `weight`."""

    name: str
    weight: float
    function: str
    arguments: tuple[Any, ...]
    call: Call | None = None
    seconds: float = 0

    @property
    def priority(self) -> float:
        # Each starts as if it had had a turn, so that the weights order the first round too.
        return self.weight / (self.seconds + _TURN_SECONDS)


def take_turns(
    entrants: list[Entrant], budget: Budget, after_turn: Callable[[], None] = lambda: None
) -> Generator[tuple[Entrant, Any], None, None]:
    """Yield each entrant as it ends, with its result or its error.

    The caller may append entrants in between. Closing the iterator ends those that still run.
    """
    with tempfile.TemporaryDirectory(prefix="topq-") as scratch, ExitStack() as stack:
        while entrants:
            entrants.sort(key=lambda one: -one.priority)
            for one in entrants[: cores()]:
                if one.call is None:
                    folder = Path(tempfile.mkdtemp(dir=scratch))
                    one.call = stack.enter_context(Call(folder, one.function, *one.arguments))
            try:
                ended = _take_turn(entrants, budget)
            finally:
                after_turn()
            if ended:
                entrants.remove(ended[0])
                yield ended


def _take_turn(entrants: list[Entrant], budget: Budget) -> tuple[Entrant, Any] | None:
    """Run the first entrants, one on each core, and pause the rest, until one of them ends."""
    calls = {one.call: one for one in entrants if one.call}
    running = entrants[: cores()]
    for process, one in calls.items():
        process.pause(one not in running)
    pace, started = Pace(budget), time.monotonic()
    ended: tuple[Entrant, Any] | None = None
    while not ended and time.monotonic() - started < _TURN_SECONDS:
        largest = pace.rest(list(calls))
        for process, one in calls.items():
            if process.poll() is not None:
                ended = one, _result(process, budget)
                break
            if process is largest:
                process.end()
                ended = one, budget.memory_error()
                break
    for one in running:
        one.seconds += time.monotonic() - started
    return ended


def _result(call: Call, budget: Budget) -> Any:
    try:
        return call.result(budget)
    except TopqError as error:
        return error
