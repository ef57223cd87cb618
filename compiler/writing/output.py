"""The output directory: the compiled task in both formats, its inputs, and the manifest."""

import json
import os
from collections.abc import Mapping
from typing import Any

from ..model import manifest as names
from ..model.claims import NO_RELATION, Bound
from ..model.errors import TopqError
from ..model.limits import Limits
from ..model.plans import Origin, Word
from ..model.problem import Problem
from ..model.release import this_compiler
from ..monitors.compilation import Compilation, Question
from ..reading.files import read_bytes, read_text
from ..reading.stored import Stored, inside
from .folders import refuse_foreign, replace_files
from .layout import Layout
from .pddl import pddl_texts
from .sas import sas_text

_UNLIMITED = Limits(max_file_mb=1 << 30)


def task_files(layout: Layout) -> dict[str, bytes]:
    domain, problem = pddl_texts(layout)
    texts = {names.DOMAIN: domain, names.PROBLEM: problem}
    texts[names.SAS] = sas_text(layout.task, layout.names)
    return {name: text.encode() for name, text in texts.items()}


def write_output(compilation: Compilation, folder: str, more: Mapping[str, bytes] = {}) -> None:
    """Write the output directory. `more` holds further files, such as a proof."""
    layout, question = Layout(compilation), compilation.question
    files = task_files(layout) | _inputs(question.plans.problem)
    files[names.INPUT_PLANS] = _stored_plans(question).encode()
    files |= more
    _write_with_manifest(folder, files, _manifest(layout, files))


def write_count(
    folder: str,
    problem: Problem,
    bound: Bound,
    question: Question | None,
    evidence: Mapping[str, bytes],
) -> None:
    """Write the directory of a certified count. Under a relation, `question` lists a solution."""
    files = _inputs(problem) | dict(evidence)
    if question:
        files[names.INPUT_PLANS] = _stored_plans(question).encode()
    manifest = {
        "tool": names.TOOL,
        "format_version": names.FORMAT_VERSION,
        "compiler": this_compiler(),
        "kind": "count",
        "relation": question.relation.name if question else NO_RELATION,
        "pattern": question and question.relation.pattern,
        "bound": {name: str(amount) for name, amount in bound.amounts.items()},
        "escape_cost": None,
        "cost_scale": problem.task.scale,
        "encoding": "",
        "strips": False,
        "relevant_only": problem.relevant_only,
        "plans": len(question.plans.positions) if question else 0,
        "files": {name: names.digest(data) for name, data in files.items()},
        "copies": {},
    }
    _write_with_manifest(folder, files, manifest)


def _inputs(problem: Problem) -> dict[str, bytes]:
    inputs = names.INPUT_SAS if len(problem.sources) == 1 else names.INPUT_PDDL
    return {name: source.text.encode() for name, source in zip(inputs, problem.sources)}


def _write_with_manifest(folder: str, files: dict[str, bytes], manifest: dict[str, Any]) -> None:
    files[names.MANIFEST] = (json.dumps(manifest, indent=1) + "\n").encode()
    replace_files(folder, files, our_files(folder))


def add_files(stored: Stored, files: Mapping[str, bytes]) -> None:
    """Add evidence that does not depend on the stored task, and leave that task as it is."""
    path = os.path.join(stored.folder, names.MANIFEST)
    manifest = json.loads(read_text(path, _UNLIMITED))
    manifest["files"] |= {name: names.digest(data) for name, data in files.items()}
    written = {**files, names.MANIFEST: (json.dumps(manifest, indent=1) + "\n").encode()}
    replace_files(stored.folder, written, our_files(stored.folder).intersection(written))


def ensure_writable(folder: str) -> None:
    """Fail early if the output could not be written, so that no work is wasted."""
    wanted = (names.MANIFEST, names.DOMAIN, names.PROBLEM, names.SAS, names.INPUT_PLANS)
    refuse_foreign(folder, wanted, our_files(folder))


def ensure_count_writable(folder: str) -> None:
    wanted = (names.MANIFEST, names.CERTIFICATE, names.COUNT, *names.INPUT_PDDL, *names.INPUT_SAS)
    refuse_foreign(folder, wanted, our_files(folder))


def our_files(folder: str) -> set[str]:
    """The files that an earlier run wrote here, and that nobody has changed since."""
    ours = set()
    try:
        stored = Stored(folder, _UNLIMITED)
    except TopqError:
        return set()
    known = {names.DOMAIN, names.PROBLEM, names.SAS, names.MISSING_PLAN, names.INPUT_PLANS}
    known.update(names.INPUT_PDDL, names.INPUT_SAS, [names.CERTIFICATE, names.COUNT])
    for name in stored.manifest.files:
        if name in known or os.path.dirname(name) == names.PROOF_FOLDER:
            try:
                stored.read(name)
            except TopqError:
                continue
            ours.add(name)
    return ours | {names.MANIFEST} | our_page(folder)


def our_page(folder: str) -> set[str]:
    path = inside(folder, names.PAGE)
    return {names.PAGE} if path and names.PAGE_MARK in read_bytes(path, _UNLIMITED)[:400] else set()


def _manifest(layout: Layout, files: Mapping[str, bytes]) -> dict[str, Any]:
    compilation = layout.compilation
    question, bound = compilation.question, compilation.question.bound
    return {
        "tool": names.TOOL,
        "format_version": names.FORMAT_VERSION,
        "compiler": layout.compiler,
        "kind": "obligation" if bound else "exact",
        "relation": question.relation.name,
        "pattern": question.relation.pattern,
        "bound": bound and {name: str(amount) for name, amount in bound.amounts.items()},
        "escape_cost": question.escape_cost,
        "cost_scale": layout.task.scale,
        "encoding": compilation.encoded.name,
        "strips": compilation.strips,
        "relevant_only": layout.problem.relevant_only,
        "plans": len(question.plans.positions),
        "files": {name: names.digest(data) for name, data in files.items()},
        "copies": layout.copies(),
    }


def _stored_plans(question: Question) -> str:
    listed = question.plans.listed
    used = set("".join([*listed.words, *question.extension]))
    actions = {x: name for x, name in listed.alphabet.names.items() if x in used}
    numbers = [""] * (len(listed.alphabet.names) + 1)
    for index, letter in enumerate(actions):
        numbers[ord(letter)] = f"{index} "

    def spelled(word: Word) -> str:
        return word.translate(numbers)[:-1]

    def origin(entry: Origin) -> list[Any]:
        lines = len(entry.lines) if isinstance(entry.lines, range) else list(entry.lines)
        return [entry.first, os.path.basename(entry.file), None if entry.numbered else lines]

    fields = {
        "actions": list(actions.values()),
        "plans": list(map(spelled, listed.words)),
        "extension": list(map(spelled, question.extension)),
        "notes": listed.notes,
    }
    head = json.dumps(fields, separators=(",\n", ": "))[:-1]
    return f'{head},\n"origins": {json.dumps(list(map(origin, listed.origins)))}}}\n'
