import pytest

import framecmp
from tests.helpers import annotations, triple, warned

TOKENS = ["The", "crew", "set", "sail", "off", "Oslo"]
TAGS = ["B-Theme", "I-Theme", "O", "O", "O", "S-Source"]
ROW = {"tokens": TOKENS, "frame": "Departing", "target_tokens": [2, 4], "tags": TAGS}
READ = [[("Departing", "set+off", {"Theme": "The crew", "Source": "Oslo"})]]


@pytest.mark.parametrize(
    "more", [{}, {"text": " ".join(TOKENS)}, {"text": " ".join(TOKENS), "target": "set off"}, {"id": 3}]
)
def test_a_row_with_other_keys(more):
    assert annotations([ROW | more]) == READ


def test_cells_with_spaces_between_their_entries(write):
    table = f"Tokens,Frame,Target_tokens,Tags\n{' '.join(TOKENS)},Departing,2 4,{' '.join(TAGS)}\n"
    assert annotations(write(table)) == READ


@pytest.mark.parametrize(("last", "single"), ["ES", "LU"])
def test_bioes_and_bilou(write, last, single):
    tags = ["B-Theme", f"{last}-Theme", "O", f"{single}-Theme", "O", f"{single}-Source"]
    lines = [f"{at}\t{TOKENS[at]}\t_\t{'Departing' if at == 2 else '_'}\t{tag}" for at, tag in enumerate(tags)]
    for data in [ROW | {"tags": tags}], write("\n".join(lines)):
        ((frame,),) = (sentence.annotations for sentence in framecmp.read(data))
        assert frame.labels == [("Theme", (0, 8)), ("Theme", (13, 17)), ("Source", (22, 26))]


def test_a_last_tag_closes_its_span():
    sentences = framecmp.read([ROW | {"tags": ["B-Theme", "E-Theme", "E-Theme", "O", "O", "O"]}])
    assert next(sentences).annotations[0].labels == [("Theme", (0, 8)), ("Theme", (9, 12))]
    assert warned(sentences, "E- tags without a B- tag")


def test_a_row_with_its_id_unit_and_parts_of_speech():
    pos = ["DT", "NN", None, None, None, "NNP"]
    one, other = framecmp.read([ROW | {"id": "a", "lu": "set off.v", "pos": pos}, ROW | {"pos": "v"}])
    assert (one.id, one.annotations[0].lu) == ("a", "set off.v")
    assert (one.tags, other.tags) == ([(0, 3, "DT"), (4, 8, "NN"), (22, 26, "NNP")], [])


def test_own_keys():
    row = {"words": TOKENS, "frame": "Departing", "at": [2, 4], "bio": TAGS, "tags": ["DT"] * 6}
    assert annotations([row], fields="tokens=words,target_tokens=at,tags=bio") == READ


def test_a_record_of_jsonl_may_keep_its_tokens_and_parts_of_speech():
    record = {"text": "Ada left", "frame": "Departing", "target": [4, 8], "elements": {"Theme": [0, 3]}}
    more = {"tokens": ["Ada", "left"], "tags": ["NNP", "VBD"], "target_tokens": [1]}
    assert annotations([record | more]) == [[("Departing", "left", {"Theme": "Ada"})]]


def test_gold_and_predicted_tags_side_by_side():
    rows = [ROW | {"predicted": ["O", "I-Theme", *TAGS[2:]]}]
    result = framecmp.score(rows, rows, system_fields="tags=predicted", uniform=True)
    assert triple(result) == (2, 3, 3)
    assert warned(result, "I- tags without a B- tag")


def test_a_scorer_takes_a_row():
    scorer = framecmp.Scorer(uniform=True)
    scorer.update(ROW, ROW | {"tags": ["O"] * 6})
    assert triple(scorer.result()) == (1, 3, 1)


def without(key, **more):
    return {name: value for name, value in ROW.items() if name != key} | more


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (ROW | {"tags": TAGS[1:]}, "5 tags for 6 tokens"),
        (ROW | {"tags": ["Theme"] * 6}, "expected O, or a role after B-"),
        (ROW | {"tags": [0] * 6}, 'expected a string for each of "tags"'),
        (ROW | {"target_tokens": [6]}, "token 6 is outside its sentence"),
        (ROW | {"target_tokens": []}, '"target_tokens" is empty'),
        (ROW | {"target_tokens": [0, 0, 1, 0, 1, 0]}, "names a token twice"),
        (ROW | {"tokens": ["a"] * 20_001}, "the limit of 20,000 words"),
        (without("target_tokens", target=[2, 4]), "--fields target_tokens=KEY"),
        (without("tags", labels=TAGS), '"labels" seems to hold roles as BIO tags'),
        (without("tags", elements={"Theme": [0, 1]}), "gives its roles as BIO tags"),
        (without("target_tokens", text=" ".join(TOKENS), target="set"), '"tags" seems to hold roles as BIO tags'),
    ],
)
def test_errors(row, words):
    with pytest.raises(framecmp.InputError, match=f":1: .*{words}"):
        annotations([row])


def test_a_row_without_a_frame_whose_cells_were_turned_into_text():
    row = {"tokens": "['It', 'rained']", "frame": "None", "target_tokens": "[]", "tags": "[]"}
    assert annotations([row]) == [[]]
