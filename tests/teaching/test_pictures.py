"""The pictures can be read: by their geometry in a real browser, and by their colours."""

import io
import os
import shutil
import subprocess
from itertools import combinations
from math import dist
from pathlib import Path

import numpy as np
import pytest
import topq
from browsing import open_lesson, window
from matplotlib.image import imread
from support import PICNIC, RELATIONS, TASK, encodings_of, ipc, slow

FLAWS = """
const flaws = [];
for (const svg of document.querySelectorAll("svg.drawing")) {
  const boxes = (selector) => [...svg.querySelectorAll(selector)].map((x) => [x, x.getBBox()]);
  const [nodes, labels] = [boxes(".node rect"), boxes(".edge .words")];
  const solid = [...nodes, ...labels];
  const name = (shape) => shape.parentNode.textContent;
  const overlap = (a, b) => a.x < b.x + b.width - 1 && b.x < a.x + a.width - 1
    && a.y < b.y + b.height - 1 && b.y < a.y + a.height - 1;
  solid.forEach(([shape, box], at) => solid.slice(at + 1).forEach(([other, its]) => {
    if (overlap(box, its)) flaws.push(`${name(shape)} overlaps ${name(other)}`);
  }));
  for (const [rect, box] of nodes) {
    if (rect.nextSibling.getBBox().width > box.width) flaws.push(`${name(rect)} overflows`);
  }
  for (const line of svg.querySelectorAll(".line")) {
    for (let far = 0; far < line.getTotalLength(); far += 3) {
      const {x, y} = line.getPointAtLength(far);
      const hit = solid.find(([, box]) => overlap({x, y, width: 0, height: 0}, box));
      if (hit) flaws.push(`${name(line)} runs through ${name(hit[0])}`);
    }
  }
}
return [...new Set(flaws)];
"""
UNFOLD = "document.querySelectorAll('#paths .node')[arguments[0]].onclick()"
CLAIMS = [
    *((relation, "auto") for relation in ("plain", "unordered", "subset", "loopless")),
    ("loopless", "paper"),
]


@pytest.mark.parametrize(("relation", "encoding"), CLAIMS)
@pytest.mark.parametrize("name", ["picnic", slow("gripper/prob01"), slow("blocks/probBLOCKS-4-0")])
@pytest.mark.slow
def test_nothing_overlaps_and_all_fits_a_laptop(
    name, relation, encoding, browser, request, tmp_path
):
    task = TASK if name == "picnic" else ipc(request.getfixturevalue("shared"), name)
    problem = topq.load(*task)
    plans = topq.solve(problem, k=1, planner="blind").plans
    compilation = topq.forbid(problem, plans, relation, encoding=encoding)
    open_lesson(browser, topq.explain(compilation, tmp_path / "page.html"))
    assert browser.execute_script(FLAWS) == []
    assert browser.execute_script(
        "return viewport.scale >= 0.8 && viewport.x >= 0 && document.body.scrollWidth <= innerWidth"
    )
    for node in (1, 2):
        browser.execute_script(UNFOLD, node)
    assert browser.execute_script(FLAWS) == []
    browser.execute_script("document.querySelector('#original').click()")
    assert browser.execute_script(FLAWS) == []


def assert_librsvg_draws_as_the_browser(browser, svg, shown):
    """librsvg draws the file `svg`, and the browser the SVG text `shown`."""
    if not shutil.which("rsvg-convert"):
        assert not os.environ.get("CI"), "CI must draw the saved picture outside a browser"
        pytest.skip("needs rsvg-convert on PATH")
    drawn = subprocess.run(["rsvg-convert", svg], capture_output=True, check=True).stdout
    outside = imread(io.BytesIO(drawn))[:-1, :-1, :3]
    height, width, _ = outside.shape
    with window(browser, width + 50, height + 50):
        browser.execute_script(
            "document.body.style = 'margin: 0; padding: 0';"
            "document.body.innerHTML = arguments[0];"
            "document.body.firstChild.style = 'display: block'; scrollTo(0, 0)",
            shown,
        )
        inside = imread(io.BytesIO(browser.get_screenshot_as_png()))[:height, :width, :3]
    # Two programs draw letters a little differently, so compare the ink in squares.
    side = 24

    def squares(image):
        whole = 1 - image[: height // side * side, : width // side * side]
        return whole.reshape(height // side, side, width // side, side, 3).mean(axis=(1, 3))

    inked = squares(inside).max(axis=2) > 0.04
    lost = squares(outside).max(axis=2) < 0.01
    assert inked.sum() > 50 and not (inked & lost).any()
    assert np.abs(squares(inside) - squares(outside)).max() < 0.15


@pytest.mark.parametrize("task", ["compiled", slow("original")])
def test_saved_picture_looks_the_same_outside_a_browser(task, browser, tmp_path):
    compilation = topq.forbid(topq.load(*TASK), PICNIC / "plan.txt", "loopless")
    open_lesson(browser, topq.explain(compilation, tmp_path / "page.html"))
    saved, shown = browser.execute_script(
        "byId(arguments[0]).click(); const saved = standalone(viewport.svg);"
        "viewport.svg.querySelector('.here').classList.remove('here');"
        "return [saved, viewport.svg.outerHTML]",
        task,
    )
    (tmp_path / "paths.svg").write_text(saved)
    assert_librsvg_draws_as_the_browser(browser, tmp_path / "paths.svg", shown)


def test_picture_of_the_readme_looks_the_same_outside_a_browser(browser):
    svg = Path(__file__).parents[2] / "docs/paths.svg"
    browser.get("about:blank")
    assert_librsvg_draws_as_the_browser(browser, svg, svg.read_text())


# Machado, Oliveira and Fernandes (2009): protanopia, deuteranopia and tritanopia, in linear RGB.
VISIONS = [
    np.eye(3),
    [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
]
TO_XYZ = np.array([[0.434, 0.376, 0.190], [0.213, 0.715, 0.072], [0.018, 0.109, 0.873]])


def seen_as(vision, stroke):
    """The colour in CIELAB, where a distance of about 2 can just be noticed."""
    rgb = np.array(stroke[4:-1].split(","), float) / 255
    linear = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    xyz = TO_XYZ @ np.clip(vision @ linear, 0, 1)
    x, y, z = np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116)
    return 116 * y - 16, 500 * (x - y), 200 * (y - z)


def test_kinds_of_copy_differ_in_colour_for_colour_blind_readers_too(browser, tmp_path):
    open_lesson(
        browser,
        topq.explain(topq.forbid(topq.load(*TASK), PICNIC / "plan.txt"), tmp_path / "p.html"),
    )
    shared = ["leave", "free", "other", "rejected", "escape"]
    (paper,) = {x.name: x for r in RELATIONS for x in encodings_of(r) if x.layered}.values()
    together = [
        [kind for kind in paper.copies if kind != "red-revisit"],
        [*shared, "follow", "visit", "avoid"],
        [*shared, "count", "counted"],
        [*shared, "spend", "unlimited"],
    ]
    probe = (
        "const edge = document.querySelector('#paths .edge'); edge.dataset.kind = arguments[0];"
        "return getComputedStyle(edge.querySelector('.line')).stroke"
    )
    for kinds in together:
        strokes = {kind: browser.execute_script(probe, kind) for kind in kinds}
        for vision in VISIONS:
            for one, other in combinations(kinds, 2):
                apart = dist(seen_as(vision, strokes[one]), seen_as(vision, strokes[other]))
                assert apart > 20, (one, other)
