"""Measure the rule-based head finder against the trees of a CoNLL-U file.

Phrases are the unbroken subtrees of a verb's arguments and adjuncts, of two words or more once outer
punctuation is trimmed. The finder sees forms and XPOS. A phrase is right if its heads are the dependent
and its conj children, all of them and nothing else; a flat or fixed child may stand for its parent.
"""

import argparse
from collections import Counter

from framecmp.convert.head_finder import head_finder
from framecmp.convert.parses import read_conllu
from framecmp.files.source import Source
from framecmp.notices import Notices

RELATIONS = {"nsubj", "csubj", "obj", "iobj", "obl", "ccomp", "xcomp", "advcl", "advmod"}


def phrases(words):
    """Each phrase's relation, positions, and for each head the positions that may stand for it."""
    children = {at: [] for at in range(-1, len(words))}
    for at, word in enumerate(words):
        children[word.head].append(at)

    def related(at, *relations):
        return [child for child in children[at] if words[child].relation in relations]

    for at, word in enumerate(words):
        if word.relation not in RELATIONS or word.head < 0 or words[word.head].upos != "VERB":
            continue
        subtree = [at]
        for member in subtree:
            subtree += children[member]
        subtree.sort()
        if subtree[-1] - subtree[0] >= len(subtree):
            continue
        item_text = [member for member in subtree if words[member].upos != "PUNCT"]
        if len(item_text) >= 2:
            heads = [{head, *related(head, "flat", "fixed")} for head in (at, *related(at, "conj"))]
            yield word.relation, range(item_text[0], item_text[-1] + 1), heads


def is_right(found, heads):
    return all(head.intersection(found) for head in heads) and set(found) <= set().union(*heads)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("conllu")
    parser.add_argument("--half", choices=["odd", "even"], help="take every other sentence, counted from 1")
    parser.add_argument("--errors", action="store_true", help="print each wrong phrase: [expected] and *found")
    args = parser.parse_args()
    right, seen = Counter(), Counter()
    for number, (_, words) in enumerate(read_conllu(Source(args.conllu, Notices())), 1):
        if args.half and (number % 2 == 1) != (args.half == "odd"):
            continue
        forms = [word.form for word in words]
        tagged = head_finder(forms, [word.xpos for word in words])
        untagged = head_finder(forms, [""] * len(words))
        for relation, positions, heads in phrases(words):
            found = tagged(positions).positions
            outcomes = {
                relation: is_right(found, heads),
                "all, with tags": is_right(found, heads),
                "all, without tags": is_right(untagged(positions).positions, heads),
                "the last word is a head": any(positions[-1] in head for head in heads),
            }
            seen.update(outcomes.keys())
            right.update(name for name, outcome in outcomes.items() if outcome)
            if args.errors and not outcomes[relation]:
                shown = [f"{'*' * (at in found)}{forms[at]}/{words[at].xpos}" for at in positions]
                expected = {min(head) for head in heads}
                print(
                    relation,
                    *(f"[{text}]" if at in expected else text for at, text in zip(positions, shown, strict=True)),
                )
    for name in sorted(seen, key=lambda name: (name not in RELATIONS, name)):
        print(f"{name:24} {right[name] / seen[name]:6.1%} of {seen[name]}")


if __name__ == "__main__":
    main()
