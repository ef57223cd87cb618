"""The Python API. docs/api.md describes it; everything else in the package is internal."""

import os
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias, cast

from .checking.report import Report
from .grounding.pipeline import load_problem
from .grounding.replay import PlanSet
from .model.claims import Amount, Bound, Predicate, Relation
from .model.errors import InputError, Place, did_you_mean
from .model.limits import Limits
from .model.plans import Plan, PlanList
from .model.problem import Problem, Source
from .monitors.compilation import Compilation, Question, compile_question
from .planners.processes import Budget
from .reading.files import read_text
from .reading.plan_files import read_plans

PathLike: TypeAlias = str | os.PathLike[str]
Plans: TypeAlias = PathLike | Iterable[PathLike] | Iterable[Iterable[str]]
"""A path, several paths, or plans given as sequences of action names."""

DEFAULT_LIMITS = Limits()


@dataclass(frozen=True)
class Solved:
    """The plans that `solve` found, and the check of them."""

    plans: tuple[Plan, ...]
    report: Report


def load(
    domain: PathLike,
    problem: PathLike | None = None,
    *,
    relevant_only: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> Problem:
    """Read and ground a PDDL domain and problem, or one SAS file."""
    paths = [os.fspath(path) for path in (domain, problem) if path is not None]
    return load_problem([Source(p, read_text(p, limits)) for p in paths], relevant_only, limits)


def forbid(
    problem: Problem,
    plans: Plans,
    relation: str = "plain",
    *,
    pattern: str | None = None,
    q: Amount | None = None,
    quality: Amount | None = None,
    k: int | None = None,
    encoding: str = "auto",
    strips: bool = False,
) -> Compilation:
    """Compile the exact task or, with a bound, the obligation. Every plan must be valid."""
    if callable(relation):
        raise InputError(
            "a relation of your own has no monitor, so it cannot be compiled on its own",
            hint="topq check with -o writes the obligation that it arrives at",
        )
    chosen, bound = Relation.of(relation, pattern), Bound.of(q, quality, k)
    listed = PlanSet(problem, _listed(plans, problem.limits))
    listed.refuse_faults(loops=chosen.name == "loopless")
    question = Question(listed, chosen, bound)
    _warn(question.warnings)
    compilation = compile_question(question, encoding, strips)
    _warn(compilation.warnings)
    return compilation


def write(compilation: Compilation, directory: PathLike) -> None:
    """Write the output directory, whole or not at all."""
    from .writing.output import write_output

    write_output(compilation, os.fspath(directory))


def decode(directory: PathLike, plans: Plans, *, limits: Limits = DEFAULT_LIMITS) -> list[Plan]:
    """Map plans for a compiled task back to original actions, and replay them there."""
    from .model.task import ESCAPE
    from .reading.stored import Stored

    stored = Stored(os.fspath(directory), limits)
    copies, given = stored.manifest.copies, _listed(plans, limits)
    decoded = PlanList()
    for position, word in enumerate(given.words):
        names = given.alphabet.spell(word)
        for step, name in enumerate(names, 1):
            if name not in copies:
                cause = f"({name}) at step {step} is no action of {stored.folder}"
                raise InputError(cause, given.place(position, step), did_you_mean(name, copies))
        if any(name.startswith(f"topq-{ESCAPE}") and copies[name] is None for name in names):
            _warn([f"{given.place(position)} takes the escape, so it stands for no plan"])
            continue
        actions = (action for name in names if (action := copies[name]) is not None)
        decoded.append(decoded.alphabet.word(actions), given.place(position).file, (), None)
    problem = load_problem(stored.sources(), False, limits)
    replayed = PlanSet(problem, decoded)
    replayed.refuse_faults()
    _warn([*stored.plans[0].warnings, *given.warnings])
    return [replayed.plan(word) for word in decoded.words]


def check(
    problem: Problem,
    plans: Plans,
    relation: str | Predicate = "plain",
    *,
    pattern: str | None = None,
    q: Amount | None = None,
    quality: Amount | None = None,
    k: int | None = None,
    output: PathLike | None = None,
    encoding: str = "auto",
    planner: str = "auto",
    planner_command: str | Sequence[str] | None = None,
    optimal: bool = False,
    proof: bool = False,
    time_limit: float | None = None,
    memory_limit: int | None = None,
) -> Report:
    """Decide whether the plans solve the problem for the relation and the bound."""
    from .checking.check import check_question
    from .checking.oracles import Oracle

    oracle = Oracle(
        budget=Budget.start(time_limit, memory_limit),
        planner=planner,
        command=planner_command,
        optimal=optimal,
        proof=proof,
    )
    claim = Relation.of(relation, pattern), Bound.required(q, quality, k)
    question = Question(PlanSet(problem, _listed(plans, problem.limits)), *claim)
    folder = None if output is None else os.fspath(output)
    return check_question(question, oracle, folder, partial(compile_question, encoding=encoding))


def verify(
    directory: PathLike,
    relation: Predicate | None = None,
    *,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Report:
    """Check a directory's proof, with no planner. `relation` is needed if it is one of your own."""
    from .checking.stored.verification import verify_directory

    budget = Budget.start(time_limit, memory_limit)
    return verify_directory(os.fspath(directory), budget, limits, relation)


def solve(
    problem: Problem,
    plans: Plans = (),
    relation: str | Predicate = "plain",
    *,
    pattern: str | None = None,
    q: Amount | None = None,
    quality: Amount | None = None,
    k: int | None = None,
    output: PathLike | None = None,
    planner: str = "auto",
    proof: bool = False,
    time_limit: float | None = None,
    memory_limit: int | None = None,
) -> Solved:
    """Complete the plans into a solution, and check it."""
    from .checking.oracles import Oracle
    from .solving.completion import complete

    oracle = Oracle(budget=Budget.start(time_limit, memory_limit), planner=planner, proof=proof)
    claim = Relation.of(relation, pattern), Bound.required(q, quality, k)
    folder = None if output is None else os.fspath(output)
    return Solved(*complete(problem, _listed(plans, problem.limits), *claim, oracle, folder))


def _listed(plans: Plans, limits: Limits) -> PlanList:
    entries = [plans] if isinstance(plans, str | os.PathLike) else list(plans)
    paths = [os.fspath(entry) for entry in entries if isinstance(entry, str | os.PathLike)]
    if len(paths) == len(entries):
        return read_plans(paths, limits)
    if paths:
        raise InputError("give either paths or plans, not both", Place(paths[0]))
    return PlanList.of(cast(list[Iterable[str]], entries))


def _warn(messages: Iterable[str]) -> None:
    for message in messages:
        warnings.warn(message, stacklevel=3)
