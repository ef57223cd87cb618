"""Results as JSON Lines, written as they arrive, so that a rerun can skip what is settled."""

import hashlib
import json
import os
from collections.abc import Sequence
from typing import Any, BinaryIO

from ..checking.report import NOT_A_SOLUTION, SOLUTION
from ..model import manifest
from ..model.errors import InputError, Place, TopqError
from ..model.limits import Limits
from ..model.release import this_compiler
from ..reading.files import read_bytes
from ..reading.stored import Stored

_OPENING = b'{"directory":'
_LIMITS = ("--time-limit", "--memory-limit", "--max-")


class Journal:
    """Without a path, it keeps nothing."""

    def __init__(self, path: str | None, options: Sequence[str]) -> None:
        self._path = path
        self._proof = "--proof" in options or "--certify" in options
        self._options = [option for option in options if not option.startswith(_LIMITS)]
        self._settled: dict[str, dict[str, Any]] = {}
        self._before: dict[str, str | None] = {}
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
                raise InputError("this is no file of topq's results", Place(self._path, number))
            try:
                result = json.loads(line)
            except ValueError:
                continue  # A run was killed in the middle of this line.
            if result.get("verdict") in (SOLUTION, NOT_A_SOLUTION) and result.get("fingerprint"):
                self._settled[str(result["fingerprint"])] = result
        stream.write(b"" if line.endswith(b"\n") else b"\n")
        return self

    def __exit__(self, *_: object) -> None:
        if self._stream:
            self._stream.close()

    def recall(self, folder: str) -> dict[str, Any] | None:
        if not self._stream:
            return None
        self._before[folder] = fingerprint = self._fingerprint(folder, False)
        known = self._settled.get(
            (self._fingerprint(folder, True) if self._proof else fingerprint) or ""
        )
        return known and {**known, "directory": folder, "reused": True}

    def record(self, folder: str, result: dict[str, Any]) -> dict[str, Any]:
        if self._stream:
            # A directory that changed while it was checked must be checked again.
            same = self._fingerprint(folder, False) == self._before[folder]
            fingerprint = self._fingerprint(folder, self._proof) if same else None
            self._stream.write(json.dumps({**result, "fingerprint": fingerprint}).encode() + b"\n")
            self._stream.flush()
        return result

    def _fingerprint(self, folder: str, with_proof: bool) -> str | None:
        """A hash of all that the verdict depends on, or None if the directory is damaged."""
        try:
            stored = Stored(folder, Limits())
            settings = stored.manifest
            results = (manifest.PROOF_FOLDER, manifest.CERTIFICATE, manifest.MISSING_PLAN)
            names = [name for name in settings.files if with_proof or not name.startswith(results)]
            parts = [manifest.digest(stored.read(name)) for name in sorted(names)]
            for option in self._options:
                if option.startswith("--relation="):
                    path = option.partition("=")[2].rpartition(":")[0]
                    parts.append(manifest.digest(read_bytes(path, stored.limits)))
        except TopqError:
            return None
        claim = [settings.relation, settings.pattern, repr(settings.bound), settings.relevant_only]
        text = json.dumps([this_compiler(), os.path.abspath(folder), self._options, claim, parts])
        return hashlib.sha256(text.encode()).hexdigest()
