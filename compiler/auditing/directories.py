"""The jobs of `topq check DIR...`: output directories, which hold their own questions."""

from collections.abc import Sequence
from functools import partial

from . import fingerprints
from .jobs import Job, as_argument


def directory_jobs(folders: Sequence[str], options: Sequence[str]) -> list[Job]:
    adds_evidence = "--proof" in options or "--certify" in options
    return [
        Job(
            {"directory": folder},
            [*options, as_argument(folder)],
            inputs=partial(fingerprints.of_question, folder, options),
            outputs=partial(fingerprints.of_directory, folder, adds_evidence),
        )
        for folder in dict.fromkeys(folders)
    ]
