"""Links, Back, going to a sentence and the keyboard, in a real browser."""

from urllib.parse import parse_qs, urlsplit

import pytest

import framecmp
from tests.helpers import LEXICON, TEXT, frame, jsonl, record, sentence_xml, theme
from tests.report.html.reading import DESKTOP, PHONE, is_in_view, lit, sentences

OPEN = "article[aria-current=true]"


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    """A page of 2,000 sentences. Sentence n has the ID s-n, and if n is even its Theme has the wrong head word."""
    folder = tmp_path_factory.mktemp("long")
    for name, heads in ("gold", ("w7", "w7")), ("system", ("w4", "w7")):
        each = (
            sentence_xml(theme(heads[n % 2]), f"{TEXT} no{n}").replace('ID="s"', f'ID="s-{n}"') for n in range(1, 2001)
        )
        (folder / name).write_text(f"<corpus>{''.join(each)}</corpus>")
    framecmp.score(folder / "gold", folder / "system", framenet=LEXICON, html=folder / "page.html")
    return (folder / "page.html").as_uri()


def here(page):
    return page.evaluate("location.href")


def opened(page):
    """Return the number of the open sentence, which must be in view."""
    heading = page.locator(f"{OPEN} h3")
    assert is_in_view(heading)
    return int(heading.inner_text().split()[1])


def go_to(page, typed):
    page.fill("#go", typed)
    page.press("#go", "Enter")


def back(page, count):
    page.evaluate("history.back()")
    page.wait_for_selector(f"#count:text-is('{count} of 2000 sentences')")


@pytest.mark.parametrize("screen", [PHONE, DESKTOP])
def test_a_reload_or_a_sent_address_gives_the_same_view(visit, address, screen):
    page = visit(address, screen)
    page.select_option("[name=cause]", "fe_wrong_boundary")
    page.click("#more")
    page.click("article:has-text('no50') button:text-is('✗ Theme')")
    page.reload()
    for each in page, visit(here(page), screen):
        assert (each.input_value("[name=cause]"), opened(each)) == ("fe_wrong_boundary", 50)
        assert each.inner_text("#count") == "1000 of 2000 sentences"
        assert [lit(figure) for figure in each.locator("figure").all()] == [["Theme", "maps"], ["Theme", "pile"]]


def test_each_sentence_has_a_link(visit, address):
    page = visit(f"{address}#mistakes=yes")
    link = page.locator("a:text-is('Sentence 12')")
    other = visit(address + link.get_attribute("href"))
    assert (opened(other), other.is_checked("[name=mistakes]")) == (12, True)
    link.click()
    assert (opened(page), here(page)) == (12, here(other))


def test_back_undoes_a_filter(visit, address):
    page = visit(address)
    page.click("#causes button")
    page.locator("[name=text]").press_sequentially("no200")
    assert sentences(page) == [200, 2000]
    back(page, 1000)
    assert (page.input_value("[name=text]"), page.input_value("[name=cause]")) == ("", "fe_wrong_boundary")
    back(page, 2000)
    assert (page.input_value("[name=cause]"), sentences(page)[:2]) == ("", [1, 2])


def test_controls_and_list_agree_after_leaving_and_coming_back(visit, address):
    page = visit(address)
    page.select_option("[name=cause]", "fe_wrong_boundary")
    page.goto("about:blank")
    page.evaluate("setTimeout(() => history.back())")
    # Playwright's locators would wait for a load, and Firefox brings the page back without one.
    shown = page.wait_for_function("() => window.count?.value && [filters.cause.value, count.value]")
    assert shown.json_value() == ["fe_wrong_boundary", "1000 of 2000 sentences"]


def test_go_to_a_sentence_by_its_number_or_id(visit, address):
    page = visit(address)
    for typed, number in ("1900", 1900), ("s-7", 7), ("ID s-8", 8), ("1,234", 1234), ("2000", 2000):
        go_to(page, typed)
        assert opened(page) == number
    page.click("#earlier")
    assert sentences(page) == list(range(1961, 2001))
    page.check("[name=mistakes]")
    go_to(page, "33")  # It has no mistake, so the filter gives way.
    assert (opened(page), page.is_checked("[name=mistakes]")) == (33, False)
    go_to(page, "2001")
    assert page.inner_text("#problem") == 'None of these has the number or ID "2001".'
    page.fill("[name=text]", "s-19")
    assert sentences(page) == [19]


