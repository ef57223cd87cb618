"""The teaching page, in a real browser."""

import pytest
import topq
from selenium.webdriver.common.by import By
from support import PICNIC, TASK, independent, run, write_plans, write_task


def visit(browser, folder, *arguments):
    if arguments:
        assert run("compile", *arguments, "-o", folder).returncode == 0
    assert run("explain", folder).returncode == 0
    browser.get((folder / "explain.html").as_uri())
    assert browser.get_log("browser") == []
    assert browser.execute_script("return performance.getEntriesByType('resource').length") == 0


def take(browser, *actions):
    for action in actions:
        next(
            b for b in browser.find_elements(By.CSS_SELECTOR, "#choices button") if b.text == action
        ).click()
    assert browser.get_log("browser") == []
    return browser.find_element(By.ID, "status").text


def texts(browser, selector):
    return [
        found.get_attribute("textContent")
        for found in browser.find_elements(By.CSS_SELECTOR, selector)
    ]


@pytest.mark.parametrize("encoding", ["visits", "probed-visits", "paper"])
def test_reader_sees_a_plan_follow_diverge_loop_and_be_rejected(encoding, browser, tmp_path):
    visit(browser, tmp_path, "--loopless", "--encoding", encoding, PICNIC / "plan.txt", *TASK)
    assert take(browser, "pack bread").startswith("Following")
    assert texts(browser, "#monitor .here text") == ["n1"]
    assert take(browser, "walk home lake").startswith("Diverged")
    status = take(browser, "walk lake home")
    assert (status.startswith("Rejected"), "loop" in status) == (True, True)
    browser.find_element(By.ID, "restart").click()
    for _ in range(3):
        browser.find_element(By.ID, "next").click()
    assert "forbidden" in take(browser)
    browser.find_element(By.ID, "back").click()
    assert "allows it" in take(browser, "walk home lake", "walk lake park")
    assert texts(browser, "#before .here text") == texts(browser, "#after .here text")


@pytest.mark.parametrize(
    "options",
    [
        ["--unordered"],
        ["--unordered", "--encoding", "counters"],
        ["--subset"],
        ["--subset", "-q", 4],
        ["--subset", "-q", 4, "--encoding", "bans"],
    ],
)
def test_reordering_is_forbidden_under_each_kind_of_monitor(options, browser, tmp_path):
    visit(browser, tmp_path, *options, PICNIC / "plan.txt", *TASK)
    assert browser.find_elements(By.CSS_SELECTOR, "#the-monitor svg .edge")
    status = take(browser, "pack cheese", "pack bread", "walk home park")
    assert "forbidden" in status or "Rejected" in status


def test_papers_encoding_is_drawn_in_three_layers_and_its_colours(browser, tmp_path):
    visit(browser, tmp_path, "--loopless", "--encoding", "paper", PICNIC / "plan.txt", *TASK)
    assert [title.split()[0] for title in texts(browser, "#after .band text")] == [
        "error:",
        "diverged",
        "following",
    ]
    strokes = {
        kind: browser.find_element(
            By.CSS_SELECTOR, f"#after .edge.{kind} path"
        ).value_of_css_property("stroke")
        for kind in ("black-follow", "red-revisit", "orange-avoid")
    }
    assert list(strokes.values()) == ["rgb(0, 0, 0)", "rgb(255, 0, 0)", "rgb(255, 128, 0)"]


def test_names_with_markup_stay_text(browser, tmp_path):
    name = "</script><img/src=x/onerror=document.title='owned'>&amp\"{{7*7}}"
    texts_ = [
        path.read_text().replace("bread", name).replace("two-foods", "<h6>x") for path in TASK
    ]
    plans = write_plans(tmp_path / "p.json", [[f"pack {name}", "pack cheese", "walk home park"]])
    visit(browser, tmp_path / "out", "--ordered", "<h6>", plans, *write_task(tmp_path, *texts_))
    browser.find_element(By.ID, "next").click()
    assert texts(browser, "#trail li")[0].startswith(f"pack {name}")
    assert f"pack {name}" in texts(browser, "#plans code")
    assert browser.find_elements(By.CSS_SELECTOR, "img, h6") == []
    assert browser.title.endswith("<h6>x")


def test_large_compilation_gets_a_summary(browser, tmp_path):
    problem, plan = independent(tmp_path, 200)
    topq.write(topq.forbid(problem, [plan]), tmp_path / "out")
    visit(browser, tmp_path / "out")
    assert "201 nodes" in texts(browser, ".summary")[0]
    assert (tmp_path / "out/explain.html").stat().st_size < 2 << 20


def test_users_page_is_not_overwritten(tmp_path):
    assert run("compile", *TASK, "-o", tmp_path).returncode == 0
    (tmp_path / "explain.html").write_text("mine")
    assert (run("explain", tmp_path).returncode, (tmp_path / "explain.html").read_text()) == (
        2,
        "mine",
    )
