import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from framecmp.convert.head_finder import head_finder
from framecmp.convert.words import split_words


def check(phrase):
    """Heads have a star. Tags follow a slash. A word in [brackets] is outside the filler."""
    tokens = phrase.split()
    forms, _, tags = zip(*(token.strip("*[]").partition("/") for token in tokens), strict=True)
    found = head_finder(forms, tags)([at for at, token in enumerate(tokens) if not token.startswith("[")])
    return found.positions, [at for at, token in enumerate(tokens) if token.startswith("*")]


@pytest.mark.parametrize(
    "phrase",
    [
        "the/DT old/JJ sea/NN *charts/NNS",
        "the/DT crew/NN 's/POS *charts/NNS of/IN Norway/NNP",
        "according/VBG to/TO the/DT *pilot/NN",
        "*Oslo/NNP ,/, *Bergen/NNP and/CC *Molde/NNP",
        "*Oslo/NNP ,/, the/DT capital/NN",
        "oil/NN and/CC gas/NN *tankers/NNS",
        "red/JJ and/CC green/JJ *lights/NNS",
        "the/DT *ship/NN that/WDT left/VBD",
        "the/DT *ship/NN we/PRP saw/VBD",
        "that/IN the/DT ship/NN we/PRP saw/VBD has/VBZ not/RB been/VBN *sold/VBN",
        "that/IN it/PRP is/VBZ very/RB *old/JJ",
        "if/IN there/EX *is/VBZ wind/NN",
        "to/TO *load/VB the/DT ship/NN and/CC *leave/VB",
        "two/CD years/NNS *ago/RB",
        "the/DT *ship/NN (/-LRB- a/DT ferry/NN )/-RRB-",
        "it/PP has/VHZ *left/VVN",
        "your/PP$ *ship/nn in/in Oslo/NP",
        "low/jj -/: level/nn *waste/nn",
        "the/dt big/jj ,/, painted/VVD wooden/jj *ships/nns",
        "van/nn *Gogh/NP",
        "anyone/NN [could/MD] *leave/VB",
        "the/DT *ships/NNS [,/,] which/WDT",
        "exactly/RB what/WP to/TO *do/VB",
        "to the *port of Oslo",
        "that they would *sail today",
        "a *ship or a *plane",
        "*of",
    ],
)
def test_heads(phrase):
    found, expected = check(phrase)
    assert found == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("\"It isn't (yet) Mr. Li's ship.\"", "\" It is n't ( yet ) Mr. Li 's ship . \""),
        ("It is n't in the U.S. , `` sir '' 1,000 .", "It is n't in the U.S. , `` sir '' 1,000 ."),
        ("...", "..."),
        (" ", ""),
    ],
)
def test_words(text, expected):
    assert [text[start:end] for start, end in split_words(text)] == expected.split()


WORDS = (
    "is/VBZ to/TO be/VB and/CC ,/, the/DT ship/NN what/WP of/IN old/JJ not/RB (/( -/: 's/POS 5/CD as there x".split()
)


@settings(max_examples=500)
@given(st.lists(st.sampled_from(WORDS), min_size=1, max_size=12))
def test_any_phrase_has_heads_among_its_words(words):
    found, _ = check(" ".join(words))
    assert found
    assert set(found) <= set(range(len(words)))


def test_conjoined_copulas_do_not_multiply_the_work():
    found, _ = check("is/VBZ that/IN it/PRP is/VBZ , and/CC " * 60 + "ends/VBZ")
    assert found


@pytest.mark.parametrize(
    ("phrase", "tags", "head"),
    [("amongst the old maps", "PRP AT0 AJ0-NN1 NN2", "maps"), ("we have lost it", "PNP VHB VVN-VVD PNP", "lost")],
)
def test_the_tags_of_the_british_national_corpus(phrase, tags, head):
    words = phrase.split()
    assert head_finder(words, tags.split())(range(len(words))).positions == [words.index(head)]
