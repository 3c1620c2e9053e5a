"""One browser for all tests of the pages. It is Chromium, or the Firefox that $FRAMECMP_FIREFOX names."""

import os
import shutil

import pytest

from tests.report.html.reading import DESKTOP

QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


@pytest.fixture(scope="session")
def browser():
    firefox, names = os.environ.get("FRAMECMP_FIREFOX"), ("chromium", "chromium-browser", "google-chrome")
    program = firefox or os.environ.get("FRAMECMP_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)
    if program is None:
        pytest.skip("no Chromium on PATH or in $FRAMECMP_CHROMIUM, so the page was not tried in a browser")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        if firefox:
            yield playwright.firefox.launch(executable_path=program, channel="moz-firefox")
        else:
            yield playwright.chromium.launch(executable_path=program, args=QUIET)


@pytest.fixture(scope="session")
def context(browser):
    context = browser.new_context(viewport=DESKTOP)
    context.set_default_timeout(15_000)
    return context


@pytest.fixture
def visit(context):
    """Opens an address in a new tab. No page may raise an error or ask for anything but itself."""
    pages, files, requests, errors = [], set(), set(), []

    def new_tab(address, screen=DESKTOP):
        pages.append(page := context.new_page())
        page.set_viewport_size(screen)
        page.on("request", lambda request: requests.add(request.url.partition("#")[0]))
        page.on("pageerror", lambda error: errors.append(error))
        files.add(address.partition("#")[0])
        page.goto(address)
        return page

    yield new_tab
    for page in pages:
        page.close()
    assert (requests - files - {"data:,"}, errors) == (set(), [])


@pytest.fixture
def open_page(visit, tmp_path):
    def open_report(write_report, *files, screen=DESKTOP, **options):
        write_report(*files, **options, html=tmp_path / "report.html")
        return visit((tmp_path / "report.html").as_uri(), screen)

    return open_report
