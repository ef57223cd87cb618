"""A real browser for the pages."""

import os
import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest
from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

QUIET = ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking"]
QUIET += ["disable-component-update", "disable-sync", "window-size=1300,900"]


@contextmanager
def chromium():
    program, driver = (
        shutil.which("chromium") or shutil.which("google-chrome"),
        shutil.which("chromedriver"),
    )
    if not (program and driver):
        assert not os.environ.get("CI"), "CI must test the page in a browser"
        pytest.skip("needs chromium and chromedriver on PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = program
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    for flag in QUIET + ["no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(f"--{flag}")
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as started:
        yield started


def open_page(browser, path):
    """It must load without an error, and fetch nothing."""
    browser.get(path.as_uri())
    assert browser.get_log("browser") == []
    assert browser.execute_script("return performance.getEntriesByType('resource').length") == 0


def open_lesson(browser, path):
    """The teaching page draws once Graphviz has loaded."""
    open_page(browser, Path(path))
    WebDriverWait(browser, 30, 0.02).until(lambda _: texts(browser, "#status")[0])


def find(browser, selector):
    return browser.find_elements(By.CSS_SELECTOR, selector)


def texts(browser, selector):
    return [found.get_attribute("textContent").strip() for found in find(browser, selector)]


@contextmanager
def window(browser, width, height=900):
    screen = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
    try:
        yield width
    finally:
        browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})


def press(browser, *keys):
    ActionChains(browser, duration=0).send_keys(*keys).perform()


def has_focus(browser, selector):
    return browser.execute_script("return document.activeElement.matches(arguments[0])", selector)


def tab_to(browser, selector, backwards=False):
    """Press Tab until the focus is on such an element, which the reader must then see."""
    for _ in range(80):
        keys = ActionChains(browser, duration=0)
        if backwards:
            keys.key_down(Keys.SHIFT).send_keys(Keys.TAB).key_up(Keys.SHIFT).perform()
        else:
            keys.send_keys(Keys.TAB).perform()
        if has_focus(browser, selector):
            assert is_in_view(browser, ":focus"), selector
            return
    raise AssertionError(f"Tab never reaches {selector}")


def is_in_view(browser, selector):
    """Whether the element's middle is in the window, and nothing lies over it."""
    return browser.execute_script(
        "const shape = document.querySelector(arguments[0]), box = shape.getBoundingClientRect();"
        "const top = document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2);"
        "return shape.contains(top)",
        selector,
    )


def fits_the_window(browser):
    return browser.execute_script(
        "return document.documentElement.scrollWidth <= document.documentElement.clientWidth"
    )
