"""Write all files into a directory or none, and never overwrite a file that is the user's."""

import contextlib
import os
import shutil
import signal
import tempfile
from collections.abc import Collection, Iterator, Mapping

from ..model.errors import InputError, Place

_OPENING_BYTES = 400
_INTERRUPTS = {signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGALRM}


@contextlib.contextmanager
def uninterrupted() -> Iterator[None]:
    """Delay Ctrl-C and the time limit's signal until the block ends."""
    before = signal.pthread_sigmask(signal.SIG_BLOCK, _INTERRUPTS)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def refuse_foreign(folder: str, wanted: Collection[str], ours: Collection[str]) -> None:
    """Fail if writing `wanted` would overwrite anything but `ours`, the files that topq wrote."""
    hint = "choose another directory with -o, or move the file away"
    if os.path.lexists(folder) and not os.path.isdir(folder):
        raise InputError("this is not a directory", Place(folder), hint)
    for parent in filter(None, {os.path.dirname(name) for name in wanted}):
        path = os.path.join(folder, parent)
        if os.path.islink(path) or (os.path.exists(path) and not os.path.isdir(path)):
            raise InputError("this is in the way, and is not a directory", Place(path), hint)
    for name in wanted:
        if name not in ours and os.path.lexists(path := os.path.join(folder, name)):
            cause = "topq did not write this file, or it was edited since; it is left as it is"
            raise InputError(cause, Place(path), hint)


def replace_files(folder: str, files: Mapping[str, bytes], ours: Collection[str]) -> None:
    """Write `files` in their order, and remove the files of `ours` that are not among them."""
    refuse_foreign(folder, files, ours)
    existed = os.path.isdir(folder)
    home = folder if existed else os.path.dirname(os.path.abspath(folder))
    try:
        os.makedirs(home, exist_ok=True)
        scratch = tempfile.mkdtemp(prefix=".topq-", dir=home)
        try:
            staged = os.path.join(scratch, "new")
            for parent in {"", *map(os.path.dirname, files)}:
                os.makedirs(os.path.join(staged, parent), exist_ok=True)
            for name, data in files.items():
                with open(os.path.join(staged, name), "wb") as stream:
                    stream.write(data)
            with uninterrupted():
                if existed:
                    _swap(staged, folder, files, ours)
                else:
                    os.rename(staged, os.path.abspath(folder))
        finally:
            with uninterrupted():
                shutil.rmtree(scratch, ignore_errors=True)
    except OSError as error:
        raise InputError(f"cannot write the output: {error.strerror}", Place(folder)) from None


def ensure_replaceable(path: str, mark: bytes) -> None:
    """Fail unless the file is new, is empty, or has topq's `mark` near its start."""
    place, folder = Place(path), os.path.dirname(path) or "."
    if not (os.path.isdir(folder) and os.access(folder, os.W_OK)):
        raise InputError(f"cannot write into {folder}", place)
    if os.path.isfile(path) and not os.path.islink(path):
        with open(path, "rb") as stream:
            opening = stream.read(_OPENING_BYTES)
        if not opening or mark in opening:
            return
    if os.path.lexists(path):
        cause = "topq did not write this, so it is left as it is"
        raise InputError(cause, place, "move it away, or choose another name")


def replace_file(path: str, text: str, mark: bytes) -> None:
    ensure_replaceable(path, mark)
    folder, name = os.path.split(path)
    replace_files(folder or ".", {name: text.encode(errors="backslashreplace")}, [name])


def _swap(staged: str, folder: str, files: Collection[str], ours: Collection[str]) -> None:
    for parent in set(map(os.path.dirname, files)):
        os.makedirs(os.path.join(folder, parent), exist_ok=True)
    for name in ours:
        if name not in files:
            os.unlink(os.path.join(folder, name))
            if parent := os.path.dirname(name):
                with contextlib.suppress(OSError):
                    os.rmdir(os.path.join(folder, parent))
    for name in files:
        os.replace(os.path.join(staged, name), os.path.join(folder, name))
