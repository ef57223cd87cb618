"""The exact loopless task for a set of plans.

The monitor follows the listed plans, and has a flag for each of their states. A step into such a
state requires that the state is unvisited, and marks it as visited. So no path enters it twice.
A state that lies on no cycle needs no flag.
"""

from ...model.task import PartialAssignment
from ...monitors.encodings import Encoded, Encoding, EncodingRequest
from ...monitors.following import Position, follow
from ...monitors.product import NO, YES, Monitor, own_flag
from ..plain import plain_graph
from .cycles import recurring
from .splitting import Arrival, ensure_worth_splitting
from .state_tests import COPIES, watch


def _encode(name: str, request: EncodingRequest, split_budget: float | None) -> Encoded:
    problem, plain = request.plans.problem, plain_graph(request.plans, request.words)
    monitor = Monitor(problem.task)
    position = Position(monitor, plain)
    arrivals = {}
    may_recur = recurring(problem.space, plain.state_names)
    if may_recur and split_budget is not None:
        ensure_worth_splitting(problem.space, plain.state_names, split_budget)
    for state, called in plain.state_names.items():
        if state not in may_recur:
            continue
        bit = monitor.add(
            own_flag("unvisited", called), NO if state == problem.space.initial else YES
        )
        arrivals[state] = Arrival(called, needs=((bit, YES),), sets=((bit, NO),))

    def annotate(
        node: int, operator: int, target: int
    ) -> tuple[PartialAssignment, PartialAssignment] | None:
        here = plain.labels[node].state
        after = problem.space.apply(here, operator)
        if after is None or after == here:
            return None
        return arrivals[after][1:] if after in arrivals else ((), ())

    watch(follow(monitor, position, annotate), problem, arrivals, split_budget)
    return Encoded(name, monitor, plain)


_BITS = "The monitor follows the listed plans, and keeps a bit for each of their states."
VISITS = Encoding(
    "visits",
    lambda request, budget: _encode("visits", request, budget),
    f"{_BITS} A step that arrives in such a state requires that its bit says unvisited, and "
    "clears it.",
    copies=COPIES,
)
PROBED_VISITS = Encoding(
    "probed-visits",
    lambda request, _: _encode("probed-visits", request, None),
    f"{_BITS} After each step outside the listed plans, zero-cost steps find out whether it "
    "arrived in such a state.",
    copies=COPIES,
)
