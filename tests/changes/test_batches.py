"""With a gold too, the report, the page and the errors are the same however the work is cut."""

import pytest

from framecmp.corpus import batches
from framecmp.pairing import passes
from tests.helpers import run, semantic, theme
from tests.pairing.test_in_batches import CUT, WHOLE


@pytest.mark.parametrize(("size", "jobs"), [(100, 1), pytest.param(900, 2, marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", [*CUT, *WHOLE])
def test_batches_change_nothing(write, tmp_path, monkeypatch, name, size, jobs):
    one, other = map(write, {**CUT, **WHOLE}[name])
    page = tmp_path / "page.html"

    def outcomes(*flags):
        for old, new in ((one, other), (other, one)):
            page.write_text("")
            result = run("diff", old, new, "--gold", one, "--html", page, *flags)
            yield result.exit_code, result.stdout, result.stderr, page.read_text("utf-8")

    whole = list(outcomes())
    monkeypatch.setattr(batches, "WORTH_CUTTING_BYTES", 0)
    monkeypatch.setattr(batches, "BATCH_BYTES", size)
    if name in CUT:
        monkeypatch.setattr(passes, "in_passes", lambda *_: pytest.fail("the batches were given up"))
    assert list(outcomes("--jobs", jobs)) == whole


@pytest.mark.parametrize("jobs", [1, pytest.param(2, marks=pytest.mark.slow)])
@pytest.mark.parametrize("is_damaged", [False, True])
def test_workers_for_small_files_change_nothing(write, tmp_path, monkeypatch, jobs, is_damaged):
    warning = '<P ID="p"><E FE="Theme" Ref="w1"/></P>'
    for number, refs in enumerate([("w7", "w4"), ("w4", "w7"), ("w7",), ("w7", "absent" if is_damaged else "w6")]):
        write(semantic(theme("w7", warning), theme("w4", warning)), f"old/{number}.xml")
        write(semantic(*(theme(ref, warning) for ref in refs)), f"new/{number}.xml")

    def outcome(*flags):
        result = run("diff", tmp_path / "old", tmp_path / "new", "--json", *flags)
        return result.exit_code, result.stdout, result.stderr

    one_by_one = outcome()
    assert one_by_one[0] == 1 + is_damaged
    monkeypatch.setattr(batches, "WORTH_CUTTING_BYTES", 2.1 * (tmp_path / "old/0.xml").stat().st_size)
    assert outcome("--jobs", jobs) == one_by_one
