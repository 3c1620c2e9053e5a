"""`framecmp questions`: what a question holds, its ID, and its prompt."""

import json
import os
import re
from hashlib import sha256

import pytest
from hypothesis import given, settings

import framecmp
from framecmp.questions import prompts
from framecmp.questions.prompts import whole_sentences
from tests import writers
from tests.helpers import LEXICON, SAMPLES, frame, jsonl, record, run, triple, warned
from tests.strategies import span_corpora

ASKS = ("frames", "roles", "all")
TEXT = "Ada gave Bo a book and left"
GAVE = {**frame("Giving", [4, 8], Donor="Ada", Theme=["a", "book"]), "lu": "Give.v"}
LEFT = frame("Departing", [23, 27], Theme="Ada")


@pytest.fixture
def lexicon(write):
    giving = (
        "&lt;def-root&gt;A &lt;fen&gt;Donor&lt;/fen&gt; hands\n over. &lt;ex&gt;Ada gave Bo a book&lt;/ex&gt;"
        "Cy &lt;t&gt;gave&lt;/t&gt; up. The &lt;fex name='Theme'&gt;Theme&lt;/fex&gt; moves.&lt;/def-root&gt;"
    )
    frames = f"""<frames>
        <frame name="Yielding"><fe name="Agent" coreType="Core"/><lexUnit name="give.v"/></frame>
        <frame name="Giving"><definition>{giving}</definition>
          <fe name="Place" coreType="Peripheral"/>
          <fe name="Theme" coreType="Core"><definition>What is given. <ex>She gave it.</ex></definition></fe>
          <fe name="Donor" coreType="Core"/>
          <lexUnit name="give.v"><definition>Not this one.</definition></lexUnit></frame></frames>"""
    return write(frames, "lexicon/frames.xml").parent


@pytest.fixture
def ask(write):
    return lambda what, *records, **options: framecmp.questions(write(jsonl(*records)), ask=what, **options)


def ids(questions):
    return [each["id"] for each in questions]


def replies(questions):
    return jsonl(*({"id": each["id"], "response": each["answer"]} for each in reversed(questions)))


def test_ids_never_change(ask):
    """People keep answers for years. If this fails, mend the code and not the test."""
    assert [ids(framecmp.questions(SAMPLES / "spans/gold.xml", what))[1] for what in ASKS] == [
        "frames-7e27c72a94811b88-0f3b8175-1",
        "roles-7e27c72a94811b88-0f3b8175-1",
        "all-7e27c72a94811b88-1",
    ]
    text = '-LRB- -rrb- -LSB- -RSB- -LCB- -RCB- \\/ \\* `` “ ” „ « » " ‘ ’ Café 船 left'
    sentence = sha256(("()[]{}/*" + "'" * 16 + "Cafe\u0301船left").encode()).hexdigest()[:16]
    target = sha256(b"30:34").hexdigest()[:8]
    copy = record(text, frame("Departing", "left"))
    assert ids(ask("frames", copy, copy)) == [f"frames-{sentence}-{target}-{number}" for number in (1, 2)]


@settings(max_examples=5)
@given(span_corpora())
def test_one_gold_has_the_same_ids_in_any_format(write, sentences):
    golds = [write(writer(sentences)) for writer in writers.WRITERS if writer is not writers.frame_elements]
    for what in ASKS:
        assert len({frozenset(ids(framecmp.questions(gold, what))) for gold in golds}) == 1


@pytest.mark.parametrize("what", ASKS)
def test_layout_and_spacing_do_not_change_an_id(ask, what):
    whole = record('He (Bo) "set off" and left', frame("A", "set off"), frame("B", "left"))
    spaced = "He -LRB- Bo -RRB- `` set off '' and left"
    other = record("Ada left", frame("B", "left"))
    rows = record(spaced, frame("B", "left")), other, record(spaced, frame("A", ["off", "set"]))
    assert sorted(ids(ask(what, whole, other))) == sorted(ids(ask(what, *rows)))


def test_rows_with_one_id_are_one_sentence(ask):
    rows = [record(TEXT, frame(name, "gave")) for name in "AB"]
    assert len(ask("all", *rows)) == 2
    assert len(ask("all", *({**row, "id": 1} for row in rows))) == 1


