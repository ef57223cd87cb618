"""The page of a stored space, in a real browser."""

from math import inf

import generators
import pytest
import topq
from browsing import find, fits_the_window, open_page, press, tab_to, texts, window
from selenium.webdriver import Keys
from selenium.webdriver.support.wait import WebDriverWait
from support import TASK, independent, run, tiny

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def show(browser, space, folder):
    space.save(folder / "space")
    topq.explain(folder / "space")
    open_page(browser, folder / "space/explain.html")
    if find(browser, "#paths"):
        WebDriverWait(browser, 30, 0.02).until(lambda _: find(browser, "#paths .node"))
    assert browser.get_log("browser") == []


def rows(browser, chart):
    cells = texts(browser, f'[data-chart="{chart}"] td')
    bars = find(browser, f'[data-chart="{chart}"] td div')
    return list(zip(cells[::3], cells[1::3], (bar.size["width"] for bar in bars)))


def edges(browser):
    """Each edge's action, its number of plans and its thickness."""
    return browser.execute_script(
        "return [...document.querySelectorAll('.edge')].map((edge) => [edge.querySelector('text')"
        ".textContent, parseInt(edge.querySelector('.aside').textContent), "
        "parseFloat(getComputedStyle(edge.querySelector('.line')).strokeWidth)])"
    )


def test_bars_and_edges_show_the_shares(browser, tmp_path):
    show(browser, topq.space(topq.load(*TASK), q=5), tmp_path)
    assert texts(browser, "#claim") == ["10 plans: plain, q = 5"]
    costs, actions = rows(browser, "cost"), rows(browser, "action")
    assert [row[:2] for row in costs] == [("3", "2"), ("4", "2"), ("5", "6")]
    assert costs[2][2] == pytest.approx(3 * costs[0][2], abs=4)
    assert actions[0][:2] == ("(pack bread)", "10") and actions[-1][:2] == ("(walk lake park)", "2")
    drawn = edges(browser)
    assert sum(plans for action, plans, _ in drawn if action == "pack bread") == 10
    assert all(width == pytest.approx(0.6 + 0.64 * plans) for _, plans, width in drawn)
    assert len(find(browser, ".node.allowed")) == 1


@pytest.mark.parametrize("width", [375, pytest.param(1280, marks=pytest.mark.slow)])
def test_the_page_fits_and_works_by_keyboard(browser, tmp_path, width):
    with window(browser, width):
        show(browser, topq.space(topq.load(*TASK), q=5).where(visit="at lake"), tmp_path)
        (picture,) = find(browser, "#paths svg")
        before = picture.rect
        tab_to(browser, "#zoom-in")
        press(browser, Keys.ENTER)
        assert picture.rect["width"] > before["width"] and fits_the_window(browser)
        zoomed = picture.rect
        press(browser, Keys.TAB, Keys.TAB, Keys.TAB, Keys.ARROW_LEFT)
        assert picture.rect["x"] > zoomed["x"]
        saved = browser.execute_script("return standalone(viewport.svg)")
        assert 'stroke-width="5.4"' in saved and "pack bread" in saved


def test_names_with_markup_stay_text(browser, tmp_path):
    name = "</script><img src=x onerror=alert`1`>"
    text = generators.sas_text([2], [0], {0: 1}, [(name, {0: 0}, 1, [({}, 0, 1)])])
    show(browser, topq.space(topq.loads(text), q=1).where(use="</script>.*"), tmp_path)
    assert not find(browser, "img") and rows(browser, "action")[0][0] == f"({name})"
    assert edges(browser)[0][0] == name


@pytest.mark.slow
@pytest.mark.parametrize("options", [{"k": 3}, {"relation": "unordered", "q": 5}])
def test_listed_plans_have_their_graph_too(browser, tmp_path, options):
    show(browser, topq.space(topq.load(*TASK), **options), tmp_path)
    assert sum(plans for action, plans, _ in edges(browser) if action == "pack bread") == 3
    assert rows(browser, "action")[0][:2] == ("(pack bread)", "3")


@pytest.mark.slow
def test_a_page_without_a_graph_says_why(browser, tmp_path):
    show(browser, topq.space(independent(tmp_path, 8)[0], q=8), tmp_path)
    assert (
        "makes it smaller" in texts(browser, "#no-graph")[0] and len(rows(browser, "action")) == 8
    )
    show(
        browser,
        topq.space(topq.loads(*tiny("(p)", "(:action wait :effect (and))")), q=inf),
        tmp_path,
    )
    assert "Infinitely many" in texts(browser, "#no-graph")[0]
    assert rows(browser, "action")[0][:2] == ("(wait)", "∞")
    show(browser, topq.space(topq.load(*TASK), q=2), tmp_path)
    assert texts(browser, "#claim") == ["0 plans: plain, q = 2"] and not find(browser, "table")


@pytest.mark.slow
def test_the_command_writes_the_page_but_not_over_the_users(tmp_path):
    topq.count(topq.load(*TASK), q=4, output=tmp_path)
    (tmp_path / "explain.html").write_text("mine")
    assert run("explain", tmp_path).returncode == 2
    (tmp_path / "explain.html").unlink()
    assert run("explain", tmp_path).stdout == f"wrote {tmp_path / 'explain.html'}\n"
