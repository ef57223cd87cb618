"""Ask Fast Downward's translator which atoms and actions it keeps, and nothing else."""

import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from ..model.errors import LimitError
from ..model.plans import normal_name
from ..model.problem import Source
from ..model.task import Atom

_OUT_OF_RESOURCES = (20, 21)


class Kept(NamedTuple):
    atoms: set[Atom]
    actions: set[str]


@contextmanager
def start_translator(sources: Sequence[Source]) -> Iterator[Callable[[], Kept | None]]:
    """It works beside the grounder, and is stopped if nobody asks for its answer.

    The answer is None if it refuses the task, as it does one with decimal costs.
    """
    with tempfile.TemporaryDirectory(prefix="topq-") as scratch:
        files = [Path(scratch, name) for name in ("domain.pddl", "problem.pddl")]
        for file, source in zip(files, sources):
            file.write_text(source.text, "utf-8")
        with subprocess.Popen(
            [sys.executable, "-P", "-m", "fast_downward.translate", *files],
            cwd=scratch,
            env=os.environ | {"PYTHONHASHSEED": "0"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        ) as process:
            try:
                yield lambda: _answer(process.wait(), Path(scratch, "output.sas"))
            finally:
                process.kill()


def kept_by_translator(sources: Sequence[Source]) -> Kept | None:
    with start_translator(sources) as answer:
        return answer()


def _answer(code: int, output: Path) -> Kept | None:
    if code < 0 or code in _OUT_OF_RESOURCES:
        raise LimitError(f"Fast Downward's translator stopped with code {code}")
    if code:
        return None
    text = output.read_text(errors="replace")
    atoms = re.findall(r"^Atom (.*)$", text, re.MULTILINE)
    names = re.findall(r"^begin_operator\n(.*)$", text, re.MULTILINE)
    return Kept({tuple(normal_name(atom).split()) for atom in atoms}, set(map(normal_name, names)))
