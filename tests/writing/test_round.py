"""What a directory keeps for later rounds."""

from dataclasses import replace

import pytest
import topq
from support import PICNIC, ROOT
from topq.reading.stored import Stored

LIMITS = topq.Limits()


def compiled(plans, encoding="auto", earlier=None):
    task = topq.load(PICNIC / "domain.pddl", PICNIC / "problem.pddl")
    made = topq.forbid(task, PICNIC / plans, encoding=encoding)
    return replace(made, earlier=earlier)


@pytest.mark.parametrize("named", [False, True])
def test_manifest_says_whether_the_encoding_was_named(named, tmp_path):
    topq.write(compiled("plan.txt", "graph" if named else "auto"), tmp_path)
    assert Stored(str(tmp_path), LIMITS).manifest.encoding_named is named


@pytest.mark.parametrize(("name", "named"), [("paper", True), ("plain-graph-proof", False)])
def test_in_earlier_formats_only_the_papers_encoding_was_surely_named(name, named):
    stored = Stored(str(ROOT / "tests/stored/format-1" / name), LIMITS)
    assert stored.manifest.encoding_named is named


def test_the_later_of_two_runs_on_one_directory_is_refused(tmp_path):
    topq.write(compiled("plan.txt"), tmp_path)
    earlier = Stored(str(tmp_path), LIMITS)
    topq.write(compiled("complete", earlier=earlier), tmp_path)
    with pytest.raises(topq.InputError, match="has changed since it was read"):
        topq.write(compiled("incomplete", earlier=earlier), tmp_path)
    assert len(Stored(str(tmp_path), LIMITS).plans[0].words) == 4
