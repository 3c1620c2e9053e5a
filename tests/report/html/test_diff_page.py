"""The diff's page, in a real browser."""

import pytest

import framecmp
from tests.helpers import SAMPLES, TEXT, frame, giving, jsonl, record, semantic, sentence_xml
from tests.report.html.reading import DESKTOP, FINGER, PHONE, is_in_view, lit, sentences

DONOR, THEME, WRONG = '<E FE="Donor" Ref="w1"/>', '<E FE="Theme" Ref="w7"/>', '<E FE="Time" Ref="w3"/>'


def corpus(edges):
    return "<c>" + "".join(sentence_xml(giving(each), f"{TEXT} {n}") for n, each in enumerate(edges)) + "</c>"


@pytest.fixture
def judged(open_page, write):
    def open_diff(*changes):
        old, new = (corpus(edges) for edges in zip(*changes, strict=True))
        gold = corpus([DONOR + THEME] * len(changes))
        return open_page(framecmp.diff, write(old), write(new), gold=write(gold))

    return open_diff


def colour(locator):
    return locator.evaluate("element => getComputedStyle(element).color")


def test_words_and_signs_say_what_the_colours_say(judged):
    page = judged((THEME, THEME + WRONG), (THEME + WRONG, THEME), (THEME.replace("w7", "w4"), THEME), (THEME, ""))
    verdicts, changes = page.locator("article header .toned"), page.locator(".entries .toned")
    assert verdicts.all_inner_texts() == ["worse", "worse", "better", "better"]
    assert changes.all_inner_texts() == ["▼ added", "▼ removed", "▲ removed", "▲ changed"]
    assert [colour(each) for each in changes.all()] == [colour(each) for each in verdicts.all()]
    assert colour(verdicts.first) != colour(verdicts.last)


def summary(page):
    return {
        each.locator("h2 span").first.inner_text(): each.locator("button:visible").all_inner_texts()
        for each in page.locator("#summary section").all()
    }


def test_losses_come_first_and_apart_from_the_gains_of_their_cause(judged):
    page = judged(("", DONOR), ("", DONOR), (THEME, ""), ("", WRONG))
    assert list(summary(page).items()) == [
        ("Lost gold items", ["1 FE was removed", "Theme 1"]),
        ("New errors", ["1 FE was added", "Time 1"]),
        ("Gains, and errors removed", ["2 FEs were added", "Donor 2"]),
    ]
    lost, _, gained = page.locator("#summary h2 .toned").all()
    verdicts = page.locator("article header .toned")
    assert (colour(lost), colour(gained)) == (colour(verdicts.first), colour(verdicts.last))


def test_a_name_lists_its_sentences(judged):
    page = judged((DONOR, ""), (THEME, ""), ("", THEME), (DONOR + THEME, ""))
    page.click("#summary .lost button:has-text('Theme')")
    assert sentences(page) == [2, 4]
    assert ["Theme" in line for line in page.locator(".entries [aria-pressed=true]").all_inner_texts()] == [True] * 2
    page.click("#clear")
    page.fill("[name=name]", "theme")
    assert sentences(page) == [2, 4, 3]


def test_a_worse_card_shows_its_losses_first_and_counts_what_it_hides(judged):
    errors = "".join(f'<E FE="Error{n}" Ref="w{n}"/>' for n in range(1, 8))
    page = judged((errors + THEME, DONOR))
    lines = page.locator(".entries > *")
    assert (lines.count(), lines.first.locator("b").text_content()) == (5, " [lost]")
    # Error1 became the Donor, which is one change.
    page.click("button:text-is('Show 3 more changes')")
    assert lines.count() == 8


@pytest.mark.parametrize("screen", [PHONE, DESKTOP])
def test_the_chosen_cause_stays_in_view_and_can_be_cleared(judged, screen):
    page = judged((THEME, ""), *[(THEME.replace("w7", "w4"), THEME)] * 8)
    page.set_viewport_size(screen)
    page.click("#summary button:has-text('8 FEs have other head words')")
    assert sentences(page) == list(range(2, 10))
    page.locator("article").last.scroll_into_view_if_needed()
    chip = page.locator("#active button[value=cause]")
    assert (is_in_view(chip), is_in_view(page.locator("#count"))) == (True, True)
    assert "head" in chip.inner_text()
    assert page.inner_text("#count") == "8 of 9 changed sentences"
    page.click("#clear")
    assert sentences(page) == list(range(1, 10))


def test_a_picked_change_has_an_address(judged):
    page = judged((THEME, ""), (THEME, DONOR))
    page.click(".entries button:has-text('Donor')")
    page.reload()
    assert "Donor" in page.inner_text("[aria-current=true] [aria-pressed=true]")
    assert lit(page.locator("figure").last) == ["Donor", "Crews"]


