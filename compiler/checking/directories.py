"""Check an output directory. Its task is never trusted: it is compiled again."""

import os
from dataclasses import replace
from functools import partial

from ..forbidding.compilation import Compilation, Question, compile_question
from ..grounding.pipeline import load_problem
from ..grounding.replay import PlanSet
from ..model import manifest
from ..model.claims import CUSTOM, Predicate
from ..model.errors import InputError, Place
from ..model.limits import Limits
from ..planners.processes import Budget
from ..reading.stored import AlteredError, Stored
from . import conditions
from .check import check_question
from .oracles import Oracle
from .report import Finding, Report
from .verdicts import conclude
from .witnesses import Completeness


def stored_question(stored: Stored, predicate: Predicate | None = None) -> Question:
    settings = stored.manifest
    if predicate and settings.relation.name != CUSTOM:
        raise InputError(f"the directory's relation is {settings.relation}", Place(stored.folder))
    problem = load_problem(stored.sources(), settings.relevant_only, stored.limits)
    listed, extension = stored.plans
    plans = PlanSet(problem, listed)
    if (extension and settings.relation.name != CUSTOM) or not all(map(plans.is_plan, extension)):
        raise AlteredError("the extension does not fit the task", Place(stored.folder))
    return Question(
        plans, replace(settings.relation, predicate=predicate), settings.bound, extension
    )


def recompile(stored: Stored, question: Question) -> Compilation:
    """The compilation, if it is the one that the directory holds."""
    from ..writing.layout import Layout
    from ..writing.output import task_files

    compilation = compile_question(question, stored.manifest.encoding, stored.manifest.strips)
    layout = Layout(compilation)
    for name, data in task_files(layout).items():
        if stored.read(name) != data:
            place = Place(os.path.join(stored.folder, name))
            raise AlteredError("the file does not follow from the stored inputs", place)
    if layout.copies() != stored.manifest.copies:
        place = Place(os.path.join(stored.folder, manifest.MANIFEST))
        raise AlteredError("the map of copies does not follow from the stored inputs", place)
    return compilation


def stored_obligation(stored: Stored, predicate: Predicate | None) -> Question:
    if stored.manifest.bound is None:
        hint = "compile it again with -q, --quality or -k"
        raise InputError("the directory was compiled without a bound", Place(stored.folder), hint)
    if stored.manifest.relation.name == CUSTOM and not predicate:
        hint = "name it again with --relation FILE.py:NAME; code is never loaded from a directory"
        raise InputError("the directory uses a relation of your own", Place(stored.folder), hint)
    return stored_question(stored, predicate)


def check_directory(
    folder: str, oracle: Oracle, limits: Limits, predicate: Predicate | None = None
) -> Report:
    """A proof, if one is asked for, is added to the directory."""
    stored = Stored(folder, limits)
    question = stored_obligation(stored, predicate)
    output = folder if oracle.proof else None
    if predicate and oracle.results:
        return _judge_stored(stored, question, oracle)
    compiler = compile_question if predicate else partial(recompile, stored)
    return check_question(replace(question, extension=()), oracle, output, compiler, refresh=True)


def stored_spare(question: Question, budget: Budget) -> list[Finding]:
    """The redundant plans. A stored extension is checked here, as it decides both questions."""
    if not question.relation.predicate:
        return conditions.not_minimal(question)
    from .custom import Judge

    plans, listed = question.plans, question.covering
    judge = Judge(plans, question.relation, budget)
    assert question.threshold is not None
    for word in question.extension:
        if (
            word in listed
            or plans.cost(word) > question.threshold
            or not judge.covers(listed, word)
        ):
            raise AlteredError("the obligation forbids a plan that this relation does not cover")
    return conditions.as_redundant(plans, judge.spare(listed, question.extension))


def _judge_stored(stored: Stored, question: Question, oracle: Oracle) -> Report:
    """Weigh results for a user's relation, where a returned plan may still be dominated."""
    from .custom import Judge

    spare, known = stored_spare(question, oracle.budget), oracle.ask(recompile(stored, question))
    judge = Judge(question.plans, question.relation, oracle.budget)
    missing = [word for word in known.missing if not judge.covers(question.covering, word)]
    if known.missing and not missing:
        known = Completeness(failures=["the result is dominated; check without --result to go on"])
    complete = known.evidence == "planner"
    findings = conditions.invalid(question), conditions.beyond_bound(question)
    return conclude(
        question, *findings, spare if complete else None, replace(known, missing=missing)
    )
