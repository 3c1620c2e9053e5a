"""A pilot, unfinished annotation, and questions that one system lacks."""

import json
import shlex
from hashlib import sha256
from itertools import permutations

import pytest

import framecmp
from tests.helpers import LEXICON, frame, jsonl, layer, record, run, triple, warned

TEXTS = sorted(
    (f"{who} left" for who in ["Ada", "Bo", "Cy", "Di"]),
    key=lambda text: sha256(text.replace(" ", "").encode()).hexdigest(),
)


def left(text, name="Departing", **more):
    return record(text, frame(name, "left", Theme=text.split()[0]), **more)


GOLD = [left(TEXTS[3]), record("Title"), left(TEXTS[0]), left(TEXTS[2]), left(TEXTS[1]), left(TEXTS[0])]


@pytest.mark.parametrize(("size", "copies"), [(1, 2), (2, 3), (4, 5), (9, 5)])
def test_a_subset_has_the_texts_whose_hash_sorts_first_with_their_copies(size, copies):
    result = framecmp.score(GOLD, GOLD[::-1], uniform=True, subset=size)
    assert (triple(result), result.scored, f"|subset:{size}|" in result.signature) == ((2 * copies,) * 3, copies, True)
    assert warned(result, "only 4 texts") == (size > 4)
    whole, pilot = (framecmp.questions(GOLD, "roles", subset=each) for each in (None, size))
    assert pilot == [each for each in whole if each["text"] in TEXTS[:size]]


def test_a_pilots_answers_without_the_flag_stop_and_name_it():
    asked = framecmp.questions(GOLD, "frames", framenet=LEXICON, subset=1)
    with pytest.raises(framecmp.MismatchError, match=r"3 of the 5 questions.*--subset"):
        framecmp.score(GOLD, [{"id": each["id"], "response": "Departing"} for each in asked], framenet=LEXICON)


@pytest.mark.parametrize("options", [{}, {"pair_by": "id"}, {"rules": "legacy"}])
def test_what_a_system_has_outside_the_subset_is_ignored(options):
    gold = [left(text, id=text) for text in TEXTS]
    system = [left(TEXTS[2], "Giving", id=TEXTS[2]), gold[0]]
    assert triple(framecmp.score(gold, system, uniform=True, subset=1, **options)) == (2, 2, 2)
    with pytest.raises(framecmp.MismatchError, match="1 sentence is not in the system"):
        framecmp.score(gold, system, uniform=True, subset=2, **options)


@pytest.mark.parametrize("spelt", [str, str.lower])
def test_a_resumed_run_shows_in_the_subset_however_it_spells_the_text(spelt):
    def sentence(text):
        return record(spelt(text), frame("Departing", "left"), frame("Age", spelt(text.split()[0])))

    gold = [record(text, frame("Departing", "left"), frame("Age", text.split()[0])) for text in TEXTS]
    system = list(map(sentence, TEXTS * 2))
    assert triple(framecmp.score(gold, system, uniform=True, subset=1, on_mismatch="zero")) == (2, 2, 4)
    with pytest.raises(framecmp.MismatchError, match="has 1 sentence too many"):
        framecmp.score(gold, system, uniform=True, subset=1)


@pytest.mark.parametrize("answered", [1, None])
def test_answers_to_a_pilot_or_to_everything_give_the_pilots_score(answered):
    asked = framecmp.questions(GOLD, "all", subset=answered, with_answers=True)
    answers = [{"id": each["id"], "response": each["answer"]} for each in asked]
    result = framecmp.score(GOLD, answers, uniform=True, subset=1)
    assert (triple(result), result.to_dict()["answers"]["asked"]) == ((4, 4, 4), 2)
    assert framecmp.metrics(GOLD, answers, framenet=LEXICON, subset=1)["lin-frames"].total.gold == 2


