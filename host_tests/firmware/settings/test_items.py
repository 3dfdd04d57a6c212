"""A long list's items are read and written in pieces, and must equal what `json` makes of them."""

import json

import pytest

from istiwa.settings.dumping import parts
from istiwa.settings.items import Items

TEXTS = ["", "A", "🕌" * 200, 'say "text": "x"', "a\\" * 90, "é" * 180 + '"', "{" * 50]
TEXTS += ["x" * length for length in range(140, 170)]  # which end at about a block's end
ITEMS = [{"text": text, "weekdays": [1]} for text in TEXTS] + [
    {"id": 7, "weekdays": [], "text": "ü" * 200},
    {"later": {"text": "inner" * 50}, "text": ""},
    [{"text": "in a list"}],
    {"text": 5, "from": "2027-01-01"},
    {"text": "alone"},
    "plain",
]


@pytest.mark.parametrize("separators", [(", ", ": "), (",", ":")])
@pytest.mark.parametrize(("before", "after"), [("", "\n"), ("    ", ",\n")])
def test_every_shape_of_item_is_read_whole(tmp_path, separators, before, after):
    lines = [
        (before + json.dumps(item, ensure_ascii=False, separators=separators) + after).encode()
        for item in ITEMS
    ]
    (tmp_path / "list").write_bytes(b"head\n" + b"".join(lines))
    items = Items(str(tmp_path / "list"), 5, [len(line) for line in lines])
    assert list(items) == [items[at] for at in range(len(items))] == ITEMS


def test_an_item_is_written_in_short_pieces():
    for item in ITEMS:
        assert json.loads(b"".join(parts(item))) == item
    assert max(map(len, parts({"text": "🕌" * 200}))) <= 200
