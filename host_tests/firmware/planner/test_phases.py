import datetime
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import settings as budget
from hypothesis import strategies as st

from istiwa.hisab import PRAYERS
from istiwa.hisab.schedule import Timetable
from istiwa.planner.days import Days
from istiwa.store.plan import CALL
from istiwa_tools.geo.zones import posix_rule
from istiwa_tools.planning import almanac_of
from support.mosque import WIB, jakarta, local_time, utc_s
from support.planning import cues, planned

# Jakarta's adzans on this Thursday are at 04:43, 12:00, 15:21, 17:58 and 19:08.
THURSDAY, FRIDAY = "2023-08-17", "2023-08-18"


def phases(start, hours, zone=WIB, **changes):
    """Each change of phase as `HH:MM:SS name prayer`."""
    start_s, seen = utc_s(start, zone), []
    for cue in cues(planned(jakarta(**changes), start_s, 3), start_s, start_s + hours * 3600):
        label = f"{cue.phase} {cue.prayer}".strip()
        if not seen or seen[-1][9:] != label:
            seen.append(f"{local_time(max(start_s, cue.start_s), zone)} {label}")
    return seen


def starts(lines):
    return {line[9:]: line[:8] for line in reversed(lines)}


def test_a_prayer_runs_from_tartil_to_the_dark_panel():
    assert phases(THURSDAY + " 11:00", 2) == [
        "11:00:00 idle",
        "11:44:00 tartil zuhur",
        "11:54:00 tarhim zuhur",
        "12:00:00 adzan zuhur",
        "12:03:00 iqomah zuhur",
        "12:10:00 shaf zuhur",
        "12:10:20 prayer zuhur",
        "12:20:20 idle",
    ]


def test_durations_are_per_prayer_and_zero_leaves_a_phase_out():
    changes = {key: {"zuhur": 0} for key in ("tartil_min", "tarhim_min", "iqomah_min")}
    day = starts(phases(THURSDAY + " 11:00", 5, **changes))
    assert not {"tartil zuhur", "tarhim zuhur", "iqomah zuhur"} & set(day)
    assert day["shaf zuhur"] == "12:03:00"
    assert (day["tartil asar"], day["shaf asar"]) == ("15:05:00", "15:31:00")


def test_jumat_has_its_own_lead_in_and_a_khutbah_instead_of_iqomah():
    assert phases(FRIDAY + " 11:00", 2) == [
        "11:00:00 idle",
        "11:34:00 tartil jumat",
        "11:54:00 tarhim jumat",
        "12:00:00 adzan jumat",
        "12:04:00 khutbah jumat",
        "12:34:00 prayer jumat",
        "12:49:00 idle",
    ]


def test_a_musholla_prays_zuhur_on_friday():
    day = starts(phases(FRIDAY + " 11:00", 2, jumat=False))
    assert "iqomah zuhur" in day
    assert not any("jumat" in phase for phase in day)


@pytest.mark.parametrize(
    ("fixed", "called"), [("12:30", "12:30:00"), ("11:30", "12:00:00"), ("16:00", "12:00:00")]
)
def test_a_fixed_jumat_is_kept_only_within_zuhurs_time(fixed, called):
    assert starts(phases(FRIDAY + " 10:00", 4, jumat_at=fixed))["adzan jumat"] == called


@pytest.mark.parametrize(
    ("fixed", "countdown", "iqomah"),
    [
        ("12:30", "12:03:00", "12:30:00"),
        ("13:30", "12:30:00", "13:30:00"),  # the countdown shows the last hour
        ("11:55", "12:03:00", "12:10:00"),  # the season has passed it, so the delay applies
        ("16:00", "12:03:00", "12:10:00"),
    ],
)
def test_a_fixed_iqomah(fixed, countdown, iqomah):
    day = starts(phases(THURSDAY + " 11:00", 3, iqomah_at={"zuhur": fixed}))
    assert (day["iqomah zuhur"], day["shaf zuhur"]) == (countdown, iqomah)


