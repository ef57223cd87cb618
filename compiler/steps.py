"""Put the steps of each command together, for the Python API and the command line alike.

These functions are internal. They take a task and plans that are already read, and also the
options that only the command line has. Each imports the modules that it needs, which keeps the
start quick.
"""

from __future__ import annotations

import os
import sys
import traceback
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import partial
from itertools import takewhile
from typing import TYPE_CHECKING, Any

from .model.claims import NO_RELATION, Bound, Predicate
from .model.errors import InputError
from .model.limits import Budget, Limits
from .model.plans import Plan, PlanList
from .model.problem import Problem
from .model.report import Report
from .reading.files import read_text

if TYPE_CHECKING:
    from .auditing.batch import Batch
    from .auditing.results import Audit
    from .auditing.runs import Run
    from .checking.configuration import PlannerConfiguration
    from .compiling.compilation import Compilation
    from .lifted.compilation import LiftedCompilation
    from .questions.question import Question
    from .questions.relation import Relation
    from .reading.stored import Stored
    from .rounds.earlier import Settings
    from .solving.samples import Sample
    from .spaces.results import Count
    from .spaces.sampling import Draw


@dataclass(frozen=True)
class Solved:
    """The plans that `solve` found, and the report on them."""

    plans: tuple[Plan, ...]
    report: Report

    def __str__(self) -> str:
        return str(self.report)

    def _repr_html_(self) -> str:
        return self.report._repr_html_()


def run_compile(
    problem: Problem,
    listed: PlanList,
    relation: Relation,
    bound: Bound | None,
    budget: Budget,
    output: str | None = None,
    *,
    encoding: str,
    strips: bool,
    earlier: Stored | None = None,
) -> Compilation:
    """`earlier` is the directory that the task and some of the plans were read from."""
    from .grounding.ground_names import split_ground_names
    from .grounding.replay import PlanSet
    from .questions.question import Question

    if output is not None:
        from .writing.output import ensure_writable

        ensure_writable(output)
    if relation.name != NO_RELATION:
        from .rounds.own_output import compiled_twice

        warn(compiled_twice(problem, listed, output))
    split_ground_names(problem, listed)
    question = Question(PlanSet(problem, listed), relation, bound)
    question.plans.refuse_faults(question.unfit.values())
    warn(question.warnings)
    if question.lacks_optimum:
        from .checking.configuration import PlannerConfiguration
        from .checking.optimum import with_optimum

        question = with_optimum(question, PlannerConfiguration(budget=budget))
    compiler = partial(_compile_round, encoding=encoding, strips=strips, earlier=earlier)
    if relation.predicate:
        from .checking.extension import compile_with_extension

        compilation = compile_with_extension(question, budget, compiler)
    else:
        compilation = compiler(question)
    warn(compilation.warnings)
    if output is not None:
        from .writing.output import write_output

        write_output(compilation, output)
    return compilation


def run_lifted(
    problem: Problem,
    listed: PlanList,
    relation: Relation,
    output: str | None = None,
    earlier: Stored | None = None,
) -> LiftedCompilation:
    from .lifted.compilation import compile_lifted
    from .rounds.own_output import compiled_twice
    from .writing.output import ensure_writable

    if output is not None:
        ensure_writable(output)
    compilation = compile_lifted(problem, listed, relation, earlier)
    if relation.name != NO_RELATION:
        warn(compiled_twice(problem, listed, output))
    warn(compilation.warnings)
    if output is not None:
        compilation.write(output)
    return compilation


def run_round(
    folder: str,
    read: Callable[[PlanList], PlanList],
    settings: Settings,
    limits: Limits,
    budget: Budget,
    output: str | None = None,
) -> Compilation | LiftedCompilation:
    """Forbid further plans, which `read` puts into the list that it is given."""
    from .reading.stored import Stored
    from .rounds.adding import with_plans, with_plans_lifted
    from .rounds.earlier import read_earlier, read_earlier_lifted
    from .rounds.originals import in_original_actions, vocabulary_of
    from .writing.folders import locked

    with locked(folder):
        is_lifted = Stored(folder, limits).manifest.lifted
    if is_lifted:
        stored, problem, relation, old = read_earlier_lifted(folder, settings, limits)
        added = read(PlanList(vocabulary=problem.vocabulary))
        listed = with_plans_lifted(problem, relation, old, added)
        return run_lifted(problem, listed, relation, output, stored)
    stored, question = read_earlier(folder, settings, limits)
    problem, kept = question.plans.problem, stored.manifest
    given = read(PlanList(vocabulary=vocabulary_of(problem, kept.copies)))
    listed = with_plans(question, in_original_actions(problem, kept.copies, given))
    encoding = kept.encoding if kept.encoding_named else settings.encoding
    asked = problem, listed, question.relation, question.bound
    strips = kept.strips or settings.strips
    return run_compile(*asked, budget, output, encoding=encoding, strips=strips, earlier=stored)


