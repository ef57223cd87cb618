"""The entry points: parse, run, and turn every outcome into an exit code."""

import gc
import io
import json
import os
import sys
import warnings
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext, suppress

from ..model.errors import InputError, LimitError, TopqError
from ..model.version import VERSION
from . import arguments, display

BAD_INPUT, STOPPED, CRASHED = 2, 3, 4
_LONGEST_CAUSE = 300
_RECURSION = 20_000
"""The recursion limit. It allows formulas far past --max-nesting, and still fits the stack."""


def main(argv: Sequence[str] | None = None, suggest: bool = True) -> int:
    """Run topq. With `suggest`, misplaced file arguments get a "did you mean" hint."""
    words = sys.argv[1:] if argv is None else argv
    return _guarded(lambda: _dispatch(words, suggest), words)


def compile_main() -> int:
    def work() -> int:
        _answer_the_shell("compile")
        return _run("compile", sys.argv[1:], "topq-compile", suggest=True)

    return _guarded(work, sys.argv[1:])


def _guarded(work: Callable[[], int], argv: Sequence[str]) -> int:
    """Give a crash its own exit code, since Python's code 1 would mean a refutation."""
    try:
        return work()
    except (SystemExit, KeyboardInterrupt):
        raise
    except BaseException as error:  # A panic in a Rust library is no Exception.
        # Printing may itself be what failed.
        with suppress(Exception):
            _report_crash(error, argv)
        return CRASHED


def _report_crash(error: BaseException, argv: Sequence[str]) -> None:
    import traceback

    cause = " ".join(f"{type(error).__name__}: {error}".split()).removesuffix(":")
    message = f"topq failed unexpectedly ({cause[:_LONGEST_CAUSE]})"
    if os.getenv("TOPQ_TRACEBACK", "0") in ("", "0"):
        message += "; set TOPQ_TRACEBACK=1 to see where"
    else:
        traceback.print_exception(error)
    display.error(message)
    if "--json" in argv:
        print(json.dumps({"error": message}))


def _dispatch(argv: Sequence[str], suggest: bool) -> int:
    _answer_the_shell(None)
    command, *rest = argv or [""]
    if command in ("", "-h", "--help", "help"):
        print(arguments.overview(), file=sys.stdout if command else sys.stderr)
        return 0 if command else BAD_INPUT
    if command == "--version":
        print(f"topq {VERSION}")
        return 0
    return _run(command, rest, f"topq {command}", suggest)


def _answer_the_shell(command: str | None) -> None:
    if "_ARGCOMPLETE" in os.environ:
        from .completion import complete

        complete(command)


def _head_start(command: str, argv: Sequence[str]) -> AbstractContextManager[None]:
    """Start the grounder early if the arguments look like PDDL, so that it loads in parallel."""
    grounds = command in arguments.TAKE_A_TASK and command != "validate"
    if grounds and any(x.endswith(".pddl") for x in argv):
        from ..grounding.launch import grounder_on_standby

        return grounder_on_standby()
    return nullcontext()


def _run(command: str, argv: Sequence[str], prog: str, suggest: bool) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    sys.setrecursionlimit(max(_RECURSION, sys.getrecursionlimit()))
    # The work makes millions of tuples and few cycles, so frequent collections only cost time.
    gc.set_threshold(1_000_000, 50, 50)
    try:
        with _head_start(command, argv), warnings.catch_warnings():
            args = arguments.parse(command, argv, prog)
            args.suggest = suggest
            from . import commands

            warnings.simplefilter("always", UserWarning)
            warnings.showwarning = lambda message, *_: display.warn(str(message))
            code = commands.run(args)
        sys.stdout.flush()
        # Skip the garbage collection at exit, which would take a tenth of a short command.
        gc.freeze()
        return code
    except TopqError as error:
        failure = error
    except MemoryError:
        failure = LimitError("the machine ran out of memory")
    except RecursionError:
        failure = LimitError("the input is nested too deeply")
    except OverflowError:
        hint = "state the costs in a unit that makes them small whole numbers"
        failure = LimitError("a number is too large to compute with", hint=hint)
    except KeyboardInterrupt as interrupt:
        display.error("interrupted")
        return 128 + int(interrupt.args[0] if interrupt.args else 2)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 128 + 13
    except OSError as error:
        failure = LimitError(f"the system refused: {error}")
    display.error(str(failure))
    bad_input = isinstance(failure, InputError)
    if "--json" in argv:
        undecided = command in ("check", "verify", "solve") and not bad_input
        verdict: dict[str, object] = {"verdict": "undecided", "evidence": None, "findings": []}
        print(json.dumps({**(verdict if undecided else {}), "error": str(failure)}))
    return BAD_INPUT if bad_input else STOPPED
