"""Translate the compiler's question and findings into the verifier's terms.

The verifier has its own data types, so that it does not depend on the compiler.
"""

from math import inf

from ..model.task import Variable
from ..monitors.compilation import Question
from ..monitors.one_order import prunes
from ..proofs.ordering import variable_order
from .finder import Knowledge
from .verifier.verdict import Claim


def claim_of(question: Question) -> Claim:
    problem, relation = question.plans.problem, question.relation
    assert question.bound
    return Claim(
        problem.sources,
        question.plans.listed,
        relation.name,
        relation.pattern,
        question.bound,
        problem.relevant_only,
        problem.limits,
    )


def knowledge_of(question: Question) -> Knowledge:
    problem, threshold = question.plans.problem, question.threshold
    task = problem.task
    assert threshold is not None
    if problem.lifted:
        atoms = [" ".join(atom) for atom in problem.possible]

        def names(variable: Variable) -> list[str]:
            return [" ".join(atom) for atom in variable.atoms]
    else:
        whole = problem.grounded.whole.variables
        number = {id(variable): var for var, variable in enumerate(whole)}

        def names(variable: Variable) -> list[str]:
            return [f"{number[id(variable)]}={value}" for value in range(len(variable.values))]

        atoms = [name for variable in whole if variable.layer < 0 for name in names(variable)]
    ordered = (task.variables[var] for var in variable_order(task))
    stubborn = question.relation.stubborn_sets(question.plans)
    return Knowledge(
        atoms,
        [names(variable) for variable in ordered if variable.layer < 0],
        inf if threshold == inf else task.user_cost(int(threshold)),
        stubborn is not None and prunes(stubborn, question.plans, question.forbidden),
    )
