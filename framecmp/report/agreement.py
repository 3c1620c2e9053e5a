"""The agreement of annotators, as text and as a table for a paper."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from framecmp.analysis.errors.breakdown import loss
from framecmp.analysis.statistics.agreement import (
    Agreement,
    GroupAgreement,
    Overlap,
    alpha_lines,
    is_by_fe,
    pair_figures,
    pairs_of,
    table_rows,
)
from framecmp.counts import Counts
from framecmp.notices import plural
from framecmp.report.layout import fraction, printable, table
from framecmp.report.tables import Table

_ROWS_LISTED = 20


def agreement_lines(found: Agreement | GroupAgreement) -> Iterator[str]:
    if is_by_fe(found):
        yield from _fe_lines(pairs_of(found))
    if found.confusions is not None:
        title, noun = ("FEs", "FE") if is_by_fe(found) else ("Frames", "frame")
        rows = [[f"{one} / {other}", str(count)] for one, other, count in found.confusions[:_ROWS_LISTED]]
        yield from table((f"{title} most often confused", "Count"), rows) if rows else [f"No {noun} was confused."]
        yield ""
    yield from _group_lines(found) if isinstance(found, GroupAgreement) else _pair_lines(found)
    yield found.signature


def _fe_lines(pairs: Sequence[Agreement]) -> Iterator[str]:
    """List the FEs with the most disagreements, summed over the pairs."""
    sums: defaultdict[str, Counts] = defaultdict(Counts)
    for pair in pairs:
        for name, (matched, a, b, _) in (pair.by_fe or {}).items():
            sums[name] += Counts(matched, a, b)
    rows = [
        [name, f"{counts.matched:.0f}", f"{loss(counts):.0f}", fraction(counts.f1)]
        for name, counts in sorted(sums.items(), key=lambda row: (-loss(row[1]), row[0]))[:_ROWS_LISTED]
        if loss(counts)
    ]
    if rows:
        yield from (*table(("FEs with the most disagreements", "Both", "Only one", "F1"), rows), "")


def _row(name: str, overlap: Overlap) -> list[str]:
    return [name, str(overlap.a), str(overlap.b), str(overlap.matched), fraction(overlap.f1), ""]


def _pair_lines(found: Agreement) -> Iterator[str]:
    rows = [_row("Targets (F1)", found.targets)]
    if found.frames and found.roles:
        same, agreement, kappa = found.frames
        shared = str(found.targets.matched)
        rows.append(["Frames on shared targets", shared, shared, str(same), fraction(agreement), fraction(kappa)])
        rows.append(_row("Roles of shared frames (F1)", found.roles))
    yield from table(("", "A", "B", "Both", "Agreement", "Kappa"), rows)
    yield from ("", *alpha_lines(found), f"{plural(found.scored, 'sentence')} compared, {found.skipped} skipped")


def _group_lines(found: GroupAgreement) -> Iterator[str]:
    """Number the files, because two paths are too wide for a row."""
    yield from (f"{number}: {file}" for number, file in enumerate(found.files, 1))
    header, *rows = table_rows(found)
    numbers = combinations(range(1, len(found.files) + 1), 2)
    rows = [
        [f"{one} / {other}", scored, str(pair.skipped), *figures]
        for (one, other), pair, (_, scored, *figures) in zip(numbers, found.pairs, rows, strict=True)
    ]
    yield from ("", *table([*header[:2], "Skipped", *header[2:]], rows), "", *alpha_lines(found))


def paper_table(found: Agreement | GroupAgreement) -> Table:
    alpha = found.frames.alpha if found.frames else None
    data: list[Sequence[object]] = [
        ["pair", "sentences", "targets_f1", "frames_agreement", "frames_kappa", "roles_f1", "alpha_of_all", "signature"]
    ]
    data += [
        [" / ".join(pair.files), pair.scored, *pair_figures(pair), alpha, pair.signature] for pair in pairs_of(found)
    ]
    rows = [list(map(printable, row)) for row in table_rows(found)]
    return Table(rows, 1, list(alpha_lines(found)), found.signature, data)
