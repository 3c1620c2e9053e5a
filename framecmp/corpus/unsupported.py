"""Refuse, by name, the well-known formats that framecmp does not read, and JSON with prose above it."""

from __future__ import annotations

import re
from itertools import islice

from framecmp.files.source import Source
from framecmp.notices import quote

FORMAT_OF_XML_ROOT = {"NAF": "NAF", "KAF": "KAF", "FoLiA": "FoLiA", "XMI": "UIMA XMI"}
_FIRST_LINES = {
    "WebAnno TSV": re.compile(r"\s*#(FORMAT=WebAnno| (webanno\.custom|de\.tudarmstadt)\.)"),
    # Without its heading: document, part, word number, word, tag, and a piece of the parse tree.
    "CoNLL-2012": re.compile(r"#begin document|\S+/\S+\s+\d+\s+\d+\s+\S+\s+\S+\s+\(\S*\*\S*\s"),
    "brat standoff": re.compile(r"T\d+\t\S+ \d+ \d+(;\d+ \d+)*\t"),
}
_START_OF_JSON = re.compile(r'```json.*|[\[{]|\[\s*\{|(\[\s*)?\{\s*"[^\t]*[}\],]')
_LINES_OF_PROSE = 20


def not_read(name: str) -> str:
    return f"this is {name}, which framecmp does not read; write its frames as jsonl, with one sentence a line"


def refuse_unsupported_text(source: Source) -> None:
    """Raise an error if a file that starts as neither XML nor JSON is one of these. It could pass for a table."""
    lines = list(islice(source.lines(), _LINES_OF_PROSE + 1))
    first_line, first = lines[0]
    for name, pattern in _FIRST_LINES.items():
        if pattern.match(first[:1000]):
            raise source.error(first_line, not_read(name))
    quote_marks = first.count('"')
    for line, text in lines[1:]:
        # After an odd number of quote marks, the line may be inside a cell of a table.
        if not quote_marks % 2 and _START_OF_JSON.fullmatch(text.strip()):
            problem = (
                f"{quote(first.strip())} is not JSON, but JSON starts at line {line}; remove the text above that line"
            )
            raise source.error(first_line, problem)
        quote_marks += text.count('"')
