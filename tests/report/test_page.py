import os
import shutil

import pytest

import framecmp
from tests.helpers import LEXICON, SAMPLES, frame, jsonl, record

QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


@pytest.fixture(scope="module")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    program = os.environ.get("FRAMECMP_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)
    if program is None:
        pytest.skip("no Chromium on PATH or in $FRAMECMP_CHROMIUM, so the page was not tried in a browser")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET)


@pytest.fixture
def show(browser, tmp_path):
    page, path = browser.new_page(), tmp_path / "report.html"
    requests, errors = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))

    def open_report(gold=SAMPLES / "gold.xml", system=SAMPLES / "system.xml"):
        framecmp.score(gold, system, framenet=LEXICON, html=path)
        page.goto(path.as_uri())
        return page

    yield open_report
    page.close()
    assert (requests, errors) == ([path.as_uri()], [])


def sentences(page):
    return [int(text.split()[1]) for text in page.locator("article h3").all_inner_texts()]


def test_filters(show):
    page = show()
    assert sentences(page) == [1, 2, 3]
    page.select_option("#filter-cause", "wrong_frame_related")
    assert sentences(page) == [2]
    page.select_option("#filter-cause", "")
    page.fill("#filter-frame", "Vehicle")
    assert sentences(page) == [3]
    page.fill("#filter-text", "LIBRARY")
    assert sentences(page) == []
    page.click("#by-fe tr:has-text('Giving.Theme')")
    assert sentences(page) == [1]
    page.click("#causes button[data-cause=target_missed]")
    assert sentences(page) == [3]


def test_sorting(show):
    page = show()
    first = page.locator("#by-frame tbody th").first
    assert first.inner_text() == "Giving"
    page.click("#by-frame thead button:text-is('Frame')")
    assert page.locator("#by-frame tbody th").all_inner_texts()[:3] == ["(supports)", "Age", "Amount"]
    page.click("#by-frame thead button:text-is('Frame')")
    assert first.inner_text() == "Vehicle"
    page.click("#by-frame thead button:text-is('System')")
    assert first.inner_text() == "Giving"


def test_the_path_to_the_head_words_lights_up(show):
    page = show()
    page.click("button.gold:text-is('✗ Theme')")
    gold, system = page.locator("article svg").all()
    assert gold.locator(".word.lit text").all_text_contents() == ["maps"]
    assert sorted(gold.locator(".node.lit title").all_text_contents()) == ["p1", "p3", "p4", "p5"]
    assert system.locator(".word.lit text").all_text_contents() == ["pile"]


def test_text_stays_text(show, write):
    word = "</script><script>window.hit=1</script><img/src=x>"
    path = write(jsonl(record(f"{word} left", frame("<b>A</b>", "left", **{"<i>B": word}))), "<u>gold")
    page = show(path, path)
    assert page.inner_text("article p") == f"{word} left"
    assert page.inner_text("#by-fe tbody th") == "<b>A</b>.<i>B"
    assert page.inner_text("h1").endswith("<u>gold")
    assert page.evaluate("window.hit") is None
