"""`framecmp questions --shots`: which examples a question gets, and where they come from."""

import json
import os
import shutil
from hashlib import blake2b

import pytest

import framecmp
from tests import writers
from tests.helpers import LEXICON, SAMPLES, frame, jsonl, record, run, warned

ASKS = ("frames", "roles", "all")


def sentence(text, name, lu, **roles):
    return record(text, {**frame(name, text.split()[1], **roles), "lu": lu})


GOLD = [sentence("Ada gave it", "Giving", "give.v", Donor="Ada"), sentence("Bo left it", "Departing", "leave.v")]
TRAIN = [
    *(sentence(f"{number} ran off", "Fleeing", "run.v", Self_mover=str(number)) for number in range(12)),
    sentence("Cy gave way", "Yielding", "Give.v"),
    sentence("Cy handed it", "Giving", "hand.v", Donor="Cy"),
]


def texts(question):
    return [each["text"] for each in question["examples"]]


@pytest.mark.parametrize(("what", "first"), [("frames", "Cy gave way"), ("roles", "Cy handed it"), ("all", None)])
def test_like_examples_come_first_and_then_a_hash_decides(what, first):
    def number(question):
        return int(blake2b(question["id"].encode(), digest_size=16).hexdigest(), 16)

    question = framecmp.questions(GOLD, what, train=TRAIN, shots=len(TRAIN))[0]
    solved = framecmp.questions(TRAIN, what, with_answers=True)
    solved.sort(key=lambda each: (each["text"] != first, (number(each) - number(question)) % 2**128))
    assert question["examples"] == [{key: each[key] for key in each.keys() - {"prompt"}} for each in solved]
    assert texts(framecmp.questions(GOLD[:1], what, train=TRAIN[::-1], shots=3)[0]) == texts(question)[:3]


@pytest.mark.parametrize("what", ASKS)
@pytest.mark.parametrize("schema", [False, True])
def test_the_prompt_shows_each_example_and_no_other(what, schema):
    question = framecmp.questions(GOLD, what, train=TRAIN, shots=3, schema=schema, framenet=LEXICON)[0]
    lines = question["prompt"].replace("**", "").splitlines()
    assert [line[10:] for line in lines if line.startswith("Sentence: ")] == [*texts(question), "Ada gave it"]
    assert [line[6:] for line in lines if line.startswith("JSON: ")] == [
        each["answer"] for each in question["examples"]
    ]


@pytest.mark.parametrize("what", ASKS)
def test_the_choice_does_not_depend_on_the_answer(what):
    other = sentence("Ada gave it", "Giving" if what == "roles" else "Fleeing", "give.v", Theme="it")
    one, two = (framecmp.questions([each], what, train=TRAIN, shots=3) for each in (GOLD[0], other))
    assert one == two


@pytest.mark.parametrize("what", ASKS)
def test_no_example_has_the_text_of_a_gold_sentence(what):
    gold = [*GOLD, record("Cy gave way")]
    train = [sentence("bo left  it", "Departing", "leave.v"), GOLD[0], *TRAIN[-2:]]
    questions = framecmp.questions(iter(gold), what, train=iter(train), shots=3)
    assert list(map(texts, questions)) == [["Cy handed it"]] * 2
    assert warned(questions, "1 example and not 3")
    with pytest.raises(framecmp.UsageError, match="no example"):
        framecmp.questions(gold, what, train=gold, shots=1)


def test_no_shots_are_no_examples():
    assert framecmp.questions(GOLD, "all", shots=0) == framecmp.questions(GOLD, "all")


def test_warnings_count_questions_and_not_examples():
    plain = framecmp.questions(GOLD, "roles", framenet=LEXICON)
    assert framecmp.questions(GOLD, "roles", framenet=LEXICON, train=TRAIN, shots=3).warnings == plain.warnings


def test_a_template_with_examples_and_one_without(write):
    options = {"train": TRAIN, "shots": 1}
    template = write("{% for each in examples %}{{ each.marked_text }} {{ each.answer }}{% endfor %}")
    prompt = framecmp.questions(GOLD, "roles", template=template, **options)[0]["prompt"]
    assert prompt == 'Cy **handed** it {"Donor": "Cy"}'
    with pytest.raises(framecmp.UsageError, match='never uses "examples"'):
        framecmp.questions(GOLD, "roles", template=write("{{ text }}"), **options)


def test_the_training_corpus_has_the_golds_columns(write):
    gold, train = (write(f"sent,frame,target\n{who} left,Departing,left\n", f"{who}.csv") for who in ("Ada", "Bo"))
    assert texts(framecmp.questions(gold, "all", fields="text=sent", train=train, shots=1)[0]) == ["Bo left"]


@pytest.mark.parametrize("is_zip", [False, True])
def test_of_a_release_the_training_documents_are_taken(write, tmp_path, monkeypatch, is_zip):
    monkeypatch.setattr("framecmp.lexicon.find._WORTH_CACHING_BYTES", 0)
    monkeypatch.setattr("framecmp.lexicon.find._CLOCK_STEP_SECONDS", 0)

    def examples(trained):
        for name, who in (("KBEval__atm", "Test"), ("KBEval__MIT", "Dev"), ("Other", trained)):
            xml = writers.release_xml([([who, "left"], [("Departing", [1], [("Theme", 0, 0)])])])
            release = write(xml, f"release/fulltext/{name}.xml").parent.parent
        train = shutil.make_archive(release, "zip", release) if is_zip else release
        parsed, cached = (framecmp.questions(GOLD, "roles", train=train, shots=3) for _ in range(2))
        assert parsed == cached
        return [(each["target"], json.loads(each["answer"])) for each in cached[0]["examples"]]

    assert examples("Cy") == [([3, 7], {"Theme": "Cy"})]
    assert examples("Dora") == [([5, 9], {"Theme": "Dora"})]
    assert [name.split("-")[0] for name in os.listdir(tmp_path / "cache/framecmp")] == ["train"]


def test_a_training_corpus_without_spans():
    with pytest.raises(framecmp.UsageError, match=r"--train .* has no spans"):
        framecmp.questions(GOLD, "all", train=SAMPLES / "gold.xml", shots=1)


def test_the_training_corpus_is_not_overwritten(write):
    gold, train = write(jsonl(*GOLD)), write(jsonl(*TRAIN))
    assert run("questions", gold, train, "--ask", "all", "--train", train, "--shots", "1").exit_code == 2
    assert train.read_text() == jsonl(*TRAIN)
