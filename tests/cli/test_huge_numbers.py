"""A cost beyond the range of floats gets a verdict or a clear refusal."""

from fractions import Fraction

import pytest
import topq
from support import run, run_json, tiny, write_task
from topq.model.plans import decimal, json_number


@pytest.fixture
def task(tmp_path):
    cost = "(/ (* 2e90 1e90 1e90 1e90) 7)"
    effect = f"(and (g) (increase (total-cost) {cost}))"
    action = f"(:action buy :precondition (not (g)) :effect {effect})"
    texts = tiny("(g)", action, goal="(g)", tail="(:metric minimize (total-cost))")
    return write_task(tmp_path, *texts)


def test_missing_plan_is_reported_with_its_huge_cost(task):
    code, report = run_json("check", "-q", "inf", *task)
    assert (code, report["findings"][0]["cost"]) == (1, round(Fraction(2 * 10**360, 7)))
    assert "2.8571428571428571e+359" in run("check", "-q", "inf", *task).stdout


def test_cost_that_cannot_be_computed_with_is_refused(task, tmp_path):
    (tmp_path / "plan").write_text("(buy)\n; cost = 5\n")
    done = run("validate", tmp_path / "plan", *task)
    assert (done.returncode, "too large" in done.stderr) == (3, True)


def test_numbers_of_any_size_are_written_or_refused():
    assert [decimal(Fraction(10) ** n) for n in (5000, -5000)] == ["1e+5000", "1e-5000"]
    with pytest.raises(topq.LimitError, match="too large"):
        json_number(10**5000)
