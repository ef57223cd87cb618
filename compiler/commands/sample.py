"""Draw plans of a solution at random."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..model.claims import Bound
from ..model.problem import Problem
from ..solving.samples import sample_solution
from .warnings import warn

if TYPE_CHECKING:
    from ..checking.configuration import PlannerConfiguration
    from ..questions.relation import Relation
    from ..regions.ranking import Draw
    from ..solving.samples import Sample


def run_sample(
    problem: Problem,
    relation: Relation,
    bound: Bound,
    config: PlannerConfiguration,
    draw: Draw,
    output: str | None,
) -> Sample:
    warn([*problem.warnings, *relation.likely_mistakes(problem)])
    return sample_solution(problem, relation, bound, config, draw, output)
