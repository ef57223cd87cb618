"""Name the copies, and choose those that PDDL states as lifted schemas."""

import hashlib
import json
from collections.abc import Iterable

from ..forbidding.compilation import Compilation
from ..model.plans import SEPARATOR
from ..model.task import ESCAPE, NO_ACTION, Task
from . import lifting
from .atoms import Atoms
from .names import Namer, Renaming


class Layout:
    """`names` has each operator's name, the same in PDDL and in SAS."""

    def __init__(self, compilation: Compilation, variant: Task | None = None) -> None:
        self.compilation, self.task = compilation, (task := variant or compilation.task)
        self.problem = problem = compilation.question.plans.problem
        lifted = problem.lifted
        self.namer = namer = Namer()
        self.objects = Renaming(namer, lifted.members["object"] if lifted else ())
        self.predicates = Renaming(namer, lifted.arities if lifted else ())
        self.atoms = Atoms(task, len(problem.task.variables) if lifted else 0, compilation.strips)
        self.lifted: list[lifting.Lifted] = []
        self.names = [""] * len(task.operators)
        if lifted and not (compilation.strips or problem.relevant_only or task.has_axioms):
            self._adopt(lifting.users_schemas(lifted, problem.task, task, self.atoms))
        # Simple planners, for which --strips is meant, try every binding of a schema.
        if len(self.ground) > lifting.FEW_COPIES and not compilation.strips:
            copies = [index for index in self.ground if task.operators[index].tag != ESCAPE]
            self._adopt(lifting.tabled_schemas(task, copies, self.atoms))
        # An answer for another obligation must not pass for this one's, so the escape is signed.
        signature = f"-{_signature(compilation)}" if compilation.question.bound else ""
        for index in self.ground:
            op = task.operators[index]
            if op.action != NO_ACTION:
                wish = f"{task.actions[op.action].replace(' ', '_')}__{op.tag}"
            else:
                wish = f"topq-{op.tag}{signature if op.tag == ESCAPE else ''}"
            self.names[index] = namer.fresh(wish)

    @property
    def ground(self) -> list[int]:
        """The operators that no schema stands for."""
        lifted = set[int]().union(*(schema.members for schema in self.lifted))
        return [index for index in range(len(self.names)) if index not in lifted]

    def _adopt(self, schemas: Iterable[lifting.Lifted]) -> None:
        rename = self.objects.__getitem__
        for schema in schemas:
            name = self.namer.fresh(schema.name)
            self.lifted.append(schema._replace(name=name))
            for index, args in schema.members.items():
                self.names[index] = " ".join([name, *map(rename, args)])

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
    words = SEPARATOR.join([*plans.listed.words, *question.extension])
    # An alphabet may have letters that no plan uses, and a stored one does not.
    used = sorted(set(words) - {SEPARATOR})
    settings = [
        [source.text for source in plans.problem.sources],
        plans.problem.relevant_only,
        plans.alphabet.spell("".join(used)),
        str(question.relation),
        question.escape_cost,
        compilation.encoded.name,
        compilation.strips,
    ]
    words = words.translate({ord(letter): rank for rank, letter in enumerate(used, 1)})
    data = json.dumps(settings).encode() + words.encode(errors="surrogatepass")
    return hashlib.sha256(data).hexdigest()[:8]
