"""`doctor --find-digits`, answered by someone who sees only what the board lights."""

import re

import pytest

from istiwa_tools.device.digit_walk import as_toml, find_groups
from istiwa_tools.segments.groups import chain_of
from istiwa_tools.segments.reading import Digits
from support.digits import SOLD, section

ODD = """
kind = "max7219"
data = 23
clk = 18
cs = 26
reversed = true
groups = [
    { shows = "clock", format = "HH:MM:SS", order = "gfedcbap" },
    { shows = "unused", count = 2 },
    { shows = "isya", order = ["abcdefg-", "abcdefgp", "defabcg-", "abcdefg-"], active_low = true },
    { shows = "hijri", format = "DD.MM", reversed = false },
]
"""


class Workshop:
    def __init__(self, spec):
        self.spec, self.chain, self.at = spec, chain_of(spec), None

    def answer(self, pattern, question):
        walls = [Digits(self.spec, bytes(each[: len(self.chain)][::-1]), 100) for each in pattern]
        if "most digits" in question:
            return "yn"[sum(map(bool, walls[0].lit())) < len(self.chain) / 2]
        if "Which group" in question:
            lit = zip(self.chain, walls[0].lit(), walls[1].lit(), strict=True)
            self.at = next((digit for digit, one, other in lit if one != other), None)
            return "end" if not self.at else "none" if self.at.shows == "unused" else self.at.shows
        if "format" in question:
            return self.spec["groups"][self.at.group]["format"]
        lit = walls[0].by_group()[self.at.group]
        if "which segment" in question:
            return "".join(segments or "-" for segments in lit)
        if "count" in question:
            texts = [wall.text()[self.at.shows] for wall in walls]
            yes = texts == [("0123456789" * 2)[n : n + len(lit)] for n in range(10)]
        elif number := re.search(r"point number (\d)", question):
            yes = "p" in lit[self.spec["groups"][self.at.group]["points"][int(number[1]) - 1] - 1]
        else:
            yes = self.at.place == 0 if "leftmost" in question else all(lit)
        return "y" if yes else "n"


@pytest.mark.parametrize("text", [SOLD, ODD], ids=["4094", "max7219"])
def test_the_lines_that_it_prints_describe_the_board(text):
    real = section(text)
    found = as_toml(find_groups(real["kind"], Workshop(real).answer))
    written = section(text[: text.index("groups")] + found)
    for one, other in zip(written["groups"], real["groups"], strict=True):
        assert one == other or (one["shows"], one["format"]) == ("unused", other["format"])
