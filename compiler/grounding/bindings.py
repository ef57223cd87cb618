"""Relaxed reachability: find the bindings of each schema that are reachable without deletes.

Trying every combination of objects would be too slow. Instead, `relaxation` states the task as a
Datalog program, and the grounder's process computes its model. The model may have too many bindings
but never too few, and later passes remove those that they can show to be inapplicable.

Source: Helmert, "Concise finite-domain representations for PDDL planning tasks", Artificial
Intelligence 173, 2009.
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
from ..model.lifted import EQUALS, Atom, LiftedTask, Literal
from ..model.limits import Budget, Limits, budget_in_force
from .launch import Grounder
from .relaxation import Relaxation

Arguments: TypeAlias = tuple[str, ...]

_POLL_SECONDS = 0.05
"""How often the grounder's time and memory are checked."""


@dataclass(frozen=True)
class Reachable:
    """The atoms and bindings that are reachable in the delete relaxation.

    `actions` is keyed by the index of a schema, and `effects` by those of a schema and an effect.
    An effect's bindings start with the schema's arguments. `derivable` has the atoms of the derived
    predicates that the relaxation tracks.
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
    """The grounder's input, and the generated name of each predicate in it."""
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
    # If the grounder has stopped, its exit code says more than the broken pipe does.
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
    """Yield the grounder's output, and enforce the budget even while it prints nothing."""
    assert grounder.stdout
    looked = time.monotonic()
    with selectors.DefaultSelector() as selector:
        selector.register(grounder.stdout, selectors.EVENT_READ)
        while True:
            if selector.select(_POLL_SECONDS):
                if not (chunk := os.read(grounder.stdout.fileno(), 1 << 16)):
                    return
                yield chunk
            if budget and time.monotonic() - looked >= _POLL_SECONDS:
                looked = time.monotonic()
                _enforce(budget, grounder)


def _enforce(budget: Budget, grounder: Grounder) -> None:
    import psutil

    budget.enforce_time()
    with suppress(psutil.Error):
        if psutil.Process(grounder.pid).memory_info().rss > budget.megabytes * 2**20:
            raise budget.memory_error()
