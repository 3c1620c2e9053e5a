import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from framecmp.files.python_text import parse

values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False, allow_infinity=False) | st.text(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner, max_size=3),
    max_leaves=6,
)


@given(values)
def test_it_reads_what_python_prints(value):
    assert parse(repr(value)) == value


@pytest.mark.parametrize("show", [str, repr])
@pytest.mark.parametrize("dtype", [None, object, np.float32, np.uint8])
@pytest.mark.parametrize("value", [[6, 10], [[0, 5], [100, 200]], list(range(60))])
def test_it_reads_what_numpy_prints(value, dtype, show):
    assert parse(show(np.array(value, dtype))) == value


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("['set' 'off']", ["set", "off"]),  # Python would join these two.
        ("[{'a': nan}\n {'a': <NA>}]", [{"a": None}, {"a": None}]),
        ("(np.int64(0), np.float64(5.0),)", [0, 5]),
        ("{np.str_('a'): array(['b'], dtype='<U1')}", {"a": ["b"]}),
        ("[list([1, 2]) tensor([3, 4], device='cuda:0')]", [[1, 2], [3, 4]]),
    ],
)
def test_other_spellings(text, value):
    assert parse(text) == value


@pytest.mark.parametrize(
    "text",
    [
        "",
        "[1, 2",
        "[1, 2 3]",
        "[1 ... 9]",
        "{'a': 1, 'a': 2}",
        "{'a': 1 'b': 2}",
        "[1] 2",
        "[1+2]",
        "[6-10]",
        "len([])",
    ],
)
def test_anything_else_is_refused(text):
    with pytest.raises(ValueError):
        parse(text)
