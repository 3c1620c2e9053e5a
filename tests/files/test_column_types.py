"""JSON columns and class labels score as the records that they were made from, whichever library holds them."""

import pytest

import framecmp
from tests.helpers import frame, record, triple

pa = pytest.importorskip("pyarrow")
pq = pytest.importorskip("pyarrow.parquet")
pd = pytest.importorskip("pandas")
pl = pytest.importorskip("polars")
datasets = pytest.importorskip("datasets")
datasets.disable_progress_bars()
needs_json = pytest.mark.skipif(not hasattr(datasets, "Json") or not hasattr(pa, "json_"), reason="no JSON type")

GOLD = [
    record("Ships left Oslo", frame("Departing", "left", Theme="Ships", Source=[11, 15])),
    record("Ada gave", frame("Giving", [4, 8], Donor="Ada")),
]
PERFECT = (5, 5, 5)


def dataset(name, role, span):
    roles = [{"name": role, "span": span}]
    features = {"text": datasets.Value("string"), "frames": [{"name": name, "target": span, "elements": roles}]}
    return datasets.Dataset.from_list(GOLD, features=datasets.Features(features))


def saved(table, folder):
    table.to_parquet(folder / "table.parquet")
    return folder / "table.parquet"


WITH_METADATA = {
    "Dataset": lambda table, _: table,
    "IterableDataset": lambda table, _: table.to_iterable_dataset(),
    "Parquet": saved,
    "pyarrow": lambda *given: pq.read_table(saved(*given)),
    "a batch of pyarrow": lambda *given: pq.read_table(saved(*given)).to_batches()[0],
}
WITHOUT_METADATA = {
    "pandas": lambda *given: pd.read_parquet(saved(*given), dtype_backend="pyarrow"),
    "polars": lambda *given: pl.read_parquet(saved(*given)),
    "columns": lambda *given: {name: pq.read_table(saved(*given))[name] for name in ("text", "frames")},
}
ROUTES = WITH_METADATA | WITHOUT_METADATA


@needs_json
@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("decode", [True, False])
def test_the_json_type_is_parsed(tmp_path, route, decode):
    table = dataset(datasets.Value("string"), datasets.Value("string"), datasets.Json(decode=decode))
    assert triple(framecmp.score(GOLD, ROUTES[route](table, tmp_path), uniform=True)) == PERFECT


@needs_json
def test_json_that_lost_its_type_is_refused(tmp_path):
    table = dataset(datasets.Value("string"), datasets.Value("string"), datasets.Json())
    with pytest.raises(framecmp.InputError, match="dtype_backend"):
        framecmp.score(GOLD, pd.read_parquet(saved(table, tmp_path)), uniform=True)


@needs_json
def test_the_json_type_in_a_map_and_with_nulls():
    roles = pa.MapArray.from_arrays([0, 2], ["Donor", "Theme"], pa.array(['"Ada"', None], pa.json_()))
    row = {"text": ["Ada gave"], "frame": ["Giving"], "target": pa.array(['"gave"'], pa.json_()), "elements": roles}
    table = pa.table(row | {"note": pa.array([None], pa.json_())})
    for system in (table, table.to_pandas(types_mapper=pd.ArrowDtype)):
        assert triple(framecmp.score(GOLD[1:], system, uniform=True)) == (2, 2, 2)
    with pytest.raises(framecmp.UsageError, match="holds no JSON"):
        framecmp.score(GOLD[1:], pa.table(row | {"target": pa.array(["gave"], pa.json_())}), uniform=True)


@needs_json
@pytest.mark.parametrize("route", ROUTES)
def test_nested_class_labels_get_their_names_or_are_refused(tmp_path, route):
    frames, roles = ["Giving", "Departing"], ["Donor", "Source", "Theme"]
    table = dataset(datasets.ClassLabel(names=frames), datasets.ClassLabel(names=roles), datasets.Json())
    system = ROUTES[route](table, tmp_path)
    if route in WITH_METADATA:
        assert triple(framecmp.score(GOLD, system, uniform=True)) == PERFECT
    else:
        with pytest.raises(framecmp.InputError, match="class label"):
            framecmp.score(GOLD, system, uniform=True)


