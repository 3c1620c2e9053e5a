import json
import re
import subprocess
import sys
import textwrap

import pytest
from hypothesis import given
from hypothesis import strategies as st

import framecmp
from framecmp.layout import wrapped
from tests.helpers import LEXICON, SAMPLES, frame, jsonl, record, run, semantic, theme

TEXT = "The crew made a promise today"
GOLD_PATH, SYSTEM_PATH = (
    f"the {side}'s path to the head (node: rule > next node or word)" for side in ("gold", "system")
)


@pytest.fixture
def report(write):
    return lambda gold, system, *flags: run("score", write(gold), write(system), "--framenet", LEXICON, *flags).stdout


def item_lines(text):
    """Those of the first sentence, with single spaces."""
    block = text.split("\n\n")[2]
    return [re.sub(" +", " ", line.strip()) for line in block.splitlines()]


@pytest.mark.parametrize(
    ("system", "expected"),
    [
        (
            frame("Statement", "promise", Speaker="crew"),
            [
                "wrong Commitment -> Statement promise 0.0/1.0",
                "Wrong frame, related",
                "wrong Speaker The crew -> crew 0.0/1.0",
                "FE lost with its frame",
            ],
        ),
        (
            frame("Commitment", "a promise", Speaker="The crew"),
            [
                "wrong Commitment promise -> a promise 0.0/1.0",
                "Target boundary",
                "wrong Speaker The crew 0.0/1.0",
                "FE lost with its frame",
            ],
        ),
        (
            frame("Commitment", "promise", Time="The crew"),
            ["Commitment promise", "wrong Speaker -> Time The crew 0.0/1.0", "FE wrong role"],
        ),
        (
            frame("Commitment", "promise", Speaker="today"),
            ["Commitment promise", "wrong Speaker The crew -> today 0.0/1.0", "FE missed; FE spurious"],
        ),
        (
            frame("Commitment", "promise", Time="today"),
            ["Commitment promise", "missed Speaker The crew 0.0/1.0", "extra Time today 0.0/0.5"],
        ),
    ],
)
def test_one_mistake_is_one_line(report, system, expected):
    gold = frame("Commitment", "promise", Speaker="The crew")
    assert item_lines(report(jsonl(record(TEXT, gold)), jsonl(record(TEXT, system)), "--errors-only")) == expected


def test_long_names_and_words_keep_both_sides_within_the_line(report):
    text = "one two three four five six seven eight"
    gold, system = (jsonl(record(text, frame(name * 30, text[at:]))) for name, at in (("A", 0), ("B", 4)))
    result = report(gold, system, "-v")
    assert item_lines(result)[0] == f"wrong {'A' * 30} -> {'B' * 30}"
    assert item_lines(result)[3].startswith("-> two")
    assert max(map(len, result.splitlines()[:-1])) <= 80


def phrase(name, head):
    """Of old maps, with the head of the inner phrase on one of its words."""
    edges = "".join(f'<E Ref="{word}" Head="{word == head}"/>' for word in ("w6", "w7"))
    outer = f'<P ID="{name}1"><E Ref="w5"/><E Ref="{name}2" SemHead="True"/></P>'
    return semantic(theme(f"{name}1", f'{outer}<P ID="{name}2">{edges}</P>'))


@pytest.mark.parametrize("rules", ["spec", "legacy"])
def test_the_ways_part_at_the_lowest_node_that_both_have(score, report, rules):
    files = phrase("a", "w7"), phrase("b", "w6")
    result, text = score(*files, errors_only=True, rules=rules), report(*files, "--errors-only", "--rules", rules)
    assert item_lines(text)[-4:] == [GOLD_PATH, 'a2: Head > "maps"', SYSTEM_PATH, 'b2: Head > "old"']
    missed, extra = result.to_dict()["details"][0]["items"]
    assert (missed["status"], missed["partner"], extra["status"], extra["partner"]) == ("missed", 1, "extra", 0)
    assert missed["cause"] == "fe_wrong_boundary"
    assert missed["parting"]["system"] == {"node": "b2", "frame": None, "rule": "Head", "to": ["w6"]}


def test_ways_with_no_node_in_common_part_at_the_frame(report):
    assert item_lines(report(phrase("a", "w7"), semantic(theme("w4")), "--errors-only"))[-7:] == [
        "FE wrong head",
        GOLD_PATH,
        "g Giving: FE Theme > a1",
        "a1: SemHead > a2",
        'a2: Head > "maps"',
        SYSTEM_PATH,
        'g Giving: FE Theme > "pile"',
    ]


@given(st.lists(st.text("ab-", min_size=1, max_size=75), max_size=12), st.integers(0, 16), st.integers(0, 16))
def test_lines_wrap_as_in_textwrap(words, first, later):
    text, indents = " ".join(words), {"initial_indent": " " * first, "subsequent_indent": " " * later}
    assert wrapped(text, *indents.values()) == textwrap.wrap(text, 80, **indents, break_on_hyphens=False)


