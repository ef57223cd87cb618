"""A question that is probably a mistake gets a warning, and an intended one gets none."""

import json

import pytest
import topq
from support import PICNIC, TASK, run

COMPLETE = PICNIC / "complete"


@pytest.fixture(scope="module")
def problem():
    return topq.load(*TASK)


@pytest.mark.parametrize(
    ("plans", "claim", "words"),
    [
        ([], {"k": 3}, "the set has no plans"),
        (COMPLETE, {"q": 1.2}, "give --quality 1.2"),
        (COMPLETE, {"q": 1}, "give --quality 1"),
        (COMPLETE, {"quality": 4}, "give -q 4"),
        (COMPLETE, {"q": 4, "relation": "ordered", "pattern": "pack"}, "matches no action"),
        (COMPLETE, {"q": 4, "relation": "ordered", "pattern": str(COMPLETE)}, "is also a path"),
    ],
)
def test_likely_mistake_is_named_by_check_and_by_forbid(plans, claim, words, problem):
    assert any(words in warning for warning in topq.check(problem, plans, **claim).warnings)
    with pytest.warns(UserWarning) as caught:
        topq.forbid(problem, plans, **claim)
    assert any(words in str(warning.message) for warning in caught)


@pytest.mark.parametrize(
    "claim",
    [
        {"q": 3},
        {"q": 4.5},
        {"quality": 2},
        {"k": 4},
        {"q": 4, "relation": "ordered", "pattern": "pack.*"},
    ],
)
def test_ordinary_question_gets_no_warning(claim, problem):
    assert topq.check(problem, COMPLETE, **claim).warnings == ()


def test_planners_time_out_is_remembered_by_the_directory(tmp_path):
    (tmp_path / "r.json").write_text(json.dumps({"timeout_triggered": True, "plans": []}))
    assert "timed out" in run("compile", "-q", 2, "r.json", *TASK, "-o", "out", cwd=tmp_path).stderr
    assert "timed out" in run("check", tmp_path / "out").stderr
