"""The text files that people edit: fonts, layouts and words."""

import itertools

import pytest

from istiwa import BadInput
from istiwa_tools.build.fonts.faces import Font, all_fonts, read_font
from istiwa_tools.build.fonts.layouts import read_layouts
from istiwa_tools.paths import ASSETS

FONT = "// two letters\nheight 2\nspacing 1\n\n= L   space\n  #.  .\n  ##  .\n"


@pytest.mark.parametrize(
    "saved",
    [
        FONT.encode(),
        FONT.replace("\n", "\r\n").encode(),
        FONT.replace("  ", "\t").rstrip().encode(),
    ],
    ids=["plain", "crlf", "tabs"],
)
def test_a_font_is_read_however_it_was_saved(tmp_path, saved):
    (tmp_path / "mine.txt").write_bytes(saved)
    assert read_font(tmp_path / "mine.txt") == Font(2, 1, {"L": (3, 2), " ": (0,)})


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("height 2", "", "must start with"),
        ("height 2", "height two", "must start with"),
        ("height 2", "height 0", "height is 1 to 32"),
        ("height 2", "height 3", "line 5: expected = and the characters, then 3 rows"),
        ("##  .", "###  .", "line 5: the rows of L differ in width"),
        ("##  .", "#x  .", "line 7: expected 2 groups"),
        ("##  .", "##", "line 7: expected 2 groups"),
        ("space", "L", "L must be one ASCII character, drawn once"),
        ("space", "é", "é must be one ASCII character"),
        (FONT, "", "must start with"),
        (FONT, "height 2\nspacing 1", "has no characters"),
    ],
)
def test_a_slip_in_a_font_is_named(tmp_path, old, new, message):
    (tmp_path / "mine.txt").write_text(FONT.replace(old, new), encoding="utf-8")
    with pytest.raises(BadInput, match=f"^mine.txt.*{message}"):
        read_font(tmp_path / "mine.txt")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("clock: time bold, seconds bold y=6", "two boxes overlap on 32x16"),
        ("clock: time bold beats=1100, seconds bold beats=0110", "two boxes overlap"),
        ("clock: time bold x=4..33", "off the 32x16 panel"),
        ("clock: time bold y=10", "off the 32x16 panel"),
        ("message: body text y=9 scroll", "off the 32x16 panel"),
        ("clock: hour bold", "unknown text 'hour'"),
        ("clock: time gothic", "unknown font 'gothic'"),
        ("clock: time bold middle", "unknown option 'middle'"),
        ("clock: time digits-6x16 y=1", "off the 32x16 panel"),
        ("weather: time bold", "expected"),
        ("use nothing", "expected"),
        ("use narrow for shaf", "that part has no shaf"),
        ("clock: time bold, table", "needs 5 to 8 rows"),
        ("row: body bold", "a row is head or head.2, then body, then rule"),
        ("[256x16]\nclock: time bold", "at most 255 LEDs wide"),
        ("[32x24]", "32x24 has no adzan"),
    ],
)
def test_a_slip_in_a_layout_is_named(tmp_path, line, message):
    source = (ASSETS / "layouts.txt").read_text().replace("use narrow\n", f"use narrow\n{line}\n")
    (tmp_path / "layouts.txt").write_text(source)
    with pytest.raises(BadInput, match=f"^layouts.txt.*{message}"):
        read_layouts(tmp_path / "layouts.txt")


@pytest.mark.parametrize("name", all_fonts())
def test_no_two_characters_look_alike_and_digits_keep_their_places(name):
    glyphs = all_fonts()[name].glyphs
    inks = [tuple(column for column in glyph if column) for glyph in glyphs.values()]
    assert len(set(inks)) == len(inks)
    assert len({len(glyph) for character, glyph in glyphs.items() if character.isdigit()}) <= 1


@pytest.mark.parametrize("name", [name for name, font in all_fonts().items() if "0" in font.glyphs])
def test_digits_share_a_baseline_fill_their_boxes_and_differ_plainly(name):
    digits = [all_fonts()[name].glyphs[digit] for digit in "0123456789"]
    assert len({max(digit).bit_length() for digit in digits}) == 1
    assert all(digit.count(0) * 6 <= len(digit) for digit in digits)
    for one, other in itertools.combinations(digits, 2):
        differing = sum((a ^ b).bit_count() for a, b in zip(one, other, strict=True))
        assert differing * 7 >= sum(column.bit_count() for column in digits[8])
