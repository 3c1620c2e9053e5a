"""Find a FrameNet lexicon and load it. A cache saves reading its 1,200 files on every run."""

from __future__ import annotations

import hashlib
import json
import os
import time
import zlib
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from framecmp.corpus.corpus import Corpus
from framecmp.corpus.folders import as_folder, entries, nltk_release, resolved
from framecmp.errors import FileAccessError, LexiconError
from framecmp.files.output import check_input, written_whole
from framecmp.files.source import Location, Source, StrPath
from framecmp.files.xml_stream import Element, elements
from framecmp.lexicon import Lexicon
from framecmp.lexicon.parse import Definitions, definitions, parse_lexicon
from framecmp.notices import Notices
from framecmp.signature import VERSION

_WORTH_CACHING_BYTES = 200_000
_CLOCK_STEP_SECONDS = 2  # A file changed this recently could change again under the same time stamp.
_ADVICE = (
    "Fetch one with `python -m nltk.downloader framenet_v17`, name yours with --framenet PATH, "
    "or weigh all FEs alike with --uniform (partial credit, also that of a preset, always needs one)"
)


def find_lexicon(path: StrPath | None, notices: Notices, gold: Corpus | None = None) -> Lexicon | None:
    """Load the lexicon at `path`, else the gold's if that is a release, else the environment's, else NLTK's."""
    if path is None and gold is not None and gold.has_lexicon:
        path = gold.name
    found = path if path is not None else os.environ.get("FRAMECMP_FRAMENET") or nltk_release()
    if found is None:
        return None
    with suppress(FileAccessError):  # _load_folder raises an error with better advice.
        found = resolved(found)
    lexicon = _load_folder(found, notices)
    lexicon.was_found = path is None
    return lexicon


def find_definitions(lexicon: Lexicon, notices: Notices) -> Definitions:
    return of_each_frame(definitions, lexicon, notices)


def of_each_frame(
    read: Callable[[Element], dict[str, str]], lexicon: Lexicon, notices: Notices
) -> dict[str, dict[str, str]]:
    """Read a part of the frames that no score needs, and that is therefore cached apart."""
    folder = as_folder(lexicon.name)
    files = [] if folder is None else _frame_files(folder)

    def parse() -> str:
        frames = (frame for file in files for frame in elements(Source(file, notices), "frame"))
        return json.dumps({frame.get("name", ""): read(frame) for frame in frames})

    return dict(json.loads(cached(read.__name__, lexicon.name, _on_disk(lexicon.name, files), parse)))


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
        return parse_lexicon(name, (Source(file, notices) for file in frame_files), relations)

    files = [*frame_files, *([] if relation_file is None else [relation_file])]
    return Lexicon(name, cached("lexicon", name, _on_disk(name, files), parse))


def _on_disk(name: str, files: Sequence[Location]) -> list[str]:
    """Return the paths of the files. The members of a zip have the zip's path, which is `name`."""
    return list(dict.fromkeys(str(file) if isinstance(file, Path) else name for file in files))


def cached(kind: str, name: str, files: Sequence[str], parse: Callable[[], str]) -> str:
    """Return the cached text if `files` are unchanged. Otherwise call `parse`, which gives ASCII, and store that."""
    for file in files:
        check_input(file)  # Output must not overwrite these files, even if the cache saves opening them.
    try:
        states = [os.stat(file) for file in files]
        folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "framecmp"
    except (OSError, RuntimeError):
        return parse()
    just_changed = any(abs(time.time() - state.st_ctime) < _CLOCK_STEP_SECONDS for state in states)
    if just_changed or sum(state.st_size for state in states) < _WORTH_CACHING_BYTES:
        return parse()
    stamp = _digest(VERSION, [(s.st_ino, s.st_size, s.st_mtime_ns, s.st_ctime_ns) for s in states])
    path = folder / f"{kind}-{_digest(os.path.realpath(name), os.path.realpath(files[-1]))[:16]}.txt"
    with suppress(OSError, ValueError), path.open("rb") as stored:
        header, content = stored.readline(), stored.read()
        if header.decode("ascii") == _header(stamp, content):
            return content.decode("ascii")
    text = parse()
    with suppress(OSError, FileAccessError):
        folder.mkdir(parents=True, exist_ok=True)
        with written_whole(path, force=True) as stream:
            stream.write(_header(stamp, text.encode()) + text)
    return text


def _header(stamp: str, content: bytes) -> str:
    """Return the cache file's first line. It differs if the file is stale, damaged or from another release."""
    return f"{stamp} {zlib.crc32(content)}\n"


def _digest(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()