def test_class_labels_as_datasets_3_saved_them(tmp_path):
    label = '{"_type": "ClassLabel", "names": ["Giving", "Donor"]}'
    features = (
        f'{{"frames": [{{"name": {label}, "elements": {{"_type": "Sequence", "feature": {{"name": {label}}}}}}}]}}'
    )
    row = record("Ada gave", {"name": 0, "target": "gave", "elements": {"name": [1], "span": ["Ada"]}})
    table = pa.Table.from_pylist([row], metadata={"huggingface": f'{{"info": {{"features": {features}}}}}'})
    pq.write_table(table, tmp_path / "old.parquet")
    assert triple(framecmp.score(GOLD[1:], tmp_path / "old.parquet", uniform=True)) == (2, 2, 2)


def test_a_part_of_a_table_does_not_take_the_ids_of_its_first_rows(tmp_path):
    table = pa.Table.from_pandas(pd.DataFrame({"frame": ["Departing", "Giving"]}).rename_axis("id"))
    pq.write_table(table.slice(1), tmp_path / "part.parquet")
    gold = [each | {"id": number} for number, each in enumerate(GOLD)]
    with pytest.raises(framecmp.InputError):
        framecmp.score(gold, tmp_path / "part.parquet", uniform=True, on_mismatch="skip")


@needs_json
@pytest.mark.parametrize("column", ["frame", "target", "name", "span"])
def test_json_text_that_has_only_words_is_refused(tmp_path, column):
    def row(text, as_json=""):
        plain = {"frame": "Departing", "target": "left", "name": "Theme", "span": text.split()[0]}
        frame, target, name, span = (f'"{value}"' if key == as_json else value for key, value in plain.items())
        return {"text": text, "frame": frame, "target": target, "elements": [{"name": name, "span": span}]}

    def kind(key):
        return key, pa.json_() if key == column else pa.string()

    texts = "Ships left", "Ada left"
    gold, stored = [row(text) for text in texts], [row(text, column) for text in texts]
    roles = pa.list_(pa.struct([kind("name"), kind("span")]))
    table = pa.Table.from_pylist(stored).cast(pa.schema([*map(kind, ["text", "frame", "target"]), ("elements", roles)]))
    pq.write_table(table, tmp_path / "table.parquet")
    pd.DataFrame(stored).to_csv(tmp_path / "table.csv")
    assert triple(framecmp.score(gold, table, uniform=True)) == (4, 4, 4)
    for system in pd.read_parquet(tmp_path / "table.parquet"), table.to_pylist(), tmp_path / "table.csv":
        with pytest.raises(framecmp.InputError, match="in quote marks, like JSON text"):
            framecmp.score(gold, system, uniform=True)
    # Beside a plain value, one in quote marks is only wrong. A wrong frame or target takes its role with it.
    matched = 2 if column in ("frame", "target") else 3
    assert triple(framecmp.score(gold, [stored[0], gold[1]], uniform=True)) == (matched, 4, 4)


@pytest.mark.parametrize("bare", [["Ships", "1998"], "1998", "null"])
def test_json_text_is_refused_beside_values_that_json_does_not_quote(bare):
    rows = [record("Ships left in 1998", frame("Departing", "left", Theme=each)) for each in ('"Ships"', bare, '"in"')]
    with pytest.raises(framecmp.InputError, match="in quote marks, like JSON text"):
        list(framecmp.read(rows))


def test_quote_marks_of_the_sentence_are_no_json_text():
    rows = [record(f'{name} said "no"', frame("Statement", "said", Message='"no"')) for name in ("Ada", "Bo")]
    assert triple(framecmp.score(rows, rows, uniform=True)) == (4, 4, 4)


@needs_json
def test_json_as_the_index_of_a_dataframe():
    targets = pd.Index(pd.arrays.ArrowExtensionArray(pa.array(['"left"'] * 2, pa.json_())), name="target")
    table = pd.DataFrame({"text": ["Ships left", "Ada left"], "frame": "Departing"}, index=targets)
    gold = [record(text, frame("Departing", "left")) for text in table["text"]]
    assert triple(framecmp.score(gold, table, uniform=True)) == (2, 2, 2)


@pytest.mark.parametrize("library", [pd, pl])
def test_a_data_frame_may_be_the_input_of_a_job_that_writes_a_file(library, tmp_path):
    rows = [{"text": "Ada gave", "frame": "Giving", "target": "gave", "elements": {"Donor": "Ada"}}]
    table, page, items = library.DataFrame(rows), tmp_path / "page.html", tmp_path / "items.csv"
    assert triple(framecmp.score(table, table, uniform=True, html=page, items=items).total) == (2, 2, 2)
    assert "Donor" in page.read_text() and "Donor" in items.read_text()
    framecmp.convert(table, tmp_path / "tags.jsonl", to="tags")
    assert "B-Donor" in (tmp_path / "tags.jsonl").read_text()
