"""Count the plans of a solution."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..model.claims import Bound
from ..model.errors import InputError
from ..model.problem import Problem
from ..solving.sizes import count_solution

if TYPE_CHECKING:
    from ..checking.configuration import PlannerConfiguration
    from ..questions.relation import Relation
    from ..spaces.results import Count


def run_count(
    problem: Problem,
    relation: Relation,
    bound: Bound,
    config: PlannerConfiguration,
    by_action: bool,
    output: str | None,
) -> Count:
    if output is not None and not config.certify:
        raise InputError("a count writes nothing but its certificate", hint="add --certify")
    return count_solution(problem, relation, bound, config, by_action, output)
