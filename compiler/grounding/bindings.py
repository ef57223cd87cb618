"""Which bindings of each schema are reachable when nothing is ever deleted.

The grounder's process answers that for the task's `relaxation`. The answer may be too large, never
too small: instantiation decides the rest.
"""

import json
import os
import selectors
import time
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import TypeAlias

from ..model.errors import LimitError
from ..model.lifted import EQUALS, LiftedTask, Literal
from ..model.limits import Budget, Limits, budget_in_force
from ..model.task import Atom
from .launch import Grounder
from .relaxation import Relaxation

Arguments: TypeAlias = tuple[str, ...]

_LOOK_SECONDS = 0.05
"""Between looks at the grounder's time and memory."""


@dataclass(frozen=True)
class Reachable:
    """`effects` is keyed by schema and effect; its bindings start with those of the schema.

    `derivable` has the atoms of those derived predicates that the relaxation tracks.
    """

    atoms: set[Atom]
    derivable: dict[str, set[Atom]]
    actions: dict[int, list[Arguments]]
    effects: dict[tuple[int, int], list[Arguments]]


def reachable(task: LiftedTask, grounder: Grounder, limits: Limits) -> Reachable:
    relaxation, objects = Relaxation(task), task.members["object"]
    numbers = {name: f"o{index}" for index, name in enumerate(objects)}
    request, predicates = _request(relaxation, numbers)

    rows: dict[str, list[str]] = defaultdict(list)
    for line in _solve(request, grounder, limits):
        symbol, _, args = line[:-1].partition("(")
        rows[symbol].append(args[:-1])

    index_of = {number: index for index, number in enumerate(numbers.values())}.__getitem__

    def decode(found: Iterable[str]) -> list[Arguments]:
        indices = sorted([tuple(map(index_of, row.split(","))) if row else () for row in found])
        return [tuple(map(objects.__getitem__, row)) for row in indices]

    def atoms_of(name: str) -> set[Atom]:
        return {(name, *args) for args in decode(rows[f"atom_{predicates.get(name)}"])}

    by_key: dict[tuple[int, int], set[str]] = defaultdict(set)
    added: set[str] = set()
    for index, rule in enumerate(relaxation.rules):
        if rule.key:
            by_key[rule.key].update(rows[f"action_a{index}"])
            added.update(head.predicate for head in rule.heads)
    return Reachable(
        set(task.init).union(*map(atoms_of, added.intersection(task.arities))),
        {name: atoms_of(name) for name in relaxation.tracked},
        {schema: decode(found) for (schema, effect), found in by_key.items() if effect < 0},
        {key: decode(found) for key, found in by_key.items() if key[1] >= 0},
    )


def _request(relaxation: Relaxation, numbers: dict[str, str]) -> tuple[str, dict[str, str]]:
    """What the grounder reads, and the generated name of each predicate in it."""
    task, names = relaxation.task, {EQUALS: EQUALS}

    def renamed(literal: Literal) -> Literal:
        name = names.setdefault(literal.predicate, f"p{len(names)}")
        return Literal(name, tuple(numbers.get(x, x) for x in literal.args), literal.positive)

    rules = [
        (rule.variables, list(map(renamed, rule.body)), list(map(renamed, rule.heads)))
        for rule in relaxation.rules
    ]
    typed = [
        (label, x) for label, kinds in relaxation.types.items() for x in task.objects_of(kinds)
    ]
    facts = "".join(
        f"\natom_{names[name]}({','.join(map(numbers.__getitem__, args))})."
        for name, *args in (*typed, *task.init)
        if name in names
    )
    return json.dumps({"objects": list(numbers.values()), "rules": rules, "facts": facts}), names


def _solve(request: str, grounder: Grounder, limits: Limits) -> list[str]:
    assert grounder.stdin and grounder.stdout
    # If it has stopped, its exit code says more than the broken pipe.
    with suppress(BrokenPipeError):
        grounder.stdin.write(request.encode())
        grounder.stdin.close()
    chunks, count = [], 0
    for chunk in _output(grounder, budget_in_force()):
        chunks.append(chunk)
        count += chunk.count(b"\n")
        limits.enforce("max_ground", count, "the number of ground actions and atoms")
    if grounder.wait():
        raise LimitError(f"the grounder, clingo, stopped with code {grounder.returncode}")
    return b"".join(chunks).decode().split()


def _output(grounder: Grounder, budget: Budget | None) -> Iterator[bytes]:
    """What it prints. It may work and grow for long without printing, so the wait is cut short."""
    assert grounder.stdout
    looked = time.monotonic()
    with selectors.DefaultSelector() as selector:
        selector.register(grounder.stdout, selectors.EVENT_READ)
        while True:
            if selector.select(_LOOK_SECONDS):
                if not (chunk := os.read(grounder.stdout.fileno(), 1 << 16)):
                    return
                yield chunk
            if budget and time.monotonic() - looked >= _LOOK_SECONDS:
                looked = time.monotonic()
                _enforce(budget, grounder)


def _enforce(budget: Budget, grounder: Grounder) -> None:
    import psutil

    budget.enforce_time()
    with suppress(psutil.Error):
        if psutil.Process(grounder.pid).memory_info().rss > budget.megabytes * 2**20:
            raise budget.memory_error()
