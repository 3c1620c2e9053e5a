"""Present an answer in random ways, as models do. Each function takes a seeded `random.Random`."""

import json
from html import escape

NAME_KEYS = ["role", "name", "label", "fe", "frame_element", "type", "roleName", "r", "which"]
TEXT_KEYS = ["text", "span", "value", "words", "filler", "phrase", "content", "w", "quoted"]
WRAPPERS = ["roles", "elements", "frame_elements", "answer", "result", "output", "annotation", "found", "data"]
EXTRAS = [{}, {}, {"confidence": 0.9}, {"explanation": "That is how the verb works."}, {"core": True}]
NAME_MARKUP = ["{}", "{}", "**{}**", "*{}*", "`{}`", '"{}"', "{} (core)", "<b>{}</b>", "[{}]", "__{}__"]
TEXT_MARKUP = ["{}", "{}", "{}", '"{}"', "“{}”", "**{}**", "`{}`", "{} (qq zz)", '"{}" - qq zz', "{} - qq zz", "[{}]"]
SEPARATORS = [": ", ": ", ":", " = ", " - ", " – ", " -> ", " → ", " => ", "：", " is ", "\t", ", ", " ~ ", ":\n  "]
BULLETS = ["", "- ", "* ", "• ", "{}. ", "{}) ", "  - ", "> ", "### "]
BEFORE = ["", "", "Sure! Here you go:\n\n", "## Roles\n", "<think>Hm, {}</think>", "Answer:\n", "Let me see.\n"]
AFTER = ["", "", "\n\nHope that helps!", "<|im_end|>", "<end_of_turn>\n", "</s><pad>", "\n\nNote: I checked twice."]
AROUND = ["{}", "{}", "{}", "```\n{}\n```", "```json\n{}\n```", "<answer>\n{}\n</answer>", "<answer>{}</answer>"]


def presented(rng, roles):
    """Return a reply that gives these pairs of a role and a text."""
    spell = rng.choice([str, str, str, str.lower, str.upper, lambda name: name.replace("_", " ")])
    roles = [(spell(name), text) for name, text in rng.sample(roles, len(roles))]
    body = rng.choice([_json, _json, _lines, _lines, _table, _tags, _fields, _prose])(rng, roles)
    return rng.choice(BEFORE) + rng.choice(AROUND).format(body) + rng.choice(AFTER)


def _json(rng, roles):
    name_key, text_key, extra = rng.choice(NAME_KEYS), rng.choice(TEXT_KEYS), rng.choice(EXTRAS)
    grouped = {name: [text for other, text in roles if other == name] for name, _ in roles}
    step = rng.choice([1, -1])
    value = rng.choice(
        [
            grouped,
            {name: texts if texts[1:] else texts[0] for name, texts in grouped.items()},
            {name: [{text_key: text, **extra} for text in texts] for name, texts in grouped.items()},
            [{name: text} for name, text in roles],
            [dict([(name_key, name), (text_key, text), *extra.items()][::step]) for name, text in roles],
            [[name, text][::step] for name, text in roles],
            [f"{name}: {text}" for name, text in roles],
            {f"{name_key}s": [name for name, _ in roles], f"{text_key}s": [text for _, text in roles]},
        ]
    )
    for _ in range(rng.randrange(3)):
        value = rng.choice([{rng.choice(WRAPPERS): value, **rng.choice(EXTRAS)}, [value]])
    return rng.choice([json.dumps(value), json.dumps(value, indent=2, ensure_ascii=False), repr(value)])


def _decorated(rng, roles):
    name_markup, text_markup, step = rng.choice(NAME_MARKUP), rng.choice(TEXT_MARKUP), rng.choice([1, 1, 1, -1])
    underscore = rng.choice(["_", "\\_"])
    return [
        [name_markup.format(name.replace("_", underscore)), text_markup.format(text)][::step] for name, text in roles
    ]


def _lines(rng, roles):
    separator, bullet = rng.choice(SEPARATORS), rng.choice(BULLETS)
    pairs = map(separator.join, _decorated(rng, roles))
    if separator.isprintable() and rng.random() < 0.2:
        return rng.choice([", ", "; ", " | "]).join(pairs)
    return rng.choice(["\n", "\n", "\n\n"]).join(bullet.format(at) + pair for at, pair in enumerate(pairs, 1))


