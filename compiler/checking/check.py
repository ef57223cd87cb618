"""Check a set of plans: every condition of the paper's Definition 1."""

from collections.abc import Callable

from ..model import manifest
from ..model.errors import LimitError
from ..monitors.compilation import Compilation, Question, compile_question
from . import conditions
from .oracles import Oracle
from .report import Report, one_line
from .verdicts import conclude
from .witnesses import Completeness


def check_question(
    question: Question,
    oracle: Oracle,
    output: str | None = None,
    compiler: Callable[[Question], Compilation] = compile_question,
    refresh: bool = False,
) -> Report:
    """With `output`, the obligation is written there, with the missing plan or the proof.

    `refresh` says that it is there already, so that only a result is worth writing it again.
    """
    oracle.admit(question.plans.problem)
    if output is not None:
        from ..writing.output import ensure_writable

        ensure_writable(output)
    invalid, beyond = conditions.invalid(question), conditions.beyond_bound(question)
    spare = None if question.relation.one_by_one else conditions.not_minimal(question)
    compilation = None
    try:
        if question.relation.one_by_one:
            from .extension import extend

            compilation, completeness, spare = extend(question, oracle, compiler)
        else:
            compilation = compiler(question)
            completeness = oracle.ask(compilation)
    except LimitError as error:
        completeness = Completeness(failures=[one_line(error)])
    if output is not None and compilation is not None and (completeness.evidence or not refresh):
        from ..writing.output import write_output

        files = dict(completeness.files)
        for word in completeness.missing[:1]:
            files[manifest.MISSING_PLAN] = question.plans.plan(word).text().encode()
        write_output(compilation, output, files)
    return conclude(question, invalid, beyond, spare, completeness)
