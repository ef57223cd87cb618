"""From the text of a task to a ground problem."""

from collections.abc import Sequence

from ..model.errors import InputError, Place
from ..model.lifted import LiftedTask
from ..model.limits import Limits
from ..model.problem import Problem, Source
from ..model.task import Atom, Task
from ..reading.sas import looks_like_sas, parse_sas
from .bindings import Grounder, reachable, start_grounder
from .instantiation import instantiate
from .mutexes import exploit, find_groups
from .pruning import prune
from .relevance import relevant_part
from .variables import encode


def load_problem(sources: Sequence[Source], relevant_only: bool, limits: Limits) -> Problem:
    """`sources` is one SAS file, or a PDDL domain and problem."""
    lifted, constants = None, frozenset[Atom]()
    if len(sources) == 1:
        file, text = sources[0]
        if not looks_like_sas(text):
            hint = "give a PDDL domain and a problem, or one file from Fast Downward's translator"
            raise InputError("this is not a SAS file", Place(file), hint)
        whole = parse_sas(text, file)
    else:
        with start_grounder() as grounder:
            from ..reading.pddl import parse_pddl

            lifted = parse_pddl(sources[0], sources[1], limits)
            whole, constants = _ground(lifted, grounder, limits)
    task = relevant_part(whole) if relevant_only else whole
    return Problem(tuple(sources), whole, task, relevant_only, limits, lifted, constants)


def _ground(lifted: LiftedTask, grounder: Grounder, limits: Limits) -> tuple[Task, frozenset[Atom]]:
    propositions = prune(instantiate(lifted, reachable(lifted, grounder, limits), limits))
    groups = find_groups(propositions)
    propositions = prune(exploit(propositions, groups))
    constants = frozenset(lifted.init).difference(propositions.atoms.values())
    return encode(propositions, groups, lifted.layers, limits), constants
