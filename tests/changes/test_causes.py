import pytest

import framecmp
from tests.helpers import TEXT, frame, giving, jsonl, record, semantic, theme

DONOR, TIME = '<E FE="Donor" Ref="w1"/>', '<E FE="Time" Ref="w12"/>'


def pile(attributes="", head="w7", target="w4", name="Amount"):
    return f'<P ID="q" Frame="{name}" Target="{target}" {attributes}><E Ref="{head}" SemHead="True"/></P>'


def support(ref, word="w3"):
    return f'<P ID="s" Supp="{word}"><E Ref="{ref}"/></P>'


def on(target, edges=DONOR + TIME, name="Giving"):
    return f'<P ID="{name}" Frame="{name}" Target="{target}" Denoted="Act">{edges}</P>'


def entity(name, target):
    return f'<P ID="n" Frame="NE:{name}" Target="{target}"/>'


def causes(found):
    return {each["cause"]: each["count"] for each in found.to_dict()["causes"]}


CLEAR = 'Transparent="True"'
CASES = {
    "a target with its FEs": (on("w2,w3"), on("w2"), {"target": 1}),
    "a target, and an FE dropped": (on("w2,w3"), on("w2", DONOR), {"target": 1, "role": 1}),
    "a target, and another head": (on("w2"), on("w2,w3", DONOR + TIME.replace("w12", "w9")), {"target": 1, "head": 1}),
    "a target before a new name": (on("w2,w3", ""), on("w2", "") + on("w2,w3", "", "B"), {"target": 1, "frame": 2}),
    "a target that fills an FE": (theme("q", pile(target="w3,w4")), theme("q", pile()), {"target": 1, "head": 1}),
    "a target elsewhere": (on("w2", ""), on("w3", ""), {"frame": 4}),
    "a new name": (on("w2"), on("w2", name="Sending"), {"frame": 4}),
    "a denoted FE added": (pile(), pile('Denoted="Quantity"'), {"denoted": 1}),
    "a denoted FE renamed": (pile('Denoted="Mass"'), pile('Denoted="Quantity"'), {"denoted": 1}),
    "a written FE on the target": (giving(), theme("w2"), {"role": 1}),
    "transparency": (theme("q", pile(CLEAR)), theme("q", pile()), {"transparent": 1}),
    "transparency under a support": (support("q") + pile(), support("q") + pile(CLEAR), {"transparent": 1}),
    "transparency further down": (
        *(theme("p", '<P ID="p"><E Ref="w3"/><E Ref="q"/></P>' + pile(flag)) for flag in ("", CLEAR)),
        {"transparent": 1},
    ),
    "transparency under a support on an edge": (
        *(pile(flag).replace("</P>", '<E Supp="w2" Ref="w2"/></P>') for flag in ("", CLEAR)),
        {"transparent": 1},
    ),
    "transparency of a frame that moved": (
        theme("q", pile(CLEAR)),
        theme("q", pile(target="w3,w4")),
        {"target": 1, "transparent": 1},
    ),
    "transparency of a renamed frame": (
        theme("q", pile(CLEAR)),
        theme("q", pile(name="Mass")),
        {"frame": 1, "transparent": 1},
    ),
    "transparency of one of two frames on a target": (
        *(theme("q Mass", pile(flag) + on("w4", "", "Mass")) for flag in ("", CLEAR)),
        {"transparent": 1},
    ),
    "another frame on the target, and transparency off the path": (
        theme("q", pile(CLEAR) + on("w4", "", "Mass")),
        theme("Mass", pile() + on("w4", "", "Mass")),
        {"head": 1},
    ),
    "a denoted FE renamed in a frame that moved": (
        pile('Denoted="Mass"'),
        pile('Denoted="Quantity"', target="w3,w4"),
        {"target": 1, "denoted": 1},
    ),
    "a denoted FE that a second P writes out": (
        pile('Denoted="Mass"') + '<P ID="r" Frame="Amount" Target="w4"><E FE="Mass" Ref="w4"/></P>',
        pile(),
        {"denoted": 1},
    ),
    "transparency off the path": (theme("w6", pile(CLEAR)), theme("w7", pile()), {"head": 1}),
    "transparent on both sides": (theme("q", pile(CLEAR)), theme("q", pile(CLEAR, "w6")), {"head": 1}),
    "a support's head": (support("w4"), support("w7"), {"head": 1}),
    "a renamed FE": (giving(DONOR), theme("w1"), {"role": 1}),
    "a support's word": (support("w4"), support("w4", "w2"), {"support": 2}),
    "an entity's type": (entity("city", "w9"), entity("person", "w9"), {"entity": 1}),
    "an entity's words": (entity("city", "w9"), entity("city", "w9,w10"), {"entity": 2}),
}