@pytest.mark.parametrize("screen", [PHONE, DESKTOP])
def test_a_new_filter_brings_its_first_result_into_view(visit, address, screen):
    page = visit(f"{address}#sentence=18&frame=Giving", screen)
    page.click("#active button")
    assert is_in_view(page.locator("a:text-is('Sentence 1')"))
    go_to(page, "18")
    page.select_option("[name=cause]", "fe_wrong_boundary")
    assert is_in_view(page.locator("a:text-is('Sentence 2')"))


def test_a_clicked_label_stays_where_it_is(visit, address):
    page = visit(f"{address}#sentence=2&item=gold-1")
    label = page.locator("article:has-text('no3')").locator("button.gold.fe")
    label.scroll_into_view_if_needed()
    before = label.bounding_box()["y"]
    label.click()  # This closes the graphs above it.
    assert label.bounding_box()["y"] == pytest.approx(before, abs=1)
    assert page.locator("figure").count() == page.locator(f"{OPEN} figure").count() == 2


def test_a_few_keys_lead_to_the_filters_and_the_next_sentence(visit, address):
    page = visit(address)

    def press(*keys):
        for key in keys:
            page.keyboard.press(key)

    press("Tab", "Enter", *"no19", "Enter")
    assert opened(page) == 19
    press("j", "j", "k")
    assert opened(page) == 190
    press("/", "Backspace", "Enter", "g", "2", "0", "Enter", "j")  # The next one has no card yet.
    assert opened(page) == 21
    press("Tab", "Tab", "Enter")  # Past the sentence's link, to its first label.
    assert page.evaluate("document.activeElement.ariaPressed") == "true"


def test_a_table_is_one_stop_for_tab(open_page, write):
    path = write(jsonl(*(record(f"Crews left {n}", frame(f"F{n:02}", "left")) for n in range(60))))
    page = open_page(framecmp.score, path, path, uniform=True)
    assert page.locator("#by-frame tbody button:not([tabindex='-1'])").count() == 1
    page.locator("#by-frame tbody button").first.focus()
    for key in "ArrowDown", "ArrowDown", "ArrowUp", "Enter":
        page.keyboard.press(key)
    assert sentences(page) == [2]


HOSTILE = "</script><img/src=x/onerror=window.hit=1>\"'&sentence=9#%zz{{7*7}}:~:text=a"


@pytest.mark.parametrize("command", ["score", "diff"])
def test_text_stays_text_in_the_page_and_in_the_address(visit, open_page, write, command):
    def side(**roles):
        return write(
            jsonl(record("Ships left"), record(f"{HOSTILE} left", frame(HOSTILE, "left", **roles), id=HOSTILE))
        )

    options = {"uniform": True} if command == "score" else {}
    page = open_page(getattr(framecmp, command), side(**{HOSTILE: HOSTILE}), side(), **options)
    page.fill("[name=text]", HOSTILE)
    go_to(page, HOSTILE)
    assert parse_qs(urlsplit(here(page)).fragment) == {"text": [HOSTILE], "sentence": ["2"]}
    other = visit(here(page))
    assert (opened(other), other.input_value("[name=text]")) == (2, HOSTILE)
    assert other.inner_text(".id") == f"ID {HOSTILE}"
    assert other.text_content("#active span") == f"Text or ID: {HOSTILE}"
    go_to(other, f"{HOSTILE}!")
    assert HOSTILE in other.inner_text("#problem")
    assert [(each.evaluate("window.hit"), each.locator("img").count()) for each in (page, other)] == [(None, 0)] * 2


def test_an_address_with_unknown_choices_shows_everything(visit, address):
    page = visit(f"{address}#cause=gone&__proto__=1&by-frame=99&sentence=3&item=gold-99&order=%zz&text")
    assert (page.inner_text("#count"), page.input_value("[name=cause]"), opened(page)) == (
        "2000 of 2000 sentences",
        "",
        3,
    )


