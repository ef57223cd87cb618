"""A bound on the cost together with `-k`, as K* and SymK take them."""

import pytest
import topq
from support import PICNIC, TASK, kinds_of, run_json

CASES = {
    "the cost bound stops first": ([1, 2], {"quality": 1, "k": 3}, set()),
    "the count stops first": ([1, 2, 3], {"quality": 2, "k": 3}, set()),
    "both stop at once": ([1, 2], {"q": 3, "k": 2}, set()),
    "neither has stopped": ([1, 2, 3], {"q": 4, "k": 4}, {"missing"}),
    "a cheaper plan is missing": ([1, 3], {"q": 4, "k": 2}, {"missing"}),
    "too many": ([1, 2, 3], {"q": 4, "k": 2}, {"too-many"}),
    "over the cost bound": ([1, 2, 3], {"q": 3, "k": 3}, {"over-bound"}),
}


def plans(numbers):
    """The first two cost 3, and the others 4."""
    return [PICNIC / "complete" / f"sas_plan.{number}" for number in numbers]


@pytest.mark.parametrize("case", CASES)
def test_check_and_certificate_stop_at_the_first_bound(case, tmp_path):
    numbers, bound, faults = CASES[case]
    report = topq.check(topq.load(*TASK), plans(numbers), certify=True, output=tmp_path, **bound)
    assert kinds_of(report) == kinds_of(topq.verify(tmp_path)) == faults
    assert report.evidence == ("witness" if faults else "certificate")


@pytest.mark.parametrize("relation", ["plain", lambda plan, other: False])
@pytest.mark.parametrize(("quality", "k", "costs"), [(1, 3, [3, 3]), (2, 3, [3, 3, 4])])
def test_solve_stops_at_the_first_bound(relation, quality, k, costs):
    solved = topq.solve(topq.load(*TASK), [], relation, quality=quality, k=k)
    assert (solved.report.ok, sorted(plan.cost for plan in solved.plans)) == (True, costs)


def test_command_line_and_list_of_runs_take_both(tmp_path):
    code, report = run_json("check", "-q", 9, "-k", 3, PICNIC / "incomplete", *TASK)
    assert (code, report["claim"]) == (0, "plain, q = 9, k = 3")
    rows = [{"plans": PICNIC / "incomplete", "q": 4, "k": k} for k in (3, 4)]
    audit = topq.audit(rows, domain=TASK[0], problem=TASK[1])
    assert [row["verdict"] for row in audit.results] == ["solution", "not-a-solution"]