def test_the_id_of_a_question_for_roles_stays_with_its_frame(ask):
    copies = [record(TEXT, frame(name, "gave")) for name in "AB"]
    one, other = ({each["id"]: each["frame"] for each in ask("roles", *order)} for order in (copies, copies[::-1]))
    assert one == other


@pytest.mark.parametrize("what", ASKS)
def test_nothing_tells_the_answer(ask, lexicon, what):
    other = {**GAVE, "name": "Giving" if what == "roles" else "Yielding", "elements": {"Place": "Bo"}}
    assert ask(what, record(TEXT, GAVE), framenet=lexicon) == ask(what, record(TEXT, other), framenet=lexicon)


def test_a_question_for_frames(ask, lexicon):
    gave, left = questions = ask("frames", record(TEXT, GAVE, LEFT), record("Title"), framenet=lexicon)
    assert {key: gave[key] for key in gave.keys() - {"id", "prompt"}} == {
        "text": TEXT,
        "target": [4, 8],
        "target_text": "gave",
        "lu": "Give.v",
        "candidates": [
            {"name": "Giving", "definition": "A Donor hands over. The Theme moves."},
            {"name": "Yielding", "definition": ""},
        ],
    }
    assert all(part in gave["prompt"] for part in ("Ada **gave** Bo", "Giving, Yielding", "JSON"))
    assert ("lu" in left, left["candidates"]) == (False, [])
    assert warned(questions, "without candidates, because the gold names no lexical unit: 1")


def test_a_question_for_roles(ask, lexicon):
    (question,) = ask("roles", record(TEXT, GAVE), framenet=lexicon, with_answers=True)
    assert (question["frame"], question["definition"]) == ("Giving", "A Donor hands over. The Theme moves.")
    assert [tuple(role.values()) for role in question["roles"]] == [
        ("Donor", True, ""),
        ("Theme", True, "What is given."),
        ("Place", False, ""),
    ]
    assert json.loads(question["answer"]) == {"Donor": "Ada", "Theme": ["a", "book"]}


def test_without_a_lexicon_the_lists_are_left_out(ask):
    (question,) = questions = ask("roles", record(TEXT, LEFT))
    assert list(question) == ["id", "text", "target", "target_text", "frame", "prompt"]
    assert warned(questions, "--framenet")


def test_definitions_are_cached_apart_and_change_no_fingerprint(write, lexicon, tmp_path, monkeypatch):
    monkeypatch.setattr("framecmp.lexicon.find._WORTH_CACHING_BYTES", 0)
    monkeypatch.setattr("framecmp.lexicon.find._CLOCK_STEP_SECONDS", 0)
    gold, file = write(jsonl(record(TEXT, GAVE))), lexicon / "frames.xml"
    signature = framecmp.score(gold, gold, framenet=lexicon).signature
    assert [name.split("-")[0] for name in os.listdir(tmp_path / "cache/framecmp")] == ["lexicon"]
    assert framecmp.questions(gold, "roles", framenet=lexicon) == framecmp.questions(gold, "roles", framenet=lexicon)
    file.write_text(file.read_text().replace("hands", "passes it"))
    assert "passes it" in framecmp.questions(gold, "roles", framenet=lexicon)[0]["definition"]
    assert framecmp.score(gold, gold, framenet=lexicon).signature == signature


HARD = [
    record("it is as it is , as it is", frame("A", [9, 11], X=[[0, 2], [20, 22]]), frame("A", [0, 2], X=[20, 22])),
    record(
        "it is as it is , as it is",
        frame("B", [9, 11]),
        frame("B", [23, 25], X=[0, 2]),
        frame("B", [23, 25], X=[9, 11]),
    ),
    record("</think> None ``` {} ``` <think> up", frame("A", ["None", "up"], X="</think>", Y="``` {} ``` <think>")),
    record("Bo shot it", frame("A", "shot", roles="Bo", Target="it"), frame("a", "it", Frame="Bo", x="it")),
    record("[THINK] </s> <|im_end|> assistantfinal", frame("A", "</s>", X="[THINK] </s> <|im_end|> assistantfinal")),
    record("Title"),
]


