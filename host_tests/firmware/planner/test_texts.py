"""What the idle panel says, from the settings through the plan and the player to the view."""

import random

import pytest

from istiwa import BadInput, settings
from istiwa.hisab.civil import civil_date, day_number, weekday
from istiwa.hisab.hijri import Hijri
from istiwa.planner import feasts
from istiwa.settings.whole import finish
from istiwa_tools.build import fonts
from istiwa_tools.engine.full import sun_at
from istiwa_tools.planning import remarks_on
from support.mosque import jakarta, utc_s
from support.wall import Wall


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_pages_show_in_the_chosen_order_for_the_chosen_time():
    wall = Wall(
        mosque_name="Al-Ikhlas",
        pages=["hijri", "next", "mosque_name", "clock"],
        page_s={"clock": 30, "next": 5, "mosque_name": 7},
    )
    assert wall.round("2027-01-05 09:00") == [
        ("hijri", 4, "27 RAJAB 1448 H"),
        ("next", 5, "DZUHUR 3 jam 1 menit lagi"),
        ("message", 7, "Al-Ikhlas"),
        ("clock", 30, ""),
    ]
    assert [page[0] for page in Wall(pages=["date"]).round("2027-01-05 09:00")] == ["date"]


def test_announcements_keep_to_their_hours_pasaran_and_hijri_dates():
    wall = Wall(
        announcements=[
            {"text": "Morning", "from_time": "07:00", "until_time": "09:00"},
            {"text": "Night", "weekdays": [3], "from_time": "22:00", "until_time": "02:00"},
            {"text": "Kliwon", "weekdays": [4], "pasaran": [4]},
            {"text": "Nuzul", "hijri_month": 9, "hijri_from": 17, "hijri_until": 17},
        ],
        ramadan=False,
    )
    for local, said in {
        "2027-02-17 06:59:59": [],
        "2027-02-17 07:00": ["Morning"],
        "2027-02-17 08:59:59": ["Morning"],
        "2027-02-17 09:00": [],
        "2027-02-18 01:00": [],  # Thursday's small hours belong to Wednesday night
        "2027-02-18 22:00": ["Night"],
        "2027-02-19 01:59": ["Night"],
        "2027-02-19 02:00": [],
        "2027-02-23 17:00": [],  # 1 Ramadan is 8 February, and a date begins at maghrib
        "2027-02-23 21:00": ["Nuzul"],
        "2027-02-24 17:00": ["Nuzul"],
        "2027-02-24 21:00": [],
        "2027-03-04 10:00": [],
        "2027-03-12 10:00": [],
        "2027-03-19 10:00": ["Kliwon"],
    }.items():
        assert wall.says(local) == said, local


def test_all_of_thirty_long_announcements_come_round():
    texts = [f"{at:02}" * 100 for at in range(30)]
    wall = Wall(announcements=[{"text": text} for text in texts], pages=["clock", "announcements"])
    rounds = [wall.round("2027-01-05 09:00")] + [wall.next_round() for _ in range(29)]
    assert [pages[1:] for pages in rounds] == [[("message", 4, text)] for text in texts]


def test_an_urgent_notice_takes_the_idle_time_from_its_start_to_its_end_but_no_adzan():
    notice = {"text": "Innalillahi", "urgent": True, "from": "2027-01-05", "from_time": "10:00"}
    notice |= {"until": "2027-01-07", "until_time": "08:30"}
    wall = Wall(announcements=[{"text": "Kajian"}, notice])
    for local in "2027-01-05 10:00", "2027-01-06 01:00", "2027-01-06 09:00", "2027-01-07 08:29":
        assert wall.round(local) == [("message", 4, "Innalillahi")], local
    for local in "2027-01-05 09:59", "2027-01-07 08:30":
        assert wall.says(local) == ["Kajian"]
        assert len(wall.next_round()) > 10
    zuhur_s = wall.player.cue.next_s - 86400
    for after_s, kinds in (60, ["adzan"]), (300, ["pair", "message"]), (590, ["pair"]):
        wall.at(zuhur_s + after_s)
        assert [page[0] for page in wall.next_round()] == kinds


