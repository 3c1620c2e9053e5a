"""The page of a model's replies, in a real browser."""

import json

import pytest

import framecmp
from tests.helpers import LEXICON, TEXT, frame, jsonl, record, run
from tests.report.html.reading import PHONE, is_in_view, labels, sentences

GIVING, AGE = frame("Giving", "sent", Donor="Crews", Theme="old maps"), frame("Age", "old", Entity="maps")
RIGHT = '{"Donor": "Crews", "Theme": "old maps"}'


@pytest.fixture
def answer(write):
    def write_answers(gold, ask, replies, *flags):
        questions = write("")
        run("questions", gold, questions, "--ask", ask, "--framenet", LEXICON, *flags)
        ids = [json.loads(line)["id"] for line in questions.read_text("utf-8").splitlines()]
        return write(jsonl(*({"id": name, "response": reply} for name, reply in zip(ids, replies, strict=True))))

    return write_answers


@pytest.fixture
def replied(open_page, write, answer):
    def open_replies(frames_of_sentences, *replies, ask="roles", **options):
        gold = write(jsonl(*(record(f"{TEXT} {n}", *frames) for n, frames in enumerate(frames_of_sentences))))
        return open_page(framecmp.score, gold, answer(gold, ask, replies), framenet=LEXICON, **options)

    return open_replies


def test_unreadable_replies_have_a_filter_and_keep_their_lines(replied):
    page = replied([[GIVING], [GIVING, AGE], [GIVING]], RIGHT, RIGHT, "Sorry.\n\n  I cannot.", '{"Donor": "Cre')
    assert page.locator("[name=reply] option").all_inner_texts() == [
        "any",
        "unreadable (2)",
        "unreadable: cut off (1)",
        "unreadable: no answer found (1)",
        "read (2)",
        "read as JSON (2)",
    ]
    page.select_option("[name=reply]", "unreadable")
    assert sentences(page) == [2, 3]
    assert page.locator(".reply b").all_inner_texts() == [
        'Unreadable reply about "old" as Age (no answer found)',
        'Unreadable reply about "sent" as Giving (cut off)',
    ]
    assert page.locator(".reply pre").first.inner_text() == "Sorry.\n\n  I cannot."
    page.fill("[name=frame]", "Giving")  # In sentence 2, the reply about Giving was read.
    assert sentences(page) == [3]


def test_a_reply_stands_beside_what_was_read_under_its_frame(replied):
    reply = 'Here you are:\n{"Donor": "Oslo"}'
    page = replied([[GIVING, AGE]], reply, '{"Entity": "maps"}')
    group = page.locator(".group").first
    written, read = group.locator(".reply pre"), group.locator(".reply li")
    assert (written.inner_text(), read.all_inner_texts()) == (reply, ['Donor "Oslo"'])
    assert labels(group, "system") == ["+ Donor"]
    assert written.bounding_box()["x"] + written.bounding_box()["width"] <= read.bounding_box()["x"]


def test_a_reply_is_shown_even_if_nothing_of_its_frame_is_scored(replied):
    page = replied([[GIVING], [frame("Age", "old")]], RIGHT, "Sorry")
    page.check("[name=mistakes]")
    assert (sentences(page), page.inner_text(".reply pre")) == ([2], "Sorry")


def test_a_reply_about_the_whole_sentence_comes_first(replied):
    page = replied([[GIVING], [AGE]], json.dumps({"frames": [GIVING]}), "Sorry", ask="all")
    page.select_option("[name=reply]", "json")
    assert page.locator("article > .reply li").all_inner_texts() == [
        'Giving on "sent"',
        'Donor "Crews"',
        'Theme "old maps"',
    ]
    assert labels(page, "system") == ["✓ Donor", "✓ Giving", "✓ Theme"]


def test_a_given_frame_is_shown_as_given(replied):
    page = replied([[GIVING]], RIGHT)
    assert labels(page, "gold") == ["✓ Donor", "Giving (given)", "✓ Theme"]
    assert labels(page, "system") == ["✓ Donor", "✓ Theme"]
    assert page.locator(".frame.matched").count() == 0