@pytest.mark.parametrize("options", [{"subset": 0}, {"subset": "3"}, {"skip_unfinished": True}])
def test_a_part_that_cannot_be_taken_is_refused(options):
    with pytest.raises(framecmp.UsageError, match=r"--subset is|gives no status"):
        framecmp.score(GOLD, GOLD, uniform=True, **options)


TEXT = "Ada left Bo"
TARGETS = {"Ada": (0, 2), "left": (4, 7), "Bo": (9, 10), "left Bo": (4, 10)}


def release(*sentences):
    """Each sentence is a list of a frame's name, its target and its status."""

    def annotation_set(name, target, status):
        labels = layer("Target", ("Target", *TARGETS[target]))
        return f'<annotationSet frameName="{name}" status="{status}">{labels}</annotationSet>'

    entities = f'<annotationSet status="UNANN">{layer("NER", ("person", 0, 2))}</annotationSet>'
    inner = (
        f"<sentence><text>{TEXT}</text>{entities}{''.join(annotation_set(*each) for each in sets)}</sentence>\n"
        for sets in sentences
    )
    return f"<fullTextAnnotation>{''.join(inner)}</fullTextAnnotation>"


UNFINISHED = release([("Departing", "left", "MANUAL"), ("Giving", "left", "UNANN"), ("Vehicle", "Bo", "UNANN")])


@pytest.mark.parametrize(
    ("more", "extra"),
    [
        ([], 0),
        ([("Giving", "left"), ("Age", "Bo")], 0),  # By its name on a shared target, and whatever its name elsewhere.
        ([("Age", "left")], 1),
        ([("Vehicle", "Ada")], 1),
    ],
)
def test_frames_on_unfinished_targets_are_ignored(score, more, extra):
    system = jsonl(record(TEXT, *(frame(*each) for each in [("Departing", "left"), *more])))
    result = score(UNFINISHED, system, skip_unfinished=True, entities=True, keep_unannotated=True)
    assert (triple(result), "|unfinished:skip|" in result.signature) == ((1, 1 + 0.5, 1 + extra), True)


@pytest.mark.parametrize("spelt", [str, str.lower])
@pytest.mark.parametrize(("repeated", "extra"), [(("Vehicle", "Bo"), 0), (("Departing", "left"), 1)])
def test_a_repeated_row_is_extra_only_on_a_finished_target(score, spelt, repeated, extra):
    rows = [("Departing", "left"), ("Vehicle", "Bo"), repeated]
    system = jsonl(*(record(spelt(TEXT), frame(name, spelt(target))) for name, target in rows))
    assert triple(score(UNFINISHED, system, skip_unfinished=True, no_entities=True)) == (1, 1, 1 + extra)


@pytest.mark.parametrize("options", [{}, {"match": "heads"}, {"only": "frames"}])
def test_a_one_word_predicate_in_an_unfinished_target_is_ignored(score, options):
    gold = release([("Age", "Ada", "MANUAL"), ("Departing", "left Bo", "UNANN")])
    words = [("Ada", "Y", "Age"), ("left", "Y", "Departing"), ("Bo", "_", "_")]
    system = "".join(
        "\t".join([str(number), *[word] * 3, "NN", "NN", "_", "_", "0", "0", "X", "X", *predicate, "_", "_"]) + "\n"
        for number, (word, *predicate) in enumerate(words, 1)
    )
    assert triple(score(gold, system, skip_unfinished=True, no_entities=True, **options)) == (1, 1, 1)


# "Ada left , Bo left", of which only the second frame is finished.
TWICE = f"""<fullTextAnnotation><sentence ID="1"><text>Ada left , Bo left</text>
<annotationSet frameName="Departing" luName="leave.v" status="UNANN">{layer("Target", ("Target", 4, 7))}</annotationSet>
<annotationSet frameName="Departing" luName="leave.v" status="MANUAL">
{layer("Target", ("Target", 14, 17))}{layer("FE", ("Theme", 11, 12))}</annotationSet></sentence></fullTextAnnotation>"""


