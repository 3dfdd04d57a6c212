"""Arabic and pictures, from the settings through the planner to the real Screen's LEDs."""

import random

import pytest

from istiwa import BadInput, settings
from istiwa.planner import unpictured
from istiwa.settings.whole import finish
from istiwa_tools.build.arabic import phrases
from istiwa_tools.build.fonts import read_text
from support.pictures import columns_of, find, name_of, strips
from support.screens import LAYOUTS, announcement, case, play

TEXT = "Kajian رياض الصالحين"
# Three strips, the last short. Each column has its top and bottom LED, which show the box.
LONG = tuple(random.Random(at).getrandbits(16) | 0x8001 for at in range(340))
BARE = {"hijri": None, "minutes": None, "next_prayer": ""}
NONE = {"arabic": [], "pictures": [], "scroll_speed": "fast"}
TALL = [layout for layout in LAYOUTS if layout[1] >= 16]


def urgent(size, seconds, chosen, **options):
    """With only the round's last record, so that the name or announcement comes at once."""
    found = case(size, seconds, NONE | chosen, **BARE | options)
    found["views"][0]["pages"] = found["views"][0]["pages"][2:]
    return found


@pytest.mark.parametrize("way", ["rtl", "ltr"])
def test_a_long_picture_passes_whole_the_way_it_is_read_and_moves_nothing_else(way):
    chosen = {"announcements": [announcement(TEXT)], "pictures": strips(name_of(TEXT), LONG, way)}
    sizes = [(32, 16), (96, 16), (64, 32, "all-times"), (128, 32, "all-times")]
    cases = [urgent(size, 12, chosen, every_frame=True) for size in sizes]
    for (width, *_), frames in zip(sizes, play(cases), strict=True):
        order = 1 if way == "ltr" else -1  # a right-to-left panel is read in a mirror
        middle = LONG[200:224]
        first = next(at for at, frame in enumerate(frames) if find(middle, frame, width))
        x, y = find(middle, frames[first], width)
        shown = [columns_of(frame, width)[::order] for frame in frames]
        edge = (x + 24 if way == "ltr" else width - x) - 1
        edge += next(
            n
            for n in (1, 0)
            if shown[first][edge + n :][:1] and shown[first][edge + n] >> y & 0x8001 == 0x8001
        )
        entered = [each[at] >> y & 0xFFFF for each in shown for at in (edge - 1, edge)]
        start = entered.index(LONG[::order][0])
        assert tuple(entered[start : start + len(LONG) + 8]) == LONG[::order] + (0,) * 8
        box = [at for at, column in enumerate(shown[first]) if column >> y & 0x8001 == 0x8001]
        outside = {
            tuple(c & ~(0xFFFF << y) if at in box else c for at, c in enumerate(each))
            for each in shown[first - 50 : first + 50]
        }
        assert len(outside) == 1


def test_every_layout_shows_a_short_picture_and_the_name_at_an_adzan():
    short = LONG[:30]
    chosen = {"announcements": [announcement(TEXT)], "pictures": strips(name_of(TEXT), short)}
    english = NONE | {"arabic": ["names"], "language": "en"}
    adzan = {"phase": "adzan", "prayer": "subuh"}
    cases = [urgent(size, 5, chosen, frames=1) for size in TALL]
    cases += [case(size, 9, english, frames=1, **adzan) for size in TALL]
    for at, frames in enumerate(play(cases)):
        size, wanted = TALL[at % len(TALL)], short if at < len(TALL) else phrases()["subuh"]
        assert any(find(wanted, frame, size[0]) for frame in frames[-3:]), size


