"""The HTML report, driven in headless Chromium.

With KUNIV_SCREENSHOTS set to a folder, the pages are also saved there as pictures.
"""

import os
import random
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

import kuniv

EXAMPLES = Path(__file__).parents[2] / "examples"
ORDERS = EXAMPLES / "orders.xes"
FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    program, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (program and driver):
        pytest.skip("needs chromium and chromedriver on the PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = program
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    profile = f"--user-data-dir={tmp_path_factory.mktemp('profile')}"
    for flag in [*FLAGS, profile, *(["--no-sandbox"] if is_root else [])]:
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as browser:
        yield browser


class Page:
    def __init__(self, browser, path):
        self.browser, self.path = browser, path

    def open(self, *arguments, width=1280, scheme="light"):
        if arguments:
            command = [sys.executable, "-m", "kuniv", "coverage", *arguments, "--report", self.path]
            subprocess.run(command, check=True, capture_output=True, cwd=self.path.parent)
        self.browser.set_window_size(width, 900)
        media = {"features": [{"name": "prefers-color-scheme", "value": scheme}]}
        self.browser.execute_cdp_cmd("Emulation.setEmulatedMedia", media)
        self.browser.get(self.path.as_uri())

    def all(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def one(self, selector):
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def rows(self, section):
        return [" ".join(row.text.split()) for row in self.all(f"#{section} tbody tr")]

    def cell(self, first, second):
        names = [th.get_attribute("title") for th in self.all("#map tbody th")]
        return self.all("#map td")[names.index(first) * len(names) + names.index(second)]

    def click(self, element):
        # The driver would scroll it only as far as the edge, where the details cover it.
        self.browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", element)
        element.click()

    def press(self, *keys):
        webdriver.ActionChains(self.browser).send_keys(*keys).perform()

    def script(self, code):
        return self.browser.execute_script(f"return {code}")

    @property
    def details(self):
        return self.one("#details").text.splitlines()


@pytest.fixture
def page(browser, tmp_path):
    yield Page(browser, tmp_path / "report.html")
    # A script's error or a request for anything outside the page would be logged.
    assert browser.get_log("browser") == []


def write_log(path, activities, traces):
    """A process that mostly runs one way."""
    rng = random.Random(activities)
    with path.open("w") as file:
        for _ in range(traces):
            steps = rng.sample(range(activities), rng.randint(2, min(12, activities)))
            steps.sort(key=lambda step: step + rng.gauss(0, activities / 12))
            print(*(f"Handle step {n} of the request" for n in steps), sep=",", file=file)


def test_the_page_says_what_the_command_does(page):
    page.open(ORDERS, "--distinct")
    assert page.rows("shares") == ["1 8 8 0 100%", "2 56 32 24 57.1%", "3 336 69 267 20.5%"]
    assert len(page.all("#growth polyline")) == 3 and not page.one("#broken").is_displayed()
    while more := page.all("#minimal .rest button"):
        page.click(more[0])
    found = kuniv.coverage(kuniv.read(ORDERS), 3, distinct=True)
    minimal = [each for k in (2, 3) for each in found.at(k).missing(minimal=True)]
    assert page.rows("minimal") == [" → ".join(each) for each in minimal]


def test_a_click_shows_the_count_and_some_cases(page):
    page.open(ORDERS, "--distinct")
    for pair, expected in [
        (("ship", "pay"), "1 of 12 traces holds it: 106"),
        (("pay", "check"), "2 of 12 traces hold it: 108 112"),
        (("ship", "pack"), "No trace holds it."),
        (("pay", "pay"), "Not possible."),
    ]:
        page.click(page.cell(*pair))
        assert page.details == [" → ".join(pair), expected]
    page.click(page.cell("order", "check"))
    assert page.details[1].startswith("12 of 12 traces hold it, such as 101 ")
    page.click(page.all("#rarest tbody tr")[0])
    assert page.details == ["pack → cancel", "1 of 12 traces holds it: 111"]


def test_the_box_filters_by_event(page):
    page.open(ORDERS, "--distinct")
    page.one("#filter").send_keys("REF")
    rows = page.rows("minimal") + page.rows("rarest")
    assert len(rows) > 12 and all("refund" in row for row in rows)
    assert len(page.all("#map td:not(.dim)")) == 8 + 7
    Select(page.one("#length")).select_by_visible_text("1")
    assert page.rows("rarest") == ["refund 3"] and page.rows("minimal") == []
    page.one("#filter").send_keys("x")
    assert page.one("#rarest .rest").text == "None passes the filter."


def test_the_keyboard_reaches_everything(page):
    page.open(ORDERS, "--distinct")
    page.press(Keys.TAB, Keys.TAB, Keys.TAB, Keys.ENTER)
    assert page.details == ["cancel → check", "No trace holds it."]
    page.press(Keys.DOWN)
    assert page.details[0] == "cancel → invoice"
    page.press(Keys.TAB, Keys.ENTER)
    assert len(page.rows("minimal")) == 24
    page.press(*[Keys.TAB] * 4, Keys.RIGHT)
    assert page.details[0] == "order → check"
    page.press(Keys.DOWN, Keys.HOME)
    assert page.details == ["check → order", "No trace holds it."]
    assert page.script("document.activeElement.ariaLabel") == "never occurs"


def test_tests_against_a_log(page):
    page.open(EXAMPLES / "tests.csv", "--wide", "--against", ORDERS, "-k", "2")
    assert page.rows("shares")[1] == "2 32 18 14 56.2% 8 of 12"
    assert page.rows("minimal")[0] == "refund 3"
    page.click(page.cell("pack", "invoice"))
    assert page.details[1:] == [
        "3 of 12 traces of the log hold it: 103 106 110",
        "No test holds it.",
    ]


def test_broken_rules_name_their_cases(page):
    page.open(ORDERS, "--rule", "Precedence[pay, ship]", "--rule", "Init[order]")
    assert page.rows("broken") == ["Precedence[pay, ship] 1"]
    page.click(page.one("#broken tbody tr"))
    assert page.details[1] == "1 of 12 traces breaks it: 106"
    page.click(page.cell("check", "check"))
    assert page.details[1] == "No trace holds it."


def test_text_stays_text(page):
    import pandas

    names = ["</script><b>", "<!--<script>", "<img src=x>", '"&amp;{data}', "__proto__"]
    traces = pandas.Series([names, names[:2]], index=["</script><i>", "b"])
    kuniv.coverage(traces, 2, counts=True).report(page.path, title="</title><u>")
    page.open()
    assert page.browser.title == page.one("h1").text == "Coverage of </title><u>"
    assert [th.get_attribute("textContent") for th in page.all("#map tbody th")] == names
    page.click(page.cell(*names[:2]))
    assert page.details == [" → ".join(names[:2]), "2 of 2 traces hold it: </script><i> b"]
    assert page.all("b, i, u, img") == [] and len(page.all("script")) == 2


@pytest.mark.parametrize("words", [[], [[]], [range(600), [1]]], ids=["none", "empty", "wide"])
def test_a_page_without_a_map(page, words):
    kuniv.coverage(words, 2, counts=True).report(page.path)
    page.open()
    assert "for a map" in page.one("#map").text and len(page.rows("shares")) == 2


@pytest.mark.parametrize(("scheme", "width"), [("light", 1280), ("dark", 1280), ("light", 500)])
@pytest.mark.parametrize("activities", [8, 100])
def test_it_stays_readable(page, activities, scheme, width):
    write_log(page.path.with_name("log.csv"), activities, 3000)
    page.open("log.csv", "--wide", width=width, scheme=scheme)
    assert len(page.all("#map tbody th")) == activities
    assert page.script("document.documentElement.scrollWidth <= innerWidth")
    assert page.one("#map td").size["width"] >= 11
    paper, ink = (
        sum(map(float, page.one("body").value_of_css_property(name)[5:-1].split(",")[:3])) / 3
        for name in ("background-color", "color")
    )
    assert (paper - ink if scheme == "light" else ink - paper) > 200
    assert page.path.stat().st_size < 2_000_000
    if folder := os.environ.get("KUNIV_SCREENSHOTS"):
        page.browser.set_window_size(width, page.script("document.body.scrollHeight") + 200)
        page.click(page.all("#map td")[1])
        page.browser.save_screenshot(Path(folder, f"{activities}-{scheme}-{width}.png"))
