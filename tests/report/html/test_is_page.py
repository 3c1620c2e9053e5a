"""Which files `--html` may replace."""

import pytest

import framecmp
from framecmp.report.html import is_page
from tests.helpers import LEXICON, SAMPLES


@pytest.mark.parametrize(("command", "options"), [(framecmp.score, {"framenet": LEXICON}), (framecmp.diff, {})])
def test_a_page_is_known_by_its_first_bytes(tmp_path, command, options):
    command(SAMPLES / "gold.xml", SAMPLES / "system.xml", html=tmp_path / "page.html", **options)
    page = (tmp_path / "page.html").read_bytes()
    assert is_page(page[:512])
    assert is_page(page.replace(b"\n", b"\r\n")[:512])
    assert not is_page(page.replace(b"<title>framecmp: ", b"<title>My notes: "))
    assert not is_page(b"My notes on this page:\n" + page)


def test_a_users_page_about_framecmp_is_none():
    assert not is_page(b'<!DOCTYPE html>\n<html lang="en">\n<head>\n<title>framecmp: my notes</title>')
