"""Run a function of topq's in a process of its own, where limits and Ctrl-C can stop it at once.

The function is named as `module:function`, so that only the child has to load it.
"""

import gc
import os
import pickle
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from ..model.errors import LimitError, TopqError
from ..model.limits import RECURSION, Budget
from .children import Process, describe_exit


class Call(Process):
    """A function call in a child process, which runs in the empty directory `folder`."""

    def __init__(self, folder: Path, function: str, *args: Any) -> None:
        (folder / "call").write_bytes(pickle.dumps((function, args)))
        super().__init__(
            [sys.executable, "-P", "-m", __name__], folder, folder / "call", alone=True
        )

    def result(self, budget: Budget) -> Any:
        """Wait for the function, and return its result or raise its error."""
        if code := self.exit_code(budget):
            raise LimitError(f"a process of topq's {describe_exit(code, self.log_tail())}")
        result = pickle.loads((self.folder / "result").read_bytes())
        if isinstance(result, MemoryError):
            raise budget.memory_error()
        if isinstance(result, TopqError):
            raise result
        return result


@contextmanager
def begun(function: str, *args: Any) -> Iterator[Call]:
    """The call runs beside the caller's own work, and ends with the block."""
    with (
        tempfile.TemporaryDirectory(prefix="topq-") as scratch,
        Call(Path(scratch), function, *args) as running,
    ):
        yield running


def call(budget: Budget, function: str, *args: Any) -> Any:
    with begun(function, *args) as running:
        return running.result(budget)


def _serve() -> None:
    # The work makes millions of tuples and no cycles worth collecting.
    gc.disable()
    # The race gives each process one core.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    sys.setrecursionlimit(RECURSION)
    name, args = pickle.load(sys.stdin.buffer)
    try:
        result = resolve_name(f"topq.{name}")(*args)
    except MemoryError:
        result = MemoryError()
    except TopqError as error:
        result = error
    Path("result").write_bytes(pickle.dumps(result))


if __name__ == "__main__":
    _serve()
