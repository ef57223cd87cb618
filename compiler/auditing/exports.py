"""An audit as a file: CSV, or one page. Each replaces only a file of its kind that topq wrote."""

import csv
import io
import os
from collections.abc import Callable
from dataclasses import dataclass

from ..model.errors import InputError, Place
from ..model.manifest import PAGE_MARK
from ..model.text import printable
from ..writing.folders import replace_files
from .jobs import Result
from .page import audit_page
from .results import Audit, notes, outcome

_COLUMNS = (
    *("directory", "domain", "problem", "algorithm", "claim", "verdict", "evidence", "plans"),
    *("complete_up_to", "seconds", "missing_cost", "missing_plan", "notes"),
)
_FORMULA_SIGNS = ("=", "+", "-", "@")
_OPENING_BYTES = 400


@dataclass(frozen=True)
class Export:
    """`mark` is in the first bytes of what `text` gives."""

    path: str
    mark: bytes
    text: Callable[[Audit], str]

    def ensure_writable(self) -> None:
        """Fail before the audit, and not after it."""
        place, folder = Place(self.path), os.path.dirname(self.path) or "."
        if not (os.path.isdir(folder) and os.access(folder, os.W_OK)):
            raise InputError(f"cannot write into {folder}", place)
        if os.path.lexists(self.path) and not self._is_ours():
            cause = "topq did not write this, so it is left as it is"
            raise InputError(cause, place, "choose another name, or move it away")

    def write(self, audit: Audit) -> None:
        self.ensure_writable()
        folder, name = os.path.split(self.path)
        data = self.text(audit).encode(errors="backslashreplace")
        replace_files(folder or ".", {name: data}, [name])

    def _is_ours(self) -> bool:
        if os.path.islink(self.path) or not os.path.isfile(self.path):
            return False
        with open(self.path, "rb") as stream:
            opening = stream.read(_OPENING_BYTES)
        return not opening or self.mark in opening


def exports(table: str | None, page: str | None) -> list[Export]:
    wanted = [Export(table, ",".join(_COLUMNS).encode(), _csv)] if table else []
    return wanted + ([Export(page, PAGE_MARK, audit_page)] if page else [])


def _csv(audit: Audit) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(_COLUMNS)
    writer.writerows([_cell(row.get(x)) for x in _COLUMNS] for row in map(_flat, audit.results))
    return text.getvalue()


def _flat(row: Result) -> Result:
    flat = row | {"verdict": outcome(row), "notes": notes(row)}
    for finding in row.get("findings", ()):
        if finding["kind"] == "missing":
            steps = " ".join(f"({action})" for action in finding["actions"])
            return flat | {"missing_cost": finding["cost"], "missing_plan": steps}
    return flat


def _cell(value: object) -> object:
    """A spreadsheet would run a text that looks like a formula, unless an apostrophe opens it."""
    if not isinstance(value, str):
        return value
    return printable(f"'{value}" if value.lstrip().startswith(_FORMULA_SIGNS) else value)
