"""A user's own relation: any predicate over two plans, as in the paper's Definition 1.

Nothing is assumed of it, not even transitivity, and no monitor exists for it. So it follows the
paper's way: the listed plans are extended by those that they dominate, and the extended set
must be a solution without a relation. checking/extension.py finds that set.
"""

import traceback

from ..grounding.replay import PlanSet
from ..model.claims import Predicate
from ..model.errors import InputError, Place, TopqError
from ..model.plans import Word
from .plain import Plain


class Custom(Plain):
    name = "custom"
    covered = "the plans that your own relation says it dominates, which were found one by one"
    minimal = "without any one plan, some plan is uncovered"
    one_by_one = True

    def __init__(self, predicate: Predicate | None) -> None:
        """Without the predicate, a stored obligation can still be compiled and shown."""
        super().__init__()
        self._predicate = predicate

    def covers(self, plans: PlanSet, plan: Word, other: Word) -> bool:
        assert self._predicate, "whoever compares plans has asked the user for the function"
        try:
            return bool(self._predicate(plans.remembered(plan), plans.remembered(other)))
        except (TopqError, MemoryError):
            raise
        except (Exception, SystemExit) as error:
            raise user_error(error, "the relation") from None


def user_error(error: BaseException, what: str) -> InputError:
    """An exception from the user's code, with the place where it was raised."""
    frame = traceback.extract_tb(error.__traceback__)[-1]
    place = Place(frame.filename, frame.lineno or 0)
    if isinstance(error, SyntaxError):
        place = Place(error.filename or "", error.lineno or 0)
    return InputError(f"{what} raised {type(error).__name__}: {error}", place)
