"""The standard division of FrameNet's full-text documents."""

from __future__ import annotations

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


def _document(file_name: str) -> str:
    return file_name.removesuffix(".gz").rpartition(".")[0]


def has_standard_documents(files: dict[str, Location]) -> bool:
    return any(_document(name) in _TEST + _DEV for name in files)


def pick(files: dict[str, Location], split: str, folder: str, notices: Notices) -> list[Location]:
    if split == "train":
        return [file for name, file in files.items() if _document(name) not in _TEST + _DEV]
    by_document = {_document(name): file for name, file in files.items()}
    wanted = _TEST if split == "test" else _DEV
    if absent := [document for document in wanted if document not in by_document]:
        notices.add(f"{folder} lacks {len(absent)} of the {len(wanted)} {split} documents: {', '.join(absent)}")
    return [by_document[document] for document in wanted if document in by_document]
