import pytest

import framecmp
from tests import writers
from tests.helpers import annotations

SHIPS = writers.jsonl([(["Ships", "left"], [("Departing", [1], [])])])
WEBANNO = "#FORMAT=WebAnno TSV 3.3\n#T_SP=webanno.custom.Frame|name\n\n#Text=Ships\n1-1\t0-5\tShips"
CONLL_2012 = "bc/cctv/00/cctv_0001  0  0  Ships  NNS  (TOP(S(NP*)  -  -  -  -  *  (ARG0*)  -\n"


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ('<NAF version="v3"><raw>Ships</raw></NAF>', "NAF"),
        ('<xmi:XMI xmlns:xmi="urn:x"/>', "UIMA XMI"),
        (WEBANNO + "\t_\n", "WebAnno TSV"),
        (WEBANNO + "\t_" * 8, "WebAnno TSV"),  # As wide as conll2009.
        ("#begin document (bc/cctv/00/cctv_0001); part 000\n" + CONLL_2012, "CoNLL-2012"),
        (CONLL_2012, "CoNLL-2012"),
        ("T1\tDeparting 6 10\tleft\n", "brat standoff"),
    ],
)
def test_a_known_format_is_refused_by_name(write, content, name):
    with pytest.raises(framecmp.InputError, match=f":1: this is {name}, which framecmp does not read"):
        annotations(write(content))


@pytest.mark.parametrize("options", [{}, {"fields": "text=sent"}, {"format": "jsonl"}])
@pytest.mark.parametrize("json", [SHIPS, f"```json\n{SHIPS}```\n", f"[\n{SHIPS}]\n", f"[{SHIPS.strip()}]"])
@pytest.mark.parametrize("prose", ["Here it is:\n\n", 'Sure, "Ships left" has one frame.\nIt is this:\n'])
def test_prose_above_json(write, prose, json, options):
    with pytest.raises(framecmp.InputError, match=r":1: .* is not JSON, but JSON starts at line 3"):
        annotations(write(prose + json), **options)


@pytest.mark.parametrize(
    "table",
    [
        'text,frame,target,elements\nShips left,Departing,left,"[\n{\n""name"": ""Theme"", ""span"": ""Ships""}]"\n',
        'elements\ttext\tframe\ttarget\n{"Theme": "Ships"}\tShips left\tDeparting\t[6, 10]\n',
    ],
)
def test_json_in_a_cell_is_not_taken_for_that(write, table):
    assert annotations(write(table)) == [[("Departing", "left", {"Theme": "Ships"})]]
