"""Hostile files, each scored in a process of its own under a cap on memory and processor time."""

import gzip
import random
import sys

import pytest

import framecmp
from tests.helpers import LEXICON, giving, jsonl, process, record, semantic, theme

resource = pytest.importorskip("resource")


def capped(*args):
    def cap():
        if sys.platform == "linux":
            resource.setrlimit(resource.RLIMIT_AS, (700 << 20, 700 << 20))
        resource.setrlimit(resource.RLIMIT_CPU, (30, 30))

    child = process(*args, preexec_fn=cap)
    out, err = child.communicate()
    assert b"Traceback" not in err
    return child.returncode, out.decode(), err.decode()


def chain(depth):
    links = "".join(f'<P ID="p{n}"><E Ref="w1"/><E Ref="p{n + 1}" Head="True"/></P>' for n in range(depth))
    return semantic(theme("p0", f'{links}<P ID="p{depth}"><E Ref="w7"/></P>'))


def ladder(height):
    rungs = "".join(f'<P ID="{side}{n}"><E Ref="a{n + 1} b{n + 1}"/></P>' for n in range(height) for side in "ab")
    return semantic(theme("a0", rungs + "".join(f'<P ID="{side}{height}"><E Ref="w7"/></P>' for side in "ab")))


@pytest.mark.parametrize(
    "build",
    [lambda: chain(3_000), pytest.param(lambda: chain(40_000), marks=pytest.mark.slow), lambda: ladder(200)],
    ids=["3000", "40000", "ladder"],
)
def test_deep_and_shared_graphs(write, tmp_path, build):
    plain, hard = write(semantic(theme("w7"))), write(build())
    for flags in (["--html", tmp_path / "page.html", "-v"], ["--rules", "legacy"]):
        assert capped("score", plain, hard, "--framenet", LEXICON, "--fail-under", 1, *flags)[0] == 0
    assert capped("diff", plain, hard)[0] == 0
    assert capped("validate", hard)[0] == 0


def laughs():
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
    return f'<!DOCTYPE corpus [<!ENTITY e0 "ha">{entities}]>' + semantic("", text="&e10;")


REFUSED = {
    "entity expansion": (laughs, "ill-formed XML"),
    "entity from an absent DTD": (
        lambda: '<!DOCTYPE c SYSTEM "c.dtd">' + semantic("", text="caf&eacute;"),
        "not defined",
    ),
    "deep JSON": (lambda: '{"text": ' + "[" * 500_000, "nested too deeply"),
    "deep XML": (lambda: "<a>" * 500_000, "ill-formed XML"),
    "gzip bomb": (lambda: gzip.compress(b" " * 10_000_000) * 500, "times its size"),
    "gzip cut short": (lambda: gzip.compress(semantic(giving()).encode())[:-20], "cut short"),
    "huge line": (lambda: "x" * 50_000_000, "past the limit"),
    "long run of digits": (lambda: "9" * 1_000_000 + "x", "unknown format"),
    "huge JSON line": (lambda: '{"text": "' + "x" * 50_000_000, "past the limit"),
    "huge XML sentence": (lambda: "<c><sentence>" + "<a/>" * 10_000_000, "past the limit"),
    "huge text": (lambda: jsonl(record("x " * 100_000)), "past the limit"),
    "many words": (lambda: semantic("", text="x " * 30_000), "past the limit"),
    "huge offset": (lambda: jsonl(record("x", {"name": "A", "target": [0, 10**30]})), "outside"),
    "huge number": (
        lambda: '{"text": "x", "frames": [{"name": "A", "target": [0, ' + "9" * 10**5 + "]}]}",
        "too long",
    ),
    "empty": (lambda: "", "empty"),
    "binary": (lambda: b"\x89PNG\0\0\0" + random.Random(0).randbytes(5_000), "text"),
    "Git LFS": (lambda: "version https://git-lfs.github.com/spec/v1\noid sha256:0\n", "Git LFS"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_refused_with_file_and_line(write, name):
    build, words = REFUSED[name]
    path = write(build())
    code, out, err = capped("score", path, path, "--uniform")
    path.unlink()
    assert (code, out) == (2, "")
    assert err.startswith(f"{path}:")
    assert words in err


@pytest.mark.parametrize("name", ["entity expansion", "deep XML"])
def test_a_limit_of_the_xml_parser_names_no_switch_that_users_lack(write, name):
    _, _, err = capped("diff", *[write(REFUSED[name][0]())] * 2)
    assert "ill-formed XML" in err
    assert "XML_PARSE" not in err
    assert "xmlCtxt" not in err


@pytest.mark.parametrize("declaration", ['<!ENTITY x SYSTEM "{}">', '<!ENTITY % p SYSTEM "{}">%p;'])
def test_an_outside_entity_is_never_loaded(write, declaration):
    outside = write('<!ENTITY x "outside-words">' if "%" in declaration else "outside-words")
    doctype = f"<!DOCTYPE c [{declaration.format(outside.as_uri())}]>"
    path = write(f"{doctype}<c><sentence><text>&x;</text></sentence></c>")
    code, out, err = capped("score", path, path, "--uniform", "-v")
    assert code == 2
    assert "outside-words" not in out + err


@pytest.mark.parametrize(("is_inside", "roles"), [(True, 1), (False, 0)])
def test_only_the_files_own_doctype_gives_attributes_a_default(write, is_inside, roles):
    default = '<!ATTLIST E FE CDATA "Theme">'
    doctype = f"[{default}]" if is_inside else f'SYSTEM "{write(default).as_uri()}"'
    path = write(f"<!DOCTYPE corpus {doctype}>" + semantic(giving('<E Ref="w1"/>')))
    assert framecmp.score(path, path, uniform=True).total.gold == 1 + roles