def test_fridays_officers_show_from_thursdays_maghrib_until_the_khutbah():
    wall = Wall(officers=[["2027-01-08", "Ust. Ma’ruf", "", "Budi"]])
    text = ["Petugas Jum'at - Khatib: Ust. Ma'ruf - Muadzin: Budi"]
    for local in "2027-01-07 18:20", "2027-01-07 23:00", "2027-01-08 09:00", "2027-01-08 11:50":
        assert wall.says(local) == text, local
    for local in "2027-01-07 17:00", "2027-01-08 12:10", "2027-01-08 14:00", "2027-01-08 21:00":
        assert wall.says(local) == [], local
    assert Wall(officers=[["", "A"]], jumat=False).says("2027-01-08 09:00") == []


def test_each_role_is_filled_by_date_then_pasaran_then_week_then_every_week():
    rows = [
        ["", "E", "E", "E", "E"],
        ["3", "W", "W", "W"],
        ["kliwon", "P", "P"],
        ["2027-03-19", "D"],
    ]
    wall = Wall(officers=rows)
    names = lambda local: [part[-1] for part in wall.says(local)[0].split(" - ")[1:]]  # noqa: E731
    assert names("2027-03-19 09:00") == list("DPWE")
    assert names("2027-04-23 09:00") == list("PPEE")
    assert names("2027-05-21 09:00") == list("WWWE")  # the 21st is the third Friday's last date
    assert names("2027-01-22 09:00") == list("EEEE")


def test_tarawihs_rota_follows_the_isbat():
    rows = [["1", "Awal", "Kiai"], ["", "Biasa"]]
    first = ["Tarawih malam ke-1 - Imam: Awal - Penceramah: Kiai"]
    wall = Wall(tarawih_officers=rows)
    assert [wall.says(f"2027-02-07 {time}") for time in ("14:00", "17:00", "19:00", "23:00")] == [
        [], first, first, [],
    ]  # fmt: skip
    assert wall.says("2027-02-08 17:00") == ["Tarawih malam ke-2 - Imam: Biasa"]
    assert wall.says("2027-03-09 17:00") == []  # the eve of Idulfitri
    moved = Wall(tarawih_officers=rows, hijri_moves=[{"year": 1448, "month": 9, "days": 1}])
    assert [moved.says(f"2027-02-0{date} 17:00") for date in (7, 8)] == [[], first]


def test_the_cash_report_shows_on_its_days():
    report = {"in": "Rp 1.250.000", "out": "Rp 300.000", "balance": "Rp 950.000", "weekdays": [4]}
    wall = Wall(cash=[report, {"name": "Kas yatim", "balance": "0", "until": "2027-01-07"}])
    assert wall.says("2027-01-07 09:00") == ["Kas yatim - Saldo: 0"]
    assert wall.says("2027-01-08 09:00") == [
        "Kas masjid - Masuk: Rp 1.250.000 - Keluar: Rp 300.000 - Saldo: Rp 950.000"
    ]


def test_phrases_are_shown_as_typed_whatever_signs_they_have():
    phrases = {"shaf": "Rapatkan shaf; HP {mati}", "iqomah": "{IQAMAH}", "zuhur": "LOHOR"}
    wall = Wall(phrases=[{"name": name, "text": text} for name, text in phrases.items()])
    assert any(text.startswith("LOHOR 1") for _, _, text in wall.round("2027-01-05 09:00"))
    zuhur_s = wall.player.cue.next_s
    wall.at(zuhur_s + 590)
    assert wall.next_round() == [("pair", 8, "(IQAMAH) 0m10d")]
    wall.at(zuhur_s + 605)
    assert wall.next_round() == [("message", 4, "Rapatkan shaf, HP (mati)")]