@pytest.mark.parametrize("what", ASKS)
@pytest.mark.parametrize("options", [{}, {"framenet": LEXICON}])
@pytest.mark.parametrize("schema", [False, True])
def test_the_golds_replies_score_one(write, what, options, schema):
    gold = write(jsonl(*HARD))
    questions = framecmp.questions(gold, what, with_answers=True, schema=schema, **options)
    assert len(set(ids(questions))) == len(questions) == (5 if what == "all" else 9)
    assert not any(re.search(r"```|<[/|t]|\[THINK|assistantfinal", each["answer"]) for each in questions)
    assert all(re.fullmatch(r"[A-Za-z0-9_-]{1,64}", name) for name in ids(questions))
    assert framecmp.score(gold, write(replies(questions)), uniform=True, **options).total.f1 == 1


@settings(max_examples=25)
@given(span_corpora())
def test_the_replies_of_any_gold_score_one(write, sentences):
    gold = write(writers.release_xml([*sentences, (["Bo", "left"], [("Departing", [1], [("Theme", 0, 0)])])]))
    for what in ASKS:
        answers = write(replies(framecmp.questions(gold, what, with_answers=True)))
        matched, *totals = triple(framecmp.score(gold, answers, uniform=True))
        assert totals == [matched, matched] != [0, 0]


def test_the_command_writes_what_python_returns(tmp_path):
    gold, out = SAMPLES / "spans/gold.xml", tmp_path / "questions.jsonl"
    assert run("questions", gold, out, "--ask", "roles", "--framenet", LEXICON).exit_code == 0
    assert list(map(json.loads, out.read_text("utf-8").splitlines())) == framecmp.questions(
        gold, "roles", framenet=LEXICON
    )


def test_batch_requests(ask):
    (question,), (request,) = (ask("all", record(TEXT, LEFT), batch=model) for model in (None, "some-model"))
    assert request == {
        "custom_id": question["id"],
        "method": "POST",
        "url": "/v1/chat/completions",
        "body": {"model": "some-model", "messages": [{"role": "user", "content": question["prompt"]}]},
    }
    with pytest.raises(framecmp.UsageError, match="--with-answers"):
        ask("all", record(TEXT, LEFT), batch="some-model", with_answers=True)


def strict(**properties):
    return {"type": "object", "properties": properties, "required": [*properties], "additionalProperties": False}


def test_the_schema_allows_the_lexicons_names(ask, lexicon):
    gave, left = ask("frames", record(TEXT, GAVE, LEFT), framenet=lexicon, schema=True)
    assert gave["schema"] == strict(frame={"type": "string", "enum": ["Giving", "Yielding"]})
    assert left["schema"] == strict(frame={"type": "string"})
    (question,) = ask("roles", record(TEXT, GAVE), framenet=lexicon, schema=True, with_answers=True)
    role = strict(role={"type": "string", "enum": ["Donor", "Theme", "Place"]}, text={"type": "string"})
    assert question["schema"] == strict(roles={"type": "array", "items": role})
    pieces = [("Donor", "Ada"), ("Theme", "a"), ("Theme", "book")]
    assert json.loads(question["answer"]) == {"roles": [{"role": role, "text": text} for role, text in pieces]}


def fits(value, schema):
    if "anyOf" in schema:
        return any(fits(value, each) for each in schema["anyOf"])
    if isinstance(value, dict):
        parts = schema.get("properties", {})
        return schema == strict(**parts) and [*value] == [*parts] and all(fits(value[key], parts[key]) for key in parts)
    if isinstance(value, list):
        return schema["type"] == "array" and all(fits(each, schema["items"]) for each in value)
    return schema["type"] == "string" and value in schema.get("enum", [value])


@pytest.mark.parametrize("what", ASKS)
def test_the_answer_and_the_prompts_example_fit_the_schema(ask, what):
    for question in ask(what, *HARD, schema=True, with_answers=True):
        shown = re.findall("^JSON: (.*)", question["prompt"], re.MULTILINE)
        assert len(shown) == (what != "frames")
        assert all(fits(json.loads(each), question["schema"]) for each in [question["answer"], *shown])


