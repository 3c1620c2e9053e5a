"""Damage a sample and read it. Only FramecmpError may escape.

For a long run with coverage guidance, which needs atheris:

    python -m tests.formats.fuzzing system.xml -max_total_time=300
"""

import sys
import tempfile
from contextlib import suppress
from pathlib import Path


def exercise(sample, path):
    """Whether the damaged file was accepted."""
    from framecmp import FramecmpError, diff, score
    from tests.formats.cases import READERS
    from tests.helpers import LEXICON, SAMPLES, run

    original = SAMPLES / sample
    if "system" in sample and sample.partition("/")[0] != "link":
        options = {
            "framenet": LEXICON,
            "sentences": SAMPLES / "spans/sentences.txt" if sample.endswith(".elements") else None,
            "verbose": True,
            "analyze": True,
        }
        for more in ({"rules": "legacy", "partial": True}, {"match": "heads", "on_mismatch": "zero"}):
            with suppress(FramecmpError):
                result = score(path, original, **options, **more)
                str(result), result.to_dict()
        with suppress(FramecmpError):
            str(diff(original, path, sentences=options["sentences"]))
        run("validate", path)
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
