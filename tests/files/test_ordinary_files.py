"""Files as people save them give the result of the plain file."""

import gzip
import os
import re
import shutil
import threading

import pytest

import framecmp
from framecmp import limits
from framecmp.files.source import Source
from framecmp.notices import Notices
from tests.formats.cases import READERS
from tests.helpers import SAMPLES, frame, jsonl, record, run, semantic, warned

ANY_FILE = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "two byte-order marks": lambda text: f"\ufeff{text}".encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "no last newline": lambda text: text.rstrip("\n"),
    "blank lines": lambda text: "\n" + text.replace("\n", "\n \n"),
    "trailing spaces": lambda text: text.replace("\n", " \n"),
    "gzip": lambda text: gzip.compress(text.encode()),
}
XML = {
    "minified": lambda text: re.sub(r">\s*\n\s*<", "><", text),
    "comments": lambda text: re.sub(r"(?<=\w)</", "<!-- <sentence> --></", text).replace(">\n", "><!-- x -->\n"),
    "namespace": lambda text: re.sub(r"<(corpus|kbpentlink)", r'<\1 xmlns="urn:example"', text),
    "absent DTD": lambda text: text.replace("?>", '?><!DOCTYPE corpus SYSTEM "absent.dtd">', 1),
    "declared Latin-1": lambda text: text.replace("UTF-8", "ISO-8859-1").encode("latin-1"),
    "unknown declaration": lambda text: text.replace("UTF-8", "ANSI"),
    "stale declaration": lambda text: text.replace("UTF-8", "UTF-16"),
}
JSON = {
    "Markdown fence": lambda text: f"```json\n{text}```\n",
    "numbers with a point": lambda text: re.sub(r"(\d)([],}])", r"\1.0\2", text),
}
TABS = {"all quoted": lambda text: re.sub(r"(?m)(?:^(?!#)|(?<=\t))[^\t\n]+", r'"\g<0>"', text)}
BY_SUFFIX = {
    "xml": XML,
    "json": JSON,
    "jsonl": JSON,
    **dict.fromkeys(["tsv", "tab", "conll", "conll2009", "bio", "elements"], TABS),
}
CASES = [(sample, name) for sample in READERS for name in [*ANY_FILE, *BY_SUFFIX.get(sample.split(".")[-1], ())]]

# As in neleval, a type with a space after it is another type. That gets a warning.
CASES.remove(("link/system.tsv", "trailing spaces"))


@pytest.mark.parametrize(("sample", "variant"), CASES)
def test_variants(write, sample, variant):
    plain = SAMPLES / sample
    changed = {**ANY_FILE, **XML, **JSON, **TABS}[variant](plain.read_text(encoding="utf-8"))
    assert READERS[sample](write(changed)) == READERS[sample](plain)


def test_windows_1252_is_said(score):
    content = semantic("", text="Café “x”")
    assert warned(score(content, content.encode("cp1252")), "Windows-1252")


def test_a_wrong_declaration_is_said(write):
    sentences = framecmp.read(write('<?xml version="1.0" encoding="latin-1"?>' + semantic("", text="Café")))
    assert [sentence.text for sentence in sentences] == ["Café"]
    assert warned(sentences, "looks like UTF-8")


def test_mixed_encodings_are_refused_at_their_line(write):
    line = '{"text": "é", "frames": []}\n'
    with pytest.raises(framecmp.InputError, match=":2: these bytes are not UTF-8"):
        list(framecmp.read(write(line.encode() + line.encode("cp1252"))))
    with pytest.raises(framecmp.InputError, match=":1: these bytes are not UTF-8"):
        list(framecmp.read(write(line.encode("cp1252") + line.encode() * 3)))


@pytest.mark.parametrize("word", ["café", "it’s", "Łódź", "мир", "λόγος", "世界"])
def test_one_line_of_utf8_among_windows_1252_is_refused(write, word):
    with pytest.raises(framecmp.InputError, match=":1: these bytes are not UTF-8"):
        Source(write("été à Orléans\n".encode("cp1252") * 9 + word.encode()), Notices()).decoded()


@pytest.mark.parametrize("text", ["Er sagte „Gruß“ und ging.", "Il dit «\xa0café\xa0» et «été…» au CAFÉ» hier."])
def test_windows_1252_whose_bytes_are_also_utf8_is_read(write, text):
    assert Source(write(text.encode("cp1252")), Notices()).text == text


