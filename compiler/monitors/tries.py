"""Sets of words as one shared graph: a trie in which equal futures are a single node."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from ..model.decisions import Branch, Test
from ..model.plans import SEPARATOR, Word

WordSet: TypeAlias = int
NOTHING: WordSet = 0

_LONG_RUN = 64
"""A stretch without a choice that is this long is taken at once, since copying the rest of the text
at each letter would be quadratic. Going letter by letter finds equal futures sooner."""


class Trie:
    """Each node is a set of words. It holds the empty word if it `ends`, and goes on by `edges`.

    Letters below `fixed_from` are movable: words hold them first, and in sorted order. If it is
    given, `letters` has a bit for each letter in a set. A node's number is above its children's.
    """

    def __init__(self, fixed_from: str = SEPARATOR) -> None:
        self.fixed_from = fixed_from
        self.ends: list[bool] = []
        self.edges: list[dict[str, WordSet]] = []
        self.letters: list[int] = []
        self._numbers: dict[tuple[bool, tuple[tuple[str, WordSet], ...]], WordSet] = {}
        self._after: dict[str, dict[WordSet, WordSet]] = defaultdict(dict)
        self.make(False, [])

    def make(self, ends: bool, edges: list[tuple[str, WordSet]]) -> WordSet:
        number = self._numbers.setdefault((ends, tuple(edges)), len(self.ends))
        if number == len(self.ends):
            letters = 0
            for letter, child in edges if self.fixed_from != SEPARATOR else ():
                letters |= self.letters[child] | 1 << ord(letter)
            self.ends.append(ends)
            self.edges.append(dict(edges))
            self.letters.append(letters)
        return number

    def of(self, words: Iterable[Word]) -> WordSet:
        """The set of some distinct words.

        A set is split as one string, its sorted words each after a separator. The string
        library then does the work for each word, and equal futures are found before they unfold.
        """
        ordered = sorted(words)
        if not ordered:
            return NOTHING
        texts = [SEPARATOR + SEPARATOR.join(ordered)]
        index_of = {texts[0]: 0}
        splits: list[tuple[bool, list[tuple[str, int]]]] = []
        for text in texts:
            ends = text[1:2] in ("", SEPARATOR)
            edges, start = [], int(ends)
            while 0 <= start < len(text):
                mark = text[start : start + 2] if start else _first_mark(text)
                stop = text.find(SEPARATOR, text.rfind(mark) + 1)
                rest = text[start : stop if stop > 0 else None].replace(mark, SEPARATOR)
                edges.append((mark[1:], index_of.setdefault(rest, len(texts))))
                if edges[-1][1] == len(texts):
                    texts.append(rest)
                start = stop
            splits.append((ends, edges))
        numbers = [NOTHING] * len(texts)
        for index in sorted(range(len(texts)), key=lambda index: len(texts[index])):
            ends, edges = splits[index]
            numbers[index] = self.make(ends, [self._edge(run, numbers[to]) for run, to in edges])
        return numbers[0]

    def _edge(self, run: Word, child: WordSet) -> tuple[str, WordSet]:
        for letter in run[:0:-1]:
            child = self.make(False, [(letter, child)])
        return run[0], child

    def after(self, word_set: WordSet, letter: str) -> WordSet:
        """What is left to spend, once `letter` is spent, of the words that can spend it next."""
        known, bit = self._after[letter], 1 << ord(letter)
        limit = min(letter, self.fixed_from)
        stack = [word_set] if word_set not in known else []
        while stack:
            edges = self.edges[stack[-1]]
            passed = [(x, c) for x, c in edges.items() if x < limit and self.letters[c] & bit]
            if waiting := [child for _, child in passed if child not in known]:
                stack += waiting
                continue
            rest = edges.get(letter, NOTHING)
            if kept := [(x, known[child]) for x, child in passed if known[child]]:
                rest = self.make(self.ends[rest], kept + list(self.edges[rest].items()))
            known[stack.pop()] = rest
        return known[word_set]


def _first_mark(text: str) -> str:
    """The separator and the first letter, or a long start that all the words share."""
    last = text.rfind(SEPARATOR)
    if len(text) - last <= _LONG_RUN or not text.startswith(text[last : last + _LONG_RUN]):
        return text[:2]
    if not last:
        return text
    # The words are sorted, so all share what the first and the last do.
    pairs = enumerate(zip(text, text[last:]))
    return text[: next(at for at, (first, final) in pairs if first != final)]


def membership(
    variables: Sequence[int], sizes: Sequence[int], rows: Iterable[Sequence[int]], member: bool
) -> Test:
    """A test that gives `member` where the variables' values are one of `rows`, else not."""
    trie = Trie()
    root = trie.of({"".join([chr(value + 1) for value in row]) for row in rows})
    tests: list[Test] = [not member]
    heights = [0]
    for edges in trie.edges[1:]:
        heights.append(1 + heights[next(iter(edges.values()))] if edges else 0)
        if edges:
            arms = [edges.get(chr(value + 1), NOTHING) for value in range(sizes[-heights[-1]])]
            tests.append(Branch(variables[-heights[-1]], tuple(tests[arm] for arm in arms)))
        else:
            tests.append(member)
    return tests[root]