@pytest.mark.parametrize(
    ("changes", "iqomah"), [({}, "00:00:00"), ({"iqomah_at": {"isya": "00:15"}}, "00:15:00")]
)
def test_isya_at_2350_counts_down_across_midnight(changes, iqomah):
    late = {"zone_rule": "<+1142>-11:42"}  # puts Jakarta's isya at 23:50
    zone = datetime.timezone(datetime.timedelta(hours=11, minutes=42))
    night = starts(phases(THURSDAY + " 23:00", 2, zone, **late, **changes))
    assert (night["adzan isya"], night["shaf isya"]) == ("23:50:00", iqomah)


def test_ramadan_adds_imsak_the_countdown_to_maghrib_and_tarawih():
    day = starts(phases("2023-03-28 03:00", 20))
    assert (day["imsak subuh"], day["tarhim subuh"]) == ("04:31:00", "04:35:00")
    assert (day["iftar maghrib"], day["adzan maghrib"]) == ("17:33:00", "18:03:00")
    assert day["tarawih isya"] == "19:31:20"


@pytest.mark.parametrize(
    ("date", "expected"),
    [
        ("2023-03-21", set()),
        ("2023-03-22", {"tarawih"}),  # the eve of 1 Ramadan 1444
        ("2023-03-23", {"imsak", "iftar", "tarawih"}),
        ("2023-04-21", {"imsak", "iftar"}),  # the eve of Idulfitri
        ("2023-04-22", set()),
    ],
)
def test_ramadan_begins_and_ends_at_maghrib(date, expected):
    names = {line.split()[1] for line in phases(date + " 00:00", 24)}
    assert names & {"imsak", "iftar", "tarawih"} == expected


def test_ramadan_follows_a_moved_month_and_can_be_switched_off():
    moved = [{"year": 1444, "month": 9, "days": 1}]
    for changes in ({"hijri_moves": moved}, {"ramadan": False}):
        assert "imsak subuh" not in starts(phases("2023-03-23 00:00", 24, **changes))


def test_sleep_crosses_midnight_and_wakes_for_subuh():
    night = phases(THURSDAY + " 21:00", 9, sleep_from="22:00", sleep_until="05:30")
    assert night[:3] == ["21:00:00 idle", "22:00:00 sleep", "04:27:00 tartil subuh"]
    assert night[-2:] == ["05:08:20 sleep", "05:30:00 idle"]


def test_sleep_ends_before_an_adzan_that_has_no_lead_in():
    bare = {"tartil_min": {"subuh": 0}, "tarhim_min": {"subuh": 0}}
    night = phases(THURSDAY + " 03:00", 2, sleep_from="22:00", sleep_until="05:30", **bare)
    assert night[:3] == ["03:00:00 sleep", "04:33:00 idle", "04:43:00 adzan subuh"]


def test_no_recitation_starts_over_a_prayer_but_the_next_adzan_always_comes():
    long = {"iqomah_min": {"maghrib": 30}, "prayer_min": {"maghrib": 60}}
    evening = phases(THURSDAY + " 18:00", 1.2, **long)
    assert evening[3:5] == ["18:28:20 prayer maghrib", "19:08:00 adzan isya"]


LONDON = {"latitude": 51.5175, "longitude": -0.0653, "zone_rule": posix_rule("Europe/London")}


@pytest.mark.parametrize(
    ("date", "changes", "iqomah"),
    [
        ("2027-04-02", {"iqomah_at": {"subuh": "07:00"}}, "05:13:00"),  # the sun rises at 06:34
        ("2027-01-04", {"iqomah_at": {"subuh": "07:00"}}, "07:00:00"),
        ("2027-04-02", {"iqomah_min": {"subuh": 60}, "margin_min": {"subuh": 15, "terbit": 15},
                        "correction_min": {"subuh": 30}}, "06:18:00"),
    ],
)  # fmt: skip
def test_subuhs_iqomah_is_never_after_sunrise(date, changes, iqomah):
    london = ZoneInfo("Europe/London")
    day = phases(date + " 03:00", 6, london, method="moonsighting", **LONDON, **changes)
    assert starts(day)["shaf subuh"] == iqomah


