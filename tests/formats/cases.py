"""One sample of every format of every command, and a call that reads it."""

import framecmp
from framecmp import tasks
from framecmp.lexicon.find import load_parts
from framecmp.notices import Notices
from tests.helpers import LEXICON, SAMPLES

SPANS = SAMPLES / "spans"


def _frames(gold, system, **options):
    return framecmp.score(gold, system, framenet=LEXICON, **options).total


def _wsd(gold=SAMPLES / "wsd/key.txt", system=SAMPLES / "wsd/answers.txt", sensemap=SAMPLES / "wsd/sensemap.txt"):
    result = tasks.wsd(gold, system, sensemap=sensemap, grain="mixed")
    return result.correct, result.attempted, result.total


def _lexsub(gold=SAMPLES / "lexsub/gold.txt", system=SAMPLES / "lexsub/answers.best", contexts=None):
    return tasks.lexsub(gold, system, contexts=contexts, verbose=True).items


def _tac(gold=SAMPLES / "link/gold.tab", system=SAMPLES / "link/system.tab", queries=SAMPLES / "link/queries.xml"):
    return tasks.link(gold, system, gold_queries=queries).measures


def _lexicon(frames=LEXICON / "frames.xml", relations=LEXICON / "frRelation.xml"):
    return load_parts(frames, relations, Notices()).fingerprint


READERS = {
    "lexicon/frames.xml": lambda path: _lexicon(frames=path),
    "lexicon/frRelation.xml": lambda path: _lexicon(relations=path),
    "system.xml": lambda path: _frames(SAMPLES / "gold.xml", path),
    "spans/gold.xml": lambda path: _frames(path, SPANS / "system.xml"),
    **{
        f"spans/{system.name}": lambda path: _frames(SPANS / "gold.xml", path)
        for system in sorted(SPANS.glob("system.*"))
    },
    "spans/system.frame.elements": lambda path: _frames(SPANS / "gold.xml", path, sentences=SPANS / "sentences.txt"),
    "spans/sentences.txt": lambda path: _frames(SPANS / "gold.xml", SPANS / "system.frame.elements", sentences=path),
    "spans/parses.conllu": lambda path: _frames(SPANS / "gold.xml", SPANS / "system.xml", match="heads", parses=path),
    "wsd/key.txt": lambda path: _wsd(gold=path),
    "wsd/answers.txt": lambda path: _wsd(system=path),
    "wsd/sensemap.txt": lambda path: _wsd(sensemap=path),
    "wsd/italian.xml": lambda path: [(i.id, i.context, i.senses) for i in tasks.read_lexical_sample(path)],
    "lexsub/gold.txt": lambda path: _lexsub(gold=path),
    "lexsub/answers.best": lambda path: _lexsub(system=path),
    "lexsub/contexts.xml": lambda path: _lexsub(contexts=path),
    "link/system.tsv": lambda path: tasks.link(SAMPLES / "link/gold.tsv", path).measures,
    "link/gold.tab": lambda path: _tac(gold=path),
    "link/system.tab": lambda path: _tac(system=path),
    "link/queries.xml": lambda path: _tac(queries=path),
}
