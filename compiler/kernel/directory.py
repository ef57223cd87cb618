"""Verify the certificate of an output directory, whether it is about a set or about a count."""

from pkgutil import resolve_name
from typing import Any

from ..model import manifest
from ..model.claims import Predicate
from ..model.limits import Budget
from ..model.report import Report
from ..reading.stored import Stored
from .stored import Call


def call_here(_: Budget, function: str, *args: Any) -> Any:
    return resolve_name(f"topq.{function}")(*args)


def is_certified(stored: Stored) -> bool:
    return stored.holds_count or manifest.CERTIFICATE in stored.manifest.files


def verify_certified(
    stored: Stored, budget: Budget, predicate: Predicate | None, call: Call = call_here
) -> Report:
    """`predicate` is the user's own relation, if the directory has one."""
    # Only the module that is needed is loaded, and so trusted.
    if stored.holds_count:
        from .stored_count import verify_count

        return verify_count(stored, budget, predicate, call)
    from .stored_set import verify_set

    return verify_set(stored, budget, predicate, call)
