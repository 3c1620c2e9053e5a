"""The files that a path stands for: those of a folder, a zip archive, a FrameNet release or its standard split."""

from __future__ import annotations

import os
import re
import sys
import zipfile
from collections.abc import Collection, Iterable
from itertools import product
from pathlib import Path

from framecmp.errors import FileAccessError
from framecmp.files.records import values
from framecmp.files.source import PARQUET, TEXT, Location, Source, StrPath
from framecmp.notices import Notices, plural

_RELEASE_PARTS = frozenset(["frame", "frames.xml", "fulltext", "frRelation.xml", "frRelations.xml"])
_OF_A_RELEASE = re.compile(
    r"fulltext|lu|docs|schema|miscXML|(\w+Index|frRelations?|semTypes)\.xml|(?i:readme.*|.*\.(txt|md|pdf))"
)
_NLTK_RELEASES = ("framenet_v17", "framenet_v15")
_DEEPEST_FOLDER = 20
_SPARK_PART = re.compile(r"part-\d{5}-")
# How Spark, polars, pyarrow, dask and DuckDB name a part, perhaps inside folders such as frame=Giving.
_TABLE_PART = re.compile(
    r"(?:[^/=]+=[^/]*/)*(?:part-\d{5}-[^/]+|(?:0{7}\d|[0-9a-f]{32}-\d+|part[-.]\d+|data_\d+)\.parquet)"
)
_NOT_DATA = (".xsl", ".xsd", ".dtd", "~", "thumbs.db", "desktop.ini", "__macosx")
# Hidden files, Office's lock files, and what Spark and pyarrow write beside a table's parts.
_NOT_DATA_BY_START = re.compile(r"\.|~\$|_(?:SUCCESS|temporary|(?:common_)?metadata|(?:started|committed)_\w+)$")

SPLITS = ("test", "dev", "train")
_TEST = (
    "ANC__110CYL067",
    "ANC__110CYL069",
    "ANC__112C-L013",
    "ANC__IntroHongKong",
    "ANC__StephanopoulosCrimes",
    "ANC__WhereToHongKong",
    "KBEval__atm",
    "KBEval__Brandeis",
    "KBEval__cycorp",
    "KBEval__parc",
    "KBEval__Stanford",
    "KBEval__utd-icsi",
    "LUCorpus-v0.3__20000410_nyt-NEW",
    "LUCorpus-v0.3__AFGP-2002-602187-Trans",
    "LUCorpus-v0.3__enron-thread-159550",
    "LUCorpus-v0.3__IZ-060316-01-Trans-1",
    "LUCorpus-v0.3__SNO-525",
    "LUCorpus-v0.3__sw2025-ms98-a-trans.ascii-1-NEW",
    "Miscellaneous__Hound-Ch14",
    "Miscellaneous__SadatAssassination",
    "NTI__NorthKorea_Introduction",
    "NTI__Syria_NuclearOverview",
    "PropBank__AetnaLifeAndCasualty",
)
_DEV = (
    "ANC__110CYL072",
    "KBEval__MIT",
    "LUCorpus-v0.3__20000415_apw_eng-NEW",
    "LUCorpus-v0.3__ENRON-pearson-email-25jul02",
    "Miscellaneous__Hijack",
    "NTI__NorthKorea_NuclearOverview",
    "NTI__WMDNews_062606",
    "PropBank__TicketSplitting",
)
_LISTED = {"test": _TEST, "dev": _DEV}


def _nltk_folders() -> list[str]:
    """Return the folders in which NLTK looks for its data, in its order, without importing it."""
    folders = [folder for folder in os.environ.get("NLTK_DATA", "").split(os.pathsep) if folder]
    parents = ["~", sys.prefix, os.path.join(sys.prefix, "share"), os.path.join(sys.prefix, "lib")]
    if os.name == "nt":
        parents += [os.environ.get("APPDATA", "C:\\"), "C:\\", "D:\\", "E:\\"]
    else:
        parents += ["/usr/share", "/usr/local/share", "/usr/lib", "/usr/local/lib"]
    return folders + [os.path.join(parent, "nltk_data") for parent in parents]


def nltk_release(names: Iterable[str] = _NLTK_RELEASES) -> str | None:
    """Return the path of the first of these releases that NLTK has downloaded. By default, that is the newest."""
    paths = (
        os.path.join(os.path.expanduser(folder), "corpora", name + ending)
        for name, ending, folder in product(names, ("", ".zip"), _nltk_folders())
    )
    return next(filter(os.path.exists, paths), None)


def resolved(path: StrPath) -> StrPath:
    """Turn framenet_v17 or framenet_v15 into the path of NLTK's copy, unless a file of that name exists."""
    name = os.fspath(path)
    if name not in _NLTK_RELEASES or os.path.exists(name):
        return path
    if copy := nltk_release([name]):
        return copy
    raise FileAccessError(
        f"{name}: no such file, and NLTK's data folders have no copy; fetch it with `python -m nltk.downloader {name}`"
    )


