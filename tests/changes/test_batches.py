"""With a gold too, the report, the page and the errors are the same however the work is cut."""

import pytest

from framecmp.corpus import batches
from framecmp.pairing import passes
from tests.helpers import run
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
