"""State many copies as one PDDL schema, which planners translate faster than ground actions.

If most instances of a user's schema have a copy with the same added conditions and effects, the
schema is kept with these additions, and a static predicate excludes the other instances. If many
ground copies remain, the copies that differ only in their objects become one schema, and a static
predicate lists their arguments as the rows of a table.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from ..grounding.duplicate_names import duplicate_names
from ..grounding.instantiation import is_strips
from ..model.lifted import EQUALS, Atom, LiftedTask, Literal, Schema, literals
from ..model.task import NO_ACTION, PartialAssignment, Task
from ..monitors.product import own
from .atoms import PddlAtoms, Signed

FEW_COPIES = 300
"""Up to this many copies stay ground, where they are easiest to read."""

# Each schema costs a planner's translator a pass over the atoms of its conditions, so a table pays
# off only with many rows. Invariant synthesis slows down quickly as a schema gains parameters, so a
# table may have only a few columns.
_MIN_ROWS, _MAX_COLUMNS = 40, 8


class Lifted(NamedTuple):
    """A schema of the output. `members` has the arguments of each operator that it stands for."""

    name: str
    parameters: tuple[str, ...]
    needs: list[Signed]
    sets: list[Signed]
    cost: int | Atom
    facts: list[Atom]
    members: dict[int, tuple[str, ...]]


def users_schemas(lifted: LiftedTask, base: Task, task: Task, atoms: PddlAtoms) -> Iterator[Lifted]:
    ours, words = len(base.variables), [name.split() for name in base.actions]
    instances: dict[str, list[int]] = defaultdict(list)
    for action, (head, *_) in enumerate(words):
        instances[head].append(action)
    originals = {op.action: op for op in base.operators}
    mirrors = {var for var, variable in enumerate(task.variables) if variable.mirrors}
    together = _kept_together(task)
    shapes: dict[str, dict[tuple[str, PartialAssignment, PartialAssignment], list[int]]]
    shapes = defaultdict(lambda: defaultdict(list))
    for index, op in enumerate(task.operators):
        if op.action in together:
            continue
        if op.action != NO_ACTION and op.cost == (original := originals[op.action]).cost:
            pre = op.pre[len(original.pre) :]
            effects = tuple([x for x in op.effects if x[0] >= ours and x[0] not in mirrors])
            if op.pre[: len(original.pre)] == original.pre and not (pre and pre[0][0] < ours):
                shapes[words[op.action][0]][op.tag, pre, effects].append(index)

    duplicates = duplicate_names(lifted)
    for schema in lifted.schemas:
        if schema.name in duplicates or not (shapes[schema.name] and _is_portable(lifted, schema)):
            continue
        terms = [cost for cost in schema.costs if isinstance(cost, Literal)]
        (tag, pre, effects), chosen = max(shapes[schema.name].items(), key=lambda x: len(x[1]))
        if len(chosen) < 2 or 2 * len(chosen) < len(instances[schema.name]):
            continue
        included = {task.operators[index].action for index in chosen}
        exceptions = [tuple(words[a][1:]) for a in instances[schema.name] if a not in included]
        if exceptions and together and len(chosen) < _MIN_ROWS:
            continue  # A few more copies are easier to read than a table of exceptions.
        guards, facts = _guards(lifted, schema, exceptions)
        sets = [literal for effect in schema.effects for literal in effect.literals]
        yield Lifted(
            f"{schema.name}__{tag}",
            tuple(parameter.name for parameter in schema.parameters),
            [*_signed(literals(schema.precondition)), *guards, *atoms.condition(pre)],
            [*_signed(sets), *atoms.effect(effects, pre)],
            terms[0].atom({}) if terms else task.operators[chosen[0]].cost,
            facts,
            {index: tuple(words[task.operators[index].action][1:]) for index in chosen},
        )


def _kept_together(task: Task) -> set[int]:
    """The actions with several copies, if these are few: a reader wants them side by side."""
    copies = Counter(op.action for op in task.operators if op.action != NO_ACTION)
    split = {action for action, count in copies.items() if count > 1}
    return split if sum(map(copies.__getitem__, split)) <= FEW_COPIES else set()


def _is_portable(lifted: LiftedTask, schema: Schema) -> bool:
    """Whether the schema is STRIPS, with a cost that all planners read: a number or a function."""
    one_term = len(schema.costs) == 1 and isinstance(schema.costs[0], Literal)
    fixed = all(isinstance(cost, Fraction) for cost in schema.costs)
    return is_strips(lifted, schema) and (one_term or fixed)


def _signed(found: Iterable[Literal]) -> list[Signed]:
    return [(literal.positive, literal.atom({})) for literal in found]


def _guards(
    lifted: LiftedTask, schema: Schema, exceptions: list[tuple[str, ...]]
) -> tuple[list[Signed], list[Atom]]:
    """Conditions for the types and the exceptions, and the initial facts that the schema reads."""
    needs = list(literals(schema.precondition))
    read = {literal.predicate for literal in needs}
    bound = {x for n in needs if n.positive and n.predicate != EQUALS for x in n.args}
    guards: list[Signed] = []
    facts = [atom for atom in lifted.init if atom[0] in read]
    for name, types in schema.parameters:
        # The objects that topq adds must not bind a parameter that nothing else restricts.
        if types != ("object",) or name not in bound:
            guards.append((True, (predicate := own(f"is {' or '.join(types)}"), name)))
            facts += [(predicate, member) for member in lifted.objects_of(types)]
    if exceptions:
        predicate = own(f"topq-copied {schema.name}")
        guards.append((False, (predicate, *(parameter.name for parameter in schema.parameters))))
        facts += [(predicate, *args) for args in exceptions]
    return guards, facts


def tabled_schemas(task: Task, indices: Iterable[int], atoms: PddlAtoms) -> Iterator[Lifted]:
    """Group the copies that differ only in their objects into schemas.

    A copy's arguments are those of its action, followed by the other objects that it mentions.
    """
    groups: dict[tuple[Any, ...], dict[tuple[str, ...], int]] = defaultdict(dict)
    for index in indices:
        op = task.operators[index]
        head, *row = ("topq",) if op.action == NO_ACTION else task.actions[op.action].split()
        parts = atoms.condition(op.pre), atoms.effect(op.effects, op.pre)
        named = dict.fromkeys(arg for part in parts for _, atom in part for arg in atom[1:])
        row += [arg for arg in named if arg not in row]
        if not op.conditional and 0 < len(row) <= _MAX_COLUMNS:
            column = {arg: f"?x{row.index(arg) + 1}" for arg in row}.__getitem__
            shape = [tuple([(sign, (x[0], *map(column, x[1:]))) for sign, x in p]) for p in parts]
            name = f"topq-{op.kind}" if op.action == NO_ACTION else f"{head}__{op.kind}"
            groups[name, len(row), op.cost, *shape].setdefault(tuple(row), index)
    for number, (key, rows) in enumerate(groups.items()):
        if len(rows) >= _MIN_ROWS:
            name, columns, cost, needs, sets = key
            parameters = tuple(f"?x{column + 1}" for column in range(columns))
            table = own(f"topq-table {number}")
            needs = [(True, (table, *parameters)), *needs]
            members = {index: row for row, index in rows.items()}
            yield Lifted(
                name, parameters, needs, list(sets), cost, [(table, *row) for row in rows], members
            )