@pytest.mark.parametrize(("old", "new", "expected"), CASES.values(), ids=CASES)
def test_each_change_has_the_first_cause_that_fits(write, old, new, expected):
    files = write(semantic(old)), write(semantic(new))
    for found in (framecmp.diff(*files), framecmp.diff(*files[::-1]), framecmp.diff(*files, gold=files[0])):
        assert causes(found) == expected
        assert {item["cause"] for item in found.to_dict()["changes"][0]["items"]} == set(expected)


def test_a_changed_sentence_is_the_cause_of_all_its_changes(write):
    old = write(semantic(giving(DONOR + TIME)))
    assert causes(framecmp.diff(old, write(semantic(giving(), text=TEXT + " .")))) == {"words": 2}
    assert causes(framecmp.diff(old, write(semantic(giving(DONOR + TIME), text=TEXT + " .")))) == {"words": 1}
    assert causes(framecmp.diff(old, write(semantic(giving(DONOR + TIME), giving(DONOR))))) == {"sentence": 2}


@pytest.mark.parametrize(
    ("time", "line"),
    [
        ("w12", "1 FE has other head words, since a target moved"),
        ("w9", "2 FEs have other head words, 1 of them since a target moved"),
    ],
)
def test_head_words_that_follow_a_target_are_told_apart(write, time, line):
    old = giving(TIME + '<E FE="Theme" Ref="q"/>', pile(target="w3,w4"))
    new = old.replace("w3,w4", "w4").replace("w12", time)
    assert line in str(framecmp.diff(write(semantic(old)), write(semantic(new)), summary=True)).splitlines()


def test_spans(write):
    old = jsonl(record("The crew set off today", frame("Departing", "set off", Theme="The crew", Time="today")))
    new = jsonl(record("The crew set off today", frame("Departing", "set", Theme="crew", Time="today")))
    text = str(framecmp.diff(write(old), write(new), summary=True))
    assert "1 frame has a shorter target\n    Departing (1)" in text
    assert "1 FE has another span\n    Theme (1)" in text


def test_a_moved_target_is_one_line_but_all_its_items_are_in_the_json_and_the_verdict(write):
    old, new = write(semantic(on("w2,w3"))), write(semantic(on("w2")))
    found = framecmp.diff(old, new, gold=old)
    assert str(found).splitlines()[2:4] == ['  changed Giving "sent a" -> "sent", with 3 FEs [lost]', ""]
    assert [item["change"] for item in found.to_dict()["changes"][0]["items"]] == ["added"] * 4 + ["removed"] * 4
    assert len(found.to_dict()["summary"]) == 8
    assert (found.verdict.lost, framecmp.diff(old, new, gold=new).verdict.gained) == (4, 4)


def test_a_summary_names_the_transparent_frame_and_the_file_of_its_example(write, tmp_path, monkeypatch):
    for folder, flag in (("old", CLEAR), ("new", "")):
        write(semantic(giving()), f"{folder}/a.xml")
        write(semantic(giving(), theme("q", pile(flag))), f"{folder}/b.xml")
    monkeypatch.chdir(tmp_path)
    assert str(framecmp.diff("old", "new", summary=True)).replace("\\", "/").splitlines()[:4] == [
        "1 FE has other head words, since a frame is no longer transparent",
        "    Amount (1)",
        "    Sentence 2  (new/b.xml:4, ID s)",
        '      Giving "sent": Theme "maps" -> "pile"',
    ]


def test_thousands_of_targets_of_one_frame_move_each_by_itself():
    old, new = ([record("ab " * 4000, *(frame("A", [3 * at, 3 * at + size]) for at in range(4000)))] for size in (2, 1))
    assert causes(framecmp.diff(old, new)) == {"target": 4000}
