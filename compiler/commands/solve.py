"""Complete a set of plans into a solution."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..grounding.ground_names import split_ground_names
from ..model.claims import Bound
from ..model.plan_list import PlanList
from ..model.plans import Plan
from ..model.problem import Problem
from ..model.report import Report
from ..solving.completion import complete

if TYPE_CHECKING:
    from ..checking.configuration import PlannerConfiguration
    from ..questions.relation import Relation


@dataclass(frozen=True)
class Solved:
    """The plans that `solve` found, and the report on them."""

    plans: tuple[Plan, ...]
    report: Report

    def __str__(self) -> str:
        return str(self.report)

    def _repr_html_(self) -> str:
        return self.report._repr_html_()


def run_solve(
    problem: Problem,
    listed: PlanList,
    relation: Relation,
    bound: Bound,
    config: PlannerConfiguration,
    output: str | None,
) -> Solved:
    split_ground_names(problem, listed)
    return Solved(*complete(problem, listed, relation, bound, config, output))
