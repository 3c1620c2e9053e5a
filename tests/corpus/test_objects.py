from dataclasses import asdict, dataclass
from types import SimpleNamespace

import nltk
import pytest
from nltk.corpus.reader import FramenetCorpusReader

import framecmp
from tests.helpers import LEXICON, frame, layer, record, triple

TEXT = "Ships left Oslo"
SYSTEM = record(TEXT, frame("Departing", "left", Theme="Ships", Time="Oslo"))
XMLNS = 'xmlns="http://framenet.icsi.berkeley.edu"'
FE_LAYERS = layer("FE", ("Theme", 0, 4), ("Source", 11, 14)).replace(
    "</layer>", '<label name="Path" itype="INI"/></layer>'
) + layer("FE", ("Time", 11, 14), rank=2)


def sentence_xml(frame_attributes):
    return (
        f'<sentence ID="1"><text>{TEXT}</text><annotationSet ID="1" status="UNANN">'
        f"{layer('PENN', ('NNS', 0, 4))}{layer('NER', ('location', 11, 14))}</annotationSet>"
        f'<annotationSet ID="2" status="MANUAL" {frame_attributes}>'
        f"{layer('Target', ('Target', 6, 9))}{FE_LAYERS}</annotationSet></sentence>"
    )


@pytest.fixture
def release(write, monkeypatch, tmp_path):
    unit = 'name="leave.v" ID="7" status="Created"'
    document = '<corpus name="Own" ID="1"><document ID="1" name="log" description="log"/></corpus>'
    in_text = sentence_xml('frameName="Departing" frameID="3" luName="leave.v" luID="7"')
    files = {
        "frameIndex.xml": ("frameIndex", "", '<frame ID="3" name="Departing"/>'),
        "luIndex.xml": ("luIndex", "", f'<lu {unit} frameName="Departing" frameID="3"/>'),
        "fulltextIndex.xml": ("fulltextIndex", "", document),
        "frRelation.xml": ("frameRelations", "", ""),
        "frame/Departing.xml": ("frame", 'name="Departing" ID="3"', f"<lexUnit {unit}></lexUnit>"),
        "fulltext/Own__log.xml": ("fullTextAnnotation", "", in_text),
        "lu/lu7.xml": ("lexUnit", f'{unit} frame="Departing"', f'<subCorpus name="a">{sentence_xml("")}</subCorpus>'),
    }
    for name, (root, attributes, content) in files.items():
        write(f"<{root} {XMLNS} {attributes}>{content}</{root}>", f"release/{name}")
    monkeypatch.setattr(nltk.data, "path", [str(tmp_path)])  # NLTK reads only below its data folders.
    return tmp_path / "release"


def scored(gold, system):
    scorer = framecmp.Scorer(framenet=LEXICON)
    scorer.update(gold, system)
    return triple(scorer.result())


def test_nltks_sentences_score_as_their_files(release):
    reader = FramenetCorpusReader(str(release), r".*\.xml")
    for given, folder in ((reader.doc(1).sentence[0], "fulltext"), (reader.lu(7).exemplars[0], "lu")):
        (from_file,) = framecmp.read(release / folder)
        # The frame and Theme match. The gold has Source besides, and the system has Time. It has no entity to count.
        assert scored(given, SYSTEM) == scored(from_file, SYSTEM) == (2, 2.5, 2.5)
        assert triple(framecmp.score([given], [SYSTEM], framenet=LEXICON)) == (2, 2.5, 2.5)
    assert triple(framecmp.score(reader.ft_sents(), [SYSTEM], framenet=LEXICON)) == (2, 2.5, 2.5)


def test_an_unfinished_frame_from_nltk_stays_unfinished(release):
    path = release / "fulltext/Own__log.xml"
    path.write_text(path.read_text().replace("MANUAL", "UNANN"))
    (sentence,) = framecmp.read(FramenetCorpusReader(str(release), r".*\.xml").doc(1).sentence)
    assert sentence.annotations[0].status == "UNANN"


def test_nltks_other_objects_are_named(release):
    reader = FramenetCorpusReader(str(release), r".*\.xml")
    sets = reader.doc(1).sentence[0].annotationSet[1], reader.lu(7).exemplars[0].annotationSet[0]
    for given in *sets, reader.doc(1), reader.lu(7):
        with pytest.raises(framecmp.UsageError, match="this is one of NLTK's objects, but no sentence"):
            scored(given, SYSTEM)
        with pytest.raises(framecmp.InputError, match="<gold>:1: this is one of NLTK's objects"):
            framecmp.score([given], [SYSTEM], uniform=True)


@dataclass
class Element:
    name: str
    text: str


@dataclass
class Frame:
    name: str
    trigger_location: int
    frame_elements: list


@dataclass
class Detected:
    sentence: str
    trigger_locations: list
    frames: list


def test_a_result_of_frame_semantic_transformer():
    result = Detected(TEXT, [6], [Frame("Departing", 6, [Element("Theme", "Ships")])])
    assert scored(SYSTEM, result) == scored(SYSTEM, asdict(result)) == (2, 2.5, 2)
    for each in (result, SimpleNamespace(**vars(result))):
        assert triple(framecmp.score([SYSTEM], [each], framenet=LEXICON)) == (2, 2.5, 2)


def test_a_dict_may_be_one_frame():
    assert scored(SYSTEM, {"text": TEXT, "frame": "Departing", "target": (6, 10), "elements": {"Time": "Oslo"}}) == (
        1.5,
        2.5,
        1.5,
    )


def test_another_object_is_refused():
    with pytest.raises(framecmp.UsageError, match="found str"):
        scored(SYSTEM, TEXT)
