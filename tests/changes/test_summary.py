import framecmp
from tests.helpers import frame, jsonl, record, run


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


def test_a_summary_shows_the_top_groups_and_counts_the_rest(write):
    names = [f"Name{n:02}" for n in range(23)]
    files = write(version(*names, *names[:21])), write(version(*["B"] * 44))
    found = framecmp.diff(*files, summary=True)
    lines = str(found).splitlines()
    assert lines[2 * 19] == "    2  changed frame Name19 -> B"
    assert lines[2 * 20] == "and 3 more groups with 4 changes; --all-groups shows them"
    assert len(groups(found)) == 23
    assert run("diff", *files, "--all-groups").stdout.splitlines()[2 * 22] == "    1  changed frame Name22 -> B"


def test_lost_only_leaves_out_gains_and_new_errors(write):
    gold, old = write(version("A", "A", "A", Theme="Crew")), write(version("A", "B", "A"))
    new = write(version("C", "A", "A", Time="Crew"))
    lines = str(framecmp.diff(old, new, gold=gold, lost_only=True)).splitlines()
    assert lines[1:] == [
        "  Crew 0 left",
        '  changed A "left" -> C "left" [lost]',
        "",
        "3 of 3 sentences changed",
        "2 worse, 1 better, 0 neutral; 1 gold item gained, 1 lost",
    ]
    found = framecmp.diff(old, new, gold=gold, lost_only=True, summary=True)
    assert str(found).splitlines()[:3] == [
        "    1  changed frame A -> C [1 lost]",
        '         Sentence 1: A "left" -> C "left"',
        "",
    ]
    assert found.to_dict() == framecmp.diff(old, new, gold=gold).to_dict()
    assert "add --gold" in run("diff", old, new, "--lost-only").stderr