def test_sentences_without_a_number_have_links_too(open_page, write):
    one, two, three = (record(f"Crews left {n}", frame("Departing", "left")) for n in range(3))
    page = open_page(framecmp.diff, write(jsonl(one)), write(jsonl(one, two, three)))
    page.locator("article h3 a").last.click()
    page.reload()
    assert "Crews left 2" in page.inner_text(OPEN)


def scroll_to(page, number):
    """Scroll until a sentence is some way down the screen."""
    page.locator(f"a:text-is('Sentence {number}')").evaluate(
        "link => scrollBy(0, link.getBoundingClientRect().y - 300)"
    )


def height_of(page, number):
    y = page.locator(f"a:text-is('Sentence {number}')").evaluate("link => link.getBoundingClientRect().y")
    return pytest.approx(y, abs=1.5)


def travel(page, steps):
    before = here(page)
    page.evaluate(f"setTimeout(() => history.go({steps}))")
    page.wait_for_function("before => location.href !== before && document.querySelector('article')", arg=before)


@pytest.mark.parametrize("screen", [PHONE, DESKTOP])
def test_back_returns_to_the_place_even_after_a_reload(visit, address, screen):
    page = visit(address, screen)
    scroll_to(page, 12)
    link = page.locator("a:text-is('Sentence 12')").bounding_box()
    page.mouse.click(link["x"] + 5, link["y"] + 5)  # In Firefox, the locator's click would scroll first.
    page.reload()
    assert opened(page) == 12
    scroll_to(page, 15)
    travel(page, -1)
    assert (height_of(page, 12), page.locator(OPEN).count()) == (300, 0)
    travel(page, 1)
    assert height_of(page, 15) == 300


@pytest.mark.parametrize("screen", [PHONE, DESKTOP])
@pytest.mark.parametrize("link", ["", "#sentence=2"])
def test_a_reload_keeps_the_place(visit, address, screen, link):
    page = visit(address + link, screen)
    page.click("#more")
    scroll_to(page, 33)
    page.reload()
    assert (height_of(page, 33), sentences(page)) == (300, list(range(1, 41)))


def test_back_from_a_filter_returns_to_the_table(visit, address):
    page = visit(address, PHONE)
    row = page.locator("#by-fe tbody tr").first
    row.scroll_into_view_if_needed()
    before = row.bounding_box()["y"]
    row.click()
    travel(page, -1)
    assert row.bounding_box()["y"] == pytest.approx(before, abs=1.5)


@pytest.mark.parametrize("how", ["j", "click"])
def test_looking_around_is_one_step_back_to_the_link_that_was_sent(visit, address, how):
    page = visit(f"{address}#sentence=12")
    for number in 13, 14:
        if how == "j":
            page.keyboard.press("j")
        else:
            page.click(f"article:has-text('no{number}') button.gold.fe")
    assert "sentence=14" in here(page)
    travel(page, -1)
    assert (here(page), opened(page)) == (f"{address}#sentence=12", 12)


def test_the_link_to_a_sentence_keeps_its_open_path(visit, address):
    page = visit(f"{address}#sentence=12")
    page.click(f"{OPEN} button.gold.fe")
    link = page.locator(f"{OPEN} h3 a")
    sent = address + link.get_attribute("href")
    link.click()
    for each in page, visit(sent):
        assert [lit(figure) for figure in each.locator("figure").all()] == [["Theme", "maps"], ["Theme", "pile"]]
    page.bring_to_front()
    page.keyboard.press("j")
    travel(page, -1)
    assert here(page) == sent


def test_on_a_phone_an_opened_path_comes_into_view(visit, address):
    page = visit(address, PHONE)
    label = page.locator("article:has-text('no4') button.gold.fe")
    label.evaluate("label => label.scrollIntoView(false)")
    label.click()
    assert [is_in_view(each) for each in (label, *page.locator("figure svg").all())] == [True] * 3
