"""Count an audit's runs, keeping those that finished apart from those that did not."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..checking.report import NOT_A_SOLUTION, SOLUTION
from ..reading.files import natural_order
from .jobs import Result
from .outcomes import UNFINISHED
from .rows import did_not_finish, has_finished, verdict_of

UNNAMED = "(not known)"


class Coverage(NamedTuple):
    """The runs that finished, and what topq says of them.

    Each is `confirmed` as a solution, `refuted`, or `undecided`, which includes bad input. The
    `certified` runs are among the confirmed ones.
    """

    finished: int
    confirmed: int
    certified: int
    refuted: int
    undecided: int


def coverage(rows: Iterable[Result]) -> Coverage:
    finished = list(filter(has_finished, rows))
    verdicts = Counter(map(verdict_of, finished))
    confirmed, refuted = verdicts[SOLUTION], verdicts[NOT_A_SOLUTION]
    certified = sum(
        verdict_of(row) == SOLUTION and row.get("evidence") in ("certificate", "proof")
        for row in finished
    )
    undecided = len(finished) - confirmed - refuted
    return Coverage(len(finished), confirmed, certified, refuted, undecided)


def summary(rows: Sequence[Result]) -> dict[str, int]:
    """The coverage, and then the other runs by the planner's outcome, or as unreadable."""
    others = Counter(row.get("planner_outcome") for row in rows if not has_finished(row))
    unfinished = {outcome: others[outcome] for outcome in UNFINISHED}
    return {"runs": len(rows), **coverage(rows)._asdict(), **unfinished, "unreadable": others[None]}


def shown_columns(rows: Sequence[Result]) -> list[str]:
    """The columns of the summary, without the ways of not finishing that no run has."""
    return [name for name, n in summary(rows).items() if n or name in Coverage._fields]


def grouped(rows: Iterable[Result], label: str) -> dict[str, list[Result]]:
    """The rows by their `algorithm` or `domain`, in the order of the names."""
    groups = defaultdict(list)
    for row in rows:
        groups[str(row.get(label) or UNNAMED)].append(row)
    return dict(
        sorted(groups.items(), key=lambda item: (item[0] == UNNAMED, natural_order(item[0])))
    )


def total_kind(row: Result) -> str:
    """What a run counts as in one line of totals, where one that did not finish has no verdict."""
    return "did not finish" if did_not_finish(row) else verdict_of(row)


def tally_text(kinds: Counter[str]) -> str:
    return ", ".join(f"{number:,} {kind}" for kind, number in kinds.items())


def totals(rows: Sequence[Result]) -> str:
    return tally_text(Counter(map(total_kind, rows)))


def shared_claim(rows: Iterable[Result]) -> str:
    """The claim of every run that has one. It is empty if the runs make different claims."""
    claims: set[str] = {row["claim"] for row in rows if row.get("claim")}
    return claims.pop() if len(claims) == 1 else ""


def reuse_text(rows: Sequence[Result]) -> str:
    """A sentence on the results that come from a `--jsonl` file. It is empty if none does."""
    reused = sum(bool(row.get("reused")) for row in rows)
    return f"Results taken from an earlier audit: {reused:,} of {len(rows):,}" if reused else ""
