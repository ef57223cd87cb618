"""Run BDD work in a process of its own, where limits and Ctrl-C can stop it at any moment."""

import importlib
import pickle
import sys
import tempfile
from pathlib import Path
from typing import Any

from ..model.errors import LimitError, TopqError
from ..model.limits import Budget
from ..planners.processes import Process, describe_exit


def call(budget: Budget, module: str, function: str, *args: Any) -> Any:
    """The result of a function of this package. It is named, so that only the child loads BDDs."""
    with tempfile.TemporaryDirectory(prefix="topq-") as scratch:
        folder = Path(scratch)
        (folder / "call").write_bytes(pickle.dumps((module, function, args)))
        with Process([sys.executable, "-P", "-m", __name__], folder, folder / "call") as process:
            code = process.wait(budget)
        if code:
            raise LimitError(f"the BDD process {describe_exit(code, process.log_tail())}")
        result = pickle.loads((folder / "result").read_bytes())
    if isinstance(result, MemoryError):
        raise budget.memory_error()
    if isinstance(result, TopqError):
        raise result
    return result


def _serve() -> None:
    module, function, args = pickle.load(sys.stdin.buffer)
    try:
        result = getattr(importlib.import_module(f".{module}", __package__), function)(*args)
    except MemoryError:
        result = MemoryError()
    except TopqError as error:
        result = error
    Path("result").write_bytes(pickle.dumps(result))


if __name__ == "__main__":
    _serve()
