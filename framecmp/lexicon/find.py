"""Find a FrameNet lexicon and load it."""

from __future__ import annotations

import json
import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from framecmp.corpus import nltk_data
from framecmp.corpus.corpus import Corpus
from framecmp.corpus.folders import as_folder, entries
from framecmp.errors import FileAccessError, LexiconError
from framecmp.files.source import Location, Source, StrPath
from framecmp.lexicon.cache import cached
from framecmp.lexicon.lexicon import Lexicon
from framecmp.lexicon.parse import parse_lexicon
from framecmp.notices import Notices

_ADVICE = (
    "Fetch one with `python -m nltk.downloader framenet_v17`, name yours with --framenet PATH, "
    "or weigh all FEs alike with --uniform (partial credit, also that of a preset, always needs one)"
)


def find_lexicon(path: StrPath | None, notices: Notices, gold: Corpus | None = None) -> Lexicon | None:
    release = gold.name if gold and gold.has_lexicon else None
    found = path if path is not None else os.environ.get("FRAMECMP_FRAMENET") or release or nltk_data.newest_release()
    if found is None:
        return None
    with suppress(FileAccessError):  # _load_folder raises an error with better advice.
        found = nltk_data.resolved(found)
    return _load_folder(found, notices)


def find_definitions(lexicon: Lexicon, notices: Notices) -> dict[str, dict[str, str]]:
    """Return the definitions of a lexicon that `find_lexicon` has found."""
    # Imported late: scoring never needs them.
    from framecmp.lexicon.definitions import parse_definitions

    def parse() -> str:
        return json.dumps(parse_definitions(Source(file, notices) for file in files))

    folder = as_folder(lexicon.name)
    files = [] if folder is None else _frame_files(folder)
    definitions: dict[str, dict[str, str]] = json.loads(
        cached("definitions", lexicon.name, _on_disk(lexicon.name, files), parse)
    )
    return definitions


def no_lexicon() -> LexiconError:
    return LexiconError(f"no FrameNet lexicon was found. {_ADVICE}")


def load_parts(frames: StrPath, relations: StrPath, notices: Notices) -> Lexicon:
    """Load a lexicon from frames.xml or a frame/ folder, and a file of relations, as the Perl scorer takes them."""
    folder = as_folder(frames)
    files = [Path(frames)] if folder is None else _frame_files(folder) or _xml_files(folder)
    return _load(os.fspath(frames), files, Path(relations), notices)


def _load_folder(path: StrPath, notices: Notices) -> Lexicon:
    name = os.fspath(path)
    folder = as_folder(path)
    if folder is None and os.path.isfile(path):
        Source(path, notices).first_character()  # Raises a clear error for a Git LFS pointer or a broken zip.
    files = [] if folder is None else _frame_files(folder)
    if not files and Path(path).name in ("frame", "frames.xml") and os.path.exists(path):
        raise LexiconError(f"{name}: this is only a part of the lexicon; name its folder, {Path(path).parent}")
    if folder is None or not files:
        problem = "is no FrameNet folder or zip" if os.path.exists(path) else "does not exist"
        raise LexiconError(f"{name}: the lexicon {problem}; expected frame/*.xml or frames.xml in it. {_ADVICE}")
    inside = entries(folder)
    return _load(name, files, inside.get("frRelation.xml") or inside.get("frRelations.xml"), notices)


def _frame_files(folder: Location) -> list[Location]:
    inside = entries(folder)
    if "frame" in inside and inside["frame"].is_dir():
        return _xml_files(inside["frame"])
    return [inside["frames.xml"]] if "frames.xml" in inside else []


def _xml_files(folder: Location) -> list[Location]:
    return [file for name, file in entries(folder).items() if name.endswith((".xml", ".xml.gz"))]


def _load(name: str, frame_files: Sequence[Location], relation_file: Location | None, notices: Notices) -> Lexicon:
    def parse() -> str:
        relations = None if relation_file is None else Source(relation_file, notices)
        lexicon = parse_lexicon(name, [Source(file, notices) for file in frame_files], relations)
        return f"{lexicon.units}\n{lexicon.content}"

    files = [*frame_files, *([] if relation_file is None else [relation_file])]
    units, _, content = cached("lexicon", name, _on_disk(name, files), parse).partition("\n")
    return Lexicon(name, content, units)


def _on_disk(name: str, files: Sequence[Location]) -> list[str]:
    """Return the paths of the files. The members of a zip have the zip's path, which is `name`."""
    return list(dict.fromkeys(str(file) if isinstance(file, Path) else name for file in files))
