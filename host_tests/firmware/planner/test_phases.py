import datetime
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import settings as budget
from hypothesis import strategies as st

from istiwa.hisab import PRAYERS
from istiwa.planner.days import Days
from istiwa.planner.phases import phase_at
from istiwa_tools.geo.zones import posix_rule
from support.mosque import WIB, jakarta, local_time, utc_s

# Jakarta's adzans on this Thursday are at 04:43, 12:00, 15:21, 17:58 and 19:08.
THURSDAY, FRIDAY = "2023-08-17", "2023-08-18"


def phases(start, hours, zone=WIB, **changes):
    """Each change of phase as `HH:MM:SS name prayer`."""
    days, seen = Days(jakarta(**changes)), []
    now_s = utc_s(start, zone)
    while now_s < utc_s(start, zone) + hours * 3600:
        phase = phase_at(days, now_s)
        seen.append(f"{local_time(now_s, zone)} {phase.name} {phase.prayer}".strip())
        now_s = phase.end_s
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
    days, now_s, called = Days(settings), start_s, set()
    while now_s < start_s + 86400:
        phase = phase_at(days, now_s)
        assert now_s < phase.end_s <= phase.next_s
        rebooted = phase_at(Days(settings), now_s + int(probe * (phase.end_s - now_s)))
        assert (rebooted.name, rebooted.prayer) == (phase.name, phase.prayer)
        if phase.name == "adzan":
            called.add(phase.start_s)
        now_s = phase.end_s
    today = start_s // 86400
    due = {days.get(day).utc_s(p) for day in range(today - 1, today + 3) for p in PRAYERS}
    assert {at_s for at_s in due if start_s <= at_s < start_s + 86400} <= called
