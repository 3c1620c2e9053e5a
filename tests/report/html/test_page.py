import os
import shutil
from itertools import combinations

import pytest

import framecmp
from tests.helpers import LEXICON, SAMPLES, frame, giving, jsonl, record, semantic
from tests.report.test_sentences import one_reply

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
def open_page(browser, tmp_path):
    page, path = browser.new_page(), tmp_path / "report.html"
    requests, errors = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))

    def open_report(write_report, *files, **options):
        write_report(*files, **options, html=path)
        page.goto(path.as_uri())
        return page

    yield open_report
    page.close()
    assert (requests, errors) == ([path.as_uri()], [])


@pytest.fixture
def show(open_page):
    def open_score(gold=SAMPLES / "gold.xml", system=SAMPLES / "system.xml"):
        return open_page(framecmp.score, gold, system, framenet=LEXICON)

    return open_score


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


# Twelve frames with long names on neighbouring words, which fill each other's FEs.
CROWDED = "".join(
    f'<P ID="p{n}" Frame="Frame_with_a_long_name_{n}" Target="w{n}">'
    + "".join(f'<E FE="Long_role_{step}" Ref="{ref}{(n + step) % 12 + 1}"/>' for step, ref in enumerate("wpww"))
    + "</P>"
    for n in range(1, 13)
)


def test_every_edge_keeps_a_label_and_no_labels_overlap(show, write):
    path = write(semantic(CROWDED))
    page = show(path, path)
    page.locator("button.gold.fe").first.click()
    page.check(".whole input")
    graph = page.locator("article svg").first
    assert graph.locator("path").count() == graph.locator(".role text:visible").count() == 12 * 5
    boxes = graph.locator("text").evaluate_all("all => all.map(text => text.getBoundingClientRect().toJSON())")
    for a, b in combinations(boxes, 2):
        assert a["right"] <= b["left"] or b["right"] <= a["left"] or a["bottom"] <= b["top"] or b["bottom"] <= a["top"]


LONG_TEXT = " ".join(f"word{n}" for n in range(1, 81))
# The Theme is at the far end of the sentence, and a tall stack of other frames stands beside the path to it.
TALL = giving('<E FE="Theme" Ref="far"/>', '<P ID="far"><E Ref="w79"/><E Ref="w80" Head="True"/></P>') + "".join(
    f'<P ID="p{n}" Frame="Other" Target="w{n}"><E FE="Next" Ref="{f"p{n + 1}" if n < 30 else "w31"}"/></P>'
    for n in range(10, 31)
)


@pytest.mark.parametrize("width", [390, 1400])
def test_the_lit_path_of_a_large_graph_stays_on_the_screen(show, write, width):
    path = write(semantic(TALL, text=LONG_TEXT))
    page = show(path, path)
    page.set_viewport_size({"width": width, "height": 800})
    page.click("button.gold:text-is('✓ Theme')")
    gold = page.locator("article svg").first
    assert gold.locator(".word text").all_text_contents() == ["…", "word2", "…", "word80"]
    assert sorted(gold.locator(".node.lit title").all_text_contents()) == ["far", "g"]
    box = gold.bounding_box()
    assert (box["x"] >= 0, box["x"] + box["width"] <= width, box["height"] < 400) == (True, True, True)
    page.check(".whole input")
    assert (gold.locator(".word").count(), gold.locator(".node").count()) == (80, 23)


# Whether each word of a name is on one line.
UNBROKEN = """buttons => buttons.every(button => [...button.childNodes].every(node => {
    const range = document.createRange();
    range.selectNodeContents(node);
    return range.getClientRects().length <= 1;
}))"""


