import gc
import itertools
import sys

import pytest
from hypothesis import HealthCheck, settings

import framecmp
from tests.helpers import LEXICON

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=60,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "browser" in item.fixturenames:
            item.add_marker("slow")
    gc.freeze()  # What is loaded by now stays to the end, so the garbage collector need not search it again.


@pytest.fixture(autouse=True, scope="session")
def _compile_once(tmp_path_factory):
    """Where Python may write no bytecode, as in many containers, each child process would compile the package anew."""
    with pytest.MonkeyPatch.context() as patch:
        if sys.dont_write_bytecode:
            patch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)
            patch.setenv("PYTHONPYCACHEPREFIX", str(tmp_path_factory.mktemp("bytecode")))
        yield


@pytest.fixture(autouse=True)
def _no_lexicon_of_the_machine(monkeypatch, tmp_path):
    monkeypatch.delenv("FRAMECMP_FRAMENET", raising=False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setattr("framecmp.corpus.folders._nltk_folders", lambda: [str(tmp_path / "nltk_data")])


@pytest.fixture
def write(tmp_path):
    numbers = itertools.count()

    def write_file(content, name=None):
        path = tmp_path / (name or f"file{next(numbers)}")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write_file


@pytest.fixture
def score(write):
    """Scores the contents of two files against the toy lexicon."""

    def score_contents(gold, system, **options):
        return framecmp.score(write(gold), write(system), **{"framenet": LEXICON, **options})

    return score_contents
