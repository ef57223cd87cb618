"""Make the finder of patterns work on tiny tasks, whose search would end before it began."""

import pytest
from topq.kernel import layers
from topq.spaces import finder
from topq.spaces.guided import GuidedSearch


def patterns_at_every_step(monkeypatch):
    """No clock takes part. Batches are tiny too, so that a layer has several."""

    def advance(self):
        if self._attempts < 6:
            self.improve()
        self.search.advance()

    monkeypatch.setattr(GuidedSearch, "advance", advance)
    monkeypatch.setattr(layers, "_STEPS_PER_BATCH", 60)
    monkeypatch.setattr(layers, "_LEAST_LAYER", 5)
    monkeypatch.setattr(layers, "_ROWS_IN_CACHE", 20)


def with_patterns(draft):
    with pytest.MonkeyPatch.context() as patch:
        patterns_at_every_step(patch)
        return finder.with_patterns(draft)
