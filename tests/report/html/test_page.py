"""The page of a score, in a real browser."""

from itertools import combinations

import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

import framecmp
from tests.helpers import LEXICON, SAMPLES, TEXT, frame, giving, jsonl, record, semantic
from tests.report.html.reading import FINGER, PHONE, labels, lit, sentences
from tests.strategies import graph_xml, graphs


@pytest.fixture
def show(open_page):
    def open_score(gold=SAMPLES / "gold.xml", system=SAMPLES / "system.xml"):
        return open_page(framecmp.score, gold, system, framenet=LEXICON)

    return open_score


def test_filters(show):
    page = show()
    assert sentences(page) == [1, 2, 3]
    page.select_option("[name=cause]", "wrong_frame_related")
    assert sentences(page) == [2]
    page.select_option("[name=cause]", "")
    page.fill("[name=frame]", "Vehicle")
    assert sentences(page) == [3]
    page.fill("[name=text]", "LIBRARY")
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
    assert page.locator("#by-frame tbody th").all_inner_texts()[:3] == ["Age", "Amount", "Commitment"]
    page.click("#by-frame thead button:text-is('Frame')")
    assert first.inner_text() == "Vehicle"
    page.click("#by-frame thead button:text-is('System')")
    assert first.inner_text() == "Giving"
    page.click("#by-frame thead button:text-is('Frame')")
    page.reload()
    assert first.inner_text() == "Age"


def test_the_path_to_the_head_words_lights_up(show):
    page = show()
    page.click("button.gold:text-is('✗ Theme')")
    gold, system = page.locator("article svg").all()
    assert [each.locator(".parting title").text_content() for each in (gold, system)] == ["p3", "b"]  # The two Amounts.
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
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.locator(".groups tbody button").evaluate_all(UNBROKEN)
    page.click("#by-fe tbody tr")
    assert page.input_value("[name=frame]") == f"{name}.{role}"


def test_a_long_page_parses_and_draws_only_the_sentences_in_view(show, write):
    path = write(jsonl(*(record(f"Crews left {n}", frame("Departing", "left")) for n in range(1, 501))))
    page = show(path, path)
    assert sentences(page) == list(range(1, 21))
    # A filter that parsed any other card would now fail.
    page.evaluate("[...byId('cards').children].slice(0, -1).forEach(card => { card.textContent = '?'; })")
    page.evaluate("location.hash = 'text=left+500'")
    page.wait_for_selector("#active button")
    assert (sentences(page), page.inner_text("#count")) == ([500], "1 of 500 sentences")


def test_a_switch_shows_only_the_mistakes(show, write):
    giving_maps, age = frame("Giving", "sent", Theme="maps"), frame("Age", "old")
    gold = jsonl(record(f"{TEXT} 1", giving_maps, age), record(f"{TEXT} 2", giving_maps, age))
    system = jsonl(record(f"{TEXT} 1", giving_maps, age), record(f"{TEXT} 2", frame("Giving", "sent"), age))
    page = show(write(gold), write(system))
    page.check("[name=mistakes]")
    assert (sentences(page), labels(page, "gold")) == ([2], ["✓ Giving", "✗ Theme"])
    page.click("button:text-is('Show the 1 that the filter hides')")
    assert labels(page, "gold") == ["✓ Giving", "✗ Theme", "✓ Age"]
    page.uncheck("[name=mistakes]")
    assert sentences(page) == [1, 2]


@pytest.mark.parametrize("clicked", ["✗ Theme", "+ Recipient"])
def test_a_wrong_role_lights_the_paths_of_both_sides(show, write, clicked):
    # The system also has a Theme, on other words. That is another mistake.
    gold = semantic(giving('<E FE="Theme" Ref="w7"/>'))
    system = semantic(giving('<E FE="Recipient" Ref="w7"/><E FE="Theme" Ref="w9"/>'))
    page = show(write(gold), write(system))
    page.set_viewport_size(PHONE)
    page.click(f"button.label:text-is('{clicked}')")
    assert [lit(figure) for figure in page.locator("figure").all()] == [["Theme", "maps"], ["Recipient", "maps"]]
    assert "does not have" not in page.inner_text("article")


