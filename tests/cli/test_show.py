import json
import os
import re
import subprocess
import sys

import pytest

import framecmp
from framecmp.pairing.texts import comparable
from framecmp.report import listing
from tests.helpers import ROOT, SAMPLES, frame, giving, jsonl, record, run, semantic, theme


def shown(*args):
    result = run("show", *args)
    assert result.exit_code == 0
    return result.stdout.splitlines()


def test_text_and_items():
    assert shown(SAMPLES / "gold.xml", "--sentence", 2) == [
        "The crew made a promise .",
        '  Commitment "promise"',
        '  Commitment "promise": Speaker "crew"',
        '  Support "made" for "promise"',
    ]


REPEATS = semantic(theme("w4", '<P ID="h" Frame="Age" Target="w2"/>'), text="the crew saw the crew")
FIRST_WORD = re.search("<W .*?/>", REPEATS)[0]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ((SAMPLES / "gold.xml").read_text(), (SAMPLES / "system-flat.xml").read_text()),
        ((SAMPLES / "spans/system.jsonl").read_text(), (SAMPLES / "spans/system.semafor.json").read_text()),
        (REPEATS, REPEATS.replace('"w', '"token')),
        (REPEATS, REPEATS.replace(FIRST_WORD, "").replace("</words>", f"{FIRST_WORD}</words>")),
        (
            jsonl(record("( a ) `` a ''", frame("A", [9, 10]), frame("B", [0, 1]))),
            jsonl(record('-LRB-  a -RRB- " a "', frame("B", [0, 5]), frame("A", [17, 18]))),
        ),
        tuple(jsonl(record(text)) for text in ("\"Ada's (U.S.) won't.\"", "`` Ada 's ( U.S. ) wo n't . ''")),
    ],
    ids=["structure", "format", "word IDs", "word order", "escapes", "tokens"],
)
def test_what_diff_calls_the_same_prints_the_same(write, one, other):
    assert not framecmp.diff(write(one), write(other))
    assert shown(write(one)) == shown(write(other))


def test_repeated_words_are_told_apart(write):
    assert shown(write(REPEATS))[-1] == '  Giving "crew[1]": Theme "the[2]"'
    assert shown(write(jsonl(record("看看书", frame("A", [1, 2])))))[-1] == '  A "看[2]"'


def test_why_names_each_rule(write):
    nodes = """<P ID="t" Frame="Amount" Target="w4" Transparent="True"><E Ref="a" SemHead="True"/></P>
        <P ID="a"><E Ref="h"/><E Ref="f"/></P><P ID="h"><E Ref="w6"/><E Ref="w7" Head="True"/></P>
        <P ID="f" Frame="Locale" Target="w9"/>"""
    assert [line.strip() for line in shown(write(semantic(theme("t", nodes))), "--why")[3:9]] == [
        'Giving "sent": Theme "maps + Oslo"',
        "g Giving: FE Theme > t",
        "t Amount: Transparent, SemHead > a",
        "a: all daughters > h, f",
        'h: Head > "maps"',
        'f Locale: target > "Oslo"',
    ]


def test_why_tells_each_node_of_a_deep_ladder_once(write):
    rungs = "".join(f'<P ID="{n}{at}"><E Ref="a{at + 1} b{at + 1}"/></P>' for at in range(2000) for n in "ab")
    ends = '<P ID="a2000"><E Ref="w7"/></P><P ID="b2000"><E Ref="w7"/></P>'
    (sentence,) = json.loads(run("show", write(semantic(theme("a0", rungs + ends))), "--why", "--json").stdout)[
        "sentences"
    ]
    assert len(sentence["items"][1]["why"]) == 1 + 1 + 2 * 2000


@pytest.mark.parametrize(
    ("args", "words"),
    [
        (["gold.xml", "--sentence", 4], "has 3 sentences"),
        (["gold.xml", "--sentence", 0], "from 1"),
        (["spans/gold.xml", "--why"], "convert"),
    ],
)
def test_unusable_calls(args, words):
    result = run("show", SAMPLES / args[0], *args[1:])
    assert (result.exit_code, words in result.stderr) == (2, True)


def test_a_late_fault_leaves_no_output(write):
    result = run("show", write(semantic(giving(), theme("nothing"))))
    assert (result.exit_code, result.stdout) == (2, "")


def test_the_manuals_lines_make_it_gits_textconv(tmp_path):
    (setup,) = re.findall(r"```sh\n([^`]*textconv[^`]*)```", (ROOT / "docs/testing-a-converter.md").read_text("utf-8"))
    path = os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])
    environment = {"PATH": path, "HOME": str(tmp_path), "PYTHONPATH": str(ROOT), "GIT_CONFIG_NOSYSTEM": "1"}

    def shell(command):
        return subprocess.check_output(["sh", "-ec", command], cwd=tmp_path, env=environment, text=True)

    def changed_lines(sample):
        (tmp_path / "out.sem.xml").write_bytes((SAMPLES / sample).read_bytes())
        return re.findall(r"^[-+] .*", shell("git diff"), re.MULTILINE)

    (tmp_path / "out.sem.xml").write_bytes((SAMPLES / "gold.xml").read_bytes())
    shell(f"git init -q\n{setup}git add out.sem.xml")
    assert changed_lines("system-flat.xml") == []
    assert changed_lines("converter/after.xml") == [
        '-  Departing "set off": Time "at dawn"',
        '+  Departing "set off": Time "dawn"',
    ]
    (tmp_path / "out.sem.xml").write_text("<corpus><cut")
    assert "+<corpus><cut" in shell("git diff")


def test_rows_are_one_sentence_with_the_number_that_diff_gives(write):
    frames = frame("A", "Crews"), frame("B", "left")
    last = record("Ships left", frames[1])
    rows = write(jsonl(*(record("Crews left", each) for each in frames), last))
    assert shown(rows) == shown(write(jsonl(record("Crews left", *frames), last)))
    assert "Sentence 3 " in str(framecmp.diff(rows, write(rows.read_text().replace("Ships", "Boats"))))
    assert shown(rows, "--sentence", 3) == ["Ships left", '  B "left"']


@pytest.mark.parametrize("word", ["-LRB- ", "看"])
def test_the_work_grows_in_step_with_the_repeats_of_a_word(write, monkeypatch, word):
    def characters_spelt(repeats):
        sizes = []
        monkeypatch.setattr(listing, "comparable", lambda text: sizes.append(len(text)) or comparable(text))
        starts = range(0, repeats * len(word), len(word))
        frames = [frame("A", [start, start + len(word.strip())]) for start in starts]
        assert shown(write(jsonl(record(word * repeats, *frames))))[-1].endswith(f'[{repeats}]"')
        return sum(sizes)

    assert characters_spelt(400) < 2.1 * characters_spelt(200)
