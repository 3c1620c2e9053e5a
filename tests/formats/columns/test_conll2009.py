import pytest

import framecmp
from tests import writers
from tests.helpers import annotations, triple

TOKENS = ["Old", "ships", "left"]
SHIPS = [(["Rest"], []), (TOKENS, [("Departing", [2], [("Theme", 0, 1)]), ("Age", [0], [("Entity", 1, 1)])])]
READ = [[], [("Age", "Old", {"Entity": "ships"}), ("Departing", "left", {"Theme": "ships"})]]


@pytest.mark.parametrize("writer", [writers.conll2009, writers.latvian])
def test_role_columns_follow_the_order_of_the_predicates(write, writer):
    path = write(writer(SHIPS))
    assert annotations(path) == READ
    assert next(framecmp.read(path)).traits.heads_only


def test_predicates_need_no_mark(write):
    assert annotations(write(writers.conll2009(SHIPS).replace("\tY", "\t_"))) == READ


def test_head_words_match_the_heads_of_spans(score):
    assert triple(score(writers.jsonl(SHIPS), writers.conll2009(SHIPS), match="heads")) == (4, 4, 4)


def test_contractions_and_elided_words_are_no_words(write):
    blank = "\t_" * 11
    content = writers.latvian(SHIPS).replace("1\tOld", f"1-2\tOldships{blank}\n1\tOld") + f"3.1\tleft{blank}\n"
    assert annotations(write(content)) == READ


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("\tEntity\tTheme", "\tTheme", ":4: expected 2 role columns"),
        ("Departing", "_", ":5: this predicate has no frame"),
        ("Y\tDeparting", "N\tDeparting", ":5: expected Y or _"),
    ],
)
def test_errors(write, old, new, words):
    with pytest.raises(framecmp.InputError, match=words):
        annotations(write(writers.conll2009(SHIPS).replace(old, new)))


def with_range(tokens, frames, line):
    first = line.partition("-")[0]
    return writers.latvian([(tokens, frames)]).replace(f"\n{first}\t", f"\n{line}" + "\t_" * 8 + f"\n{first}\t")


def test_a_range_line_gives_the_word_as_written(write):
    path = write(
        with_range(["Vamos", "a", "el", "mar"], [("Motion", [0], [("Goal", 1, 1), ("Area", 3, 3)])], "2-3\tal")
    )
    assert [sentence.text for sentence in framecmp.read(path)] == ["Vamos al mar"]
    assert annotations(path) == [[("Motion", "Vamos", {"Goal": "al", "Area": "mar"})]]


def test_words_that_spell_their_contraction_keep_their_own_characters(write):
    path = write(with_range(["Vuole", "far", "lo"], [("Doing", [1], [("Act", 2, 2)])], "2-3\tfarlo"))
    assert [sentence.text for sentence in framecmp.read(path)] == ["Vuole farlo"]
    assert annotations(path) == [[("Doing", "far", {"Act": "lo"})]]


@pytest.mark.parametrize("line", ["2-4\tal", "2-1\tal"])
def test_a_range_must_name_the_words_below_it(write, line):
    with pytest.raises(framecmp.InputError, match=":2: this range"):
        annotations(write(with_range(["Vamos", "a", "el"], [("Motion", [0], [])], line)))


@pytest.mark.parametrize("spans", [writers.jsonl, writers.bio])
@pytest.mark.parametrize(
    ("targets", "predicates", "matched"),
    [
        ([("Departing", [1, 2])], [("Departing", [1])], 1),
        ([("Departing", [1, 2])], [("Departing", [2])], 1),
        ([("Departing", [1, 3])], [("Departing", [3])], 1),
        ([("Departing", [1, 3])], [("Departing", [2])], 0),
        ([("Departing", [1, 2]), ("Motion", [1, 2])], [("Departing", [1])], 1),
        ([("Departing", [1, 2]), ("Motion", [0, 1])], [("Departing", [1])], 0),
        ([("Departing", [1, 2])], [("Departing", [1]), ("Departing", [2])], 1),
    ],
)
def test_a_predicate_stands_for_the_one_target_that_holds_it(score, spans, targets, predicates, matched):
    long, short = (
        writer([(["Ada", "set", "sail", "off"], [(*each, []) for each in frames])])
        for writer, frames in ((spans, targets), (writers.conll2009, predicates))
    )
    assert triple(score(long, short, uniform=True, match="heads")) == (matched, len(targets), len(predicates))
    assert triple(score(short, long, uniform=True, only="frames")) == (matched, len(predicates), len(targets))