def test_each_phrase_shows_in_its_place_and_only_when_chosen():
    size, names = (256, 16), NONE | {"arabic": ["names"]}
    times = "imsak,subuh as SUBUH,terbit,dhuha,{},asar,maghrib,isya"
    idle = {"frames": 1, "until_s": 999}
    logo = NONE | {"pictures": strips("logo16", LONG[:40])}
    wanted = [
        (case(size, 45, names, **idle), times.format("zuhur")),
        (case(size, 45, names, jumat=True, **idle), times.format("jumat")),
        (case(size, 20, NONE | {"arabic": ["salam", "basmalah"]}, **idle), "basmalah,salam"),
        (case(size, 6, NONE | {"arabic": ["shaf"]}, frames=1, phase="shaf"), "shaf"),
        (case(size, 6, names, frames=1, phase="shaf"), ""),
        (case(size, 45, logo, **idle), "logo"),
    ]
    known = phrases() | {"logo": LONG[:40]}
    for (_, order), frames in zip(wanted, play([each for each, _ in wanted]), strict=True):
        seen = [
            key for frame in dict.fromkeys(frames) for key in known if find(known[key], frame, 256)
        ]
        assert ",".join(dict.fromkeys(seen)) == order


def test_the_basmalah_is_never_cut_short():
    chosen, basmalah = {"arabic": ["basmalah"], "pictures": []}, phrases()["basmalah"]
    interrupted = case((64, 16), 17, chosen, {12: {"doubtful": True}}, until_s=999, **BARE)
    too_late = case((64, 16), 17, chosen, until_s=65, **BARE)
    through, skipped = play([interrupted, too_late])
    assert any(find(basmalah[:20], frame, 64) for frame in through)  # its last letters
    assert not any(find(basmalah[-20:], frame, 64) for frame in skipped)


def test_a_tall_logo_gives_way_to_the_low_one_where_it_does_not_fit():
    tall = tuple(column << 16 | column for column in LONG[:50])
    chosen = NONE | {"pictures": strips("logo32", tall, rows=32) + strips("logo16", LONG[:25])}
    sizes = (64, 32), (64, 64), (32, 32), (64, 16)
    frames = [each[-1] for each in play([case(size, 11, chosen, frames=1) for size in sizes])]
    assert find(tall, frames[0], 64, 32) == (7, 0) and find(tall, frames[1], 64, 32)
    assert find(LONG[:25], frames[2], 32) and find(LONG[:25], frames[3], 64)


def test_an_edited_text_never_shows_its_old_picture_and_is_remarked_on():
    chosen = {"announcements": [announcement(TEXT + " 2")], "mosque_name": "Masjid 🕌 ﷺ"}
    chosen |= {"pictures": strips(name_of(TEXT), LONG[:30]), "arabic": []}
    (frames,) = play([urgent((128, 16), 8, chosen, frames=1)])
    assert "Kajian 2" in read_text(frames[-1], 128, 16)

    def remarks(tall, **changes):
        found = finish(unpictured.steps(chosen | changes, ["announcements", "pictures"], tall))
        return [(each["error"], each["field"]) for each in found]

    assert remarks(True) == [("not_pictured", "announcements.0")]
    assert remarks(True, announcements=[announcement((TEXT[:9], TEXT[9:]))]) == []
    assert remarks(False) == [("too_few_rows", "pictures"), ("too_few_rows", "announcements.0")]


def test_a_damaged_picture_is_refused_by_its_strip():
    first, second, third = strips("0123abcd", LONG)
    assert settings.updated({}, {"pictures": [first, second, third]})["pictures"][2] == third
    for given, field in (
        ([second, third], "pictures.0"),
        ([first, third], "pictures.1"),
        ([first, second], "pictures.2"),
        ([first, second[:-8], third], "pictures.1"),
        ([first, second.replace("0123", "4567"), third], "pictures.1"),
        ([first.replace("rtl", "up"), second, third], "pictures.0"),
        (strips("logo16", LONG[:9], rows=32), "pictures.0"),
        (strips("logo32", LONG[:97], rows=32), "pictures.0"),
        (["مرحبا"], "pictures.0"),
        (strips("logo16", LONG * 11), "pictures"),
    ):
        with pytest.raises(BadInput) as refusal:
            settings.updated({}, {"pictures": given})
        assert refusal.value.field == field
