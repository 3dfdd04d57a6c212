"""Remarks that wait on the flash."""

import json

from istiwa import BadInput
from istiwa.settings.whole import finish
from istiwa.web import noting

SHAPED = [
    {"error": "unknown", "field": "x", "values": ["x"], "message": "x is not a setting"},
    {"error": "expired", "field": "cash.0", "values": [2], "message": "cash.0 is over"},
]


def remarks():
    return [
        BadInput("x is not a setting", "unknown", "x", ["x"]),
        ["cash.0", "expired", "is over", 2],
    ]


def test_remarks_are_put_aside_a_line_each(tmp_path):
    path = tmp_path / "remarks"
    assert finish(noting.steps(remarks(), str(path))) == [str(path)]
    assert list(map(json.loads, path.read_text().splitlines())) == SHAPED


def test_remarks_that_the_flash_will_not_take_stay_in_ram(tmp_path):
    assert finish(noting.steps(remarks(), str(tmp_path / "no" / "remarks"))) == SHAPED
