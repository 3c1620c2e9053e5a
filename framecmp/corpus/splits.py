"""The standard division of FrameNet's full-text documents."""

from __future__ import annotations

from framecmp.errors import FileAccessError
from framecmp.files.source import Location
from framecmp.notices import Notices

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


def _document(file_name: str) -> str:
    """Return the file's name without its ending. A standard document may have several, as in .sem.xml or .xml.bak."""
    base = file_name.rpartition("/")[2]
    standard = (document for document in _TEST + _DEV if f"{base}.".startswith(f"{document}."))
    return next(standard, None) or file_name.removesuffix(".gz").rpartition(".")[0] or file_name


def has_standard_documents(files: dict[str, Location]) -> bool:
    return any(_document(name) in _TEST + _DEV for name in files)


def absent_from(files: dict[str, Location], split: str) -> list[str]:
    """Return the documents of the split that are not among the files."""
    present = set(map(_document, files))
    return [document for document in _LISTED.get(split, ()) if document not in present]


def pick(files: dict[str, Location], split: str, folder: str, notices: Notices) -> list[Location]:
    """Return the files of a split in its standard order, and warn about documents that are absent."""
    names_of: dict[str, list[str]] = {}
    for name in files:
        # A backup such as a.xml.bak counts as the same document as a.xml, so that it is not scored twice.
        original = _document(name)
        names_of.setdefault(_document(original) if original in files else original, []).append(name)
    wanted = _LISTED.get(split) or [each for each in names_of if each not in _TEST + _DEV]
    if absent := absent_from(files, split):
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
    return [files[name] for (name,) in chosen]


def split_of(file_name: str) -> str:
    document = _document(file_name)
    return "test" if document in _TEST else "dev" if document in _DEV else "train"
