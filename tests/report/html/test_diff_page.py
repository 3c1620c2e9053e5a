"""The diff's page with a gold, in a real browser."""

import pytest

import framecmp
from tests.helpers import TEXT, giving, sentence_xml
from tests.report.html.test_page import browser, open_page  # noqa: F401 (fixtures)

DONOR, THEME, WRONG = '<E FE="Donor" Ref="w1"/>', '<E FE="Theme" Ref="w7"/>', '<E FE="Time" Ref="w3"/>'


def corpus(edges):
    return "<c>" + "".join(sentence_xml(giving(each), f"{TEXT} {n}") for n, each in enumerate(edges)) + "</c>"


@pytest.fixture
def judged(open_page, write):  # noqa: F811
    def open_diff(*changes):
        old, new = (corpus(edges) for edges in zip(*changes, strict=True))
        gold = corpus([DONOR + THEME] * len(changes))
        return open_page(framecmp.diff, write(old), write(new), gold=write(gold))

    return open_diff


def colour(locator):
    return locator.evaluate("element => getComputedStyle(element).color")


def test_colour_says_better_or_worse(judged):
    page = judged((THEME, THEME + WRONG), (THEME + WRONG, THEME))
    worse, better = (colour(each) for each in page.locator("article header .toned").all())
    assert worse != better
    for verb, expected in (("added", worse), ("removed", better)):
        assert colour(page.locator(f".entries .toned:text-is('{verb}')")) == expected


def test_a_cause_has_its_colour_and_filters_the_sentences(judged):
    page = judged((THEME, THEME + WRONG), (THEME.replace("w7", "w4"), THEME))
    worse, better = (colour(each) for each in page.locator("article header .toned").all())
    assert [colour(page.locator(f"#summary td:text-is('{name} (1)')")) for name in ("Time", "Theme")] == [worse, better]
    page.click("#summary tr:has-text('1 FE has other head words')")
    assert page.locator("article h3").all_inner_texts() == ["Sentence 2"]


def test_a_worse_sentence_opens_on_its_loss_or_else_on_its_new_error(judged):
    page = judged((THEME, DONOR), ("", DONOR + WRONG))
    assert page.locator(".entries [aria-pressed] b").all_text_contents() == [" [lost]", " [wrong]"]
    page.select_option("#filter-verdict", "lost")
    assert page.locator("article h3").all_inner_texts() == ["Sentence 1"]


def test_every_column_shows_on_a_phone(judged):
    page = judged((THEME, DONOR))
    page.set_viewport_size({"width": 390, "height": 800})
    assert page.locator("#summary thead th:visible").all_inner_texts() == ["Cause", "Commonest", "Gained", "Lost"]
    last = page.locator("#summary thead th").last.bounding_box()
    assert last["x"] + last["width"] <= 390


def test_only_the_sentences_on_view_are_drawn(open_page, write):  # noqa: F811
    old, new = corpus([DONOR] * 300), corpus([""] * 300)
    page = open_page(framecmp.diff, write(old), write(new))
    assert page.locator("article").count() == 10
    page.fill("#filter-text", "TODAY 299")
    assert page.locator("article h3").all_inner_texts() == ["Sentence 300"]