def test_the_year_by_the_mosques_own_calendar():
    pages = ["clock", "feasts", "countdown", "ramadan", "fasts"]
    wall = Wall(pages=pages)
    eid = "Selamat Idulfitri 1448 H - Mohon maaf lahir dan batin"
    for local, said in {
        "2027-01-08 22:00": [],
        "2027-01-09 09:00": ["Ramadhan 30 hari lagi"],
        "2027-02-07 09:00": ["Ramadhan 1 hari lagi"],
        "2027-02-07 22:00": ["Marhaban ya Ramadhan", "Ramadhan malam ke-1"],
        "2027-02-09 09:00": ["Ramadhan hari ke-2"],
        "2027-03-09 09:00": ["Idulfitri 1 hari lagi", "Ramadhan hari ke-30"],
        "2027-03-09 22:00": [eid],
        "2027-03-10 22:00": ["Besok puasa sunnah Syawal"],
        "2027-03-28 09:00": ["Besok puasa sunnah Senin"],
        "2027-03-29 09:00": ["Hari ini puasa sunnah Senin"],
        "2027-03-29 22:00": [],
    }.items():
        assert wall.says(local) == said, local
    earlier = Wall(pages=pages, hijri_moves=[{"year": 1448, "month": 10, "days": -1}])
    assert earlier.says("2027-03-07 09:00")[0] == "Idulfitri 2 hari lagi"
    assert earlier.says("2027-03-09 09:00")[0] == eid


@pytest.mark.parametrize("language", fonts.words())
def test_no_fast_is_urged_for_a_day_on_which_it_is_forbidden(language):
    mosque = jakarta(pages=["clock", "fasts", "feasts", "countdown", "ramadan"])
    calendar, days = Hijri(mosque), range(day_number(2027, 1, 1), day_number(2034, 1, 1))
    packed = {
        day: (y << 9 | m << 5 | d) for day in [*days, days.stop] for y, m, d in [calendar.date(day)]
    }
    almanac = {day: {9: packed[day], 10: packed[day + 1]} for day in days}
    found = finish(feasts.steps(mosque, almanac, fonts.words()[language], lambda _: 1, days))
    for at, day in enumerate(days[1:]):
        _, month, date = calendar.date(day)
        barred = month == 9 or (month, date) in [
            (8, 30),
            (10, 1),
            *((12, n) for n in range(10, 14)),
        ]
        sunnah = weekday(day) in (0, 3) or date in (13, 14, 15) or (month == 10 and date < 8)
        sunnah = sunnah or (month, date) in ((1, 9), (1, 10), (12, 9))
        assert found["fasts"][2 * at + 1] == (sunnah and not barred), civil_date(day)


def test_twelve_hour_time():
    wall = Wall(twelve_hours=True, announcements=[{"text": "Sore", "from_time": "16:00"}])
    for time, hour in ("00:30", 12), ("01:30", 1), ("12:45", 12), ("16:30", 4), ("23:30", 11):
        assert wall.says(f"2027-01-05 {time}") == ["Sore"] * (time > "16")
        assert wall.view.second // 3600 == hour
    wall.round("2027-01-05 09:00")
    assert [time[:2] for time in wall.view.day()[4:8]] == ["12", "03", "06", "07"]
    assert "ISYA " + wall.view.day()[7] in [page[2] for page in wall.next_round()]


def test_istiwa_time_is_within_a_second_of_the_full_engine_all_day():
    chance, worst_s = random.Random(1), 0
    starts = [utc_s("2026-12-22 00:00"), utc_s("2027-09-17 00:00")]  # when it runs most unevenly
    for start_s in starts + [
        chance.randrange(starts[0], utc_s("2066-01-01 00:00")) for _ in range(10)
    ]:
        wall = Wall(istiwa_clock=True, longitude=chance.uniform(95, 141))
        instants_s = range(start_s, start_s + 86400, 1201)
        sun = sun_at([instant_s / 86400 for instant_s in instants_s])
        for instant_s, equation_s in zip(instants_s, sun.equation_of_time_s, strict=True):
            wall.at(instant_s)
            true_s = instant_s + wall.settings["longitude"] * 240 + equation_s
            worst_s = max(worst_s, abs((wall.view.second - true_s + 43200) % 86400 - 43200))
    assert worst_s < 1


