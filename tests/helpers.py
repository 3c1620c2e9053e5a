"""Small builders, so that each test shows only what it is about."""

import json
import subprocess
import sys
from pathlib import Path

from click.testing import CliRunner

import framecmp
from framecmp.cli import commands

ROOT = Path(__file__).resolve().parent.parent
SAMPLES = ROOT / "samples"
LEXICON = SAMPLES / "lexicon"

TEXT = "Crews sent a pile of old maps to Oslo and Bergen today"
#       w1    w2   w3 w4  w5 w6  w7   w8 w9   w10 w11    w12


def sentence_xml(nodes, text=TEXT):
    words, start = [], 0
    for number, form in enumerate(text.split(), 1):
        words.append(f'<W ID="w{number}" start="{start}" end="{start + len(form) - 1}" form="{form}"/>')
        start += len(form) + 1
    return f'<sentence ID="s"><words>{"".join(words)}</words>\n<non-terminals>{nodes}</non-terminals></sentence>\n'


def semantic(*sentences, text=TEXT):
    """Each argument is one sentence's P elements."""
    return f"<corpus>\n{''.join(sentence_xml(nodes, text) for nodes in sentences)}</corpus>\n"


def giving(edges="", more=""):
    return f'<P ID="g" Frame="Giving" Target="w2">{edges}</P>{more}'


def theme(ref, more=""):
    return giving(f'<E FE="Theme" Ref="{ref}"/>', more)


def frame(name, target, **elements):
    return {"name": name, "target": target, "elements": [{"name": n, "span": s} for n, s in elements.items()]}


def record(text, *frames, **more):
    return {"text": text, "frames": list(frames), **more}


def jsonl(*records):
    return "".join(json.dumps(each) + "\n" for each in records)


def layer(name, *labels, rank=1):
    inner = "".join(f'<label name="{label}" start="{start}" end="{end}"/>' for label, start, end in labels)
    return f'<layer name="{name}" rank="{rank}">{inner}</layer>'


def annotation(name, *layers):
    return f"<annotationSet{f' frameName={name!r}' if name else ''}>{''.join(layers)}</annotationSet>\n"


def fulltext(*sets, text=TEXT):
    return f"<doc>\n<sentence><text>{text}</text>\n{''.join(sets)}</sentence></doc>"


def triple(counts):
    counts = getattr(counts, "total", counts)
    return tuple(round(value, 9) for value in (counts.matched, counts.gold, counts.system))


def warned(result, words):
    return any(words in warning for warning in result.warnings)


def run(*args, stdin=None):
    result = CliRunner().invoke(commands, [str(arg) for arg in args], input=stdin, catch_exceptions=False)
    assert "Traceback" not in result.output
    return result


def process(*args, **options):
    return subprocess.Popen(
        [sys.executable, "-m", "framecmp", *map(str, args)],
        cwd=ROOT,
        **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options},
    )


def annotations(path, **options):
    """Per sentence: each frame's name and target words, and the words of its fillers."""

    def words(sentence, span):
        return "+".join(piece if isinstance(piece, str) else sentence.text[slice(*piece)] for piece in span)

    return [
        [(a.frame, words(s, a.target), {name: words(s, span) for name, span in a.fillers()}) for a in s.annotations]
        for s in framecmp.read(path, **options)
    ]