LONG_TEXT = " ".join(f"word{n}" for n in range(1, 61))
SMALLEST_TEXT = (
    "all => Math.min(...all.map(text => parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a))"
)


def far_theme(*heads):
    edges = "".join(f'<E Ref="w{n}" Head="True"/>' for n in heads)
    return semantic(giving(DONOR + '<E FE="Theme" Ref="p"/>', f'<P ID="p">{edges}</P>'), text=LONG_TEXT)


def test_a_path_fits_a_phone_and_can_be_read(open_page, write):
    page = open_page(framecmp.diff, write(far_theme(59)), write(far_theme(30, 60)), screen=PHONE)
    old, new = page.locator("figure").all()
    assert (lit(old), lit(new)) == (["Theme", "Head", "word59"], ["Theme", "Head", "word30", "word60"])
    assert page.locator("figure .scroll").evaluate_all("all => all.map(e => e.scrollWidth - e.clientWidth)") == [0, 0]
    assert page.locator("svg text").evaluate_all(SMALLEST_TEXT) >= 9
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


def test_a_path_too_wide_to_read_is_given_in_words(open_page, write):
    heads = range(10, 60, 5)
    page = open_page(framecmp.diff, write(far_theme(59)), write(far_theme(*heads)), screen=PHONE)
    old, new = (figure.locator(".steps li").all_inner_texts() for figure in page.locator("figure").all())
    assert old == ['Giving: target > "word2"; Theme > p ◆ the paths part here', 'p: Head > "word59"']
    assert new == [old[0], "p: " + "; ".join(f'Head > "word{n}"' for n in heads)]
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


def test_a_worse_sentence_opens_on_its_loss_or_else_on_its_new_error(judged):
    page = judged((THEME, DONOR), ("", DONOR + WRONG))
    assert page.locator(".entries [aria-pressed=true] b").all_text_contents() == [" [lost]", " [wrong]"]
    page.select_option("[name=effect]", "lost")
    assert page.locator("article h3").all_inner_texts() == ["Sentence 1"]


def test_on_a_phone_the_summary_fits_and_can_be_tapped(judged):
    page = judged((THEME, DONOR))
    page.set_viewport_size(PHONE)
    boxes = [each.bounding_box() for each in page.locator("#summary button, .entries button").all()]
    assert [(box["x"] + box["width"] <= PHONE["width"], box["height"] >= FINGER) for box in boxes] == [(True, True)] * 6


def test_only_the_sentences_on_view_are_drawn(open_page, write):
    old, new = corpus([DONOR] * 300), corpus([""] * 300)
    page = open_page(framecmp.diff, write(old), write(new))
    assert page.locator("article").count() == 10
    page.fill("[name=text]", "TODAY 299")
    assert page.locator("article h3").all_inner_texts() == ["Sentence 300"]


def test_a_diff_has_both_graphs_side_by_side(open_page):
    versions = SAMPLES / "converter/before.xml", SAMPLES / "converter/after.xml"
    page = open_page(framecmp.diff, *versions, gold=SAMPLES / "gold.xml")
    assert sentences(page) == [3, 1]
    old, new = page.locator("article").first.locator("figure").all()
    assert old.bounding_box()["x"] + old.bounding_box()["width"] <= new.bounding_box()["x"]
    assert old.locator(".word.lit text").all_text_contents() == ["at", "dawn"]
    assert sorted(new.locator(".role.lit text").all_text_contents()) == ["SemHead", "Time"]
    page.select_option("[name=verdict]", "better")
    assert sentences(page) == [1]
    page.click(".entries button:has-text('Things')")
    assert old.locator("mark").all_text_contents() == ["of", "maps"]
    assert new.locator(".node title").all_text_contents() == ["p5", "p4", "p3"]
    page.select_option("[name=verdict]", "")
    page.select_option("[name=cause]", "head")
    assert sentences(page) == [3, 1]
    page.click("#summary .lost button:has-text('other head words')")
    assert (sentences(page), page.locator("#summary [aria-current=true]").count()) == ([3], 1)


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


def test_a_change_of_structure_lights_its_phrase_in_both_graphs(open_page, write):
    old = far_theme(59)
    new = old.replace("Head", "SemHead").replace('"p"', '"q"')
    page = open_page(framecmp.diff, write(old), write(new), structure=True, screen=PHONE)
    assert [lit(figure) for figure in page.locator("figure").all()] == [["Head", "word59"], ["SemHead", "word59"]]
    page.click("#summary button[data-cause=mark]")
    assert sentences(page) == [1]