def test_on_an_istiwa_clock_each_time_is_what_the_clock_reads_at_its_adzan():
    wall = Wall(istiwa_clock=True, pages=["times", "istiwa"])
    pages = wall.round("2027-11-03 09:00")
    assert pages[-1][2] == "WIB 09:00:00"
    assert pages[4][2].startswith("DZUHUR 12:0")
    wall.at(wall.player.cue.next_s)
    assert pages[4][2][-5:] == "{:02}:{:02}".format(*divmod(wall.view.second // 60, 60))
    beside = Wall(pages=["istiwa"])
    assert beside.round("2027-11-03 09:00")[0][2].startswith("ISTIWA' 09:23:")
    assert beside.view.second == 9 * 3600


@pytest.mark.parametrize(
    ("changes", "field", "code"),
    [
        ({"pages": ["clock", "date", "clock"]}, "pages", "listed_twice"),
        ({"pages": ["cash"]}, "pages", "no_steady_page"),
        ({"announcements": [{"text": "a", "urgent": True}]}, "announcements.0.until", "missing"),
        (
            {"announcements": [{"text": "a", "urgent": True, "until": "2027-01-01"}] * 4},
            "announcements.3.urgent",
            "most_urgent",
        ),
        (
            {"announcements": [{"text": "a", "hijri_from": 9, "hijri_until": 8}]},
            "announcements.0.hijri_until",
            "date_order",
        ),
        (
            {"announcements": [{"text": "a", "until_time": "0:00"}]},
            "announcements.0.until_time",
            "date_order",
        ),
        ({"officers": [["", "A"], ["6", "B"]]}, "officers.1.0", "no_such_day"),
        ({"officers": [["2027-02-30", "A"]]}, "officers.0.0", "bad_date"),
        ({"officers": [["", *["n" * 40] * 4]] * 30}, "officers.28", "rota_is_full"),
        ({"tarawih_officers": [["kliwon", "A"]]}, "tarawih_officers.0.0", "no_such_day"),
        (
            {"phrases": [{"name": "adzan", "text": "WAKTU ADZAN TIBA"}]},
            "phrases.0.text",
            "too_long",
        ),
    ],
)
def test_what_cannot_be_is_refused_with_its_row(changes, field, code):
    with pytest.raises(BadInput) as refusal:
        settings.updated({}, changes)
    assert (refusal.value.field, refusal.value.code) == (field, code)


def test_what_will_never_show_is_pointed_out():
    def remarks(**changes):
        found = remarks_on(jakarta(**changes), list(changes), utc_s("2027-01-05 10:00"))
        return [(remark["field"], remark["error"]) for remark in found]

    announcements = [
        {"urgent": True, "until": "2027-01-05", "until_time": "09:00"},
        {"hijri_month": 9, "until": "2027-02-06"},
        {"hijri_month": 9, "until": "2027-02-07"},  # its evening is 1 Ramadan
        {"weekdays": [4], "pasaran": [4], "until": "2027-01-07"},
        {"from_time": "23:30", "until_time": "01:00"},
        {"from_time": "23:30", "until_time": "03:01"},
    ]
    assert remarks(
        announcements=[entry | {"text": "a"} for entry in announcements],
        sleep_from="23:00",
        sleep_until="03:00",
    ) == [
        ("announcements.0", "expired"),
        ("announcements.1", "never_shown"),
        ("announcements.3", "never_shown"),
        ("announcements.4", "asleep"),
    ]
    rows = [[when, "A"] for when in ("2027-01-08", "2027-01-09", "2", "2", "pon", "legi", "")]
    assert remarks(officers=rows) == [
        ("officers.1", "not_a_friday"),
        ("officers.3", "repeated_row"),
        ("officers.4", "overlapping_officers"),
    ]
    assert remarks(officers=[["2027-01-01", "A"]]) == [("officers", "expired")]
    assert remarks(officers=[["1", "A"]] * 14)[10:] == [("officers", "more_remarks")]
    assert remarks(officers=rows[:1], jumat=False) == [("officers", "unused")]
    assert remarks(tarawih_officers=[["2027-02-07", "A"], ["2027-03-09", "A"]]) == [
        ("tarawih_officers.1", "not_tarawih")
    ]
    assert remarks(cash=[{"balance": "1"}], pages=["clock"]) == [("cash", "page_is_off")]
