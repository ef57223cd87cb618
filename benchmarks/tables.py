"""Results as Markdown tables, with ratios as geometric means."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from statistics import geometric_mean


@dataclass
class Table:
    """`ratios` has, for each measure, the ratio of each case that counts towards it."""

    title: str
    columns: Sequence[str]
    rows: list[Sequence[object]] = field(default_factory=list)
    ratios: dict[str, dict[str, float]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def ratio(self, measure: str, case: str, ours: float, theirs: float) -> str:
        self.ratios.setdefault(measure, {})[case] = ours / theirs
        return f"{ours / theirs:.3g}"

    def markdown(self) -> str:
        lines = [f"## {self.title}", ""]
        for measure, cases in self.ratios.items():
            worst = max(cases, key=cases.__getitem__)
            mean = geometric_mean(cases.values())
            lines.append(
                f"- {measure}: {mean:.3g} over {len(cases)}; worst {cases[worst]:.3g} ({worst})"
            )
        lines += [*(f"- {note}" for note in self.notes), ""]
        for row in (self.columns, ["---"] * len(self.columns), *self.rows):
            lines.append(f"| {' | '.join(map(_cell, row))} |")
        return "\n".join(lines) + "\n"


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.2f}"
    return "-" if value is None else f"{value:,}" if type(value) is int else str(value)
