"""Folders and FrameNet releases, unpacked or in their zip."""

from __future__ import annotations

import os
import re
import zipfile
from pathlib import Path

from framecmp.errors import FileAccessError
from framecmp.files import parquet
from framecmp.files.source import PARQUET, TEXT, Location, Source, StrPath
from framecmp.notices import Notices

_RELEASE_PARTS = frozenset(["frame", "frames.xml", "fulltext", "frRelation.xml", "frRelations.xml"])
_OF_A_RELEASE = re.compile(
    r"fulltext|lu|docs|schema|miscXML|(\w+Index|frRelations?|semTypes)\.xml|(?i:readme.*|.*\.(txt|md|pdf))"
)
_DEEPEST_FOLDER = 20
_SPARK_PART = re.compile(r"part-\d{5}-")
# How Spark, polars, pyarrow, dask and DuckDB name a part, perhaps inside folders such as frame=Giving.
_TABLE_PART = re.compile(
    r"(?:[^/=]+=[^/]*/)*(?:part-\d{5}-[^/]+|(?:0{7}\d|[0-9a-f]{32}-\d+|part[-.]\d+|data_\d+)\.parquet)"
)
_NOT_DATA = (".xsl", ".xsd", ".dtd", "~", "thumbs.db", "desktop.ini", "__macosx")
# Hidden files, Office's lock files, and what Spark and pyarrow write beside a table's parts.
_NOT_DATA_BY_START = re.compile(r"\.|~\$|_(?:SUCCESS|temporary|(?:common_)?metadata|(?:started|committed)_\w+)$")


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
    folder: Location
    if os.path.isdir(path):
        folder = Path(path)
    elif os.path.isfile(path) and zipfile.is_zipfile(path):
        try:
            folder = zipfile.Path(os.fspath(path))
        except (zipfile.BadZipFile, OSError, NotImplementedError, ValueError) as error:
            raise FileAccessError(f"{path}: the zip archive is damaged ({error}); fetch it again") from None
    else:
        return None
    if isinstance(folder, zipfile.Path) and (folder / "xl/workbook.xml").exists():
        return None
    if isinstance(folder, zipfile.Path) and (folder / "[Content_Types].xml").exists():
        raise FileAccessError(f"{path}: this is an Office file, but no .xlsx workbook; save it as CSV")
    inside = list(entries(folder).values())
    if len(inside) == 1 and inside[0].is_dir() and _RELEASE_PARTS.intersection(entries(inside[0])):
        return inside[0]
    return folder


def fulltext_folder(folder: Location) -> Location | None:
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
    for name, entry in entries(fulltext_folder(folder) or folder).items():
        if entry.is_dir():
            files.update({f"{name}/{inner}": file for inner, file in all_files(entry, depth + 1).items()})
        elif not _is_empty_part(entry):
            files[name] = entry
    return files


def documents(folder: Location, notices: Notices) -> dict[str, Location]:
    """Return the files to read from a folder or a release, keyed by their relative path."""
    return all_files(folder)


def is_one_table(folder: Location) -> bool:
    """Check for a table that Spark or pyarrow cut into parts. Their names and rows change with each writing."""
    return all(map(_TABLE_PART.fullmatch, all_files(folder) or [""]))


def _is_empty_part(file: Location) -> bool:
    """Spark and its kin write a file for each part of a table, even for a part without rows."""
    if not _SPARK_PART.match(file.name) and not file.name.endswith(".parquet"):
        return False
    source = Source(file, Notices())
    if source.storage == PARQUET:
        return parquet.is_empty(source)
    return not file.name.endswith(".parquet") and source.storage == TEXT and not source.first_character()