def test_a_batch_request_takes_the_schema_and_settings(ask):
    (question,) = ask("all", record(TEXT, LEFT), schema=True)
    for extra in ('{"temperature": 0}', {"temperature": 0}):
        (request,) = ask("all", record(TEXT, LEFT), schema=True, batch="m", request=extra)
        assert request["body"] == {
            "model": "m",
            "messages": [{"role": "user", "content": question["prompt"]}],
            "response_format": {
                "type": "json_schema",
                "json_schema": {"name": "answer", "strict": True, "schema": question["schema"]},
            },
            "temperature": 0,
        }


@pytest.mark.parametrize("limit", ["_MOST_REQUESTS", "_MOST_BYTES"])
def test_a_batch_past_the_limit(ask, monkeypatch, limit):
    records = record(TEXT, LEFT), record("Zoë left", frame("Departing", "left"))
    lines = "".join(json.dumps(each, ensure_ascii=False) + "\n" for each in ask("all", *records, batch="m"))
    size = 2 if limit == "_MOST_REQUESTS" else len(lines.encode())
    monkeypatch.setattr(prompts, limit, size)
    assert not ask("all", *records, batch="m").warnings
    monkeypatch.setattr(prompts, limit, size - 1)
    assert warned(ask("all", *records, batch="m"), "OpenAI takes at most")


def test_messages(ask):
    (question,) = ask("all", record(TEXT, LEFT), with_answers=True)
    user, assistant = (
        {"role": "user", "content": question["prompt"]},
        {"role": "assistant", "content": question["answer"]},
    )
    assert ask("all", record(TEXT, LEFT), messages=True) == [{"id": question["id"], "messages": [user]}]
    assert ask("all", record(TEXT, LEFT), messages=True, with_answers=True)[0]["messages"] == [user, assistant]
    assert [*ask("all", record(TEXT, LEFT), messages=True, schema=True)[0]] == ["id", "messages", "schema"]


@pytest.mark.parametrize(
    ("options", "problem"),
    [
        ({"request": "{}"}, "add --batch"),
        ({"batch": "m", "messages": True}, "keep one"),
        *(({"batch": "m", "request": bad}, "a JSON object") for bad in ("", "[]", "null", "{a: 1}", '{"a": NaN}', 3)),
        ({"batch": "m", "request": {"model": "other"}}, '"model"'),
        ({"batch": "m", "request": {"response_format": {}}, "schema": True}, "--schema sets"),
        ({"shots": 1}, "add --train"),
        ({"train": []}, "pass --shots"),
        ({"train": [], "shots": -1}, "0 or more"),
    ],
)
def test_options_that_do_not_go_together(ask, options, problem):
    with pytest.raises(framecmp.UsageError, match=problem):
        ask("all", record(TEXT, LEFT), **options)


@pytest.mark.parametrize(
    ("text", "length", "kept"),
    [
        ("One goes. Two go. Three go.", 17, "One goes. Two go."),
        ("One goes. Two go. Three go.", 16, "One goes."),
        ("One goes. Two go", 16, "One goes. Two go"),
        ("A long first sentence. Two go.", 5, "A long first sentence."),
        ("A place, e.g. Oslo, or Mrs. Lee's. Two go.", 5, "A place, e.g. Oslo, or Mrs. Lee's."),
        ("A place (far. Or near) of 'it.' Two go.", 5, "A place (far. Or near) of 'it.'"),
        ("", 5, ""),
    ],
)
def test_a_definition_is_cut_at_the_end_of_a_sentence(text, length, kept):
    assert whole_sentences(text, length) == kept


@pytest.mark.parametrize("what", ["frames", "roles"])
def test_the_default_prompts_keep_whole_sentences(ask, lexicon, what):
    file, long = lexicon / "frames.xml", "very " * 50
    file.write_text(file.read_text().replace("hands", f"{long}hands").replace("is given", f"is {long}given"))
    prompt = ask(what, record(TEXT, GAVE), framenet=lexicon)[0]["prompt"]
    assert f"A Donor {long}hands over.\n" in prompt
    assert (f"What is {long}given.\n" in prompt) == (what == "roles")


