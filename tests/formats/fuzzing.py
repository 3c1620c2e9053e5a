"""Damage a sample and read it. Only FramecmpError may escape.

For a long run with coverage guidance, which needs atheris:

    python -m tests.formats.fuzzing system.xml -max_total_time=300
"""

import sys
import tempfile
from contextlib import suppress
from functools import partial
from pathlib import Path


def exercise(sample, path):
    """Whether the damaged file was accepted."""
    from framecmp import FramecmpError, diff, score
    from framecmp.api.job import Job
    from framecmp.api.scoring import score_job
    from framecmp.api.validating import ValidateJob, Validator
    from framecmp.corpus.corpus import Corpus
    from framecmp.notices import Notices
    from framecmp.report.sentences import SentenceTexts
    from framecmp.report.summary import score_lines
    from tests.formats.cases import READERS
    from tests.helpers import LEXICON, SAMPLES

    original = SAMPLES / sample
    if "system" in sample and sample.partition("/")[0] != "link":
        options = {
            "framenet": LEXICON,
            "sentences": SAMPLES / "spans/sentences.txt",
            "verbose": True,
            "analyze": True,
        }
        for more in ({"rules": "legacy", "partial": True}, {"match": "heads", "on_mismatch": "zero"}):
            with suppress(FramecmpError):
                list(score_lines(score(path, original, **options, **more)))
                score_job(path, original, Job(**options, **more), lambda _: None, partial(SentenceTexts, "".join))
        with suppress(FramecmpError):
            str(diff(original, path, sentences=options["sentences"]))
        with suppress(FramecmpError):
            corpus = Corpus(path, Notices())
            Validator(ValidateJob(), Notices()).validate(corpus.sources[0], corpus, lambda _: None)
    try:
        READERS[sample](path)
    except FramecmpError:
        return False
    return True


def main():
    import atheris

    with atheris.instrument_imports(include=["framecmp"]):
        from tests.formats.cases import READERS
        from tests.helpers import SAMPLES

        sample = sys.argv[1]
        READERS[sample](SAMPLES / sample)
    with tempfile.TemporaryDirectory() as folder:
        seeds, path = Path(folder, "seeds"), Path(folder, "input")
        seeds.mkdir()
        (seeds / "sample").write_bytes((SAMPLES / sample).read_bytes())

        def one_input(data):
            path.write_bytes(data)
            exercise(sample, path)

        atheris.Setup([sys.argv[0], str(seeds), *sys.argv[2:]], one_input)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