def test_a_frame_that_does_not_count_has_no_tick(open_page, write):
    path = write(jsonl(record(TEXT, frame("Giving", "sent", Theme="maps"))))
    page = open_page(framecmp.score, path, path, framenet=LEXICON, only="arguments")
    assert labels(page, "gold") == labels(page, "system") == ["Giving (not scored)", "✓ Theme"]


def test_head_words_are_drawn_within_the_golds_spans(show, write):
    gold = jsonl(record(TEXT, frame("Giving", "sent", Theme="old maps", Time="today")))
    page = show(write(gold), write(semantic(giving('<E FE="Theme" Ref="w7"/><E FE="Time" Ref="w9"/>'))))
    assert labels(page, "gold") == ["✓ Giving", "✓ Theme", "✗ Time"]
    under = page.locator(".column:has(.system.fe) .words").all_inner_texts()
    assert (under, labels(page, "system")) == (["maps", "Oslo"], ["✓ Giving", "✓ Theme", "+ Time"])
    assert "head words" in page.inner_text("#browser h2")


def test_the_tables_agree_with_the_text_report_and_keep_entities_apart(show):
    page = show()
    files = SAMPLES / "gold.xml", SAMPLES / "system.xml"
    report = framecmp.score(*files, framenet=LEXICON, by="frame,fe", analyze=True).to_dict()

    def table(by):
        rows = page.locator(f"#by-{by} tbody tr").all()
        return {name: float(lost) for name, lost, *_ in (row.locator("> *").all_text_contents() for row in rows)}

    lost = {by: {name: row["lost"] for name, row in report[f"by_{by}"].items()} for by in ("frame", "fe")}
    assert (table("frame") | table("other"), table("fe")) == (lost["frame"], lost["fe"])
    assert sorted(table("other")) == ["(supports)", "NE:location", "NE:organization"]
    for cause, points in report["causes"].items():
        expected = [f"{points['gold_lost']:.1f} + {points['system_lost']:.1f}"] if points["count"] else []
        assert page.locator(f"[data-cause={cause}] .figure").all_inner_texts() == expected
    page.fill("[name=frame]", "locat")
    assert sentences(page) == []
    page.click("#by-other tr:has-text('NE:organization')")
    assert sentences(page) == [1]


def test_search_finds_a_sentence_as_one_would_type_it(show, write):
    texts = [
        "We do n't , and can not .",
        "He said 12 -LRB- or so -RRB-",
        "`` Oslo '' is Bo 's",
        "我 给 他 地图",
        "the attack",
    ]
    path = write(jsonl(*(record(text, frame("F", text.split()[0]), id=str(10 + n)) for n, text in enumerate(texts))))
    page = show(path, path)
    searches = {
        "don't": [1],
        "DON’T, and cannot.": [1],
        "do n": [1],
        "12 (or so)": [2],
        '"Oslo" is Bo\'s': [3],
        "给他": [4],
    }
    for typed, found in {**searches, "ID 12": [3], "id 12": [3], "Sentence 5": [5], "12": [2, 3], "heat": []}.items():
        page.fill("[name=text]", typed)
        assert (typed, sentences(page)) == (typed, found)


def test_an_fe_is_found_by_its_name_alone(show, write):
    frames = frame("Giving", "sent", Event="maps"), frame("Event", "sent", Time="today"), frame("Timespan", "today")
    path = write(jsonl(*(record(f"{TEXT} {n}", each) for n, each in enumerate(frames))))
    page = show(path, path)
    for typed, found in {"Time": [2], "time": [2], "Tim": [2, 3], "Event": [1, 2], "*.Event": [1]}.items():
        page.fill("[name=frame]", typed)
        assert (typed, sentences(page)) == (typed, found)
    page.click("#by-frame tr:has-text('Event')")
    assert sentences(page) == [2]


def test_with_a_frame_chosen_the_largest_loss_is_that_frames(show, write):
    bare, full = frame("Giving", "sent"), frame("Giving", "sent", Donor="Crews")
    gold = jsonl(record(f"{TEXT} 1", bare, frame("Age", "old", Entity="maps")), record(f"{TEXT} 2", full))
    page = show(write(gold), write(jsonl(record(f"{TEXT} 1", bare), record(f"{TEXT} 2", bare))))
    page.select_option("[name=order]", "lost")
    assert sentences(page) == [1, 2]
    page.fill("[name=frame]", "Giving")
    assert sentences(page) == [2, 1]


