"""A missing plan near the listed ones is found before the whole question is asked."""

import topq
from support import PICNIC, TASK
from topq.checking import check

DIRECT = [PICNIC / "complete" / name for name in ("sas_plan.1", "sas_plan.2")]


def refuse_to_compile(monkeypatch):
    def examine(question, oracle, compiler, always_compile, examine=check.examine):
        return examine(question, oracle, lambda _: 1 / 0, always_compile)

    monkeypatch.setattr(check, "examine", examine)


def test_swap_of_two_steps_needs_no_compilation(monkeypatch):
    refuse_to_compile(monkeypatch)
    (finding,) = topq.check(topq.load(*TASK), DIRECT[0], q=3).findings
    assert finding.actions == ("pack cheese", "pack bread", "walk home park")


def test_infinite_bound_is_approached_in_steps(monkeypatch):
    refuse_to_compile(monkeypatch)
    (finding,) = topq.check(topq.load(*TASK), DIRECT, "loopless", k=99).findings
    assert (finding.kind, finding.cost) == ("missing", 4)
