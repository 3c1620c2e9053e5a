import pytest

import framecmp
from tests import writers
from tests.helpers import annotations, triple

HEADER = "text,frame,target,elements\n"
ROW = 'Ships left,Departing,left,"{""Theme"": ""Ships""}"\n'
READ = [("Departing", "left", {"Theme": "Ships"})]


@pytest.mark.parametrize(
    "content",
    [
        writers.table([(["Ships", "left"], [("Departing", [1], [("Theme", 0, 0)])])], delimiter="\t"),
        'text\tframe\ttarget\telements\nShips left\tDeparting\tleft\t{"Theme": "Ships"}',
        "sep=;\n" + (HEADER + ROW).replace(",", ";"),
        ",,,\n" + HEADER.title() + ",,,\n" + ROW,
        HEADER + HEADER + ROW,
        "Third run,,,\n" + HEADER + ROW,
        f"```csv\n{HEADER}{ROW}```\n",
        f""",{HEADER}0,Ships left,Departing,"(6, 10)","{{'Theme': 'Ships', 'Time': None}}"\n""",
    ],
    ids=["tabs", "tabs without quotes", "semicolons", "empty rows", "joined", "title", "fence", "pandas"],
)
def test_tables_as_they_are_saved(write, content):
    assert annotations(write(content)) == [READ]


def test_a_cell_that_quotes_the_sentence_is_no_json(write):
    content = HEADER + 'In 1990,Age,1990,\n"See [0, 3]",Age,"[0, 3]",\n'
    assert annotations(write(content)) == [[("Age", "1990", {})], [("Age", "[0, 3]", {})]]


def test_own_headings(write):
    path = write("sent,label,target,found\n" + ROW)
    assert annotations(path, fields="text=sent,frame=label,elements=found") == [READ]
    for roles in ("", ",elements=typo"):
        with pytest.raises(framecmp.InputError, match="--fields"):
            annotations(path, fields=f"text=sent,frame=label{roles}")


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("Ships left,Departing,left", "expected 4 cells"),
        ("Ships, too, left,Departing,left,", "expected 4 cells"),
        ("Ships left,Departing,left,Theme: Ships", 'expected JSON for "elements"'),
        ('Ships left,Departing,left,"{""Theme', "ill-formed table"),
        ("Ships left,Departing,,", 'text for "target"'),
    ],
)
def test_errors_count_the_lines_of_a_long_cell(write, row, words):
    with pytest.raises(framecmp.InputError, match=f":5: .*{words}"):
        annotations(write(f'{HEADER}"Two\n\nlines",,,\n{row}\n'))


def test_a_heading_that_stands_twice(write):
    with pytest.raises(framecmp.InputError, match='two columns are named "frame"'):
        annotations(write("text,frame,target,frame\na,Age,a,Giving\n"))


@pytest.mark.parametrize("target", ["[7, 11]", "[6, 10]"])
def test_offsets_may_count_the_spaces_before_a_text_or_not(write, target):
    assert annotations(write(HEADER + " " + ROW.replace(",left,", f',"{target}",'))) == [READ]


def test_a_span_may_hold_the_spaces_before_its_text(write):
    (sentence,) = framecmp.read(write(HEADER + '" Ada, who left",Departing,left,"{""Theme"": [0, 4]}"\n'))
    assert sentence.text == " Ada, who left"


def test_offsets_as_text_inside_a_cell_may_not_count_them_either(write):
    assert annotations(write(HEADER + " " + ROW.replace('""Ships""', '""[0, 5]""'))) == [READ]


TSV = "text\tframe\ttarget\telements\n"


@pytest.mark.parametrize("bare", ['Ada\tAge\tAda\t{"Entity": "Ada"}\n', '"Ada" he said\tAge\tAda\t\n'])
def test_one_bare_quote_mark_makes_all_of_a_tsv_text(write, bare):
    first, _ = annotations(write(f'{TSV}"Ships left"\tDeparting\t[7, 11]\t\n{bare}'))
    assert first == [("Departing", "left", {})]


def test_a_tsv_that_a_program_quoted(write):
    content = f'{TSV}"""Ships""\tleft\n."\tDeparting\t[8, 12]\t"{{""Theme"": [1, 6]}}"\n'
    assert annotations(write(content)) == [READ]


def test_a_tsv_whose_offsets_count_quote_marks_that_could_be_a_programs(write):
    assert annotations(write(f'{TSV}"Ships left Oslo"\tDeparting\t[6, 10]\t\n')) == [[("Departing", "left", {})]]
    with pytest.raises(framecmp.InputError, match=r":2: .*quote mark"):
        annotations(write(f'{TSV}"Ships left Oslo"\tDeparting\t[7, 11]\t\n'))


def test_a_cell_past_the_limit(write):
    with pytest.raises(framecmp.InputError, match=":3: a cell is past the limit of 131,072 characters"):
        annotations(write(f"{HEADER}{ROW}{'a' * 131_073},,,\n"))