def test_a_boundary_inside_a_word_shows_after_any_character(show, write):
    text = "😀 Crews sent road\u202emaps"
    gold, system = (jsonl(record(text, frame("Giving", "sent", Theme=each))) for each in (text[13:], [18, 22]))
    page = show(write(gold), write(system))
    assert page.locator(".column:has(.gold.fe) .words").all_inner_texts() == ["road\\u202e", "maps"]
    assert page.locator(".column:has(.system.fe) .words").all_inner_texts() == ["maps"]


def test_on_a_phone_all_of_a_label_and_each_row_can_be_tapped(show, write):
    path = write(semantic(giving('<E FE="Theme" Ref="w7"/><E FE="Donor" Ref="w6, w7"/>')))
    page = show(path, write(semantic(giving(""))))
    page.set_viewport_size(PHONE)
    rows = page.locator("#causes button, .groups tbody tr").all()
    assert min(row.bounding_box()["height"] for row in rows) >= FINGER
    page.locator(".label.gold.fe:not(.first)").first.click()
    assert lit(page.locator("figure").first)[-2:] == ["old", "maps"]


def test_arabic_runs_right_to_left(show, write):
    words = ["Bo", "أعطى", "الولد", "خريطة"]
    path = write(semantic(giving('<E FE="Donor" Ref="w1"/><E FE="Theme" Ref="w4"/>'), text=" ".join(words)))
    page = show(path, path)
    page.click("button.gold:text-is('✓ Theme')")
    for drawn in page.locator(".column:not(.sides) .words"), page.locator("svg").first.locator(".word"):
        from_the_right = sorted(drawn.all(), key=lambda word: -word.bounding_box()["x"])
        assert [word.text_content().removeprefix(f"w{n}") for n, word in enumerate(from_the_right, 1)] == words
    assert page.get_attribute("article > p", "dir") == "rtl"


# For each of the gold's FEs: the words under its label, and those at the end of its lit path.
LABELLED_AND_LIT = """() => [...document.querySelectorAll("article")].flatMap(card => {
    const all = (selector, within = card) => within ? [...within.querySelectorAll(selector)] : [];
    return all("button.gold.fe").map(label => label.value).map(value => {
        all(`[value=${value}]`)[0].click();
        const labelled = all(".column:has([aria-pressed=true]) .words").flatMap(each => each.textContent.split(" "));
        const lit = all(".word.lit text", card.querySelector("figure")).map(each => each.textContent);
        all(`[value=${value}]`)[0].click();
        return [labelled, lit];
    });
})"""


@pytest.mark.parametrize(("rules", "spelling"), [("spec", "SemHead"), ("spec", "semhead"), ("legacy", "semhead")])
@settings(
    max_examples=3, derandomize=True, phases=[Phase.generate], deadline=None, suppress_health_check=list(HealthCheck)
)
@given(st.lists(graphs(), min_size=15, max_size=15))
def test_each_path_ends_at_the_words_that_were_scored(open_page, write, rules, spelling, drawn):
    first = [{"ID": "g", "Frame": "Giving", "Target": "w1", "edges": [{"FE": "Theme", "Ref": "w2"}]}]
    path = write(graph_xml(first, *drawn).replace("SemHead", spelling))
    found = open_page(framecmp.score, path, path, framenet=LEXICON, rules=rules).evaluate(LABELLED_AND_LIT)
    assert found
    assert [labelled for labelled, _ in found] == [lit for _, lit in found]


def test_the_legacy_rules_join_the_paths_of_two_phrases(open_page, write):
    second = '<P ID="h" Frame="Giving" Target="w2"><E FE="Theme" Ref="w3"/></P>'
    path = write(semantic(giving('<E FE="Theme" Ref="w79"/>', second), text=LONG_TEXT))
    page = open_page(framecmp.score, path, path, framenet=LEXICON, rules="legacy")
    assert page.evaluate(LABELLED_AND_LIT) == [[["word3", "word79"]] * 2] * 2