@pytest.mark.parametrize("text", ["café x", "Hyvää päivää.", "A ação começou.", "süß", "¿Él vino?"])
def test_a_short_text_in_windows_1252_is_read(write, text):
    assert Source(write(text.encode("cp1252")), Notices()).text == text


@pytest.mark.parametrize("encoding", ["gbk", "cp1251"])
def test_another_encoding_is_refused(write, encoding):
    text = {"gbk": "他昨天买了一本书", "cp1251": "Он вчера купил книгу"}[encoding]
    with pytest.raises(framecmp.InputError, match="save the file as UTF-8"):
        list(framecmp.read(write(f"text,frame,target\n{text},Buying,{text[-2:]}\n".encode(encoding))))


@pytest.mark.parametrize("text", ["他买了一本书", "He bought 一 book", "He bought 本 book"])
@pytest.mark.parametrize("plain_lines", [0, 50])
def test_chinese_amid_json_is_not_taken_for_windows_1252(write, text, plain_lines):
    line = f'{{"text": "{text}", "frame": "买", "target": [{{"start": 1, "end": 1}}], "cfn_spans": []}}\n'
    with pytest.raises(framecmp.InputError, match="save the file as UTF-8"):
        list(framecmp.read(write(line.encode("gbk") + b'{"text": "Ships left Oslo today"}\n' * plain_lines)))


@pytest.mark.parametrize("word", ["집", "배", "지도"])
def test_a_korean_word_amid_english_is_not_taken_for_windows_1252(write, word):
    content = f"He bought a {word} today\n" + "Ships left Oslo today\n" * 50
    with pytest.raises(framecmp.InputError, match="save the file as UTF-8"):
        Source(write(content.encode("euc_kr")), Notices()).decoded()


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_wide_encodings_with_many_symbols(write, encoding, mark):
    text = '{"◁▷": "→ ← ☺ 船", "}{": "[[]]"}\n'
    assert Source(write((mark + text).encode(encoding)), Notices()).text == text


@pytest.mark.parametrize("way", ["file", "gzip", "zip", "pipe"])
def test_an_input_past_the_limit_of_size(write, monkeypatch, tmp_path, way):
    content = jsonl(record("Ships left", frame("Departing", "left"))).encode() * 100
    path = write(gzip.compress(content) if way == "gzip" else content, "runs/a")
    path = {"zip": shutil.make_archive(tmp_path / "runs", "zip", path.parent), "pipe": "-"}.get(way, path)
    for limit, code in (len(content), 0), (len(content) - 1, 2):
        monkeypatch.setattr(limits, "INPUT_BYTES", limit)
        result = run("show", path, stdin=content)
        assert (result.exit_code, "past the limit" in result.stderr) == (code, bool(code))


def test_gzip_that_is_measured_before_it_is_held(write, monkeypatch):
    monkeypatch.setattr("framecmp.files.source._HELD_UNMEASURED", 10)
    assert Source(write(gzip.compress(b"one line\n" * 5)), Notices()).text == "one line\n" * 5


def test_one_zero_byte_does_not_make_utf_16(write):
    with pytest.raises(framecmp.InputError, match=":2: this is a binary file"):
        Source(write(b"first line\nsecond\0line"), Notices()).decoded()


def test_files_joined_with_their_marks(write):
    assert len(list(framecmp.read(write(jsonl(record("a")).encode("utf-8-sig") * 2)))) == 2


def test_standard_input(write):
    content = jsonl(record("Ships left", frame("Departing", "left")))
    assert "1.0000" in run("score", write(content), "-", "--uniform", stdin=gzip.compress(content.encode())).stdout
    assert run("score", "-", "-", "--uniform").exit_code == 2


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="no named pipes here")
def test_a_pipe(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=pipe.write_text, args=[jsonl(record("a"))], daemon=True).start()
    assert [sentence.text for sentence in framecmp.read(pipe)] == ["a"]


@pytest.mark.parametrize("line_end", ["\n", ""])
def test_content_in_place_of_a_path_is_not_echoed(line_end):
    with pytest.raises(framecmp.FileAccessError, match="check the path") as raised:
        list(framecmp.read(f"<sentence/>{line_end}" * 2000))
    assert len(str(raised.value)) < 600