def _compile_round(
    question: Question, encoding: str, strips: bool, earlier: Stored | None = None
) -> Compilation:
    from .compiling.compilation import compile_question
    from .writing.output import Round

    made = compile_question(question, encoding, strips)
    parts = {field.name: getattr(made, field.name) for field in fields(made)}
    return Round(**parts, earlier=earlier)


def run_check(
    problem: Problem,
    listed: PlanList,
    relation: Relation,
    bound: Bound,
    config: PlannerConfiguration,
    output: str | None,
    *,
    encoding: str,
    strips: bool = False,
) -> Report:
    from .checking.check import check_question
    from .grounding.ground_names import split_ground_names
    from .grounding.replay import PlanSet
    from .questions.question import Question

    split_ground_names(problem, listed)
    question = Question(PlanSet(problem, listed), relation, bound)
    if encoding == "auto" and not strips:
        report = check_question(question, config, output)
    else:
        compiler = partial(_compile_round, encoding=encoding, strips=strips)
        report = check_question(question, config, output, compiler)
    if not config.count:
        return report
    from .solving.missing import with_missing_count

    return with_missing_count(report, question, config)


def run_check_directory(
    folder: str, config: PlannerConfiguration, limits: Limits, predicate: Predicate | None
) -> Report:
    from .checking.stored.directories import check_directory, stored_obligation
    from .reading.stored import Stored

    report = check_directory(folder, config, limits, predicate)
    if not config.count:
        return report
    from .solving.missing import with_missing_count

    return with_missing_count(report, stored_obligation(Stored(folder, limits), predicate), config)


def run_count(
    problem: Problem,
    relation: Relation,
    bound: Bound,
    config: PlannerConfiguration,
    by_action: bool,
    output: str | None,
) -> Count:
    from .solving.sizes import count_solution

    if output is not None and not config.certify:
        raise InputError("a count writes nothing but its certificate", hint="add --certify")
    return count_solution(problem, relation, bound, config, by_action, output)


def run_sample(
    problem: Problem,
    relation: Relation,
    bound: Bound,
    config: PlannerConfiguration,
    draw: Draw,
    output: str | None,
) -> Sample:
    from .solving.samples import sample_solution

    warn([*problem.warnings, *relation.likely_mistakes(problem)])
    return sample_solution(problem, relation, bound, config, draw, output)


def run_solve(
    problem: Problem,
    listed: PlanList,
    relation: Relation,
    bound: Bound,
    config: PlannerConfiguration,
    output: str | None,
) -> Solved:
    from .grounding.ground_names import split_ground_names
    from .solving.completion import complete

    split_ground_names(problem, listed)
    return Solved(*complete(problem, listed, relation, bound, config, output))


def run_audit(
    entries: Sequence[str | Mapping[str, Any]],
    defaults: Run,
    config: PlannerConfiguration,
    limits: Limits,
    batch: Batch,
    output: str | None,
    benchmarks: str | None,
    files: Mapping[str, str | None],
) -> Audit:
    """A mistake that affects every run raises an error. A mistake in one run goes into its row.

    `files` has the path, if any, for each kind of export. If the entries are files of earlier
    results, or the journal stands alone, those results are exported and nothing is checked.
    """
    from .auditing.collection import TaskCollection
    from .auditing.experiment import find_runs, run_jobs
    from .auditing.exports import exports
    from .auditing.jobs import job_options
    from .auditing.journal import is_journal, stored_rows
    from .auditing.results import Audit
    from .relations import relation_of

    relation_of(defaults.relation, defaults.pattern)
    for path in filter(None, defaults.given):
        read_text(path, limits)
    written = [path for path in (output, *files.values(), batch.journal) if path]
    if len(set(map(os.path.realpath, written))) < len(written):
        raise InputError("two of the audit's outputs have the same path")
    wanted = exports(files)
    for export in wanted:
        export.ensure_writable()
    journals = entries or [batch.journal or ""]
    if all(isinstance(path, str) and is_journal(path) for path in journals):
        result = Audit(tuple(row for path in journals for row in stored_rows(str(path))))
    else:
        if benchmarks is not None and any(defaults.given):
            raise InputError("give either --benchmarks, or --domain and --problem")
        collection = None if benchmarks is None else TaskCollection(benchmarks)
        runs = find_runs(entries, defaults, written, limits)
        lists_plans = any(run.record is None for run in runs)
        if output is None and lists_plans and (config.certify or config.proof):
            warn(["the evidence is verified but not kept; give -o DIR to keep it"])
        result = batch.run(run_jobs(runs, job_options(config, limits), output, collection, limits))
    for export in wanted:
        export.write(result)
    return result


def warn(messages: Iterable[str]) -> None:
    for message in messages:
        warnings.warn(message, stacklevel=_callers_level())


def _callers_level() -> int:
    """A warning should point at the user's line, however deep in the API it is raised."""
    ours = (__name__, f"{__package__}.api")
    frames = (frame for frame, _ in traceback.walk_stack(sys._getframe(1)))
    return 1 + len(list(takewhile(lambda frame: frame.f_globals.get("__name__") in ours, frames)))
