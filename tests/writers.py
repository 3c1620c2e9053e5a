"""One annotation written in each format, independently of the package's own writers.

A sentence is (tokens, frames), a frame is (name, target, roles), a role is (name, first, last), and a
target is a list of token numbers.
"""

import json
from xml.sax.saxutils import escape, quoteattr


def _offsets(tokens, first, last):
    return sum(len(token) + 1 for token in tokens[:first]), len(" ".join(tokens[: last + 1]))


def _layer(name, labels, tokens, wrapped):
    lines = []
    for label, first, last in labels:
        start, end = _offsets(tokens, first, last)
        lines.append(f'        <label name={quoteattr(label)} start="{start}" end="{end - 1}"/>\n')
    opening, closing = ("<labels>", "</labels>") if wrapped else ("", "")
    return f'      <layer name="{name}" rank="1">{opening}\n{"".join(lines)}      {closing}</layer>\n'


def _xml_sentences(sentences, wrapped):
    for tokens, frames in sentences:
        yield f"  <sentence>\n    <text>{escape(' '.join(tokens))}</text>\n" + "<annotationSets>" * wrapped
        for name, target, roles in frames:
            yield f"    <annotationSet frameName={quoteattr(name)} luName='unit.v'>{'<layers>' * wrapped}\n"
            yield _layer("Target", [("Target", at, at) for at in target], tokens, wrapped)
            yield _layer("FE", roles, tokens, wrapped)
            yield f"    {'</layers>' * wrapped}</annotationSet>\n"
        yield "</annotationSets>" * wrapped + "  </sentence>\n"


def release_xml(sentences):
    body = "".join(_xml_sentences(sentences, False))
    return f'<fullTextAnnotation xmlns="http://framenet.icsi.berkeley.edu">\n{body}</fullTextAnnotation>\n'


def xml_2007(sentences):
    wrappers = ["corpus", "documents", "document", "paragraphs", "paragraph", "sentences"]
    opening, closing = "".join(f"<{w}>" for w in wrappers), "".join(f"</{w}>" for w in reversed(wrappers))
    return f"{opening}\n{''.join(_xml_sentences(sentences, True))}{closing}\n"


def sesame(sentences):
    blocks = []
    for number, (tokens, frames) in enumerate(sentences):
        for name, target, roles in frames or [("_", [], [])]:
            tags = ["O"] * len(tokens)
            for role, first, last in roles:
                tags[first : last + 1] = [f"{'S' if first == last else 'B'}-{role}"] + [f"I-{role}"] * (last - first)
            rows = [
                [
                    at + 1,
                    token,
                    *"____",
                    number,
                    *"_____",
                    *(["unit.v", name] if at in target else "__"),
                    tags[at],
                ]
                for at, token in enumerate(tokens)
            ]
            blocks.append("".join("\t".join(map(str, row)) + "\n" for row in rows))
    return "\n".join(blocks)


def _lines(records):
    return "".join(json.dumps(record, ensure_ascii=False) + "\n" for record in records)


def semafor_json(sentences):
    def frame(name, target, roles):
        elements = [{"name": role, "spans": [{"start": first, "end": last + 1}]} for role, first, last in roles]
        return {
            "target": {"name": name, "spans": [{"start": at, "end": at + 1} for at in target]},
            "annotationSets": [{"rank": 0, "frameElements": elements}],
        }

    return _lines({"tokens": tokens, "frames": [frame(*each) for each in frames]} for tokens, frames in sentences)


def frame_elements(sentences):
    rows = [
        [
            0,
            1.5,
            len(roles) + 1,
            name,
            "unit.v",
            "_".join(map(str, target)),
            " ".join(tokens[at] for at in target),
            number,
        ]
        + [cell for role, first, last in roles for cell in (role, first if first == last else f"{first}:{last}")]
        for number, (tokens, frames) in enumerate(sentences)
        for name, target, roles in frames
    ]
    return "".join("\t".join(map(str, row)) + "\n" for row in rows)


def token_lines(sentences):
    return "".join(" ".join(tokens) + "\n" for tokens, _ in sentences)


def lome(sentences):
    def frame(name, target, roles):
        children = [{"span": [first, last], "label": role, "children": []} for role, first, last in roles]
        return {"span": [target[0], target[-1]], "label": name, "children": children}

    def root(frames):
        return {"span": [-1, -1], "label": "@@VIRTUAL_ROOT@@", "children": [frame(*each) for each in frames]}

    return _lines({"tokens": tokens, "annotations": [root(frames)]} for tokens, frames in sentences)


def jsonl(sentences):
    def frame(tokens, name, target, roles):
        elements = [{"name": role, "span": _offsets(tokens, first, last)} for role, first, last in roles]
        return {
            "name": name,
            "lu": "unit.v",
            "target": [_offsets(tokens, at, at) for at in target],
            "elements": elements,
        }

    return _lines(
        {"text": " ".join(tokens), "frames": [frame(tokens, *each) for each in frames]} for tokens, frames in sentences
    )


WRITERS = [release_xml, xml_2007, sesame, semafor_json, frame_elements, lome, jsonl]