def test_in_a_pipeline_the_frame_is_earned(open_page, write, answer):
    gold = write(jsonl(record(TEXT, GIVING)))
    frames = answer(gold, "frames", ['{"frame": "Giving"}'])
    roles = answer(gold, "roles", [RIGHT], "--frames-from", frames)
    page = open_page(framecmp.score, gold, roles, framenet=LEXICON, frames_from=frames)
    assert labels(page, "system") == ["✓ Donor", "✓ Giving", "✓ Theme"]
    assert page.locator(".group .reply li").all_inner_texts() == ["Giving", 'Donor "Crews"', 'Theme "old maps"']


def test_a_quote_in_other_letter_case_says_so(replied):
    page = replied([[GIVING]], '{"Donor": "crews", "Theme": "old maps", "Recipient": "OSLO", "Time": "noon"}')
    assert page.locator(".why li").all_inner_texts() == [
        'Quote in other letter case: Donor, Donor: "crews" (the sentence has other letter case)',
        'FE spurious: Recipient: "OSLO" (the sentence has other letter case), Time: "noon" (not in the sentence)',
    ]
    assert "Quote in other letter case" in page.inner_text("#causes")


def test_replies_stay_text_and_fit_a_phone(replied):
    image = "</script><img src=x onerror=window.hit=1>"
    markup = f"</pre>{image}"
    replies = f"{markup}\x1b[31m" + "la" * 20_000, json.dumps({"Entity": image, image: "maps"})
    page = replied([[GIVING, AGE]], *replies, screen=PHONE)
    shown = page.locator(".reply pre").first.text_content()
    assert shown.startswith(f"{markup}\\x1b[31mla")
    assert len(shown) < 20_100
    assert page.inner_text(".reply li") == f'Entity "{image}"'
    assert "1 unreadable" in page.inner_text("body > header")
    assert (page.evaluate("window.hit"), page.locator("img").count()) == (None, 0)
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


def test_the_chosen_answer_is_marked_in_the_reply(replied):
    gap = "\n" * 40
    reply = f'<think>😀 {{"Donor": "Oslo"}}</think>\nHere it is:{gap}{RIGHT}\n\nAnything else?'
    page = replied([[GIVING]], reply)
    assert (page.inner_text(".reply pre"), page.locator(".reply mark").all_inner_texts()) == (reply, [RIGHT])
    page.locator(".reply").scroll_into_view_if_needed()
    assert is_in_view(page.locator(".reply mark"))


def test_every_quotation_is_one_that_the_model_wrote(replied):
    page = replied([[GIVING]], '{"Donor": ["Crews", "Crews"], "Theme": ["old", "charts"]}')
    read = ['Donor "Crews"', 'Donor "Crews"', 'Theme "old"', 'Theme "charts"']
    assert page.locator(".reply li").all_inner_texts() == read
    assert 'Theme: "old", "charts" (not all in the sentence)' in page.inner_text(".why")
    assert " + " not in page.inner_text("article")


def test_names_that_the_lexicon_lacks_are_marked(replied):
    frames = [frame("Giving", "sent", donor="Crews", Gift="maps"), frame("Oldness", "old")]
    page = replied([[GIVING, AGE]], json.dumps({"frames": frames}), ask="all")
    assert page.locator(".reply li:has(.unknown) bdi:first-child").all_inner_texts() == ["Gift", "Oldness"]


def test_a_missing_answer_says_so_and_has_a_filter(open_page, write, answer):
    gold = write(jsonl(record(f"{TEXT} 1", GIVING), record(f"{TEXT} 2", GIVING)))
    first = answer(gold, "roles", [RIGHT, RIGHT]).read_text("utf-8").splitlines()[0]
    page = open_page(framecmp.score, gold, write(first), framenet=LEXICON, on_mismatch="zero")
    page.select_option("[name=reply]", label="missing (1)")
    assert (sentences(page), page.inner_text(".reply")) == ([2], 'No answer about "sent" as Giving')


def test_in_prose_the_chosen_name_is_marked(replied):
    page = replied([[GIVING]], 'The correct answer is "giving". The crews hand something over.', ask="frames")
    assert (page.inner_text(".reply mark"), page.inner_text(".reply li")) == ("giving", "Giving")