@pytest.mark.parametrize("who", [["Bo"], ["Ada", "Bo"]])
@pytest.mark.parametrize("layout", ["sentence", "rows", "units", "reply", "parsed"])
def test_a_quoted_target_takes_an_unfinished_one_only_if_the_finished_one_is_served(write, who, layout):
    text, frames = "Ada left , Bo left", [frame("Departing", "left", Theme=each) for each in who]
    gold = write(TWICE)
    name = framecmp.questions(gold, "all")[0]["id"]
    system = {
        "sentence": [record(text, *frames)],
        "rows": [record(text, each) for each in frames],
        "units": [{"text": text, "frame": "Departing", "lu": "leave.v", "elements": {"Theme": each}} for each in who],
        "reply": [{"id": name, "response": json.dumps({"frames": frames})}],
        "parsed": [{"id": name, "frames": frames}],
    }[layout]
    assert triple(framecmp.score(gold, system, uniform=True, skip_unfinished=True)) == (2, 2, 2)


@pytest.mark.parametrize("rules", ["spec", "legacy"])
def test_a_release_scores_1_against_itself(score, rules):
    assert triple(score(UNFINISHED, UNFINISHED, skip_unfinished=True, rules=rules)) == (1.5, 1.5, 1.5)


@pytest.mark.parametrize("statuses", list(permutations(["UNANN", "MANUAL"])))
@pytest.mark.parametrize("rows", [1, 2])
def test_a_row_goes_to_the_copy_in_which_it_is_finished(score, statuses, rows):
    gold = release(*([("Departing", "left", status), ("Vehicle", "Bo", "UNANN")] for status in statuses))
    system = jsonl(*[record(TEXT, frame("Departing", "left"))] * rows)
    assert triple(score(gold, system, skip_unfinished=True, no_entities=True)) == (1, 1, 1)


def test_the_warning_about_repeated_texts_allows_for_a_row_that_was_ignored(score):
    age = "Age", "Ada", "MANUAL"
    gold = release([age, ("Departing", "left", "MANUAL")], [age, ("Giving", "left", "UNANN")])
    system = jsonl(*(record(TEXT, frame(*each)) for each in [("Giving", "left"), age[:2], age[:2]]))
    result = score(gold, system, skip_unfinished=True, no_entities=True)
    # In the first copy, Giving would be wrong: F1 would be 4/6, and not 4/5.
    assert (triple(result), warned(result, "fall by up to 0.1334")) == ((2, 3, 2), True)


def test_a_subset_is_taken_from_the_texts_that_have_a_finished_frame(write):
    one = release([("Age", "Ada", "STATUS")]).removeprefix("<fullTextAnnotation>").removesuffix("</fullTextAnnotation>")
    texts = TEXTS[:2]
    inner = (
        one.replace(TEXT, text).replace("STATUS", status)
        for text, status in zip(texts, ["UNANN", "MANUAL"], strict=True)
    )
    gold = write(f"<fullTextAnnotation>{''.join(inner)}</fullTextAnnotation>")
    pilots = [framecmp.questions(gold, "all", subset=1, skip_unfinished=each) for each in (False, True)]
    assert [each["text"] for (each,) in pilots] == texts


@pytest.mark.parametrize("ask", ["frames", "all"])
def test_unfinished_frames_get_no_question_and_the_others_keep_their_ids(write, ask):
    gold = write(release([("Giving", "left", "UNANN")], [("Departing", "left", "MANUAL"), ("Age", "Bo", "UNANN")]))
    whole, kept = (framecmp.questions(gold, ask, with_answers=True, skip_unfinished=each) for each in (False, True))
    assert ([each["id"] for each in kept], "Age" in kept[0]["answer"]) == ([whole[1]["id"]], False)
    for asked in whole, kept:
        answers = [{"id": each["id"], "response": each["answer"]} for each in asked]
        assert triple(framecmp.score(gold, answers, uniform=True, skip_unfinished=True)) == (1, 1, 1)


