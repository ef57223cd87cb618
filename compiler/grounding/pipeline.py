"""Turn the text of a task into a ground problem.

A PDDL task is parsed, grounded by relaxed reachability, pruned, searched for mutex groups and
encoded with finite-domain variables. A SAS task is already ground, and is only parsed.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import lcm

from ..model.errors import InputError, Place
from ..model.lifted import LiftedTask
from ..model.limits import Budget, Limits
from ..model.problem import Problem, Source
from ..model.task import Task
from ..reading.sas import looks_like_sas, parse_sas
from .bindings import reachable
from .duplicate_names import check_duplicate_names, duplicate_name_warnings, make_exclusive
from .instantiation import instantiate
from .launch import start_grounder
from .mutexes import MutexGroup, exploit, find_groups
from .propositions import Propositions
from .pruning import prune
from .relevance import core_of
from .sas_relevance import core_of_sas
from .variables import encode

_LARGEST_COST = 10**150
"""The product of two such numbers still fits into a float, which reports rely on."""


def load_problem(sources: Sequence[Source], relevant_only: bool, limits: Limits) -> Problem:
    """Load a problem from one SAS file, or from a PDDL domain and problem."""
    load = _load_sas if len(sources) == 1 else _load_pddl
    problem = load(tuple(sources), relevant_only, limits)
    if max(problem.task.max_cost, problem.task.scale) > _LARGEST_COST:
        hint = "state the costs in a unit that makes them small whole numbers"
        cause = "the costs are too large or too fine to compute with"
        raise InputError(cause, Place(sources[0].file), hint)
    return problem


def _load_sas(sources: tuple[Source, ...], relevant_only: bool, limits: Limits) -> Problem:
    file, text = sources[0]
    if not looks_like_sas(text):
        hint = "give a PDDL domain and a problem, or one file from Fast Downward's translator"
        raise InputError("this is not a SAS file", Place(file), hint)
    task, clashes = parse_sas(text, file, limits)
    warnings = tuple(
        f"{place}: two effects of this operator can set one variable. The last wins, "
        "as in Fast Downward; SymK lets the first win"
        for place in clashes[:1]
    )
    return Problem(
        sources, _FromSas(task), relevant_only, limits, warnings, ambiguous=bool(clashes)
    )


def _load_pddl(sources: tuple[Source, ...], relevant_only: bool, limits: Limits) -> Problem:
    with start_grounder() as grounder:
        from ..reading.pddl import parse_pddl

        lifted = parse_pddl(sources[0], sources[1], limits)
        instances, unpriced = instantiate(lifted, reachable(lifted, grounder, limits), limits)
    propositions = prune(instances)
    groups = find_groups(propositions)
    propositions = prune(exploit(propositions, groups))
    check_duplicate_names(propositions, groups, lifted)
    constants = propositions.always_derived.union(lifted.init).difference(
        propositions.atoms.values()
    )
    possible = tuple(atom for atom in instances.atoms.values() if atom[0] not in lifted.derivations)
    return Problem(
        sources,
        _FromPddl(lifted, propositions, groups, limits),
        relevant_only,
        limits,
        (*lifted.warnings, *duplicate_name_warnings(lifted), *unpriced),
        lifted,
        constants,
        possible=possible,
    )


@dataclass
class _FromSas:
    whole: Task

    def core(self, budget: Budget | None = None, actions: Collection[str] | None = None) -> Task:
        task = self.whole
        if actions is not None:
            kept = tuple(op for op in task.operators if task.actions[op.action] in actions)
            task = replace(task, operators=kept)
        return core_of_sas(task)


@dataclass
class _FromPddl:
    lifted: LiftedTask
    propositions: Propositions
    groups: list[MutexGroup]
    limits: Limits

    @cached_property
    def whole(self) -> Task:
        return self._encode(self.propositions)

    def core(self, budget: Budget | None = None, actions: Collection[str] | None = None) -> Task:
        task = self.propositions
        if actions is not None:
            task = replace(task, actions=[x for x in task.actions if x.name in actions])
        return self._encode(core_of(task, self.lifted, budget))

    def _encode(self, part: Propositions) -> Task:
        scale = lcm(*{action.cost.denominator for action in self.propositions.actions})
        part = make_exclusive(part, self.groups, self.lifted)
        return encode(part, self.groups, self.lifted.layers, scale, self.limits)
