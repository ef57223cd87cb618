"""Find out how a run's planner ended, so that a time-out is not taken for a lost plan.

The exit codes are those of Fast Downward's `driver/returncodes.py`. The names of errors are those
of `downward/outcomes.py` in Downward Lab, and its `lab/calls/call.py` writes `driver.log`.
"""

import os
import re
import signal
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from ..model.errors import InputError
from ..reading.files import read_excerpt

FINISHED, TIMEOUT, OUT_OF_MEMORY, CRASHED = "finished", "timeout", "out-of-memory", "crashed"
UNFINISHED = (TIMEOUT, OUT_OF_MEMORY, CRASHED)

_CODES = {
    **dict.fromkeys((0, 10, 11, 12, 13), FINISHED),
    **dict.fromkeys((1, 20, 22), OUT_OF_MEMORY),
    **dict.fromkeys((2, 3, 21, 23, 24), TIMEOUT),
    # Python, Fast Downward's driver and a shell each have a code for the CPU limit's signal.
    **dict.fromkeys((-signal.SIGXCPU, 256 - signal.SIGXCPU, 128 + signal.SIGXCPU), TIMEOUT),
}
_AMBIGUOUS_CODES = (1, 2, 3)
"""These name a limit only if Fast Downward's search gives them. Any program may fail with them."""

_WORDS = (
    (r"timeout.*|.*out-of-(memory-and-)?time", TIMEOUT),
    (r".*out-of-memory", OUT_OF_MEMORY),
    (r"finished|success|.*unsolvable.*|.*incomplete.*", FINISHED),
    (r"crashed|sigkill|segfault|.*-error|.*unsupported.*", CRASHED),
)
_LOGGED_EXIT = re.compile(r"^.* INFO +(\S+) exit code: (-?[0-9]{1,9})$", re.MULTILINE)
_BARE_EXIT = re.compile(r"^(planner) exit code: (-?[0-9]{1,9})$", re.MULTILINE)
_KSTAR_TIMEOUT = re.compile(r'[{,]\s*"timeout_triggered"\s*:\s*(true|false)')
_KSTAR_FAILURE = (
    re.compile(r'[{,]\s*"plans"\s*:\s*\[\s*\]'),
    re.compile(r'"planner_error"\s*:\s*"[^"]'),
)


def stated_outcome(value: object) -> str:
    """Read the cell of a list: an outcome, Lab's name for an error, or an exit code."""
    text = re.sub("[ _]", "-", str(value).strip().lower())
    outcome = _of_code(int(text), True) if re.fullmatch("-?[0-9]{1,9}", text) else _of_name(text)
    if outcome is None:
        hint = f"give an exit code, or one of: {', '.join((FINISHED, *UNFINISHED))}"
        raise InputError(f"unknown planner_outcome {value}", hint=hint)
    return outcome


def outcome_of(path: str, properties: Mapping[str, Any]) -> str | None:
    """How the planner of this folder or plan file ended, if anything tells.

    `properties` are those that Lab has parsed for the run. A sign of failure wins over one of
    success, because K* and the scripts around it exit with an ordinary code when time runs out.
    """
    log = _ends_of(os.path.join(path, "run.log"))
    by_search = "search exit code:" in log
    lab = _of_driver_log(_ends_of(os.path.join(path, "driver.log")), by_search)
    told = [
        lab or _of_properties(properties, by_search),
        TIMEOUT if "search::time limit" in log else None,
        *map(_of_kstar_result, _json_files(path)),
    ]
    return next((x for x in (*UNFINISHED, FINISHED) if x in told), None)


def _of_code(code: int, by_search: bool) -> str:
    return CRASHED if code in _AMBIGUOUS_CODES and not by_search else _CODES.get(code, CRASHED)


def _of_name(name: str) -> str | None:
    return next((outcome for words, outcome in _WORDS if re.fullmatch(words, name)), None)


def _of_driver_log(log: str, by_search: bool) -> str | None:
    """The outcome of the command `planner`. Without one, that of the first command that failed."""
    codes = dict([*_LOGGED_EXIT.findall(log), *_BARE_EXIT.findall(log)])
    for name in ["planner"] if "planner" in codes else codes:
        if re.search(rf"\b{re.escape(name)} exceeded (CPU|wall-clock) time limit", log):
            return TIMEOUT
        if (outcome := _of_code(int(codes[name]), by_search)) != FINISHED:
            return outcome
    return FINISHED if codes else None


def _of_properties(properties: Mapping[str, Any], by_search: bool) -> str | None:
    error, code = properties.get("error"), properties.get("planner_exit_code")
    named = _of_name(error) if isinstance(error, str) else None
    return named or (_of_code(code, by_search) if type(code) is int else None)


def _of_kstar_result(path: str) -> str | None:
    """The flag stands after the plans, so a large file need not be parsed."""
    if not (flag := _KSTAR_TIMEOUT.search(text := _ends_of(path))):
        return None
    if flag[1] == "true":
        return TIMEOUT
    return CRASHED if all(sign.search(text) for sign in _KSTAR_FAILURE) else FINISHED


def _json_files(path: str) -> list[str]:
    try:
        return [os.path.join(path, x) for x in os.listdir(path) if x.lower().endswith(".json")]
    except (OSError, ValueError):
        return [path]


def _ends_of(path: str) -> str:
    """The start and the end of a file, or nothing if it cannot be read."""
    with suppress(InputError):
        if os.path.isfile(path):
            return read_excerpt(path).replace("\r", "")
    return ""
