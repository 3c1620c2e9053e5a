"""The text report of two annotators' agreement."""

from __future__ import annotations

from collections.abc import Iterator

from framecmp.analysis.statistics.agreement import Agreement, Overlap
from framecmp.notices import plural
from framecmp.report.layout import fraction, table

_CONFUSIONS_LISTED = 20


def _row(name: str, overlap: Overlap) -> list[str]:
    return [name, str(overlap.a), str(overlap.b), str(overlap.matched), fraction(overlap.f1), ""]


def agreement_lines(found: Agreement) -> Iterator[str]:
    if found.confusions is not None:
        confused = [[f"{one} / {other}", str(count)] for one, other, count in found.confusions[:_CONFUSIONS_LISTED]]
        yield from table(("Frames most often confused", "Count"), confused) if confused else ["No frame was confused."]
        yield ""
    rows = [_row("Targets (F1)", found.targets)]
    if found.frames and found.roles:
        same, agreement, kappa = found.frames
        shared = str(found.targets.matched)
        rows.append(["Frames on shared targets", shared, shared, str(same), fraction(agreement), fraction(kappa)])
        rows.append(_row("Roles of shared frames (F1)", found.roles))
    yield from table(("", "A", "B", "Both", "Agreement", "Kappa"), rows)
    yield from ("", f"{plural(found.scored, 'sentence')} compared, {found.skipped} skipped", found.signature)