def test_the_panels_time_and_sleep_follow_a_change_of_the_clocks_to_the_second():
    settings = jakarta(**LONDON, method="mwl", sleep_from="23:00", sleep_until="03:00")
    change_s = utc_s("2027-03-28 01:00", datetime.UTC)
    plan = planned(settings, change_s)
    before, after = plan.cue_at(change_s - 1), plan.cue_at(change_s)
    assert (before.offset_s, after.offset_s) == (0, 3600)
    assert (after.phase, after.until_s) == ("sleep", change_s + 3600)


def test_marseille_calls_maghrib_on_winter_time_on_the_day_the_clocks_change():
    where = {"latitude": 43.2965, "longitude": 5.3698, "zone_rule": posix_rule("Europe/Paris")}
    day = starts(phases("2021-10-31 00:00", 25, ZoneInfo("Europe/Paris"), method="mwl", **where))
    assert day["adzan maghrib"] == "17:31:00"


def minutes(high):
    return st.fixed_dictionaries({prayer: st.integers(0, high) for prayer in PRAYERS})


CLOCK_TIMES = st.times().map(lambda time: time.strftime("%H:%M"))


@budget(max_examples=60)
@given(
    start_s=st.integers(utc_s("2020-01-02"), utc_s("2099-12-28")),
    probe=st.floats(0, 1, exclude_max=True),
    changes=st.fixed_dictionaries(
        {
            "latitude": st.floats(-90, 90),
            "longitude": st.floats(-180, 180),
            "tartil_min": minutes(60),
            "iqomah_min": minutes(60),
            "prayer_min": minutes(60),
            "iqomah_at": st.dictionaries(st.sampled_from(PRAYERS), CLOCK_TIMES),
            "jumat_at": st.none() | CLOCK_TIMES,
            "sleep_from": CLOCK_TIMES,
            "sleep_until": CLOCK_TIMES,
        }
    ),
)
def test_no_setting_hides_an_adzan_and_a_reboot_resumes_any_phase(start_s, probe, changes):
    settings = jakarta(**changes)
    today = start_s // 86400
    days = Days(settings, almanac_of(settings, range(today - 2, today + 4)))
    found = list(cues(planned(settings, start_s, 2), start_s, start_s + 86400))
    assert all(cue.until_s <= cue.next_s for cue in found)
    cue = found[int(probe * len(found))]
    rebooted = planned(settings, cue.until_s - 1).cue_at(cue.until_s - 1)
    assert rebooted._replace(pages=(), times=()) == cue._replace(pages=(), times=())
    called = {cue.start_s for cue in found if cue.flags & CALL and cue.start_s == cue.call_s}
    due = {days.get(day).utc_s(p) for day in range(today - 1, today + 3) for p in PRAYERS}
    assert {at_s for at_s in due if start_s <= at_s < start_s + 86400} <= called
    for cue in found:
        if (cue.phase, cue.prayer) == ("iqomah", "subuh"):
            assert cue.count_s < days.get(cue.adzan // 5).utc_s("terbit")


@pytest.mark.parametrize("method", ["kemenag", "anugraha", "umm-al-qura", "diyanet"])
@pytest.mark.parametrize("tabled", [False, True])
def test_the_boards_stages_give_the_times_that_the_host_prints(method, tabled):
    month = "2027-03 - 0450 - - 1215 1530 1820 1950"  # its first day
    settings = jakarta(**LONDON, method=method) | {"timetable": [month] * tabled}
    days, timetable = range(9870, 9990), Timetable(settings)  # with Ramadan and a clock change
    rows = almanac_of(settings, days)
    for day in days:
        times = timetable.day(day)
        assert [*rows[day][:9], rows[day][11]] == [*times.minutes, times.estimated, times.listed]
    assert any(rows[day][11] for day in days) == tabled
