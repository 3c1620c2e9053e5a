"""The examples in the README and the manual run, and print what they show."""

import doctest
import json
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import framecmp
from tests import writers
from tests.helpers import LEXICON, ROOT, SAMPLES, frame, jsonl, record, run

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(language):
    return [
        pytest.param(block, id=f"{page.name}-{number}", marks=[pytest.mark.slow] * ("$ python benchmarks/" in block))
        for page in PAGES
        for number, block in enumerate(re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL))
    ]


@pytest.fixture(autouse=True)
def _beside_the_samples(tmp_path, monkeypatch):
    shutil.copytree(SAMPLES, tmp_path / "samples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("block", blocks("console"))
def test_commands(block):
    for command, shown in re.findall(r"^\$ (.*)\n((?:[^$].*\n|\n)*?)(?=\$ |\Z)", block, re.MULTILINE):
        # What comes before the last && installs, which this test's own environment has done.
        program, *args = shlex.split(command.rpartition("&&")[2])
        if program == "python":
            assert subprocess.run([sys.executable, ROOT / args[0], *args[1:]], capture_output=True).returncode == 0
            continue
        result = run(*args)
        assert result.stdout == shown if shown else result.exit_code == 0


def test_the_command_for_a_release(write):
    (command,) = re.findall(r"^framecmp (score fndata.*)", PAGES[0].read_text("utf-8"), re.MULTILINE)
    shutil.copytree(LEXICON, "fndata-1.7")
    write((SAMPLES / "spans/gold.xml").read_bytes(), "fndata-1.7/fulltext/KBEval__atm.xml")
    # A perfect parser, which knows no entities and also labels the sentence that the gold leaves unannotated.
    records = map(json.loads, run("convert", SAMPLES / "spans/gold.xml", "-", "--to", "jsonl").stdout.splitlines())
    found = (record(each["text"], *each["frames"] or [frame("Giving", [0, 3])]) for each in records)
    write(jsonl(*found), "predicted.conll")
    assert run(*command.split(), "--fail-under", "1").exit_code == 0


@pytest.mark.parametrize("block", blocks("python"))
def test_python_examples(block, capsys):
    if "import pandas" in block:
        pytest.importorskip("pandas")
    exec(block, {})
    printed = capsys.readouterr().out
    assert bool(printed) == ("print(" in block)
    assert set(re.findall(r"print\(.*\)  # ([\d.]+)", block)) <= set(printed.splitlines())


@pytest.mark.parametrize("block", blocks("xml") + blocks("json"))
def test_example_files(block, write):
    assert run("validate", write(block)).exit_code == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, _, anchor in (link.partition("#") for link in re.findall(r"\]\(([^)]+)\)", page.read_text("utf-8"))):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def public_objects():
    modules = framecmp, framecmp.tasks, framecmp.testing
    return [pytest.param(getattr(module, name), id=name) for module in modules for name in module.__all__]


@pytest.mark.parametrize("public", public_objects())
def test_examples_in_docstrings(public):
    assert public.__doc__
    runner = doctest.DocTestRunner()
    for test in doctest.DocTestFinder().find(public, globs={"framecmp": framecmp}):
        runner.run(test)
    assert not runner.failures


def test_help_lists_the_keywords():
    assert "partial: Give partial credit" in framecmp.score.__doc__


def test_the_experiment_runs_from_a_release_to_its_tables(write):
    """A model that is always right stands in for answer.py, and the gold for the parser."""
    shutil.copytree(LEXICON, "fndata-1.7")
    document = (SAMPLES / "spans/gold.xml").read_bytes().replace(b"frameName=", b'luName="do.v" frameName=')
    write(document, "fndata-1.7/fulltext/KBEval__atm.xml")
    write(document.replace(b" .<", b" !<"), "fndata-1.7/fulltext/training.xml")
    run("convert", SAMPLES / "spans/gold.xml", "parser.jsonl", "--to", "jsonl")
    printed = []
    for line in re.findall(r"^(?:framecmp|python) .*", (ROOT / "docs/experiment.md").read_text("utf-8"), re.MULTILINE):
        program, *args = line.split()
        if program == "python":
            asked = map(json.loads, Path(args[2]).read_text("utf-8").splitlines())
            write(jsonl(*({"id": each["id"], "response": each["answer"]} for each in asked)), args[3])
            continue
        result = run(*args, *["--with-answers"] * (args[0] == "questions"))
        assert result.exit_code == 0, result.stderr
        printed += result.stdout.splitlines()
    rows = [line for line in printed if line.startswith(("| parser", "| model", "| 1-9 "))]
    assert [" 100.0 |" in row for row in rows] == [True] * 3


def test_training_runs_from_a_release_to_a_figure(write):
    """In this release each lexical unit has one frame, so both baselines are always right."""
    pytest.importorskip("matplotlib")
    shutil.copytree(LEXICON, "fndata-1.7")
    frames = [("Amount", [1], [])]
    for name, word in ("KBEval__atm", "a"), ("KBEval__MIT", "the"), ("training", "this"):
        document = writers.release_xml([([word, "pile"], frames)])
        write(
            document.replace("frameName=", 'status="MANUAL" frameName=')
            .replace("unit.v", "pile.n")
            .replace("<sentence>", '<sentence ID="1">'),
            f"fndata-1.7/fulltext/{name}.xml",
        )
    page = (ROOT / "docs/training.md").read_text("utf-8")
    for program, *args in map(str.split, re.findall(r"^(?:framecmp|python) .*", page, re.MULTILINE)):
        if program == "python":
            exec(re.search(r"```py\n(.*?)```", page, re.DOTALL)[1], {})
        else:
            assert (result := run(*args)).exit_code == 0, result.stderr
    assert re.search(r"\| n \| 1\.0 \| 100\.0 \| 100\.0", result.stdout)
    assert Path("ablation.pdf").read_bytes().startswith(b"%PDF")
