"""Parse PDDL text into nested lists of words, each with its place in the file."""

import pkgutil
import re
from functools import cache, cached_property
from typing import TypeAlias

from lark import Lark, Token, Transformer
from lark.exceptions import UnexpectedCharacters, UnexpectedInput, UnexpectedToken

from ..model.errors import InputError, Place, did_you_mean
from ..model.limits import Limits

_PARENTHESIS_OR_COMMENT = re.compile(r"[()]|;[^\n]*")


class Group(list["Node"]):
    """What stands between a pair of parentheses."""

    __slots__ = ("opening",)
    opening: Token

    @property
    def head(self) -> str:
        return self[0].value if self and isinstance(self[0], Token) else ""


Node: TypeAlias = Token | Group


def grammar(name: str) -> str:
    return (pkgutil.get_data("topq.grammars", f"{name}.lark") or b"").decode()


class _Builder(Transformer[Token, list[Node]]):
    def start(self, items: list[Node]) -> list[Node]:
        return items

    def group(self, items: list[Node]) -> Group:
        group = Group(items[1:])
        assert isinstance(items[0], Token)
        group.opening = items[0]
        return group


@cache
def _parser() -> Lark:
    return Lark(grammar("pddl"), parser="lalr", lexer="basic", transformer=_Builder())


class Document:
    """One parsed file in lower case, with methods that make errors which point into it."""

    def __init__(self, text: str, file: str, limits: Limits) -> None:
        self.file = file
        self._text = text
        self._limit_nesting(limits)
        try:
            self.items: list[Node] = _parser().parse(text.lower())  # type: ignore[assignment]
        except UnexpectedInput as error:
            raise self._syntax_error(error) from None

    def _limit_nesting(self, limits: Limits) -> None:
        """Check the depth of parentheses before parsing, which needs memory for each level."""
        depth = 0
        for found in _PARENTHESIS_OR_COMMENT.finditer(self._text):
            if found[0] == "(":
                depth += 1
                if depth > limits.max_nesting:
                    before = self._text[: found.start()]
                    place = self._at(before.count("\n") + 1, len(before) - before.rfind("\n"))
                    limits.enforce("max_nesting", depth, "the nesting", place)
            elif found[0] == ")":
                depth -= 1

    def _at(self, line: int, column: int) -> Place:
        return Place(self.file, line, column, self._lines[line - 1])

    @cached_property
    def _lines(self) -> list[str]:
        return self._text.split("\n")

    def place(self, node: Node) -> Place:
        token = node.opening if isinstance(node, Group) else node
        return self._at(token.line or 1, token.column or 1)

    def error(self, node: Node, cause: str, hint: str = "") -> InputError:
        return InputError(cause, self.place(node), hint)

    def unknown(self, node: Node, kind: str, known: object) -> InputError:
        assert isinstance(known, dict | set | tuple)
        name = self.word(node, f"a {kind}")
        return self.error(node, f"unknown {kind} {name}", did_you_mean(name, known))

    def word(self, node: Node, what: str) -> str:
        if isinstance(node, Group):
            raise self.error(node, f"expected {what}, not a list")
        word: str = node.value
        return word

    def group(self, node: Node, what: str) -> Group:
        if not isinstance(node, Group):
            raise self.error(node, f"expected {what} in parentheses, not {node}")
        return node

    def operands(self, group: Group, count: int) -> list[Node]:
        if len(group) != count + 1:
            noun = "argument" if count == 1 else "arguments"
            raise self.error(group, f"{group.head} takes {count} {noun}, not {len(group) - 1}")
        return group[1:]

    def _syntax_error(self, error: UnexpectedInput) -> InputError:
        if isinstance(error, UnexpectedCharacters):
            return InputError(f"unexpected {error.char!r}", self._at(error.line, error.column))
        if isinstance(error, UnexpectedToken) and error.token.type != "$END":
            return InputError("this ')' closes nothing", self._at(error.line, error.column))
        opened: list[Token] = []
        for token in _parser().lex(self._text.lower()):
            if token == ")":
                opened.pop()
            elif token == "(":
                opened.append(token)
            elif token in (":action", ":derived", ":goal", ":init") and len(opened) > 2:
                # Sections do not nest, so a parenthesis that is still open here was never closed.
                opened.pop()
                break
        return self.error(opened[-1], "this '(' is never closed")
