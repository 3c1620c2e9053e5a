import framecmp
from tests.helpers import frame, jsonl, record


def version(*names, word="left", **elements):
    return jsonl(*(record(f"Crew {n} {word}", frame(name, word, **elements)) for n, name in enumerate(names)))


def groups(found):
    return [tuple(group.values()) for group in found.to_dict()["summary"]]


def test_groups_go_by_the_old_name_and_show_the_new_ones(write):
    found = framecmp.diff(
        write(version("Age", "Size", "Size", "Size")), write(version("B", "C", "D", "D")), summary=True
    )
    assert groups(found) == [("changed", "frame", "Size", 3), ("changed", "frame", "Age", 1)]
    assert str(found).splitlines() == [
        "    3  changed frame Size -> D (2), C (1)",
        '         Sentence 2: Size "left" -> C "left"',
        "    1  changed frame Age -> B",
        '         Sentence 1: Age "left" -> B "left"',
        "",
        "4 of 4 sentences changed",
    ]


def test_words_and_whole_sentences_have_groups(write):
    found = framecmp.diff(write(version("A", "A", "A")), write(version("A", "A", word="went")), summary=True)
    assert groups(found) == [
        ("changed", "words", "left", 2),
        ("removed", "frame", "A", 1),
        ("removed", "sentence", "", 1),
    ]
    assert '2  changed words "left" -> "went"' in str(found)


def test_only_a_long_report_ends_with_the_top_groups(write):
    def ending(size):
        names = ["A"] * size
        return str(framecmp.diff(write(version(*names, Theme="Crew")), write(version(*names)))).splitlines()[-3]

    assert ending(21) == "   21  removed FE Theme"
    assert ending(20) == '  removed A "left": Theme "Crew"'
