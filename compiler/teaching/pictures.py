"""Lay out small graphs from left to right, with grandalf, as shapes for an SVG template."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from math import hypot
from types import SimpleNamespace
from typing import NamedTuple

Point = tuple[float, float]

_CHARACTER, _LINE, _MARGIN = 6.4, 13, 24
_BAND_TITLE, _BAND_WIDTH, _ROW, _STRETCH = 22, 420, 46, 1.9
_NODE_HEIGHT = 26


class Node(NamedTuple):
    """`key` lets the stepper find the node. Nodes come in the order in which they are reached."""

    key: str
    label: str
    title: str = ""
    style: str = ""
    band: int = 0

    @property
    def width(self) -> float:
        return max(_NODE_HEIGHT, len(self.label) * _CHARACTER + 16)


class Edge(NamedTuple):
    source: int
    target: int
    lines: Sequence[str] = ()
    title: str = ""
    style: str = ""


@dataclass
class Picture:
    """`edges` have their path and the middle of their label; `bands` their top and height."""

    width: float = 0
    height: float = 0
    nodes: list[tuple[Node, Point]] = field(default_factory=list)
    edges: list[tuple[Edge, str, Point]] = field(default_factory=list)
    bands: list[tuple[str, float, float]] = field(default_factory=list)


def draw(nodes: Sequence[Node], edges: Sequence[Edge], bands: Sequence[str] = ()) -> Picture:
    """With `bands`, each node goes into its own, and the first band is at the bottom."""
    at, routes = _arrange(nodes, edges)
    corners = [*at.values(), *(point for route, _ in routes.values() for point in route)]
    pad = _MARGIN + _LINE * max((len(edge.lines) for edge in edges), default=0) / 2
    reach = max(node.width for node in nodes) / 2 + _MARGIN
    dx, dy = reach - min(x for x, _ in corners), pad - min(y for _, y in corners)
    at = {node: (x + dx, y + dy) for node, (x, y) in at.items()}
    for index, (route, (x, y)) in routes.items():
        routes[index] = [(px + dx, py + dy) for px, py in route], (x + dx, y + dy)
    picture = Picture(
        max(x for x, _ in corners) + dx + reach, max(y for _, y in corners) + dy + pad
    )
    if bands:
        at, routes = _stack(picture, nodes, at, bands), {}

    picture.nodes = [(node, at[index]) for index, node in enumerate(nodes)]
    for index, edge in enumerate(edges):
        (x, y), end = at[edge.source], at[edge.target]
        if edge.source == edge.target:
            top = y - _NODE_HEIGHT / 2
            path = f"M{x - 6:.1f},{top:.1f} c-12,-24 24,-24 12,0"
            picture.edges.append((edge, path, (x, top - 24)))
            continue
        bend = 18 / (hypot(end[0] - x, end[1] - y) or 1)
        middle = (x + end[0]) / 2 + (end[1] - y) * bend, (y + end[1]) / 2 - (end[0] - x) * bend
        route, label = routes.get(index, ([middle], middle))
        ends = _rim(nodes[edge.source], (x, y), route[0]), _rim(nodes[edge.target], end, route[-1])
        picture.edges.append((edge, _smooth([ends[0], *route, ends[1]]), label))
    return picture


def _stack(
    picture: Picture, nodes: Sequence[Node], at: dict[int, Point], bands: Sequence[str]
) -> dict[int, Point]:
    """Keep each node's column and its order there, and move it into its band."""
    moved: dict[int, Point] = {}
    top = 0.0
    for band in reversed(range(len(bands))):
        columns: dict[float, list[int]] = {}
        for index in sorted(at, key=lambda index: at[index][1]):
            if nodes[index].band == band:
                columns.setdefault(round(at[index][0]), []).append(index)
        rows = max(map(len, columns.values()), default=1)
        for x, members in columns.items():
            first = top + _BAND_TITLE + _ROW * (rows - len(members) + 1) / 2
            moved |= {
                index: (x * _STRETCH, first + _ROW * row) for row, index in enumerate(members)
            }
        picture.bands.append((bands[band], top, height := _BAND_TITLE + _ROW * rows + 4))
        top += height + 8
    picture.width, picture.height = max(picture.width * _STRETCH, _BAND_WIDTH), top
    return moved


def _arrange(
    nodes: Sequence[Node], every_edge: Sequence[Edge]
) -> tuple[dict[int, Point], dict[int, tuple[list[Point], Point]]]:
    """Each edge runs through a vertex of its own, which keeps room for its label.

    grandalf lays out connected acyclic graphs from top to bottom. So a hidden root joins the
    parts, edges point to the later node, and the axes are swapped.
    """
    from grandalf import graphs, layouts

    def vertex(width: float, height: float) -> "graphs.Vertex":
        made = graphs.Vertex()
        made.view = SimpleNamespace(w=height, h=width, xy=(0, 0))
        return made

    def link(start: "graphs.Vertex", end: "graphs.Vertex") -> "graphs.Edge":
        made = graphs.Edge(start, end)
        made.view = SimpleNamespace(points=[])
        made.view.setpath = made.view.points.extend
        return made

    members = range(len(nodes))
    edges = {index: edge for index, edge in enumerate(every_edge) if edge.source != edge.target}
    root, vertices = vertex(0, 0), {n: vertex(nodes[n].width, _NODE_HEIGHT) for n in members}
    halves = {}
    for index, edge in edges.items():
        label = vertex(max(map(len, edge.lines), default=0) * _CHARACTER, len(edge.lines) * _LINE)
        first, last = sorted((edge.source, edge.target))
        halves[index] = link(vertices[first], label), link(label, vertices[last])
    entered = {max(edge.source, edge.target) for edge in edges.values()}
    links = [link(root, vertices[n]) for n in members if n not in entered]
    links += [half for pair in halves.values() for half in pair]
    every = [root, *vertices.values(), *(pair[0].v[1] for pair in halves.values())]
    layout = layouts.SugiyamaLayout(graphs.Graph(every, links).C[0])
    layout.xspace, layout.yspace, layout.dw, layout.dh = 12, 20, 2, 2
    layout.init_all(roots=[root], inverted_edges=[])
    layout.draw(3)

    routes = {}
    for index, (before, after) in halves.items():
        label = before.v[1].view
        y, x = label.xy
        across = [(x - label.h / 2, y), (x + label.h / 2, y)] if label.h else [(x, y)]
        bends = [[(x, y) for y, x in half.view.points[1:-1]] for half in (before, after)]
        route = [*bends[0], *across, *bends[1]]
        routes[index] = route[:: 1 if edges[index].source < edges[index].target else -1], (x, y)
    return {n: (made.view.xy[1], made.view.xy[0]) for n, made in vertices.items()}, routes


def _rim(node: Node, centre: Point, towards: Point) -> Point:
    dx, dy = towards[0] - centre[0], towards[1] - centre[1]
    stretch = hypot(dx / (node.width / 2 + 2), dy / (_NODE_HEIGHT / 2 + 2)) or 1
    return centre[0] + dx / stretch, centre[1] + dy / stretch


def _smooth(points: list[Point]) -> str:
    """A curve from the first point to the last that is pulled towards the others."""
    stops = [((x + nx) / 2, (y + ny) / 2) for (x, y), (nx, ny) in pairwise(points[1:-1])]
    curves = zip(points[1:-1], [*stops, points[-1]])
    parts = [f"Q{x:.1f},{y:.1f} {sx:.1f},{sy:.1f}" for (x, y), (sx, sy) in curves]
    return " ".join([f"M{points[0][0]:.1f},{points[0][1]:.1f}", *parts])
