import re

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
    heading, names, place, *rest = str(found).splitlines()
    assert (heading, names) == ("4 frames were renamed", "    Size -> D (2), Age -> B (1), Size -> C (1)")
    assert re.fullmatch(r"    Sentence 3  \(.*:3\)", place)
    assert rest == ['      Size "left" -> D "left"', "", "4 of 4 sentences changed"]


def test_words_and_whole_sentences_have_groups(write):
    found = framecmp.diff(write(version("A", "A", "A")), write(version("A", "A", word="went")), summary=True)
    assert groups(found) == [
        ("changed", "words", "left", 2),
        ("removed", "frame", "A", 1),
        ("removed", "sentence", "", 1),
    ]
    assert '2 changes, since words were changed\n    "left" -> "went" (2)' in str(found)
    assert "1 change, since a sentence was removed" in str(found)


def test_only_a_long_report_ends_with_the_causes(write):
    def ending(size):
        names = ["A"] * size
        return str(framecmp.diff(write(version(*names, Theme="Crew")), write(version(*names)))).splitlines()[-3]

    assert ending(21) == "    Theme (21)"
    assert ending(20) == '  removed A "left": Theme "Crew"'


def test_a_summary_shows_the_commonest_names_and_counts_the_rest(write):
    names = [f"Name{n:02}" for n in range(23)]
    files = write(version(*names, *names[:21])), write(version(*["B"] * 44))
    found = framecmp.diff(*files, summary=True)
    lines = str(found).splitlines()
    assert lines[1] == "    Name00 -> B (2), Name01 -> B (2), Name02 -> B (2) and 20 more"
    assert len(groups(found)) == 23
    lines = run("diff", *files, "--all-groups").stdout.splitlines()
    assert lines[1:-2:3] == [f"    {name} -> B ({1 + (n < 21)})" for n, name in enumerate(names)]
    assert lines[-3] == '          Name22 "left" -> B "left"'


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
    assert str(found).splitlines()[:2] == ["1 frame was renamed [1 lost]", "    A -> C (1)"]
    assert found.to_dict() == framecmp.diff(old, new, gold=gold).to_dict()
    assert "add --gold" in run("diff", old, new, "--lost-only").stderr
