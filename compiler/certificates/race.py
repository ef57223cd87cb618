"""Find a certificate by trying several kinds of hint side by side.

Each try ends in a fresh process that runs the verifier and nothing else. The first verdict counts.
"""

import tempfile
import time
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ..model.errors import LimitError, TopqError
from ..model.limits import Budget
from ..planners.isolation import Call, call
from ..planners.processes import Pace, cores
from .finder import Draft, Knowledge
from .verifier.verdict import VERIFY, Claim, Verdict

_TURN_SECONDS = 0.5
"""With more tries than cores, the tries take turns of this length. Shorter turns spoil the
caches."""


class Certified(NamedTuple):
    certificate: bytes
    verdict: Verdict
    method: str


@dataclass(eq=False)
class _Try:
    """One kind of hint. It gets time in proportion to `weight`. While `certificate` is None, the
    hints are still being found."""

    method: str
    weight: float
    certificate: bytes | None = None
    call: Call | None = None
    seconds: float = 0

    @property
    def priority(self) -> float:
        # Each try starts as if it had had a turn, so that the weights order the first round too.
        return self.weight / (self.seconds + _TURN_SECONDS)


def certify(claim: Claim, known: Knowledge, budget: Budget) -> Certified:
    """Return the first certificate that yields a verdict, or raise LimitError if none does."""
    draft: Draft = call(budget, "certificates.finder:draft", claim, known)
    # BDDs decide the most tasks but take the longest, so they get half of the time.
    tries = [
        _Try("BDDs", 3, draft.certificate("both")),
        _Try("blind search", 1.5, draft.certificate("explicit")),
        _Try("landmarks", 1.5),
    ]
    failures = []
    with tempfile.TemporaryDirectory(prefix="topq-") as scratch, ExitStack() as stack:

        def start(one: _Try) -> Call:
            folder = Path(tempfile.mkdtemp(dir=scratch))
            if one.certificate is None:
                return stack.enter_context(
                    Call(folder, "certificates.finder:with_landmarks", draft)
                )
            arguments = claim, one.certificate, budget.megabytes
            return stack.enter_context(Call(folder, VERIFY, *arguments))

        while tries:
            tries.sort(key=lambda one: -one.priority)
            for one in tries[: cores()]:
                one.call = one.call or start(one)
            if (done := _take_turn(tries, budget)) is None:
                continue
            assert done.call
            try:
                result = done.call.result(budget)
            except TopqError as error:
                failures.append(f"{done.method}: {error}")
                tries.remove(done)
                continue
            if done.certificate is not None:
                return Certified(done.certificate, result, done.method)
            # The verifier repeats that search with the landmarks given, which is quicker.
            done.certificate, done.call, done.seconds = result, None, 0
    raise LimitError(f"no certificate was found ({'; '.join(failures)})")


def _take_turn(tries: list[_Try], budget: Budget) -> _Try | None:
    """Run the first tries, one on each core, and pause the rest. Return a try that has ended, if
    any."""
    calls = {one.call: one for one in tries if one.call}
    running = tries[: cores()]
    for process, one in calls.items():
        process.pause(one not in running)
    pace, started = Pace(budget), time.monotonic()
    ended: list[_Try] = []
    while not ended and time.monotonic() - started < _TURN_SECONDS:
        if largest := pace.rest(list(calls)):
            largest.end()
        ended = [one for process, one in calls.items() if process.poll() is not None]
    for one in running:
        one.seconds += time.monotonic() - started
    return next(iter(ended), None)
