"""Back "nothing is missing" by a certificate. The verdict then rests on the verifier alone."""

from functools import partial

from ..certificates.knowledge import claim_of, knowledge_of
from ..certificates.race import certify
from ..certificates.verifier.verdict import custom_faults
from ..model import manifest
from ..model.claims import ask_user
from ..model.errors import LimitError
from ..model.limits import Budget
from ..monitors.compilation import Question
from ..planners.race import Answer
from .report import one_line
from .witnesses import Completeness, weigh


def certified(question: Question, budget: Budget) -> Completeness:
    """For a set in which the compiler sees no other fault."""
    try:
        certificate, verdict, method = certify(claim_of(question), knowledge_of(question), budget)
    except LimitError as error:
        return Completeness(failures=[one_line(error)])
    faults = verdict.faults
    if predicate := question.relation.predicate:
        faults = faults or list(custom_faults(verdict, partial(ask_user, predicate)))
    if not faults:
        files = {manifest.CERTIFICATE: certificate}
        return Completeness(evidence="certificate", by=method, files=files)
    kind, plan = faults[0]
    if kind == "missing" and plan:
        return weigh(question, [Answer("the certificate's verifier", plan.actions)])
    steps = "".join(f" ({action})" for action in plan.actions) if plan else ""
    failure = f"unlike the compiler, the verifier finds: {kind}{steps}"
    return Completeness(failures=[failure], doubtful=True)
