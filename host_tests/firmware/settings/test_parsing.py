"""The strict JSON reader, with CPython's as the judge."""

import io
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from istiwa import BadInput
from istiwa.settings.lines import steps as gather
from istiwa.settings.parsing import steps
from istiwa.settings.whole import finish

TEXTS = st.text(
    st.characters(min_codepoint=32, codec="utf-8") | st.sampled_from('\n"\\[:,'), max_size=8
)
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers(-(10**9), 10**9) | st.floats(-1e9, 1e9) | TEXTS,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(TEXTS, inner, max_size=3),
    max_leaves=5,
)
OBJECTS = st.dictionaries(TEXTS, VALUES, max_size=3)
MALFORMED = [
    b'{"format":1,"latitude":-6.2,"longitude":106,8}',
    *(
        b'{"a":%s}' % value
        for value in b"01 1. .5 +1 1e 0x1 NaN tru nulll 'x' [1,] [,1] [1}".split()
    ),
    *(
        b'{"a":"%s"}' % text
        for text in (b"\n", b"\\x", b"\\u12g4", b"\xff", b"\xed\xa0\x80", b"\xc0\xaf")
    ),
    *(b'{"a":1,}', b'{"a" 1}', b'{"a":1 "b":2}', b'{"a":1 2}', b'{"a"::1}', b"{1:2}", b'{"a"}'),
    *(
        b'{"a":1',
        b'{"a":1}}',
        b'{"a":1}{}',
        b'{"a":1} x',
        b'{"a":1,"b"}',
        b"",
        b"[]",
        b'{"a":1e999}',
    ),
]


def read(data, *args):
    lines = []
    finish(steps(io.BytesIO(data), lines.append, "bad", *args))
    return finish(gather(lines))


@given(OBJECTS, st.booleans(), st.sampled_from([None, 1]))
def test_any_object_is_read_as_it_was_written(value, escaped, indent):
    assert read(json.dumps(value, ensure_ascii=escaped, indent=indent).encode()) == value


@given(OBJECTS, st.integers(0, 99), st.integers(0, 2), st.text('{}[]",:\\ 0-.eu', max_size=2))
def test_nothing_is_taken_that_cpython_refuses(value, at, dropped, added):
    data = json.dumps(value).encode()
    at %= len(data)
    data = data[:at] + added.encode() + data[at + dropped :]
    try:
        json.loads(data)
    except ValueError:
        with pytest.raises(BadInput):
            read(data)


def test_a_nested_member_is_lifted_and_a_long_text_is_cut_between_letters():
    data = b'{"a": [1], "changes": {"b": [2, {"c": []}], "changes": {"d": 3}}, "e": {"f": 4}}'
    assert read(data, b'"changes":') == {
        "a": [1],
        "b": [2, {"c": []}],
        "changes": {"d": 3},
        "e": {"f": 4},
    }
    for escaped in (True, False):
        cut = read(json.dumps({"a": "é🕌\n" * 900, "b": "x"}, ensure_ascii=escaped).encode())
        assert ("é🕌\n" * 900).startswith(cut["a"].rstrip("\ufffd")) and cut["b"] == "x"
        assert 250 < len(cut["a"]) < 1000


def test_micropython_refuses_what_is_malformed_and_joins_escaped_halves(micropython):
    script = f"""
import io
from istiwa import BadInput
from istiwa.settings.lines import steps as gather
from istiwa.settings.parsing import steps
from istiwa.settings.whole import finish
for data in {[*MALFORMED, json.dumps({"a": "🕌" * 200 + chr(0xD83D)}).encode()]!r}:
    lines = []
    try:
        finish(steps(io.BytesIO(data), lines.append, "bad"))
    except BadInput:
        continue
    print(finish(gather(lines))["a"])
"""
    assert micropython(script) == "🕌" * 200 + "\ufffd\n"
