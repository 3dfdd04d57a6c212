"""A long list's items are read and written in pieces, and must equal what `json` makes of them."""

import json

import pytest

from istiwa.planner.charset import convert
from istiwa.settings.dumping import parts
from istiwa.settings.items import Items

TEXTS = ["", "A", "🕌" * 200, 'say "text": "x"', "a\\" * 90, "é" * 180 + '"', "{" * 50]
TEXTS += ["x" * length + "€" * 60 for length in range(270, 310)]  # which end at about a block's end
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
    items = Items(str(tmp_path / "list"), 5, len(lines))
    assert list(items) == [items[at] for at in reversed(range(len(items)))][::-1]
    assert [json.loads(b"".join(parts(item))) for item in items] == ITEMS
    assert max(map(len, parts(items[2]))) <= 160


def test_a_text_in_pieces_is_shown_as_a_whole_one_is():
    text = "Kajian  (½ jam) 🕌 𝐀𝐡𝐚𝐝 é 🕌"
    for at in range(len(text)):
        assert convert((text[:at], text[at:])) == convert(text) == ("Kajian (1/2 jam) Ahad e", "🕌")