def test_tables_fit_a_phone_and_names_break_between_words(show, write):
    name, role = "Intentionally_affect_the_Biological_classification", "Circumstances_of_Communication"
    path = write(jsonl(*(record(f"Crews left {n}", frame(name, "left", **{role: "Crews"})) for n in range(30))))
    page = show(path, path)
    page.set_viewport_size({"width": 390, "height": 800})
    counts = page.locator("#totals tbody td:nth-child(-n + 4)")
    counts.evaluate_all("cells => cells.forEach(cell => { cell.textContent = '104105.0'; })")  # Of a large corpus.
    assert (
        page.locator("table").evaluate_all("all => all.map(t => t.scrollWidth <= t.parentNode.clientWidth)")
        == [True] * 3
    )
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert page.locator(".groups tbody button").evaluate_all(UNBROKEN)
    page.click("#by-fe tbody tr")
    assert page.input_value("#filter-frame") == f"{name}.{role}"


def test_a_long_page_parses_and_draws_only_the_sentences_in_view(show, write):
    path = write(jsonl(*(record(f"Crews left {n}", frame("Departing", "left")) for n in range(1, 501))))
    page = show(path, path)
    assert sentences(page) == list(range(1, 21))
    # A filter that parsed any other card would now fail.
    page.evaluate("[...byId('cards').children].slice(0, -1).forEach(card => { card.textContent = '?'; })")
    page.fill("#filter-text", "left 500")
    assert (sentences(page), page.inner_text("#count")) == ([500], "1 of 500 sentences")


def test_an_unreadable_reply_is_shown_as_text(open_page, write):
    reply = "</script><img src=x onerror=window.hit=1>\x1b[31m" + " la" * 5000
    gold, answers = one_reply(write, reply)
    page = open_page(framecmp.score, gold, answers, framenet=LEXICON)
    shown = page.inner_text(".reply")
    assert shown.startswith("Unreadable reply: </script><img src=x onerror=window.hit=1>\\x1b[31m la")
    assert len(shown) < 1100
    assert "1 unreadable" in page.inner_text("body > header")
    assert page.evaluate("window.hit") is None


def test_a_diff_has_both_graphs_side_by_side(open_page):
    versions = SAMPLES / "converter/before.xml", SAMPLES / "converter/after.xml"
    page = open_page(framecmp.diff, *versions, gold=SAMPLES / "gold.xml")
    assert sentences(page) == [3, 1]
    old, new = page.locator("article").first.locator("figure").all()
    assert old.bounding_box()["x"] + old.bounding_box()["width"] <= new.bounding_box()["x"]
    assert old.locator(".word.lit text").all_text_contents() == ["at", "dawn"]
    assert sorted(new.locator(".role.lit text").all_text_contents()) == ["SemHead", "Time"]
    page.select_option("#filter-verdict", "better")
    assert sentences(page) == [1]
    page.click(".entries button:has-text('Things')")
    assert old.locator("mark").all_text_contents() == ["of", "maps"]
    page.uncheck(".whole input")
    assert new.locator(".node title").all_text_contents() == ["p5", "p4", "p3"]
    page.select_option("#filter-verdict", "")
    page.click("#summary tr:has-text('4 FEs have other head words')")
    assert page.locator("#summary [aria-selected=true]").count() == 1
    assert sentences(page) == [3, 1]


def test_a_diff_of_spans_keeps_text_as_text(open_page, write):
    word = "</script><script>window.hit=1</script>"
    old = write(jsonl(record(f"{word} left", frame("<b>A</b>", word)), record("Ships left", frame("B", "left"))))
    page = open_page(framecmp.diff, old, write(jsonl(record(f"{word} left", frame("C", word)))))
    assert page.locator("mark").all_text_contents() == [word, word, "left"]
    assert "<b>A</b> -> C" in page.inner_text("#summary")
    assert page.evaluate("window.hit") is None


def test_a_diff_without_changes(open_page):
    page = open_page(framecmp.diff, SAMPLES / "gold.xml", SAMPLES / "system-flat.xml")
    assert page.inner_text("h1").startswith("0 of 3 sentences changed")
