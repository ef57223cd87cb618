"""Parse PDDL text into nested lists of words, each with its place in the file.

Their meaning is checked afterwards, where an error can name the construct instead of listing the
tokens that were expected.
"""

import re
from bisect import bisect_right
from functools import cached_property
from itertools import accumulate
from typing import TypeAlias

from ...model.errors import InputError, Place, did_you_mean
from ...model.limits import Limits

_TOKEN = re.compile(r"(\??[^\s();?,]+)|(\()|(\))|([?,])|;[^\n]*")
"""A "?" starts a new word, so (aircraft?a) has two. Comments match no group."""

_WORD, _OPEN, _CLOSE, _STRAY = range(1, 5)


class Word(str):
    """A name, a keyword or a number. `start` is its offset in the text."""

    __slots__ = ("start",)
    start: int

    def without_first_character(self) -> "Word":
        rest = Word(self[1:])
        rest.start = self.start
        return rest

    def in_parentheses(self) -> "Group":
        group = Group([self])
        group.start = self.start
        return group


class Group(list["Node"]):
    """What stands between a pair of parentheses. `start` is the offset of the opening one."""

    __slots__ = ("start",)
    start: int

    @property
    def head(self) -> str:
        return str(self[0]) if self and isinstance(self[0], Word) else ""


Node: TypeAlias = Word | Group


class Document:
    """One parsed file in lower case, with methods that make errors which point into it."""

    def __init__(self, text: str, file: str, limits: Limits) -> None:
        self.file = file
        self._text, self._lowered = text, text.lower()
        self.items = self._parse(limits)

    def _parse(self, limits: Limits) -> list[Node]:
        """A problem may have millions of words, for which a parser library is too slow."""
        items: list[Node] = []
        enclosing: list[list[Node]] = []
        for token in _TOKEN.finditer(self._lowered):
            kind = token.lastindex
            if kind == _WORD:
                items.append(word := Word(token[0]))
                word.start = token.start()
            elif kind == _OPEN:
                items.append(group := Group())
                group.start = token.start()
                enclosing.append(items)
                items = group
                if len(enclosing) > limits.max_nesting:
                    limits.enforce("max_nesting", len(enclosing), "the nesting", self.place(group))
            elif kind == _CLOSE:
                if not enclosing:
                    raise InputError("this ')' closes nothing", self._at(token.start()))
                items = enclosing.pop()
            elif kind == _STRAY:
                raise InputError(f"unexpected {token[0]!r}", self._at(token.start()))
        if enclosing:
            raise InputError("this '(' is never closed", self._at(self._never_closed()))
        return items

    def _never_closed(self) -> int:
        """The offset of the parenthesis that most likely lacks its partner."""
        opened: list[int] = []
        for token in _TOKEN.finditer(self._lowered):
            if token.lastindex == _CLOSE:
                opened.pop()
            elif token.lastindex == _OPEN:
                opened.append(token.start())
            elif token[0] in (":action", ":derived", ":goal", ":init") and len(opened) > 2:
                # Sections do not nest, so a parenthesis that is still open here was never closed.
                return opened[-2]
        return opened[-1]

    def _at(self, offset: int) -> Place:
        line = bisect_right(self._line_starts, offset)
        column = offset - self._line_starts[line - 1] + 1
        return Place(self.file, line, column, self._lines[line - 1])

    @cached_property
    def _line_starts(self) -> list[int]:
        return list(accumulate((len(line) + 1 for line in self._lowered.split("\n")), initial=0))

    @cached_property
    def _lines(self) -> list[str]:
        return self._text.split("\n")

    def place(self, node: Node) -> Place:
        return self._at(node.start)

    def error(self, node: Node, cause: str, hint: str = "") -> InputError:
        return InputError(cause, self.place(node), hint)

    def unknown(self, node: Node, kind: str, known: object) -> InputError:
        assert isinstance(known, dict | set | tuple)
        name = self.word(node, f"a {kind}")
        return self.error(node, f"unknown {kind} {name}", did_you_mean(name, known))

    def word(self, node: Node, what: str) -> str:
        if isinstance(node, Group):
            raise self.error(node, f"expected {what}, not a list")
        return str(node)

    def group(self, node: Node, what: str) -> Group:
        if not isinstance(node, Group):
            raise self.error(node, f"expected {what} in parentheses, not {node}")
        return node

    def operands(self, group: Group, count: int) -> list[Node]:
        if len(group) != count + 1:
            noun = "argument" if count == 1 else "arguments"
            raise self.error(group, f"{group.head} takes {count} {noun}, not {len(group) - 1}")
        return group[1:]