def entries(folder: Location) -> dict[str, Location]:
    """Return what a folder holds, in name order, without the files that hold no annotation, such as style sheets."""
    try:
        found: dict[str, Location] = {entry.name: entry for entry in folder.iterdir()}
    except OSError as error:
        raise FileAccessError(f"{folder}: cannot be read: {error.strerror}") from None
    return {
        name: found[name]
        for name in sorted(found)
        if not _NOT_DATA_BY_START.match(name) and not name.lower().endswith(_NOT_DATA)
    }


def as_folder(path: StrPath) -> Location | None:
    """Return the folder or zip archive at this path, or None if the path is an ordinary file or a workbook.

    If it holds nothing but a FrameNet release, as NLTK's zip does, return that release.
    """
    folder: Location = Path(path)
    if not os.path.isdir(path):
        if not (os.path.isfile(path) and zipfile.is_zipfile(path)):
            return None
        try:
            folder = zipfile.Path(os.fspath(path))
        except (zipfile.BadZipFile, OSError, NotImplementedError, ValueError) as error:
            raise FileAccessError(f"{path}: the zip archive is damaged ({error}); fetch it again") from None
        if (folder / "xl/workbook.xml").exists():
            return None
        if (folder / "[Content_Types].xml").exists():
            raise FileAccessError(f"{path}: this is an Office file, but no .xlsx workbook; save it as CSV")
    inside = list(entries(folder).values())
    if len(inside) == 1 and inside[0].is_dir() and _RELEASE_PARTS.intersection(entries(inside[0])):
        return inside[0]
    return folder


def _fulltext_folder(folder: Location) -> Location | None:
    """Return the subfolder in which a release keeps its documents, or None if this folder is no release."""
    found = entries(folder)
    is_release = has_lexicon(folder) or all(map(_OF_A_RELEASE.fullmatch, found))
    return found["fulltext"] if is_release and "fulltext" in found and found["fulltext"].is_dir() else None


def has_lexicon(folder: Location) -> bool:
    return not {"frame", "frames.xml"}.isdisjoint(entries(folder))


def all_files(folder: Location, depth: int = 0) -> dict[str, Location]:
    """Return the files at any depth, keyed by their relative path. Of a release, return only the documents."""
    if depth > _DEEPEST_FOLDER:
        raise FileAccessError(f"{folder}: folders are nested too deeply; is there a loop of links?")
    files = {}
    for name, entry in entries(_fulltext_folder(folder) or folder).items():
        if entry.is_dir():
            files.update({f"{name}/{inner}": file for inner, file in all_files(entry, depth + 1).items()})
        elif not _is_empty_part(entry):
            files[name] = entry
    return files


def is_one_table(folder: Location) -> bool:
    """Check for a table that Spark or pyarrow cut into parts. Their names and rows change with each writing."""
    return all(map(_TABLE_PART.fullmatch, all_files(folder) or [""]))


def _is_empty_part(file: Location) -> bool:
    """Spark and its kin write a file for each part of a table, even for a part without rows."""
    if not _SPARK_PART.match(file.name) and not file.name.endswith(".parquet"):
        return False
    source = Source(file, Notices())
    if source.storage == PARQUET:
        return next(values(source), None) is None
    return not file.name.endswith(".parquet") and source.storage == TEXT and not source.first_character()


def _document(file_name: str) -> str:
    """Return the file's name without its ending. A standard document may have several, as in .sem.xml or .xml.bak."""
    base = file_name.rpartition("/")[2]
    standard = (document for document in _TEST + _DEV if f"{base}.".startswith(f"{document}."))
    return next(standard, None) or file_name.removesuffix(".gz").rpartition(".")[0] or file_name


def has_splits(folder: Location, files: Iterable[str]) -> bool:
    return bool(_fulltext_folder(folder)) or any(split_of(name) != "train" for name in files)


def pick(files: Collection[str], split: str, folder: str, notices: Notices) -> tuple[list[str], list[str]]:
    """Return the files of a split in its standard order, and its documents that are absent."""
    names_of: dict[str, list[str]] = {}
    for name in files:
        # A backup such as a.xml.bak counts as the same document as a.xml, so that it is not scored twice.
        original = _document(name)
        names_of.setdefault(_document(original) if original in files else original, []).append(name)
    wanted = _LISTED.get(split) or [each for each in names_of if each not in _TEST + _DEV]
    if absent := [document for document in wanted if document not in names_of]:
        notices.add(
            f"{folder} lacks {len(absent)} of the {len(wanted)} {split} documents: {', '.join(absent)}. "
            f"Documents differ greatly in size, so a score on the rest is no score on the {split} set"
        )
    chosen = [names_of[document] for document in wanted if document in names_of]
    for names in chosen:
        if len(names) > 1:
            raise FileAccessError(
                f"{folder}: {' and '.join(names)} could be the same document of the {split} split; keep one"
            )
    if not chosen:
        raise FileAccessError(
            f"{folder}: the folder holds no document of the {split} split; "
            f"check the path, or drop --split to read its {plural(len(files), 'document')}"
        )
    return [name for (name,) in chosen], absent


def split_of(file_name: str) -> str:
    document = _document(file_name)
    return "test" if document in _TEST else "dev" if document in _DEV else "train"
