"""Jama'ah times, bells, Eid, playlists and the quiet time, set from the phone."""

import json

from istiwa_tools.sim import provisioned
from support.jamaah_tables import ENTRY, LAYOUTS

CARD = {
    "card": ["1 200 Adzan Makkah", "101 45 Al-Fatihah|300 Yasin"],
    "playlists": [{"text": "Surah", "first": 101, "last": 102}],
}


def test_a_takmir_sets_the_year_and_looks_at_eid_before_it_comes(clock, visit):
    takmir = visit(clock(settings=provisioned(language="en")), "en").log_in()
    takmir.press("quiet_now")
    takmir.answer("unit_min", 60)
    takmir.sees("The adhan still sounds.")
    takmir.press("quiet_end")
    takmir.sees("quiet_now")

    takmir.open("sound")
    takmir.unfold("card")
    takmir.type(card=json.dumps(CARD))
    takmir.press("card_read")
    takmir.answer("card_take")
    takmir.answer("understood")  # no recitation names the playlist yet
    takmir.page.get_by_text("1. Playlist: Surah").click()
    takmir.press("playlist_everywhere")
    takmir.pick("play", "102")
    takmir.press("play_now")
    takmir.sees("sound_playing")
    assert takmir.cut_off() == []

    takmir.open("jumat")
    takmir.type({"eid_at.idulfitri": "06:30", "takbiran_min": "120"})
    takmir.open("bells")
    for at, time in enumerate(("07:00", "12:15")):
        takmir.press("add_bell")
        takmir.type(
            {f"bell_timetable.{at}.text": f"Kelas {at + 1}", f"bell_timetable.{at}.at": time}
        )
    assert takmir.cut_off() == []
    takmir.open("jamaah")
    takmir.press("add_rule")
    takmir.pick("iqomah_rules.0.round_min", "15")
    takmir.sees("04:45")  # today's, for an adzan at 04:21
    assert takmir.cut_off() == []
    takmir.press("save")
    takmir.sees("2: won't sound when it meets an adhan or a prayer")
    takmir.answer("understood")

    takmir.open("plan")
    takmir.type(plan="2027-03-10")
    takmir.press("plan_look")
    takmir.sees("Eid al-Fitr prayer at 06:30")
    lines = [
        " ".join(text.split()) for text in takmir.page.locator(".cues > div").all_inner_texts()
    ]
    assert {"04:27 Recitation Playlist: Surah", "04:43 Fajr adhan ♪ Track 2"} <= {*lines}
    assert {"05:00 Iqamah: straighten the rows", "06:30 Eid prayer: the panel is dark"} <= {*lines}
    assert [line[:26] for line in lines if "Kelas" in line] == [
        "07:00 Bell: Kelas 1 Silent",
        "12:15 Bell: Kelas 2 Silent",
    ]

    takmir.open("jamaah")
    takmir.unfold("jamaah_new")
    takmir.type(jamaah=LAYOUTS["under"])
    takmir.press("table_read")
    takmir.sees("Fajr 07:00, Dhuhr 13:00")
    takmir.answer("jamaah_follow")
    takmir.sees("Jama'ah table Asr: isn't used when it is outside the prayer's time")
    assert takmir.stored("iqomah_table") == [ENTRY]
    assert takmir.sim.events_of("audio", action="play", track=102)
    assert not takmir.sim.events_of("console") and not takmir.sim.events_of("log", kind="error")
