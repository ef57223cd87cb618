"""Collect plans from files, directories, JSON and standard input."""

import json
import os
import re
import sys
from collections.abc import Iterable
from typing import Any

from ..model.errors import InputError, Place
from ..model.limits import Limits
from ..model.plans import Alphabet, PlanList, Word
from .files import NotTextError, decode, read_stream, read_text
from .plan_text import NoPlanError, TextReader

_JSON = re.compile(r'\s*(\{|\[\s*[\[\]{"])')
_DIGITS = re.compile(r"([0-9]+)")
_SHOWN = 5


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
        if _JSON.match(text):
            plans = _parse_json(text, file, self.listed.alphabet)
            self.listed.extend([word for word, _ in plans], file, [cost for _, cost in plans])
        else:
            self.reader.read(text, file)

    def directory(self, path: str) -> None:
        path = self._choose(path)
        files, skipped = _entries(path)
        prefix, before = os.path.join(path, ""), len(self.listed.origins)
        for name in files:
            try:
                self.text(read_text(prefix + name, self.limits), prefix + name)
            except (NoPlanError, NotTextError):
                if name.startswith("sas_plan"):
                    raise
                skipped.append(name)
        if skipped:
            more = f" and {len(skipped) - _SHOWN} more" if len(skipped) > _SHOWN else ""
            self._warn(f"{path}: skipped what is no plan: {', '.join(skipped[:_SHOWN])}{more}")
        if len(self.listed.origins) == before:
            self._warn(f"{path} holds no plans")

    def _choose(self, path: str) -> str:
        """The one folder that holds the result of K* or ForbidIterative; they are never mixed."""
        inner = os.path.join(path, "found_plans")
        if os.path.isdir(inner):
            self._warn(f"{path}: reading only {inner}")
            path = inner
        done = os.path.join(path, "done")
        if not os.path.isdir(done) or not (earlier := _entries(done)[0]):
            return path
        latest = [name for name in _entries(path)[0] if name.startswith("sas_plan")]
        # K* writes a whole dump beside done/; ForbidIterative leaves only its last plans there.
        if latest[:1] == ["sas_plan.1"] and len(latest) >= len(earlier):
            self._warn(f"{done} is left out as an earlier dump of K*")
            return path
        if _entries(path)[0]:
            self._warn(f"reading only {done}, where ForbidIterative keeps its result")
        return done

    def _warn(self, message: str) -> None:
        self.listed.warnings.append(message)


def _entries(path: str) -> tuple[list[str], list[str]]:
    """The files of a directory in natural order, and its other entries."""
    try:
        with os.scandir(path) as found:
            entries = [(entry.name, entry.is_file()) for entry in found]
    except OSError as error:
        raise InputError(f"cannot list the directory: {error.strerror}", Place(path)) from None
    files = sorted((name for name, is_file in entries if is_file), key=natural_order)
    return files, sorted(name for name, is_file in entries if not is_file and name != "done")


def _parse_json(text: str, file: str, alphabet: Alphabet) -> list[tuple[Word, Any]]:
    """Plans become words while the file is parsed, so that their steps never pile up in memory."""
    letter = alphabet.__getitem__

    def compact(entry: Any) -> Any:
        try:
            actions, cost = entry["actions"], entry.get("cost")
            if type(actions) is list:
                return "".join(map(letter, actions)), cost if type(cost) in (int, float) else None
        except (KeyError, TypeError, AttributeError):
            pass
        return entry

    try:
        data = json.loads(text, object_hook=compact)
    except json.JSONDecodeError as error:
        start = text.rfind("\n", 0, error.pos) + 1
        line = text[start : error.pos + 100].partition("\n")[0]
        place = Place(file, error.lineno, error.colno, line)
        raise InputError(f"broken JSON: {error.msg.lower()}", place) from None
    except (RecursionError, ValueError):
        raise InputError("broken JSON: too deep, or a number too long", Place(file)) from None

    plans = [data] if isinstance(data, tuple) else data if type(data) is list else data.get("plans")
    shape = 'expected {"plans": [{"cost": 1, "actions": ["move a b"]}]}'
    if not isinstance(plans, list):
        raise NoPlanError("the file holds no plan", Place(file), shape)
    for index, plan in enumerate(plans):
        if type(plan) is not tuple:
            plans[index] = compact({"actions": plan})
            if type(plans[index]) is not tuple:
                raise InputError(f"plan {index + 1} is not a list of actions", Place(file), shape)
    return plans
