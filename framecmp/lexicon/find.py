"""Find a FrameNet lexicon, and read its XML in either layout. A cache saves reading 1,200 files on every run."""

from __future__ import annotations

import json
import os
import re
import time
import zlib
from bisect import insort
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from lxml import etree

from framecmp.corpus.corpus import Corpus
from framecmp.corpus.folders import as_folder, entries, nltk_release, resolved
from framecmp.errors import FileAccessError, LexiconError
from framecmp.files.output import check_input, written_whole
from framecmp.files.source import Location, Source, StrPath
from framecmp.files.xml_stream import Element, elements, line_of, text_of
from framecmp.lexicon import Coreness, Lexicon, Link, TransparentNouns, fingerprint
from framecmp.notices import Notices
from framecmp.signature import VERSION

Definitions = dict[str, dict[str, str]]  # For each frame, those of its FEs. The frame's own is under "".

_WORTH_CACHING_BYTES = 200_000
_CLOCK_STEP_SECONDS = 2  # A file changed this recently could change again under the same time stamp.
_ADVICE = "Fetch one with `python -m nltk.downloader framenet_v17`, or name yours with --framenet PATH"
_NOT_LINKS = frozenset(["See_also", "CoreSet", "Excludes", "Requires"])
_EXAMPLE_OR_COMMENT = re.compile(r"<ex>.*?(?:</ex>|\Z)|<!--.*?(?:-->|\Z)", re.DOTALL)
_SENTENCE_END = re.compile(r"(?<=[.:?!])\s+|\n")
_ANNOTATED = re.compile(r"<(?:t|target|fex)\b[^<>]*>([^<]*)")
_TAG = re.compile(r"</?[a-z][^<>]*>")


def find_lexicon(path: StrPath | None, notices: Notices, gold: Corpus | None = None) -> Lexicon | None:
    """Load the lexicon at `path`, else the gold's if that is a release, else the environment's, else NLTK's."""
    if path is None and gold is not None and gold.has_lexicon:
        path = gold.name
    found = path if path is not None else os.environ.get("FRAMECMP_FRAMENET") or nltk_release()
    if found is None:
        return None
    with suppress(FileAccessError):  # The error below has better advice.
        found = resolved(found)
    name = os.fspath(found)
    frames, relations = _parts(name)
    if frames is None:
        if os.path.isfile(name):
            Source(name, notices).first_character()  # Raises a clear error for a Git LFS pointer or a broken zip.
        problem = "is no FrameNet folder or zip" if os.path.exists(name) else "does not exist"
        raise LexiconError(f"{name}: the lexicon {problem}; name the one that holds frame/ or frames.xml. {_ADVICE}")
    return Lexicon(name, _text(name, frames, relations, notices), was_found=path is None)


def no_lexicon(more: str = "") -> LexiconError:
    return LexiconError(f"no FrameNet lexicon was found. {_ADVICE}{more}")


def load_parts(frames: StrPath, relations: StrPath, notices: Notices) -> Lexicon:
    """Load a lexicon from frames.xml or a frame/ folder, and a file of relations, as the Perl scorer takes them."""
    name = os.fspath(frames)
    return Lexicon(name, _text(name, _parts(name)[0] or as_folder(name) or Path(name), Path(relations), notices))


def find_definitions(lexicon: Lexicon, notices: Notices) -> Definitions:
    return of_each_frame(_definitions, lexicon, notices)


def of_each_frame(
    read: Callable[[Element], dict[str, str]], lexicon: Lexicon, notices: Notices
) -> dict[str, dict[str, str]]:
    """Read a part of the frames that no score needs, and that is therefore cached apart."""
    frames = _parts(lexicon.name)[0] or Path(lexicon.name)

    def parse() -> str:
        found = (frame for source in _sources(frames, notices) for frame in elements(source, "frame"))
        return json.dumps({frame.get("name", ""): read(frame) for frame in found})

    return dict(json.loads(cached(read.__name__, lexicon.name, _on_disk(lexicon.name, frames), parse)))


def _parts(name: str) -> tuple[Location | None, Location | None]:
    """Return a release's folder or file of frames, and its file of relations."""
    folder = as_folder(name)
    inside = {} if folder is None else entries(folder)
    return inside.get("frame") or inside.get("frames.xml"), inside.get("frRelation.xml", inside.get("frRelations.xml"))


def _sources(frames: Location, notices: Notices) -> Iterator[Source]:
    if not frames.is_dir():
        return iter([Source(frames, notices)])
    return (Source(file, notices) for name, file in entries(frames).items() if name.endswith((".xml", ".xml.gz")))


def _text(name: str, frames: Location, relations: Location | None, notices: Notices) -> str:
    def parse() -> str:
        return _parse(name, _sources(frames, notices), Source(relations, notices) if relations else None)

    return cached("lexicon", name, _on_disk(name, frames, relations), parse)


def _on_disk(name: str, *parts: Location | None) -> list[str]:
    """Return the paths of the parts. The members of a zip have the zip's path, which is `name`."""
    return [str(part) if isinstance(part, Path) else name for part in parts if part]


