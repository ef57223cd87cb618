"""Results as Markdown tables, ratios as geometric means, and the plot."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from statistics import geometric_mean


@dataclass
class Table:
    """`ratios` has, for each measure, the ratio of each case that counts towards it."""

    title: str
    columns: Sequence[str]
    rows: list[Sequence[object]] = field(default_factory=list)
    ratios: dict[str, dict[str, float]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    points: list[tuple[str, float, float]] = field(default_factory=list)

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


def plot(points: Sequence[tuple[str, float, float]], path: Path) -> None:
    """Time to check against time to find, for each relation."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6, 4.5), layout="tight")
    axes = figure.subplots()
    for relation, marker in zip(dict.fromkeys(name for name, _, _ in points), "os^D"):
        found, checked = zip(*((x, y) for name, x, y in points if name == relation))
        axes.loglog(found, checked, marker, label=relation, alpha=0.7)
    axes.loglog([0.1, 60], [0.1, 60], color="grey", label="as long")
    axes.loglog([0.2, 60], [0.1, 30], "--", color="grey", label="half as long")
    axes.set(xlabel="the faster planner finds the set (s)", ylabel="topq checks it (s)")
    axes.legend()
    figure.savefig(path, dpi=110)
