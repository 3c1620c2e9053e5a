"""The same records, held or saved in every way that pandas, polars and datasets offer, score as their jsonl file."""

import csv
import json

import numpy as np
import pytest

import framecmp
from framecmp.api.inputs import Inputs
from framecmp.notices import Notices
from framecmp.questions.answer_file import answers_in
from tests.helpers import jsonl, triple

pd = pytest.importorskip("pandas")
pl = pytest.importorskip("polars")
datasets = pytest.importorskip("datasets")
pytest.importorskip("openpyxl")
datasets.disable_progress_bars()

# Each sentence with its frames: the name, the target, and the roles. A span is a list of pieces.
GOLD = {
    "Ships left Oslo today .": [
        ("Departing", ["left"], {"Theme": ["Ships"], "Source": ["Oslo"]}),
        ("Vehicle", ["Ships"], {"Vehicle": ["Ships"]}),
    ],
    "Hello there .": [],
    '"Kim\'s café" gave nan , 1/2 off .': [
        ("Giving", ["gave"], {"Donor": ['"Kim\'s café"'], "Theme": ["nan"]}),
        ("Businesses", ["café"], {}),
    ],
    "She paid 500 in 1998 .": [("Cardinal_numbers", ["500"], {"Number": ["500"]})],
}
SYSTEM = {**GOLD, "She paid 500 in 1998 .": [("Cardinal_numbers", ["500"], {"Entity": ["1998"], "Number": ["paid"]})]}
# The gold has 5 frames and 6 roles. The system has two wrong roles in place of the last one.
SCORE = (10, 11, 12)


def offsets(text, words):
    return [text.index(words[0]), text.index(words[0]) + len(words[0])]


SPANS = {
    "offsets": offsets,
    "pieces": lambda text, words: [offsets(text, words)],
    "numpy": lambda text, words: [np.int64(end) for end in offsets(text, words)],
    "quotes": lambda text, words: words[0],
    # `datasets` itself would strip the quote marks from a span that starts and ends with one.
    "mixed": lambda text, words: words[0] if len(words[0]) != 4 and words[0].isalnum() else offsets(text, words),
}


def as_list(roles):
    return [{"name": name, "span": span} for name, span in roles.items()]


def as_lists(roles):
    return {"name": list(roles), "span": list(roles.values())}


def frames(sentences, span, elements):
    for text, found in sentences.items():
        each = [(name, span(text, at), {k: span(text, v) for k, v in roles.items()}) for name, at, roles in found]
        yield text, [{"name": name, "target": target, "elements": elements(roles)} for name, target, roles in each]


def whole(sentences, span, elements):
    return [{"text": text, "frames": found} for text, found in frames(sentences, span, elements)]


def by_row(sentences, span, elements):
    empty = [{"name": None, "target": None, "elements": None}]
    return [
        {"text": text, "frame": each["name"], "target": each["target"], "elements": each["elements"]}
        for text, found in frames(sentences, span, elements)
        for each in found or empty
    ]


def of_lists(sentences, span, elements):
    return [
        {"text": text, "frames": {key: [each[key] for each in found] for key in ("name", "target", "elements")}}
        for text, found in frames(sentences, span, elements)
    ]


def tagged(sentences):
    for text, found in sentences.items():
        tokens = text.split()
        for name, target, roles in found or [(None, [], {})]:
            tags = ["O"] * len(tokens)
            for role, (words,) in roles.items():
                first, more = tokens.index(words.split()[0]), words.count(" ")
                tags[first : first + more + 1] = [f"B-{role}"] + [f"I-{role}"] * more
            numbers = [at for at, token in enumerate(tokens) if token in target]
            yield {"tokens": tokens, "frame": name, "target_tokens": numbers, "tags": tags}


SHAPES = {
    f"{layout.__name__}-{elements.__name__}-{name}": layout(SYSTEM, SPANS[name], elements)
    for layout, elements, names in [
        (whole, as_list, ["offsets", "quotes", "mixed"]),
        (whole, dict, ["pieces"]),
        (of_lists, as_lists, ["offsets", "quotes"]),
        (by_row, dict, ["offsets", "numpy", "quotes", "mixed"]),
        (by_row, as_list, ["pieces", "quotes"]),
        (by_row, as_lists, ["offsets"]),
    ]
    for name in names
}
# A tagger cannot cut "café" out of its token.
SHAPES["tags"] = [row | {"target_tokens": [1]} if row["frame"] == "Businesses" else row for row in tagged(SYSTEM)]

