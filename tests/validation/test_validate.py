import pytest
import xmlschema
from lxml import etree

from framecmp.validation.schema import schema_folder
from tests import writers
from tests.helpers import LEXICON, SAMPLES, giving, run, semantic, theme

FAULTY = """<anything xmlns="urn:example">
<sentence ID="1"><words>
<W ID="w1" start="x" end="1" form="a"/>
<W ID="w1" start="2" end="3" form="b"/>
<W ID="w3" start="4" form="c"/>
</words><non-terminals>
<P ID="a" Frame="Giving" colour="red" Target="w1"/>
<P ID="b"><E Ref="c"/></P><P ID="c"><E Ref="b"/></P>
<P ID="d" frame="Age" target="w1"><E Ref="w1" Head="true"/><E Ref="w3" SemHead="TRUE"/></P>
<P ID="e"><E Ref="nothing"/></P>
<P ID="f"><E Ref="w1" Head="yes"/></P>
<P ID="g"><E/></P>
<note/>
</non-terminals></sentence>
<sentence ID="2"><non-terminals/></sentence>
</anything>"""
EXPECTED = {3: "XSD: start", 4: "repeated", 5: "attribute end", 7: "colour", 8: "cycle", 9: "SemHead"}
EXPECTED |= {10: "nothing", 11: "yes", 12: "no Ref", 13: "<note>", 15: "<words>"}


def faults(path, *flags):
    result = run("validate", path, *flags)
    lines = [line.removeprefix(f"{path}:").split(": ", 1) for line in result.stdout.splitlines()[:-1]]
    assert result.exit_code == bool(lines)
    return [(int(number), problem) for number, problem in lines]


def test_every_fault_once_with_its_line(write):
    found = faults(write(FAULTY))
    assert [line for line, _ in found] == list(EXPECTED)
    assert all(EXPECTED[line] in problem for line, problem in found)


def test_a_minified_file_has_the_same_faults(write):
    assert len(faults(write(FAULTY.replace("\n", "")))) == len(EXPECTED)


def test_faults_before_ill_formed_xml_are_listed(write):
    assert [line for line, _ in faults(write(semantic(theme("p9"), giving("<E>"))))] == [3, 5]


def test_unknown_names_are_only_warnings(write):
    result = run("validate", write(semantic(giving('<E FE="Giver" Ref="w1"/>'))), "--framenet", LEXICON)
    assert result.exit_code == 0
    assert ":3: the frame Giving has no FE Giver" in result.stderr


def test_span_formats(write):
    ships = [(["The", "ships", "left"], [("Departing", [2], [("Theme", 0, 1)])])]
    conll = writers.sesame(ships * 2).replace("B-Theme", "O", 1).replace("left\t_\t_\t_\t_\t1", "left")
    assert [(line, problem[:10]) for line, problem in faults(write(conll))] == [
        (2, "broken BIO"),
        (7, "expected o"),
    ]
    assert [line for line, _ in faults(write(writers.jsonl(ships * 2).replace("14]", "15]")))] == [1, 2]


def test_a_missing_file_does_not_hide_the_others():
    result = run("validate", "absent.xml", SAMPLES / "gold.xml")
    assert (result.exit_code, "valid semantic, 3 sentences" in result.stdout) == (2, True)


@pytest.mark.parametrize("sample", sorted(SAMPLES.glob("*.xml")), ids=lambda path: path.name)
def test_the_schemas_work_on_their_own(sample):
    assert etree.DTD(str(schema_folder() / "semantic.dtd")).validate(etree.parse(str(sample)))
    xsd = xmlschema.XMLSchema(str(schema_folder() / "semantic.xsd"))
    assert xsd.is_valid(str(sample))
    assert not xsd.is_valid(str(SAMPLES / "bad/repeated-id.xml"))
