"""`topq sample` from end to end: draw plans of a solution, and keep them on disk."""

import os
from functools import partial
from typing import NamedTuple

from ..checking.configuration import PlannerConfiguration
from ..grounding.replay import PlanSet
from ..model.claims import NO_RELATION, Bound
from ..model.errors import InputError, LimitError
from ..model.plan_list import PlanList
from ..model.plans import Plan, Word
from ..model.problem import Problem
from ..questions.relation import Relation
from ..reading.plans.files import read_plans
from ..regions.ranking import Draw
from ..spaces.counting import CountingRace
from ..writing.folders import locked
from .capacity import Capacity
from .listing import Listing
from .plan_folder import MARKER, PlanFolder
from .rounds import EndlessError, finite_alternatives
from .whole_region import ranked_words


class Sample(NamedTuple):
    """The plans that were drawn, cheapest first, and the `size` of the solution."""

    plans: list[Plan]
    size: int


def sample_solution(
    problem: Problem,
    relation: Relation,
    bound: Bound,
    config: PlannerConfiguration,
    draw: Draw,
    output: str | None,
) -> Sample:
    """A sample in `output` replaces an earlier one of the same question."""
    folder = None if output is None else _SampleFolder(output, problem, relation, bound)
    plans = PlanSet(problem, PlanList())
    if relation.name == NO_RELATION:
        words, size = _from_region(plans, bound, config, draw)
    else:
        words, size = _from_listing(plans, relation, bound, config, draw)
    sample = list(map(plans.plan, words))
    if folder:
        most = Capacity(plans, relation, bound, config, output).most(
            max(words, key=len, default="")
        )
        if len(words) > most:
            raise LimitError(f"the disk has room for {most:,} plans only", hint="lower -n")
        folder.write(sample)
    return Sample(sample, size)


class _SampleFolder:
    """A folder that is new, or holds a sample of the same question."""

    def __init__(self, path: str, problem: Problem, relation: Relation, bound: Bound) -> None:
        self._problem = problem
        self._look = partial(PlanFolder, path, problem, relation, bound, "sample, ")
        with locked(path):
            self._first_look = self._look()

    def write(self, sample: list[Plan]) -> None:
        self._first_look.replace_all(sample, self._earlier_files)

    def _earlier_files(self) -> set[str]:
        folder = self._look()
        folder.recognise(PlanSet(self._problem, read_plans(folder.earlier, self._problem.limits)))
        marker = os.path.exists(os.path.join(folder.folder, MARKER))
        return {*map(os.path.basename, folder.earlier), *[MARKER] * marker}


def _from_region(
    plans: PlanSet, bound: Bound, config: PlannerConfiguration, draw: Draw
) -> tuple[list[Word], int]:
    region, tally = CountingRace(plans.problem, bound, config.budget, config.show).region()
    if not isinstance(size := tally.total, int):
        raise _infinite()
    plans.problem.limits.enforce("max_plans", min(draw.size, size), "the size of the sample")
    return list(ranked_words(plans, region, draw.ranks(size), config.budget)), size


def _from_listing(
    plans: PlanSet, relation: Relation, bound: Bound, config: PlannerConfiguration, draw: Draw
) -> tuple[list[Word], int]:
    """Which plan of a class gets listed depends on a race, so the sample has canonical ones."""
    listing = Listing(PlanSet(plans.problem, PlanList(plans.alphabet)), relation, bound, config)
    try:
        listing.solution()
    except EndlessError:
        raise _infinite() from None
    ranked = sorted(listing.words, key=lambda x: relation.normal_form(plans.alphabet.spell(x)))
    drawn = [relation.canonical(plans, ranked[rank]) for rank in draw.ranks(len(ranked))]
    return sorted(drawn, key=plans.cost), len(ranked)


def _infinite() -> InputError:
    cause = "there are infinitely many plans within the bound, so no sample of them is fair"
    return InputError(cause, hint=finite_alternatives())