HOLDERS = {
    "pandas": pd.DataFrame,
    "datasets": datasets.Dataset.from_list,
    "datasets as numpy": lambda records: datasets.Dataset.from_list(records).with_format("numpy"),
    "datasets to pandas": lambda records: datasets.Dataset.from_list(records).to_pandas(),
    "polars": lambda records: pl.DataFrame(records, strict=False),
}


def saved(method, suffix, read=None, **options):
    def save(table, folder):
        path = folder / f"system.{suffix}"
        getattr(table, method)(path, **options)
        return read(path) if read else path

    return save


PANDAS_ROUTES = {
    "as it is": lambda table, _: table,
    "to_dict": lambda table, _: table.to_dict(),
    "to_dict records": lambda table, _: table.to_dict("records"),
    "itertuples": lambda table, _: table.itertuples(),
    "iterrows": lambda table, _: (row for _, row in table.iterrows()),
    "convert_dtypes": lambda table, _: table.convert_dtypes(),
    "set_index": lambda table, _: table.set_index(table.columns[0]),
    "map str": lambda table, _: table.map(str),
    "csv": saved("to_csv", "csv"),
    "csv NaN": saved("to_csv", "csv", index=False, na_rep="NaN"),
    "csv None": saved("to_csv", "csv", index=False, na_rep="None"),
    "csv gzip": saved("to_csv", "csv.gz", sep=";", quoting=csv.QUOTE_ALL),
    "tsv": saved("to_csv", "tsv", sep="\t", index=False),
    "read_csv": saved("to_csv", "csv", pd.read_csv),
    "json": saved("to_json", "json"),
    "json records": saved("to_json", "json", orient="records"),
    "json lines": saved("to_json", "jsonl", orient="records", lines=True),
    "read_json": saved("to_json", "json", pd.read_json),
    "xlsx": saved("to_excel", "xlsx"),
    "read_excel": saved("to_excel", "xlsx", pd.read_excel),
    "parquet": saved("to_parquet", "parquet"),
    "read_parquet": saved("to_parquet", "parquet", pd.read_parquet),
}
DATASET_ROUTES = {
    "as it is": lambda table, _: table,
    "slice": lambda table, _: table[:],
    "iterable": lambda table, _: table.to_iterable_dataset(),
    "csv": saved("to_csv", "csv"),
    "json": saved("to_json", "jsonl"),
    "parquet": saved("to_parquet", "parquet"),
}
ROUTES = {
    "pandas": PANDAS_ROUTES,
    "datasets": DATASET_ROUTES,
    "datasets as numpy": {"as it is": DATASET_ROUTES["as it is"], "rows": lambda table, _: list(table)},
    "datasets to pandas": {name: PANDAS_ROUTES[name] for name in ("as it is", "map str", "csv", "json", "xlsx")},
    "polars": {
        "as it is": lambda table, _: table,
        "lazy": lambda table, _: table.lazy(),
        "arrow": lambda table, _: table.to_arrow(),
        "json": saved("write_json", "json"),
        "ndjson": saved("write_ndjson", "jsonl"),
        "parquet": saved("write_parquet", "parquet"),
    },
}


def fits_arrow(shape):
    """A column of Arrow has one type, so its spans cannot be offsets in one row and text in the next."""
    return "mixed" not in shape


@pytest.fixture
def gold(write):
    return write(jsonl(*whole(GOLD, offsets, as_list)))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("shape", "holder", "route"),
    [
        (shape, holder, route)
        for shape in SHAPES
        for holder, routes in ROUTES.items()
        for route in routes
        if fits_arrow(shape) or (holder == "pandas" and "parquet" not in route)
    ],
)
def test_each_route_gives_the_score_of_the_file(gold, tmp_path, shape, holder, route):
    system = ROUTES[holder][route](HOLDERS[holder](SHAPES[shape]), tmp_path)
    expected = (9, 11, 12) if shape == "tags" else SCORE
    assert triple(framecmp.score(gold, system, uniform=True)) == expected


@pytest.mark.parametrize("route", DATASET_ROUTES)
@pytest.mark.parametrize("shape", [shape for shape in SHAPES if not fits_arrow(shape)])
def test_spans_of_both_kinds_that_datasets_stores_as_json(gold, tmp_path, shape, route):
    if not hasattr(datasets, "Json"):
        pytest.skip("this release of datasets has no Json feature")
    table = datasets.Dataset.from_list(SHAPES[shape], on_mixed_types="use_json")
    system = DATASET_ROUTES[route](table, tmp_path)
    if route == "csv":
        with pytest.raises(framecmp.InputError, match="save it with to_json or to_parquet"):
            framecmp.score(gold, system, uniform=True)
    else:
        assert triple(framecmp.score(gold, system, uniform=True)) == SCORE


