"""Name the copies, and choose those that PDDL can state as one lifted schema.

Planners translate a lifted schema much faster than its ground instances. So where most
instances of a user's schema have a copy with the same additions, the schema is kept with these
additions, and a static predicate excepts the other instances.
"""

import hashlib
import json
from collections import defaultdict
from typing import NamedTuple

from ..forbidding.compilation import Compilation
from ..grounding.instantiation import is_strips
from ..model.lifted import Literal, Schema
from ..model.plans import SEPARATOR
from ..model.task import ESCAPE, NO_ACTION, Cube, Task
from .names import Namer, Renaming


class Lifted(NamedTuple):
    """`cost` is that of every instance, unless the schema reads it from a function."""

    name: str
    schema: Schema
    pre: Cube
    effects: Cube
    cost: int
    exceptions: list[tuple[str, ...]]


class Layout:
    """`names` has each operator's name, the same in PDDL and in SAS."""

    def __init__(self, compilation: Compilation, variant: Task | None = None) -> None:
        self.compilation, self.task = compilation, variant or compilation.task
        self.problem = problem = compilation.question.plans.problem
        lifted = problem.lifted
        self.namer = namer = Namer()
        self.objects = Renaming(namer, lifted.members["object"] if lifted else ())
        self.predicates = Renaming(namer, lifted.arities if lifted else ())
        self.lifted: list[Lifted] = []
        self.names = [""] * len(self.task.operators)
        if not (compilation.strips or problem.relevant_only or self.task.has_axioms):
            self._lift()
        self.ground = [index for index, name in enumerate(self.names) if not name]
        # An answer for another obligation must not pass for this one's, so the escape is signed.
        signature = f"-{_signature(compilation)}" if compilation.question.bound else ""
        for index in self.ground:
            op = self.task.operators[index]
            if op.action != NO_ACTION:
                wish = f"{self.task.actions[op.action].replace(' ', '_')}__{op.tag}"
            else:
                wish = f"topq-{op.tag}{signature if op.tag == ESCAPE else ''}"
            self.names[index] = namer.fresh(wish)

    def _lift(self) -> None:
        lifted, base = self.problem.lifted, self.problem.task
        if lifted is None:
            return
        ours = len(base.variables)
        words = [name.split() for name in base.actions]
        instances: dict[str, list[int]] = defaultdict(list)
        for action, (head, *_) in enumerate(words):
            instances[head].append(action)
        shapes: dict[str, dict[tuple[str, Cube, Cube], list[int]]]
        shapes = defaultdict(lambda: defaultdict(list))
        for index, op in enumerate(self.task.operators):
            if op.action != NO_ACTION and op.cost == base.operators[op.action].cost:
                original = base.operators[op.action]
                pre, effects = op.pre[len(original.pre) :], op.effects[len(original.effects) :]
                if op.pre[: len(original.pre)] == original.pre and not (pre and pre[0][0] < ours):
                    if effects and effects[0][0] < ours:
                        effects = ()
                    shapes[words[op.action][0]][op.tag, pre, effects].append(index)

        for schema in lifted.schemas:
            simple_cost = len(schema.costs) == 1 or not any(
                isinstance(c, Literal) for c in schema.costs
            )
            if not (shapes[schema.name] and is_strips(lifted, schema) and simple_cost):
                continue
            (tag, pre, effects), members = max(shapes[schema.name].items(), key=lambda x: len(x[1]))
            if len(members) < 2 or 2 * len(members) < len(instances[schema.name]):
                continue
            name = self.namer.fresh(f"{schema.name}__{tag}")
            rename, operators = self.objects.__getitem__, self.task.operators
            for index in members:
                self.names[index] = " ".join(
                    [name, *map(rename, words[operators[index].action][1:])]
                )
            included = {operators[index].action for index in members}
            exceptions = [tuple(words[a][1:]) for a in instances[schema.name] if a not in included]
            cost = operators[members[0]].cost
            self.lifted.append(Lifted(name, schema, pre, effects, cost, exceptions))

    def copies(self) -> dict[str, str | None]:
        """The original action of each copy; a step of ours has none."""
        actions = self.task.actions
        return {
            name: None if op.action == NO_ACTION else actions[op.action]
            for name, op in zip(self.names, self.task.operators)
        }


def _signature(compilation: Compilation) -> str:
    question = compilation.question
    plans = question.plans
    words = SEPARATOR.join(plans.listed.words)
    settings = [
        [source.text for source in plans.problem.sources],
        plans.problem.relevant_only,
        [name for letter, name in plans.alphabet.names.items() if letter in words],
        str(question.relation),
        question.escape_cost,
        compilation.encoded.name,
        compilation.strips,
        len(question.extension),
    ]
    data = json.dumps(settings).encode() + words.encode(errors="surrogatepass")
    return hashlib.sha256(data).hexdigest()[:8]
