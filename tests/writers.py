"""One annotation written in each format, independently of the package's own writers.

A sentence is (tokens, frames), a frame is (name, target, roles), a role is (name, first, last), and a
target is a list of token numbers.
"""

import csv
import io
import json
import re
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


def _bio_tags(tokens, roles, alone):
    tags = ["O"] * len(tokens)
    for role, first, last in roles:
        tags[first : last + 1] = [f"{alone if first == last else 'B'}-{role}"] + [f"I-{role}"] * (last - first)
    return tags


def _tab_lines(rows):
    return "".join("\t".join(map(str, row)) + "\n" for row in rows)


def sesame(sentences):
    blocks = []
    for number, (tokens, frames) in enumerate(sentences):
        for name, target, roles in frames or [("_", [], [])]:
            tags = _bio_tags(tokens, roles, alone="S")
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
            blocks.append(_tab_lines(rows))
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
    return _tab_lines(rows)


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


def global_xml(sentences):
    """With each layer twice."""
    lower_cased = release_xml(sentences).replace('layer name="Target"', 'layer name="target"').replace('"FE"', '"fe"')
    return re.sub(r"(?s)<layer .*?</layer>", r"\g<0>\g<0>", lower_cased)


def lexunit(sentences):
    """The first frame stands on the root, and only the sets of other frames name theirs."""
    name = next((name for _, frames in sentences for name, _, _ in frames), "Age")
    body = "".join(_xml_sentences(sentences, False)).replace(f" frameName={quoteattr(name)} luName='unit.v'", "")
    return f'<lexUnit name="unit.v" frame={quoteattr(name)}>\n<subCorpus>\n{body}</subCorpus>\n</lexUnit>\n'


def tiger(sentences):
    lines = ['<corpus>\n<head><frames><frame name="Age"><element name="Entity"/></frame></frames></head>\n<body>']
    for number, (tokens, frames) in enumerate(sentences, 1):
        s = f"s{number}"
        spans = sorted({(first, last) for _, _, roles in frames for _, first, last in roles if first < last})
        nodes = {span: f"{s}_{500 + at}" for at, span in enumerate(spans)}
        lines += [f'<s id="{s}">', "  <graph>", "    <terminals>"]
        lines += [f'      <t id="{s}_{at}" word={quoteattr(token)}/>' for at, token in enumerate(tokens)]
        lines += ["    </terminals>", "    <nonterminals>"]
        for (first, last), node in nodes.items():
            edges = "".join(f'<edge idref="{s}_{at}"/>' for at in range(first, last + 1))
            lines.append(f'      <nt id="{node}">{edges}</nt>')
        lines += ["    </nonterminals>", "  </graph>", "  <sem><frames>"]
        for name, target, roles in frames:
            words = "".join(f'<fenode idref="{s}_{at}"/>' for at in target)
            lines += [f"    <frame name={quoteattr(name)}>", f"      <target>{words}</target>"]
            for role, first, last in roles:
                node = nodes.get((first, last), f"{s}_{first}")
                lines.append(f'      <fe name="{role}"><fenode idref="{node}"/></fe>')
            lines.append("    </frame>")
        lines += ["  </frames></sem>", "</s>"]
    return "\n".join([*lines, "</body>", "</corpus>", ""])


def huric(sentences):
    def listed(positions):
        return "".join(f'<token id="{at + 1}"/>' for at in positions)

    lines = ['<huricExample id="7">', "<commands>"]
    for tokens, frames in sentences:
        lines += ["<command>", f"  <sentence>{escape(' '.join(tokens))}</sentence>", "  <tokens>"]
        lines += [f'    <token id="{at}" surface={quoteattr(token)}/>' for at, token in enumerate(tokens, 1)]
        lines += ["  </tokens>", "  <semantics><frames>"]
        for name, target, roles in frames:
            lines += [f"    <frame name={quoteattr(name)}>", f"      <lexicalUnit>{listed(target)}</lexicalUnit>"]
            lines.append("      <frameElements>")
            for role, first, last in roles:
                lines.append(f'        <frameElement type="{role}">{listed(range(first, last + 1))}</frameElement>')
            lines += ["      </frameElements>", "    </frame>"]
        lines += ["  </frames></semantics>", "</command>"]
    return "\n".join([*lines, "</commands>", "</huricExample>", ""])


