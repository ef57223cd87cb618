"""Hashes of all that a verdict depends on. None means that the files cannot be vouched for."""

import hashlib
import json
import os
from collections.abc import Iterator, Sequence

from ..model import manifest
from ..model.errors import TopqError
from ..model.limits import Limits
from ..model.release import this_compiler
from ..reading.stored import Stored

_LIMITS = ("--time-limit", "--memory-limit", "--max-")
_EVIDENCE = (manifest.PROOF_FOLDER, manifest.CERTIFICATE, manifest.MISSING_PLAN)
_PLAN_FOLDERS = ("found_plans", "done")


def fingerprint(parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


def of_files(paths: Sequence[str], options: Sequence[str]) -> str | None:
    """Limits are left out, so that a rerun with more time keeps what is decided."""
    options = [option for option in options if not option.startswith(_LIMITS)]
    code = [x.partition("=")[2].rpartition(":")[0] for x in options if x.startswith("--relation=")]
    try:
        parts = [part for path in (*paths, *code) for part in _contents(os.path.abspath(path))]
    except (OSError, ValueError):
        return None
    return fingerprint([this_compiler(), options, parts])


def of_question(folder: str, options: Sequence[str]) -> str | None:
    """Of an output directory, without the evidence that a check may add to it."""
    stored, asked = of_directory(folder, with_evidence=False), of_files((), options)
    return stored and asked and fingerprint([os.path.abspath(folder), stored, asked])


def of_directory(folder: str, with_evidence: bool = True) -> str | None:
    try:
        stored = Stored(folder, Limits())
        settings = stored.manifest
        names = [x for x in settings.files if with_evidence or not x.startswith(_EVIDENCE)]
        parts = [manifest.digest(stored.read(name)) for name in sorted(names)]
    except TopqError:
        return None
    claim = [settings.relation, settings.pattern, repr(settings.bound), settings.relevant_only]
    return fingerprint([claim, parts])


def _contents(path: str, enter: bool = True) -> Iterator[str]:
    """Of a folder, every entry that the reader of plans could look at."""
    yield path
    if os.path.isfile(path):
        with open(path, "rb") as stream:
            yield hashlib.file_digest(stream, "sha256").hexdigest()
    elif enter:
        for name in sorted(os.listdir(path)):
            yield from _contents(os.path.join(path, name), name in _PLAN_FOLDERS)