@pytest.mark.parametrize("end", ["", "\n\t\t\t\n", "```\n"])
@pytest.mark.parametrize("last", ['Cars left"', "Cars left"])
def test_a_quotation_over_several_rows_of_a_tsv_is_text(write, last, end):
    texts = ['"Ships left', "Boats left", last]
    path = write(TSV + "".join(f"{text}\tDeparting\tleft\t\n" for text in texts) + end)
    assert [sentence.text for sentence in framecmp.read(path)] == texts


def test_a_quotation_over_several_rows_in_the_last_of_two_columns(write):
    path = write('frame\ttext\n\t"Ships left\n\tCars left"\n')
    assert [sentence.text for sentence in framecmp.read(path)] == ['"Ships left', 'Cars left"']


@pytest.mark.parametrize("mark", "\t,;")
@pytest.mark.parametrize("short", [2, 3, 4])
def test_a_quotation_hides_no_ill_formed_row(write, short, mark):
    texts = enumerate(['"Ships left', "Boats left", 'Cars left"'], 2)
    content = TSV + "".join(f"{text}\tDeparting\tleft" + "\t" * (line != short) + "\n" for line, text in texts)
    with pytest.raises(
        framecmp.InputError, match=":2: ill-formed table: a quote mark here would hide the rows down to line 4"
    ):
        annotations(write(content.replace("\t", mark)))


@pytest.mark.parametrize("last", ['Cars left"', "Cars left"])
def test_a_stray_quote_mark_in_a_csv_is_text(write, last):
    path = write(
        f'{HEADER}"Boats left,Departing,left,\n"Ships, too, left",Departing,left,\n{ROW}{last},Departing,left,'
    )
    assert [sentence.text for sentence in framecmp.read(path)] == [
        '"Boats left',
        "Ships, too, left",
        "Ships left",
        last,
    ]
    assert annotations(path)[2] == READ


def test_prose_with_commas_is_no_row(write):
    path = write('frame,target,text\nDeparting,left,"Well\nships, boats, cars left"\n')
    assert [sentence.text for sentence in framecmp.read(path)] == ["Well\nships, boats, cars left"]


def test_a_csv_that_is_cut_off_inside_its_last_cell(write):
    with pytest.raises(framecmp.InputError, match=":2: ill-formed table"):
        annotations(write('frame,target,text\nDeparting,left,"Ships left Os'))


@pytest.mark.parametrize("inner", ["\r\n", "\n", "\r"])
@pytest.mark.parametrize("outer", ["\r\n", "\n"])
def test_a_line_end_in_a_cell_stays_as_written(write, inner, outer):
    text, start = f"Hi.{inner}Ships left", len(inner) + 9
    path = write(f'text,frame,target{outer}"{text}",Departing,"[{start}, {start + 4}]"{outer}'.encode())
    assert [sentence.text for sentence in framecmp.read(path)] == [text]
    assert annotations(path) == [[("Departing", "left", {})]]


def test_offsets_show_that_line_ends_were_converted(write):
    content = 'text,frame,target\n"Hi.\nShips left Oslo",Departing,"[10, 14]"\n'
    assert annotations(write(content.replace("\n", "\r\n").encode())) == [[("Departing", "left", {})]]


def test_offsets_beside_a_quoted_role_show_that_line_ends_were_converted(write):
    content = HEADER + ROW.replace("Ships left,", '"Hi.\nShips left Oslo",').replace(",left,", ',"[10, 14]",')
    assert annotations(write(content.replace("\n", "\r\n").encode())) == [READ]


def test_a_cell_of_several_lines_may_hold_a_table(write):
    path = write('prompt\ttext\tframe\ttarget\n"Words:\n1\tShips\tNNS\t2\nWhich?"\tShips left\tDeparting\tleft\n')
    assert annotations(path) == [[("Departing", "left", {})]]


@pytest.mark.parametrize("number", ["3", "3.0", "-1"])
def test_a_frame_that_became_a_number(write, number):
    gold = [{"id": 1, "text": "Ships left", "frame": "Departing", "target": "left"}]
    for system in (f"{HEADER}Ships left,{number},left,\n", f"id,frame\n1,{number}\n"):
        with pytest.raises(framecmp.InputError, match=r":2: .*class label"):
            framecmp.score(gold, write(system), uniform=True)


@pytest.mark.parametrize(
    "system",
    [
        "id,frame\n1.0,Departing\n1.1,Giving\n1.10,Departing\n",
        "id,frame,target\n1.0,Departing,left\n1.1,Giving,left\n1.10,Departing,left\n",
        '[["1.0", "Departing"], ["1.1", "Giving"], ["1.10", "Departing"]]',
    ],
)
@pytest.mark.parametrize("first", [1, "1", "1.0"])
def test_an_id_that_became_a_float(write, system, first):
    ids = {first: "Ships left", "1.1": "Boats left", "1.10": "Cars left"}
    gold = [{"id": name, "text": text, "frame": "Departing", "target": "left"} for name, text in ids.items()]
    assert triple(framecmp.score(gold, write(system), uniform=True)) == (2, 3, 3)
