"""Seven-segment boards for tests."""

import tomllib
from itertools import pairwise

from istiwa_tools.boards import board_text, load_board
from istiwa_tools.boards.schema import completed

# A board that is sold today: 36 bytes, and one wiring for the clock and another for the rest.
SOLD = """
kind = "4094"
data = 23
clk = 18
latch = 26
order = "pcdebafg"
active_low = true
groups = [
    { shows = "clock", order = "cdepbafg", points = [3] },
    { shows = "date", format = "DD-MM-YY" },
    "imsak", "subuh", "zuhur", "asar", "maghrib", "isya",
]
"""
CLOCK_ALONE = 'kind = "74hc595"\ndata = 23\nclk = 18\nlatch = 26\ngroups = ["clock"]'


def section(text):
    given = {"chip": "esp32", "radio": True, "segments": tomllib.loads(text)}
    return completed(given)["segments"]


def board_with_digits(folder, text, name="esp32-segments", active="active"):
    """A shipped board with this under [segments]."""
    before, _, after = board_text(name).partition("[segments]")
    after = after.replace('"active"', f'"{active}"')  # the buzzer
    path = folder / "digits.toml"
    path.write_text(f"{before}[segments]\n{text}\n{after[after.index('[rtc]') :]}", "utf-8")
    return load_board(path)


def read_setup(clock_digits):
    """As a person does, from what four digits read second by second: each label's figures."""
    pages = [text.strip() for at, text in enumerate(clock_digits) if clock_digits[at - 1] != text]
    after = dict(pairwise(pages))
    parts = {
        text[0]: text[1:].strip() for text in pages if text[:1].isalpha() and text[-1].isdigit()
    }
    address = ".".join(parts.get(letter, "") for letter in "ABCD")
    return after.get("AP"), after["P-1"] + after["P-2"], address
