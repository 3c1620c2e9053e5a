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