def _table(rng, roles):
    rows = _decorated(rng, roles)
    if rng.random() < 0.2:
        rows = [list(column) for column in zip(*rows, strict=True)]
    elif rng.random() < 0.3:
        rows = [["#", "A", "B"], *([str(at), *row] for at, row in enumerate(rows, 1))]
    else:
        rows = rng.choice([[["Role", "Text"]], [["Frame element", "Words"]], []]) + rows
    if rng.random() < 0.2:
        return "<table>" + "".join(f"<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in rows) + "</table>"
    first, *rest = (f"| {' | '.join(row)} |" for row in rows)
    return "\n".join([first, "|" + "---|" * len(rows[0]), *rest])


def _tags(rng, roles):
    tag = rng.choice(
        [
            "<{0}>{1}</{0}>",
            '<role name="{0}">{1}</role>',
            '<fe label="{0}" text="{1}"/>',
            "<item><role>{0}</role><span>{1}</span></item>",
            "[{1}]{0}",
            "[{0} {1}]",
        ]
    )
    quoted = escape if tag.startswith("<") else str
    return rng.choice([" ", "\n"]).join(tag.format(name.replace(" ", "_"), quoted(text)) for name, text in roles)


def _fields(rng, roles):
    layout = rng.choice(["- {}: {}\n  {}: {}", "{}: {}\n{}: {}\n", "{}={}, {}={}"])
    name_key, text_key = rng.choice(NAME_KEYS), rng.choice(TEXT_KEYS)
    return "\n".join(layout.format(name_key, name, text_key, text) for name, text in roles)


def _prose(rng, roles):
    clauses = ['the {} is "{}"', '"{1}" is the {0}', "the {} is {}", 'the {} would be "{}"', '"{1}" ({0})']
    return rng.choice([", ", " and ", ". "]).join(rng.choice(clauses).format(*each) for each in roles) + "."


CHOSEN = [
    "{}",
    "{}.",
    "B) {}",
    "Answer: {}",
    "**Final answer:**\n\n{}",
    "Frame = {}",
    "The correct frame is {}, because it fits.",
    "The word evokes the {} frame.",
    "I would go with {}.",
    "<frame>{}</frame>",
    "$\\boxed{{{}}}$",
    '{{"frame": "{}"}}',
    '{{"why": "It fits.", "result": {{"label": "{}"}}}}',
]


def stated(rng, frame):
    """Return a reply that chooses this frame."""
    name = rng.choice([frame, frame, frame.replace("_", "\\_"), frame.replace("_", " "), frame.lower()])
    body = rng.choice(CHOSEN).format(rng.choice(["{}", "{}", "**{}**", "`{}`", "“{}”", "<{}>"]).format(name))
    return rng.choice(BEFORE) + rng.choice(AROUND).format(body) + rng.choice(AFTER)


NOT_CHOSEN = [
    "It is not {0}.",
    "I do not think this is {0}",
    "{0} does not fit here.",
    "{0} is wrong.",
    "Incorrect frame: {0}",
    "Rejected: {0}",
    "Related frame: {0}",
    "Could it be {0}?",
    "It might be {0}, I can't tell.",
    "If it evokes {0}, I am surprised.",
    "At first I thought the answer is {0}.",
    "Answer: {0} or {1}",
    "Answer: {1}, {0}",
    "Answer: not {0}",
    "Answer: {0}? No.",
    "Answer: {0}. No wait, that is wrong.",
    "Candidates:\n- {0}\n- {1}",
    "Ruled out:\n{0}",
    "{0} - ruled out",
    "Answer: {0}\nFinal answer: None",
    "{0}: no",
    "{0} is a frame of FrameNet.",
    "The word qqq evokes {0}.",
    "Unlike {0}, it evokes {1}.",
    "The answer is {1}, not {0}.",
    "Frame: {1}\nRunner-up: {0}",
]
NOT_CHOSEN_IN_JSON = [
    '{{"rejected_frame": "{0}"}}',
    '{{"frame": null, "why": "{0} comes close"}}',
    '{{"frame": ["{0}", "{1}"]}}',
    '{{"frame": "{0} or {1}"}}',
    '{{"frame": "{0}", "correct": false}}',
    '{{"alternatives": [{{"frame": "{0}"}}], "answer": "{1}"}}',
    '{{"frame": "{0}',
    'I would not say {{"frame": "{0}"}}',
    '{{"frame": "{0}"}} would be wrong.',
    '<think>{{"frame": "{0}"}}',
]


def named_but_not_chosen(rng, frame, other):
    """Return a reply that names the frame, and chooses the other or none."""
    if rng.random() < 0.3:
        body = rng.choice(NOT_CHOSEN_IN_JSON).format(frame, other)
    else:
        markup = rng.choice(["{}", "**{}**", '"{}"', "`{}`", "<{}>", "*{}*", "\\text{{{}}}"])
        body = "\n".join(
            each.format(*map(markup.format, (frame, other))) for each in rng.sample(NOT_CHOSEN, rng.choice([1, 1, 2]))
        )
    return rng.choice(BEFORE) + rng.choice(AROUND).format(body) + rng.choice(AFTER)
