"""Name the copies of actions, and choose which of them the PDDL output states as schemas."""

from collections.abc import Iterable

from ..compiling.compilation import Compilation
from ..compiling.signature import signature
from ..model.release import this_compiler
from ..model.task import ESCAPE, NO_ACTION, Task
from . import lifting
from .atoms import PddlAtoms
from .names import Namer, Renaming


class Layout:
    """The names and schemas of the output. An operator has the same name in PDDL and in SAS.

    In an obligation every name ends in the signature, so that any plan shows which obligation it
    solves. Signing only the escape would not be enough: a real plan of cost q + 1 ties with the
    escape, and an optimal planner may return either.
    """

    def __init__(
        self, compilation: Compilation, variant: Task | None = None, compiler: str | None = None
    ) -> None:
        self.compilation, self.task = compilation, (task := variant or compilation.task)
        self.compiler = compiler or this_compiler()
        self.signature = ""
        if compilation.question.bound:
            settings = compilation.encoded.name, compilation.strips, self.compiler
            self.signature = f"-{signature(compilation.question, *settings)}"
        self.problem = problem = compilation.question.plans.problem
        lifted = problem.lifted
        self.namer = namer = Namer()
        self.objects = Renaming(namer, lifted.members["object"] if lifted else ())
        self.predicates = Renaming(namer, lifted.arities if lifted else ())
        self.atoms = PddlAtoms(
            task, len(problem.task.variables) if lifted else 0, compilation.strips
        )
        self.lifted: list[lifting.Lifted] = []
        self.names = [""] * len(task.operators)
        if lifted and not (compilation.strips or problem.relevant_only or task.has_axioms):
            self._adopt(lifting.users_schemas(lifted, problem.task, task, self.atoms))
        # --strips is meant for simple planners, which would try every binding of a schema.
        if len(self.ground) > lifting.FEW_COPIES and not compilation.strips:
            copies = [index for index in self.ground if task.operators[index].tag != ESCAPE]
            self._adopt(lifting.tabled_schemas(task, copies, self.atoms))
        for index in self.ground:
            op = task.operators[index]
            if op.action != NO_ACTION:
                wish = f"{task.actions[op.action].replace(' ', '_')}__{op.tag}"
            else:
                wish = f"topq-{op.tag}"
            self.names[index] = namer.fresh(wish + self.signature)

    @property
    def ground(self) -> list[int]:
        """The operators that no schema stands for."""
        lifted = set[int]().union(*(schema.members for schema in self.lifted))
        return [index for index in range(len(self.names)) if index not in lifted]

    def _adopt(self, schemas: Iterable[lifting.Lifted]) -> None:
        rename = self.objects.__getitem__
        for schema in schemas:
            name = self.namer.fresh(schema.name + self.signature)
            self.lifted.append(schema._replace(name=name))
            for index, args in schema.members.items():
                self.names[index] = " ".join([name, *map(rename, args)])

    def copies(self) -> dict[str, str | None]:
        """Map each copy's name to its original action, or to None for a bookkeeping step."""
        actions = self.task.actions
        return {
            name: None if op.action == NO_ACTION else actions[op.action]
            for name, op in zip(self.names, self.task.operators)
        }