@pytest.mark.parametrize("files", [("gold.xml", "system.xml"), ("spans/gold.xml", "spans/system.xml")])
@pytest.mark.parametrize("flag", ["-v", "--errors-only"])
def test_the_details_are_laid_out_like_the_rest_of_the_json(files, flag):
    paths = (SAMPLES / name for name in files)
    printed = run("score", *paths, "--framenet", LEXICON, "--partial", "--json", flag).stdout
    assert json.loads(printed)["details"]
    assert printed == json.dumps(json.loads(printed), indent=2) + "\n"


def one_reply(write, reply):
    """Return a gold with two questions, and a file with this reply to the first and the answer to the second."""
    gold = write(jsonl(record(TEXT, frame("Commitment", "promise"), frame("Giving", "made"))))
    questions = gold.with_name("questions.jsonl")
    run("questions", gold, questions, "--ask", "frames", "--framenet", LEXICON)
    first, second = (json.loads(line)["id"] for line in questions.read_text("utf-8").splitlines())
    return gold, write(jsonl({"id": first, "response": reply}, {"id": second, "response": '{"frame": "Giving"}'}))


@pytest.mark.parametrize("flag", ["-v", "--errors-only"])
def test_an_unreadable_reply_is_shown_as_text(write, flag):
    reply = "\x1b[2JWell,\n<b>" + " la" * 50_000 + " the end"
    call = "score", *one_reply(write, reply), "--framenet", LEXICON, flag
    text = run(*call).stdout
    assert "(cut off):\n    | \\x1b[2JWell,\n    | <b> la la" in text
    assert ("\x1b" in text, "end" in text.split(), text.count(" la") < 10_000) == (False, True, True)
    assert "1 unreadable" in text.split("\n1 sentence scored")[0].split("\n\n")[-1]
    assert json.loads(run(*call, "--json").stdout)["details"][0]["replies"][0]["reply"] == reply


@pytest.mark.parametrize(
    ("quotes", "expected"),
    [
        (["Crew", "Crew"], '"Crew" 2 times (the sentence has other letter case)'),
        (["crew", "ship"], '"crew", "ship" (not all in the sentence)'),
        (["CREW"], '"CREW" (the sentence has other letter case)'),
        (["ship"], '"ship" (not in the sentence)'),
    ],
)
def test_only_quotations_that_the_model_wrote_are_shown(write, quotes, expected):
    gold = write(jsonl(record(TEXT, frame("Commitment", "promise", Speaker="The crew"))))
    (question,) = framecmp.questions(gold, ask="roles", framenet=LEXICON)
    answers = write(jsonl({"id": question["id"], "response": json.dumps({"Speaker": quotes})}))
    result = framecmp.score(gold, answers, framenet=LEXICON, verbose=True)
    assert expected in " ".join(re.sub(r"\d\.\d/\d\.\d", "", str(result)).split())
    assert expected in [row["system_filler"] for row in result.item_rows()]


def test_the_legend_explains_a_gap_in_the_numbers(report):
    scored, skipped = record(TEXT, frame("Commitment", "promise")), record("Nothing here")
    assert "Skipped sentences" in report(jsonl(skipped, scored), jsonl(skipped, scored), "-v", "--skip-unannotated")
    assert "Skipped sentences" not in report(jsonl(scored), jsonl(scored), "-v")


def test_one_sentence_is_shown_and_all_are_scored(report):
    gold = jsonl(*(record(f"{TEXT} {n}", frame("Commitment", "promise")) for n in range(3)))
    text = report(gold, gold, "--sentence", "2")
    assert (re.findall(r"^Sentence \d", text, re.MULTILINE), "3 sentences scored" in text) == (["Sentence 2"], True)
    assert report(gold, gold, "--sentence", "4") == report(gold, gold, "--sentence", "0") == ""


def test_an_arrow_always_leads_from_the_gold_to_the_system():
    text = run("score", SAMPLES / "gold.xml", SAMPLES / "system.xml", "--framenet", LEXICON, "-v").stdout
    assert text.splitlines()[1].startswith("A -> B: the gold has A")
    assert {line.split()[0] for line in text.splitlines()[2:] if "->" in line} == {"wrong"}
    assert "made (for promise)" in text


def test_a_printed_result_is_the_report():
    files = SAMPLES / "gold.xml", SAMPLES / "system.xml"
    result = framecmp.score(*files, framenet=LEXICON, verbose=True, by="frame")
    assert f"{result}\n" == run("score", *files, "--framenet", LEXICON, "-v", "--by", "frame").stdout


def test_a_plain_score_imports_none_of_the_views():
    code = (
        "import sys, framecmp; str(framecmp.score('samples/gold.xml', 'samples/system.xml', uniform=True)); "
        "print(*sorted(name for name in sys.modules if name.startswith(('framecmp.analysis.', 'framecmp.report.'))))"
    )
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=SAMPLES.parent, text=True)
    assert printed.split() == ["framecmp.analysis.reporting", "framecmp.analysis.warnings", "framecmp.report.result"]
