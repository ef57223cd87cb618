"""Results as JSON Lines, written as they arrive, so that a rerun can skip the decided runs."""

import json
from typing import BinaryIO

from ..checking.report import NOT_A_SOLUTION, SOLUTION
from ..model.errors import InputError, Place
from .fingerprints import fingerprint
from .jobs import Job, Result

_OPENING = b'{"directory":'


class Journal:
    """The file of `--jsonl`. Without a path, nothing is recorded or reused."""

    def __init__(self, path: str | None) -> None:
        self._path = path
        self._settled: dict[str, Result] = {}
        self._before: dict[Job, str | None] = {}
        self._stream: BinaryIO | None = None

    def __enter__(self) -> "Journal":
        if self._path is None:
            return self
        try:
            self._stream = stream = open(self._path, "a+b")
        except OSError as error:
            raise InputError(f"cannot open the file: {error.strerror}", Place(self._path)) from None
        stream.seek(0)
        line = b"\n"
        for number, line in enumerate(stream, 1):
            if line.strip() and not _OPENING.startswith(line.strip()[: len(_OPENING)]):
                stream.close()
                raise InputError("this is not a topq results file", Place(self._path, number))
            try:
                result = json.loads(line)
            except ValueError:
                continue  # An audit was killed in the middle of this line.
            if result.get("verdict") in (SOLUTION, NOT_A_SOLUTION) and result.get("fingerprint"):
                self._settled[str(result["fingerprint"])] = result
        stream.write(b"" if line.endswith(b"\n") else b"\n")
        return self

    def __exit__(self, *_: object) -> None:
        if self._stream:
            self._stream.close()

    def recall(self, job: Job) -> Result | None:
        if not self._stream:
            return None
        self._before[job] = inputs = job.inputs()
        known = self._settled.get(_key(inputs, job.outputs()) or "")
        return known and {**known, **job.labels, "reused": True}

    def record(self, job: Job, result: Result) -> Result:
        if self._stream:
            # Files that changed while they were checked must be checked again.
            same = (inputs := job.inputs()) == self._before[job]
            line = {**result, "fingerprint": _key(inputs, job.outputs()) if same else None}
            self._stream.write(json.dumps(line).encode() + b"\n")
            self._stream.flush()
        return result


def _key(inputs: str | None, outputs: str | None) -> str | None:
    return None if inputs is None or outputs is None else fingerprint([inputs, outputs])
