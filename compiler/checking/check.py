"""Check a set of plans: every condition of the paper's Definition 1."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from ..model import manifest
from ..model.errors import LimitError
from ..monitors.compilation import Compilation, Question, compile_question
from . import conditions
from .configuration import PlannerConfiguration
from .nearby import look_beyond, look_nearby
from .report import Report, one_line
from .verdicts import conclude
from .witnesses import Completeness

_SHARE_FOR_PLANNERS = 1 / 3
"""Of the time limit, under --certify. Planners find a missing plan sooner than the verifier does,
but the verifier can too, and it must have time left where they find nothing."""


class Checked(NamedTuple):
    """`files` are the evidence, and `compilation` is None if a limit came first."""

    report: Report
    compilation: Compilation | None
    files: dict[str, bytes]


def check_question(
    question: Question,
    config: PlannerConfiguration,
    output: str | None = None,
    compiler: Callable[[Question], Compilation] = compile_question,
) -> Report:
    """With `output`, the obligation is written there, with the evidence."""
    if output is None:
        # Options for the compiler may be wrong, and only compiling shows it.
        return examine(question, config, compiler, compiler is not compile_question).report
    from ..writing.output import ensure_writable, write_output

    ensure_writable(output)
    report, compilation, files = examine(question, config, compiler)
    if compilation is not None:
        write_output(compilation, output, files)
    elif files:
        raise LimitError("the set is certified, but its compiled task is too large to write to -o")
    return report


def examine(
    question: Question,
    config: PlannerConfiguration,
    compiler: Callable[[Question], Compilation],
    always_compile: bool = True,
) -> Checked:
    """Unless `always_compile` is set, a plan that is missing near the listed ones saves that."""
    config.admit(question.plans.problem)
    invalid, beyond = conditions.invalid(question), conditions.beyond_bound(question)
    redundant = None if question.relation.one_by_one else conditions.not_minimal(question)
    # Only a set that may be a solution is worth a certificate.
    certify = config.certify and not (invalid or beyond or redundant)
    asked, compilation, known = config, None, Completeness()
    if certify and not question.relation.one_by_one:
        seconds = config.budget.elapsed + config.budget.seconds * _SHARE_FOR_PLANNERS
        asked = replace(config, budget=replace(config.budget, seconds=seconds))
    try:
        if question.relation.one_by_one:
            from .extension import extend

            compilation, known, redundant = extend(question, asked, compiler)
        else:
            known = look_nearby(question, asked) if asked.is_free else Completeness()
            if always_compile or not known.missing:
                compilation = compiler(question)
            if compilation and not known.missing:
                known = asked.ask(compilation).with_lower_bound_of(known)
    except LimitError as error:
        known = Completeness(failures=[one_line(error)]).with_lower_bound_of(known)
    if certify and not known.missing and redundant == []:
        from .certifying import certified

        assert question.threshold is not None
        lower_bound = known.as_lower_bound(question.threshold)
        known = certified(question, config.budget).with_lower_bound_of(lower_bound)
    known = look_beyond(question, config, known)
    files = dict(known.files)
    for word in known.missing[:1]:
        files[manifest.MISSING_PLAN] = question.plans.plan(word).text().encode()
    return Checked(conclude(question, invalid, beyond, redundant, known), compilation, files)