def _parse(name: str, frame_files: Iterable[Source], relation_file: Source | None) -> str:
    """Return the text of a `Lexicon`. It is the same for equal content in any layout."""
    frames: Coreness = {}
    transparent: TransparentNouns = {}
    units: dict[str, set[str]] = {}
    for source in frame_files:
        for frame in elements(source, "frame"):
            frame_name = _required(frame, "name", source)
            frames.setdefault(frame_name, {}).update(
                (_required(element, "name", source), _required(element, "coreType", source) == "Core")
                for element in frame.iter("{*}FE", "{*}fe")
            )
            for unit in frame.iter("{*}lexUnit", "{*}lexunit"):
                written = unit.get("name", "").strip().lower()
                units.setdefault(written, set()).add(frame_name)
                if any(kind.get("name") == "Transparent Noun" for kind in unit.iter("{*}semType")):
                    insort(transparent.setdefault(frame_name, []), written.rpartition(".")[0].partition("_(")[0])
    if not any(frames.values()):
        raise LexiconError(f"{name}: no frame with FEs is defined here; name a FrameNet release")
    links = sorted(_links(relation_file)) if relation_file else None
    parts = {unit: sorted(own) for unit, own in units.items() if unit}, frames, transparent, links
    return "\n".join(json.dumps(part, sort_keys=True, separators=(",", ":")) for part in parts)


def _required(element: Element, attribute: str, source: Source) -> str:
    value = element.get(attribute)
    if not value:
        raise source.error(line_of(element), f"the attribute {attribute} is missing; is this FrameNet's file?")
    return value


def _links(source: Source) -> list[Link]:
    links: list[Link] = []
    for kind in elements(source, "frameRelationType", "frame-relation-type"):
        for relation in () if kind.get("name") in _NOT_LINKS else kind.iter("{*}frameRelation", "{*}frame-relation"):
            bound = sorted(
                (_required(pair, "superFEName", source), _required(pair, "subFEName", source))
                for pair in relation.iter("{*}FERelation", "{*}fe-relation")
            )
            parent, child = (_required(relation, end, source) for end in ("superFrameName", "subFrameName"))
            links.append((parent, child, bound))
    roots = "frameRelations", "fr-relations", "frame-relations"
    if not links and next(elements(source, *roots, "frameRelationType"), None) is None:
        raise source.error(1, "this file holds no frame relations; name FrameNet's frRelation.xml")
    return links


def core_types(frame: Element) -> dict[str, str]:
    return {role.get("name", ""): role.get("coreType", "") for role in frame.iter("{*}FE", "{*}fe")}


def _definitions(frame: Element) -> dict[str, str]:
    """Return the definitions of a frame's FEs as plain text, and its own under the empty name."""
    roles = {role.get("name", ""): role for role in frame.iter("{*}FE", "{*}fe")}
    names = {_letters(name) for name in roles}
    return {name: _plain(element.find("{*}definition"), names) for name, element in {**roles, "": frame}.items()}


def _plain(definition: Element | None, roles: Collection[str]) -> str:
    """Drop the markup, which FrameNet escapes, and the example sentences, which may be test sentences."""
    if definition is None:
        return ""
    etree.strip_elements(definition, "{*}ex", with_tail=False)  # For a file that does not escape its markup.
    first, *others = _SENTENCE_END.split(_EXAMPLE_OR_COMMENT.sub("\n", text_of(definition)))
    kept = [first, *(each for each in others if not _is_example(each, roles))]
    return " ".join(_TAG.sub("", " ".join(kept)).split())


def _is_example(sentence: str, roles: Collection[str]) -> bool:
    """Some examples lack their <ex> tags. They mark a target or a filler, where a definition marks only role names."""
    return any(_letters(words) not in roles for words in _ANNOTATED.findall(sentence))


def _letters(name: str) -> str:
    return "".join(filter(str.isalpha, name.lower())).removesuffix("s")


def cached(kind: str, name: str, paths: Sequence[str], parse: Callable[[], str]) -> str:
    """Return the cached text if these files and folders are unchanged. Otherwise store the ASCII that `parse` gives."""
    try:
        states = [state for path in paths for state in _states(path)]
        folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "framecmp"
    except (OSError, RuntimeError):
        return parse()
    now = time.time()
    just_changed = any(abs(now - state.st_ctime) < _CLOCK_STEP_SECONDS for state in states)
    if just_changed or sum(state.st_size for state in states) < _WORTH_CACHING_BYTES:
        return parse()
    stamp = f"{VERSION} {hash(tuple((s.st_ino, s.st_size, s.st_mtime_ns, s.st_ctime_ns) for s in states))}"
    file = folder / f"{kind}-{fingerprint(ascii([os.path.realpath(path) for path in (name, *paths[-1:])]))}.txt"
    with suppress(OSError, ValueError), file.open("rb") as stored:
        header, content = stored.readline(), stored.read()
        if header.decode() == f"{stamp} {zlib.crc32(content)}\n":
            return content.decode("ascii")
    text = parse()
    with suppress(OSError, FileAccessError):
        folder.mkdir(parents=True, exist_ok=True)
        with written_whole(file, force=True) as stream:
            stream.write(f"{stamp} {zlib.crc32(text.encode())}\n{text}")
    return text


def _states(path: str) -> Iterator[os.stat_result]:
    """Yield the state of a file, or of a folder and its entries. No output may replace them, even if none is opened."""
    check_input(path)
    yield os.stat(path)
    for entry in list(os.scandir(path)) if os.path.isdir(path) else ():
        state = entry.stat()
        if entry.is_symlink() or state.st_nlink > 1:  # Any other is known only by its name in this folder.
            check_input(entry.path)
        yield state