@pytest.mark.parametrize("fields", [None, "frame=frame"])
@pytest.mark.parametrize("has_named_rows", [False, True])
@pytest.mark.parametrize("orient", ["split", "table", "index", "values"])
def test_other_orients_are_refused(gold, tmp_path, orient, has_named_rows, fields):
    table = pd.DataFrame(SHAPES["by_row-dict-offsets"])
    table.rename(index="row {}".format if has_named_rows else int).to_json(tmp_path / "system.json", orient=orient)
    with pytest.raises(framecmp.InputError, match='orient="records"'):
        framecmp.score(gold, tmp_path / "system.json", uniform=True, system_fields=fields)


@pytest.mark.parametrize("orient", ["split", "table", "index"])
def test_answers_in_other_orients_are_refused(gold, tmp_path, orient):
    pd.DataFrame([{"id": "1", "response": "{}"}]).to_json(tmp_path / "answers.json", orient=orient)
    with pytest.raises(framecmp.InputError, match='orient="records"'):
        framecmp.score(gold, tmp_path / "answers.json", uniform=True, ask="roles")


def test_a_table_of_both_kinds_of_record(gold):
    first, *_ = SHAPES["whole-as_list-offsets"]
    table = pd.DataFrame([first, *SHAPES["by_row-dict-offsets"][2:]])
    assert triple(framecmp.score(gold, table, uniform=True)) == SCORE


def test_frames_may_be_exploded_but_roles_may_not(gold):
    table = pd.DataFrame(SHAPES["whole-as_list-offsets"]).explode("frames")
    assert triple(framecmp.score(gold, table, uniform=True)) == SCORE
    with pytest.raises(framecmp.InputError, match="<system>:1: this seems to be one role"):
        framecmp.score(gold, pd.DataFrame(SHAPES["by_row-as_list-quotes"]).explode("elements"), uniform=True)


def test_roles_that_json_normalize_moved_are_refused(gold):
    with pytest.raises(framecmp.InputError, match=r'<system>:1: "elements\.Theme" seems to hold'):
        framecmp.score(gold, pd.json_normalize(SHAPES["by_row-dict-quotes"]), uniform=True)


def test_cells_that_pandas_merges_in_a_workbook(tmp_path):
    rows = [
        {"text": "Ada left , Bo went", "frame": "Departing", "target": target, "elements": json.dumps({"Theme": who})}
        for who, target in [("Ada", "left"), ("Bo", "went")]
    ]
    pd.DataFrame(rows).set_index(["text", "frame", "target"]).to_excel(tmp_path / "system.xlsx")
    assert triple(framecmp.score(rows, tmp_path / "system.xlsx", uniform=True)) == (4, 4, 4)


def test_ids_in_the_index(tmp_path):
    gold = [{"id": n, "text": "Ada left", "frame": name, "target": "left"} for n, name in enumerate(["Going", "Age"])]
    table = pd.DataFrame({"frame": ["Age", "Age"]}).rename_axis("id")
    table.to_parquet(tmp_path / "system.parquet")
    for system in (table, tmp_path / "system.parquet"):
        assert triple(framecmp.score(gold, system, uniform=True)) == (1, 2, 2)


def test_class_labels_are_read_as_their_names():
    row = {"tokens": ["Ada", "left"], "frame": "Departing", "target_tokens": [1], "tags": ["B-Theme", "O"]}
    table = datasets.Dataset.from_list([{**row, "tags": [1, 0]}]).class_encode_column("frame")
    table = table.cast_column("tags", datasets.Sequence(datasets.ClassLabel(names=["O", "B-Theme"])))
    assert triple(framecmp.score([row], table, uniform=True)) == (2, 2, 2)


def test_a_dataset_dict_is_refused(gold):
    table = datasets.Dataset.from_list(SHAPES["whole-as_list-offsets"])
    with pytest.raises(framecmp.UsageError, match="<system> holds several splits"):
        framecmp.score(gold, datasets.DatasetDict(dev=table, test=table), uniform=True)


@pytest.mark.parametrize("route", ["as it is", "csv", "tsv", "json", "xlsx", "parquet"])
def test_replies_are_never_altered(tmp_path, route):
    replies = ['{"Theme": "Ada" \n} ', "[6 10]", ' say "a"  \n\n"b"\t', "nan", "('a' 'b')"]
    table = pd.DataFrame({"id": [f"s{number}" for number in range(len(replies))], "response": replies})
    system = PANDAS_ROUTES[route](table, tmp_path)
    _, corpus = Inputs().corpora(SHAPES["whole-as_list-offsets"], [system], Notices())
    assert [answer.reply.text for answer in answers_in(corpus)] == replies
