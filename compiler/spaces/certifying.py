"""Find a certificate by trying several kinds of hint side by side.

Each try ends in a fresh process that runs the verifier and nothing else. The first verdict counts.
"""

from contextlib import closing
from typing import NamedTuple

from ..kernel import VERIFY
from ..kernel.verdict import Verdict
from ..model.limits import Budget
from ..processes.turns import Entrant, take_turns
from .finder import Draft, suits_layers


class Certified(NamedTuple):
    certificate: bytes
    verdict: Verdict
    method: str


def certify(draft: Draft, budget: Budget) -> Certified:
    """Return the first certificate that yields a verdict, or raise LimitError if none does."""

    def verifying(method: str, weight: float, certificate: bytes) -> Entrant:
        return Entrant(method, weight, VERIFY, (draft.statement, certificate, budget.megabytes))

    entrants = [
        verifying("BDDs", 3, draft.certificate("both")),
        Entrant("landmarks", 1.5, "spaces.finder:with_landmarks", (draft,)),
    ]
    if suits_layers(draft.task):
        entrants.append(Entrant("patterns", 3, "spaces.finder:with_patterns", (draft,)))
    if draft.hints.stubborn_sets or not suits_layers(draft.task):
        entrants.append(verifying("blind search", 1.5, draft.certificate("explicit")))
    with closing(take_turns(entrants, budget)) as results:
        while True:
            entrant, result = next(results)
            if entrant.function == VERIFY:
                return Certified(entrant.arguments[1], result, entrant.name)
            # The verifier repeats that search with the hints given, which is quicker.
            entrants.append(verifying(entrant.name, 10 * entrant.weight, result))