ROWS = [
    record("Ada gave maps and left", frame("Giving", "gave", Donor="Ada", Theme="maps"), id="a"),
    record("Bo left", frame("Departing", "left", Theme="Bo"), id="b"),
    record("Ada gave maps and left", frame("Departing", "left", Theme="Ada"), id="c"),
]
JOINED = [record(ROWS[0]["text"], *ROWS[0]["frames"], *ROWS[2]["frames"]), ROWS[1]]


@pytest.mark.parametrize("gold", [ROWS, JOINED])
@pytest.mark.parametrize("parser", [ROWS, JOINED, ROWS[::-1]])
def test_a_question_that_is_left_out_is_left_out_for_a_parser_too(write, gold, parser):
    asked = framecmp.questions(gold, "roles", with_answers=True)
    answers = [{"id": each["id"], "response": each["answer"]} for each in asked if each["frame"] == "Giving"]
    call = "compare", *(write(jsonl(*each)) for each in (gold, answers, parser)), "--uniform", "--on-mismatch", "skip"
    flags = shlex.split(run(*call).stderr.partition("To count all alike, add ")[2])
    assert flags == ["--only", "arguments", "--skip-unannotated"]
    found = json.loads(run(*call, *flags, "--samples", 9, "--json").stdout)
    assert [(each["total"]["matched"], each["total"]["f1"]) for each in found["systems"]] == [(2, 1), (2, 1)]
    assert found["sentences"]["scored"] == 1


def test_models_that_were_asked_different_things():
    answers = {
        ask: [
            {"id": each["id"], "response": each["answer"]} for each in framecmp.questions(ROWS, ask, with_answers=True)
        ]
        for ask in ("frames", "roles", "all")
    }
    with pytest.raises(framecmp.UsageError, match="No flags make them alike"):
        framecmp.compare(ROWS, [answers["frames"], answers["roles"]], uniform=True)
    with pytest.raises(framecmp.UsageError, match=r"add --preset frame-id$"):
        framecmp.compare(ROWS, [ROWS, answers["frames"]], uniform=True)
    del answers["all"][0]  # The sentence with two frames.
    found = framecmp.compare(
        ROWS, [answers["roles"], answers["all"]], uniform=True, only="arguments", on_mismatch="skip"
    )
    assert ([triple(each) for each in found.systems], "|asked:mixed|" in found.signature) == ([(1, 1, 1)] * 2, True)


@pytest.mark.parametrize(
    ("ask", "target", "warns"), [("roles", "Bo", True), ("roles", "left", False), ("all", "Bo", False)]
)
def test_a_parser_that_found_its_own_targets_beside_a_model_that_was_given_them(ask, target, warns):
    answers = [
        {"id": each["id"], "response": each["answer"]} for each in framecmp.questions(ROWS[1:2], ask, with_answers=True)
    ]
    systems = {"model": answers, "parser": [record("Bo left", frame("Departing", target, Theme="Bo"))]}
    found = framecmp.compare(
        ROWS[1:2], systems, uniform=True, only="arguments", no_entities=True, skip_unannotated=True
    )
    assert warned(found, "parser: a model that it is compared with was given the gold's targets") == warns


def test_a_mismatch_in_compare_names_its_system():
    with pytest.raises(framecmp.MismatchError, match=r"\(The system is short\)"):
        framecmp.compare(ROWS, {"whole": ROWS, "short": ROWS[1:2]}, uniform=True)


def test_an_unfinished_row_still_belongs_to_its_sentence():
    def row(text, word, finished=True):
        return {"text": text, "frame": "A", "target": word, "finished": finished}

    rows = [row("Cy ran off", "ran"), row("Bo left", "left"), row("Cy ran off", "off", finished=False)]
    result = framecmp.score(rows, rows, uniform=True, skip_unfinished=True)
    assert (result.total.gold, result.scored) == (2, 2)