def test_named_entities_get_no_warning(write):
    past_the_end = '<layer name="NER"><label name="person" start="0" end="999"/></layer><layer name="Target"'
    xml = (SAMPLES / "spans/gold.xml").read_text("utf-8").replace('<layer name="Target"', past_the_end, 1)
    for gold in (write(xml), write(jsonl({**record(TEXT, LEFT), "entities": [{"name": "person", "span": [0, 99]}]}))):
        assert warned(framecmp.score(gold, gold, uniform=True), "named entities that run past")
        assert framecmp.questions(gold, "all").warnings == []


def test_a_template(ask, write):
    template = write(
        "{% if not lu %}{% set x = '<&>' %}{% endif %}{% for _ in range(1) %}{{ x }}{% endfor %} {{ marked_text }}"
    )
    assert ask("frames", record("set it off", frame("A", ["off", "set"])), template=template)[0]["prompt"] == (
        "<&> **set** it **off**"
    )


@pytest.mark.parametrize(
    ("template", "problem"),
    [
        ("\n{% if false %}{{ sentence }}{% endif %}", ':2: the variable "sentence" is unknown'),
        ("{{ answer }}", ':1: the variable "answer" is unknown'),
        ("{{ frame }}", ':1: the variable "frame" is unknown'),
        ("\n\n{% for %}", ":3: the template is ill-formed"),
        ("\n{{ candidates[0].nam }}", ":2: the template fails"),
        ("{{ text.__class__ }}", ":1: the template fails.*unsafe"),
        ("{{ candidates.pop() }}", ":1: the template fails.*unsafe"),
        ("{% include 'other' %}", ":1: the template fails"),
        (" ", ":1: the template is empty"),
    ],
)
def test_faults_of_a_template(ask, write, lexicon, template, problem):
    with pytest.raises(framecmp.InputError, match=problem):
        ask("frames", record(TEXT, GAVE), template=write(template), framenet=lexicon, with_answers=True)


def test_golds_without_questions(ask):
    with pytest.raises(framecmp.InputError, match="nothing to ask"):
        ask("all", record(TEXT))
    with pytest.raises(framecmp.UsageError, match="semantic XML"):
        framecmp.questions(SAMPLES / "gold.xml", "all")
    with pytest.raises(framecmp.UsageError, match="choose from frames, roles, all"):
        ask("targets", record(TEXT, LEFT))


def test_no_input_is_overwritten(write):
    gold, template = write(jsonl(record(TEXT, LEFT))), write("{{ text }}")
    for out in (gold, template):
        before = out.read_bytes()
        assert run("questions", gold, out, "--ask", "all", "--template", template).exit_code == 2
        assert out.read_bytes() == before


@pytest.mark.parametrize("flags", [[], ["--messages"], ["--batch", "m"], ["--with-answers"], ["--schema"]])
def test_questions_replace_questions_but_no_replies(write, tmp_path, flags):
    out = tmp_path / "out.jsonl"
    call = "questions", write(jsonl(record(TEXT, GAVE))), out, "--framenet", LEXICON, *flags, "--ask"
    assert [run(*call, what).exit_code for what in ASKS] == [0, 0, 0]
    question = json.loads(out.read_text())
    reply = {"role": "assistant", "content": "{}"}
    for saved in question | {"response": "{}"}, question | {"messages": [reply] * 3}, {"id": "a", "frame": "Giving"}:
        out.write_text(jsonl(question, saved))
        refused = run(*call, "all")
        assert (refused.exit_code, "--force" in refused.stderr, out.read_text()) == (2, True, jsonl(question, saved))
    assert (run(*call, "all", "--force").exit_code, json.loads(out.read_text())) == (0, question)


@pytest.mark.parametrize("shots", [None, 0])
def test_a_training_corpus_that_would_not_be_read_is_an_error(shots):
    with pytest.raises(framecmp.UsageError, match="--train"):
        framecmp.questions([record(TEXT, GAVE)], "all", train="absent.jsonl", shots=shots)
