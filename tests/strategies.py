"""Random annotation for the property tests."""

from hypothesis import strategies as st

from tests.helpers import semantic

WORDS = [f"w{number}" for number in range(1, 7)]
FRAMES = ["Giving", "Statement", "Commitment", "Weapon", "NE:WEA", "NE:date"]
ROLES = ["Speaker", "Message", "Theme", "Time"]


@st.composite
def graphs(draw):
    """Nodes as dicts. A node refers only to earlier ones, so there is no cycle."""
    nodes = []
    for number in range(draw(st.integers(1, 6))):
        mark = draw(st.sampled_from(["Head", "SemHead"]))
        refs = st.lists(st.sampled_from(WORDS + [node["ID"] for node in nodes]), min_size=1, max_size=2)
        node = {"ID": f"p{number}"}
        if number == 0 or draw(st.booleans()):
            node["Frame"] = draw(st.sampled_from(FRAMES if number else FRAMES[:3]))
            node["Target"] = ", ".join(draw(st.lists(st.sampled_from(WORDS[:3]), min_size=1, max_size=2, unique=True)))
            node["Transparent"] = draw(st.sampled_from(["True", "False"]))
            if draw(st.booleans()):
                node["Denoted"] = draw(st.sampled_from(ROLES))
        elif draw(st.booleans()):
            node["Supp"] = draw(st.sampled_from(WORDS))
        node["edges"] = []
        for _ in range(draw(st.integers(0, 3))):
            edge = {"Ref": " ".join(draw(refs)), mark: draw(st.sampled_from(["True", "False"]))}
            if "Frame" in node:
                edge["FE"] = draw(st.sampled_from(ROLES))
            node["edges"].append(edge)
        nodes.append(node)
    return nodes


def graph_xml(*sentences):
    def attributes(values):
        return " ".join(f'{name}="{value}"' for name, value in values.items() if name != "edges")

    def node_xml(node):
        return f"<P {attributes(node)}>{''.join(f'<E {attributes(edge)}/>' for edge in node['edges'])}</P>"

    return semantic(*("".join(map(node_xml, nodes)) for nodes in sentences))


@st.composite
def span_frames(draw, size):
    """Frames that every format can hold: unbroken targets, and roles that do not overlap."""
    frames = []
    for first in draw(st.lists(st.integers(0, size - 1), max_size=3, unique=True)):
        target = list(range(first, min(first + draw(st.integers(1, 2)), size)))
        cuts = sorted(draw(st.sets(st.integers(0, size), max_size=5)))
        roles = [
            (role, start, end - 1)
            for start, end in zip(cuts, cuts[1:], strict=False)  # noqa: RUF007
            if (role := draw(st.sampled_from([None, "Path", *ROLES])))
        ]
        frames.append((draw(st.sampled_from(FRAMES[:4])), target, roles))
    return frames


@st.composite
def span_corpora(draw):
    tokens = st.sampled_from(["the", "ship", "of", "and", "is", "Café", "<b>", "&", "(", ",", "0", "pile", "日本"])
    sentences = [(["Ships", "left"], [("Giving", [1], [])])]
    for _ in range(draw(st.integers(0, 4))):
        words = draw(st.lists(tokens, min_size=1, max_size=7))
        sentences.append((words, draw(span_frames(len(words)))))
    return sentences