def cfn(sentences):
    """It has no record for a sentence without frames."""

    def span(tokens, first, last):
        start, end = _offsets(tokens, first, last)
        return {"start": start, "end": end - 1}

    rows = [(tokens, *frame) for tokens, frames in sentences for frame in frames]
    records = [
        {
            "sentence_id": number,
            "text": " ".join(tokens),
            "frame": name,
            "target": [span(tokens, at, at) for at in target],
            "cfn_spans": [{**span(tokens, first, last), "fe_name": role} for role, first, last in roles],
        }
        for number, (tokens, name, target, roles) in enumerate(rows, 1)
    ]
    return "[\n" + ",\n".join(json.dumps(each, ensure_ascii=False) for each in records) + "\n]\n"


def bio(sentences):
    return "\n".join(
        f"#text:{' '.join(tokens)}\n"
        + _tab_lines(
            [at, token, *(["unit.v", name] if at in target else "__"), tag]
            for at, (token, tag) in enumerate(zip(tokens, _bio_tags(tokens, roles, alone="B"), strict=True))
        )
        for tokens, frames in sentences
        for name, target, roles in frames or [("_", [], [])]
    )


def conll2009(sentences, before_fillpred=12):
    """A target is its first word, and a role its last."""
    blocks = []
    for tokens, frames in sentences:
        on_word = {target[0]: (name, {last: role for role, _, last in roles}) for name, target, roles in frames}
        rows = [
            [at + 1, token, *"_" * (before_fillpred - 2), *(["Y", on_word[at][0]] if at in on_word else "__")]
            + [on_word[word][1].get(at, "_") for word in sorted(on_word)]
            for at, token in enumerate(tokens)
        ]
        blocks.append(_tab_lines(rows))
    return "\n".join(blocks)


def latvian(sentences):
    return conll2009(sentences, before_fillpred=9)


def framenet_parser(sentences):
    def sentence(tokens, frames):
        named = [([[[target[0], target[-1]]], name], roles) for name, target, roles in frames]
        elements = [[frame, [first, last], role] for frame, roles in named for role, first, last in roles]
        return {"words": tokens, "frames": [frame for frame, _ in named], "frame_elements": elements}

    return _lines(sentence(*each) for each in sentences)


def brasil(sentences):
    def frame(name, target, roles):
        elements = [{"id": role, "span": [first, last]} for role, first, last in roles]
        return {"id": name, "span": [target[0], target[-1]], "frameElements": elements}

    return _lines(
        {"sentence": " ".join(tokens), "tokens": tokens, "frames": [frame(*each) for each in frames]}
        for tokens, frames in sentences
    )


def frame_semantic_transformer(sentences):
    def result(tokens, frames):
        found = [
            {
                "name": name,
                "trigger_location": _offsets(tokens, target[0], target[0])[0],
                "frame_elements": [{"name": role, "text": " ".join(tokens[i : j + 1])} for role, i, j in roles],
            }
            for name, target, roles in frames
        ]
        starts = [frame["trigger_location"] for frame in found]
        return {"sentence": " ".join(tokens), "trigger_locations": starts, "frames": found}

    return _lines(result(*each) for each in sentences)


def table(sentences, delimiter=","):
    text = io.StringIO()
    rows = csv.writer(text, delimiter=delimiter, lineterminator="\n")
    rows.writerow(["text", "frame", "lu", "target", "elements"])
    for sentence in map(json.loads, jsonl(sentences).splitlines()):
        cells = [[f["name"], f["lu"], json.dumps(f["target"]), json.dumps(f["elements"])] for f in sentence["frames"]]
        rows.writerows([sentence["text"], *row] for row in cells or [[""] * 4])
    return text.getvalue()


# Those that can hold any annotation exactly, with the name of their format.
WRITERS = {
    release_xml: "fulltext",
    xml_2007: "fulltext",
    global_xml: "fulltext",
    lexunit: "lexunit",
    tiger: "tiger",
    huric: "huric",
    sesame: "sesame",
    semafor_json: "semafor-json",
    frame_elements: "frame-elements",
    lome: "lome",
    jsonl: "jsonl",
    framenet_parser: "framenet-parser",
    brasil: "brasil",
}
ROW_WRITERS = {bio: "bio", table: "table"}
LOSSY_WRITERS = {conll2009: "conll2009", latvian: "conll2009", frame_semantic_transformer: "frame-semantic-transformer"}
