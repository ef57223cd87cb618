"""From the text of a task to a ground problem."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import cached_property, partial
from math import lcm

from ..model.errors import InputError, Place
from ..model.lifted import LiftedTask
from ..model.limits import Limits
from ..model.problem import Problem, Source
from ..model.task import Task
from ..reading.sas import looks_like_sas, parse_sas
from .bindings import reachable
from .instantiation import instantiate, is_strips
from .launch import start_grounder
from .mutexes import Group, exploit, find_groups
from .namesakes import merge_namesakes, namesake_warnings, shared_names
from .propositions import Propositions
from .pruning import prune
from .relevance import relevant_propositions
from .sas_relevance import relevant_part
from .translator import Kept, kept_by_translator, start_translator
from .variables import encode


def load_problem(sources: Sequence[Source], relevant_only: bool, limits: Limits) -> Problem:
    """`sources` is one SAS file, or a PDDL domain and problem."""
    load = _load_sas if len(sources) == 1 else _load_pddl
    problem = load(tuple(sources), relevant_only, limits)
    _ = problem.task  # Whatever is wrong with it is raised here, and not at its first use.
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
    with ExitStack() as helpers:
        grounder = helpers.enter_context(start_grounder())
        ask = helpers.enter_context(start_translator(sources)) if relevant_only else None
        from ..reading.pddl import parse_pddl

        lifted = parse_pddl(sources[0], sources[1], limits)
        instances, unpriced = instantiate(lifted, reachable(lifted, grounder, limits), limits)
        propositions = prune(instances)
        groups = find_groups(propositions)
        propositions = merge_namesakes(prune(exploit(propositions, groups)), groups, lifted)
        no_ops = _no_ops(lifted, instances)
        grounded = _FromPddl(sources, lifted, propositions, groups, no_ops, limits)
        if ask:
            grounded.relevant = grounded.relevant_by(ask)
    constants = propositions.always_derived.union(lifted.init).difference(
        propositions.atoms.values()
    )
    possible = tuple(atom for atom in instances.atoms.values() if atom[0] not in lifted.derivations)
    return Problem(
        sources,
        grounded,
        relevant_only,
        limits,
        (*lifted.warnings, *namesake_warnings(lifted), *unpriced),
        lifted,
        constants,
        possible=possible,
    )


def _no_ops(lifted: LiftedTask, instances: Propositions) -> frozenset[str]:
    """The actions that change nothing on the face of them, such as a move on the spot."""
    simple = {schema.name for schema in lifted.schemas if is_strips(lifted, schema)}
    simple.difference_update(shared_names(lifted))
    idle = (action.name for action in instances.actions if not action.effects)
    return frozenset(name for name in idle if name.partition(" ")[0] in simple)


@dataclass
class _FromSas:
    whole: Task

    @cached_property
    def relevant(self) -> Task:
        return relevant_part(self.whole)


@dataclass
class _FromPddl:
    sources: tuple[Source, ...]
    lifted: LiftedTask
    propositions: Propositions
    groups: list[Group]
    no_ops: frozenset[str]
    limits: Limits

    @cached_property
    def whole(self) -> Task:
        return self._encode(self.propositions)

    @cached_property
    def relevant(self) -> Task:
        return self.relevant_by(partial(kept_by_translator, self.sources))

    def relevant_by(self, ask: Callable[[], Kept | None]) -> Task:
        return self._encode(relevant_propositions(self.propositions, self.groups, self.no_ops, ask))

    def _encode(self, part: Propositions) -> Task:
        scale = lcm(*{action.cost.denominator for action in self.propositions.actions})
        return encode(part, self.groups, self.lifted.layers, scale, self.limits)
