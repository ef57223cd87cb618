"""Collect plans from files, directories and standard input."""

import os
import re
import sys
from collections.abc import Iterable
from typing import Any

from ..model.errors import InputError, Place
from ..model.limits import Limits
from ..model.plans import PlanList
from .bystanders import Entry, Neighbours, is_other_format
from .files import decode, read_bytes, read_stream, read_text
from .plan_json import looks_like_json, read_json
from .plan_text import CutPlanError, NoPlanError, TextReader

_DIGITS = re.compile(r"([0-9]+)")
_MOVE_IT = "it may be a plan, so it is not skipped: mend it, or move it out of the directory"


def read_plans(paths: Iterable[str], limits: Limits, into: PlanList | None = None) -> PlanList:
    collector = _Collector(limits, into or PlanList())
    for path in paths:
        if path == "-":
            data = read_stream(sys.stdin.buffer, "<stdin>", limits)
            collector.text(decode(data, "<stdin>"), "<stdin>")
        elif os.path.isdir(path):
            collector.directory(path)
        else:
            collector.text(read_text(path, limits), path)
    return collector.listed


def natural_order(name: str) -> list[Any]:
    """A sort key under which sas_plan.2 comes before sas_plan.10."""
    parts: list[Any] = _DIGITS.split(name)
    parts[1::2] = map(int, parts[1::2])
    return parts


class _Collector:
    def __init__(self, limits: Limits, listed: PlanList) -> None:
        self.limits, self.listed = limits, listed
        self.reader = TextReader(self.listed)

    def text(self, text: str, file: str) -> None:
        if is_other_format(text):
            raise NoPlanError("the file holds no plan", Place(file))
        if looks_like_json(text):
            read_json(text, file, self.listed)
        else:
            self.reader.read(text, file)

    def directory(self, given: str) -> None:
        path = self._choose(given)
        files, others = _entries(path)
        prefix = os.path.join(path, "")
        unread = {name: _not_a_file(prefix + name) for name in others if name != "done"}
        for name in files:
            try:
                self.text(read_text(prefix + name, self.limits), prefix + name)
            except CutPlanError:
                raise
            except InputError as error:
                unread[name] = error
        read = [name for name in files if name not in unread]
        if unread:
            self._account_for(path, unread, Neighbours(read, self.listed.alphabet.names.values()))
        if not read:
            self.listed.warnings.append(f"{path} holds no plans")

    def _account_for(self, path: str, unread: dict[str, InputError], around: Neighbours) -> None:
        skipped = []
        for name in sorted(unread, key=natural_order):
            kind = self._classify(os.path.join(path, name), around)
            if kind is Entry.LOST_PLAN:
                raise InputError(str(unread[name]), hint=_MOVE_IT)
            if kind is Entry.UNKNOWN:
                skipped.append(name)
        if skipped:
            self.listed.note(path, f"skipped what is no plan: {', '.join(skipped)}")

    def _classify(self, path: str, around: Neighbours) -> Entry:
        if os.path.isdir(path):
            return around.classify_folder(path)
        data = b""
        if os.path.isfile(path):
            if not os.access(path, os.R_OK):
                return Entry.LOST_PLAN
            data = read_bytes(path, self.limits)
        try:
            text = decode(data, path)
        except InputError:
            text = data.decode(errors="replace")
        return around.classify_file(os.path.basename(path), text)

    def _choose(self, path: str) -> str:
        """The one folder that holds the result of K* or ForbidIterative; they are never mixed."""
        inner = os.path.join(path, "found_plans")
        if os.path.isdir(inner):
            self._leave_out(path, "found_plans", "reading only found_plans")
            path = inner
        done = os.path.join(path, "done")
        if os.path.lexists(done) and not os.path.isdir(done):
            raise InputError("this should be a directory of plans", Place(done), _MOVE_IT)
        if not os.path.isdir(done) or not (earlier := _entries(done)[0]):
            return path
        latest = [name for name in _entries(path)[0] if name.startswith("sas_plan")]
        # K* writes a whole dump beside done/; ForbidIterative leaves only its last plans there.
        if latest[:1] == ["sas_plan.1"] and len(latest) >= len(earlier):
            self.listed.note(path, "done/ is left out as an earlier dump of K*")
            return path
        self._leave_out(path, "done", "reading only done, where ForbidIterative keeps its result")
        return done

    def _leave_out(self, path: str, chosen: str, why: str) -> None:
        """Name what lies beside the chosen folder, unless it is known to be no plan."""
        files, others = _entries(path)
        nobody = Neighbours((), ())
        left = [
            name
            for name in files + others
            if name != chosen
            and self._classify(os.path.join(path, name), nobody) is not Entry.BYSTANDER
        ]
        if left:
            self.listed.note(path, f"{why}, and not: {', '.join(left)}")


def _not_a_file(path: str) -> InputError:
    what = "is not a file" if os.path.exists(path) else "is a link that leads nowhere"
    return InputError(f"this {what}", Place(path))


def _entries(path: str) -> tuple[list[str], list[str]]:
    """The files of a directory in natural order, and its other entries."""
    try:
        with os.scandir(path) as found:
            entries = [(entry.name, _is_file(entry)) for entry in found]
    except OSError as error:
        raise InputError(f"cannot list the directory: {error.strerror}", Place(path)) from None
    files = sorted((name for name, is_file in entries if is_file), key=natural_order)
    return files, sorted(name for name, is_file in entries if not is_file)


def _is_file(entry: os.DirEntry[str]) -> bool:
    try:
        return entry.is_file()
    except OSError:
        return False
