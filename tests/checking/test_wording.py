"""A report as Python users see it."""

import pytest
import topq
from support import PICNIC, TASK, run


@pytest.fixture(scope="module")
def problem():
    return topq.load(*TASK)


def test_only_a_solution_is_ok(problem):
    assert topq.check(problem, PICNIC / "complete", q=4).ok
    assert not topq.check(problem, PICNIC / "incomplete", q=4).ok
    assert not topq.check(problem, PICNIC / "complete", q=4, planner_command="false").ok


def test_str_is_what_the_command_prints_with_its_warnings(problem):
    done = run("check", "-q", 4, PICNIC / "incomplete", PICNIC / "plan.txt", *TASK)
    report = topq.check(problem, [PICNIC / "incomplete", PICNIC / "plan.txt"], q=4)
    assert report.warnings and f"{report}\n" == done.stderr + done.stdout


def test_notebook_view_has_the_missing_plan_and_keeps_markup_as_text(problem):
    report = topq.check(problem, [["<script>x</script>\x1b"]], q=3)
    view = report._repr_html_()
    assert "NOT A SOLUTION" in view and "<code>(walk home park)</code>" in view
    assert "&lt;script&gt;x" in view and "<script" not in view
    assert "\x1b" not in str(report)
