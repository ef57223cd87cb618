"""The coverage table that papers print: a row for each domain, and columns for each algorithm."""

import re
import unicodedata

from ..model.text import printable
from ..writing.templates import render
from .results import Audit
from .summary import Coverage, coverage, grouped

LATEX_MARK, MARKDOWN_MARK = "% Written by topq audit.", "<!-- Written by topq audit. -->"
_SUM = "Sum"

_LATEX_SIGNS = {
    **{sign: f"\\{sign}" for sign in "#$%&_{}"},
    # In braces, these start neither an option of the line break before them, nor a ligature.
    **{sign: f"{{{sign}}}" for sign in "[]*-`'"},
    "\\": r"\textbackslash{}",
    "^": r"\^{}",
    "~": r"\~{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
}
_LATEX_LETTERS = "ßæÆøØåÅłŁçÇñÑáéíóúýÁÉÍÓÚÝàèìòùÀÈÌÒÙâêîôûÂÊÎÔÛäëïöüÿÄËÏÖÜãõÃÕčšžřěČŠŽŘĚ"
"""The letters beyond ASCII that pdflatex can set without any package."""


def _cells(audit: Audit) -> tuple[list[str], list[tuple[str, list[int]]]]:
    """The algorithms, and each domain with its numbers. The last row is the sum."""
    algorithms = list(grouped(audit.results, "algorithm"))
    lines = []
    for domain, rows in [*grouped(audit.results, "domain").items(), (_SUM, audit.results)]:
        runs = grouped(rows, "algorithm")
        lines.append((domain, [n for name in algorithms for n in coverage(runs.get(name, ()))]))
    return algorithms, lines


def latex_table(audit: Audit) -> str:
    algorithms, lines = _cells(audit)
    return render(
        "coverage.tex",
        mark=LATEX_MARK,
        algorithms=list(map(latex_text, algorithms)),
        rows=[[latex_text(domain), *numbers] for domain, numbers in lines],
    )


def latex_text(name: str) -> str:
    """Escape a name. A character that pdflatex would stop at is given by its code point."""

    def escaped(sign: str) -> str:
        if " " <= sign <= "~" or sign in _LATEX_LETTERS:
            return _LATEX_SIGNS.get(sign, sign)
        return f"(U+{ord(sign):04X})"

    return "".join(map(escaped, unicodedata.normalize("NFC", name)))


def markdown_table(audit: Audit) -> str:
    """Markdown has no groups of columns, so each heading names its algorithm."""
    algorithms, lines = _cells(audit)
    heads = [
        f"{markdown_text(name)} {column}" for name in algorithms for column in Coverage._fields
    ]
    *rows, total = ([markdown_text(domain), *map(str, numbers)] for domain, numbers in lines)
    table = [
        ["Domain", *heads],
        ["---", *["---:"] * len(heads)],
        *rows,
        [f"**{x}**" for x in total],
    ]
    return "".join([f"{MARKDOWN_MARK}\n\n", *(f"| {' | '.join(row)} |\n" for row in table)])


def markdown_text(name: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&~$:@#]", r"\\\g<0>", " ".join(printable(name).split()))
