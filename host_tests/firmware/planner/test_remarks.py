"""What a person is told about values that are accepted but won't apply, and the preview."""

from datetime import date, timedelta
from zoneinfo import ZoneInfo

import pytest

from istiwa import settings
from istiwa.planner import preview
from istiwa.settings.whole import finish
from istiwa_tools.geo.zones import posix_rule
from istiwa_tools.planning import almanac_of, remarks_on
from support.mosque import jakarta, local_time, utc_s
from support.planning import cues, planned

NOW_S = utc_s("2027-01-01 12:00")
LONDON = {
    "latitude": 51.5175,
    "longitude": -0.0653,
    "zone_rule": posix_rule("Europe/London"),
    "method": "moonsighting",
}


def previewed(mosque, now_s):
    days = range(now_s // 86400 - 1, now_s // 86400 + 3)
    return finish(preview.steps(mosque, almanac_of(mosque, days), now_s))


def said(now_s=NOW_S, **changes):
    found = remarks_on(jakarta(**changes), list(changes), now_s)
    return [(each["error"], each["field"], each["values"]) for each in found]


@pytest.mark.parametrize("now_s", [NOW_S, None])
@pytest.mark.parametrize(
    ("changes", "remark"),
    [
        ({"iqomah_at": {"isya": "07:45"}}, ("never_applies", "iqomah_at.isya", [])),
        ({"jumat_at": "00:15"}, ("never_applies", "jumat_at", [])),
        ({"jumat_at": "12:30", "jumat": False}, ("never_applies", "jumat_at", [])),
        ({"sleep_from": "22:00", "sleep_until": "22:00"}, ("empty_span", "sleep_until", [])),
    ],
)
def test_what_never_applies(changes, remark, now_s):
    assert said(now_s, **changes) == [remark]


@pytest.mark.parametrize(
    ("changes", "field", "because"),
    [
        ({"subuh_angle_deg": 15}, "subuh_angle_deg", "method"),
        ({"isya_after_min": 90}, "isya_after_min", "method"),
        ({"sun_hour_ut": 3}, "sun_hour_ut", "method"),
        ({"sun_hour_ut": 3, "method": "anugraha"}, "sun_hour_ut", "method"),
        ({"place_class": "highland", "method": "hambali"}, "place_class", "method"),
        ({"khutbah_min": 20, "jumat": False}, "khutbah_min", "jumat"),
        ({"imsak_alert": True, "imsak_before_min": 0}, "imsak_alert", "imsak_before_min"),
        ({"adzan_track": 7, "adzan_audio": False}, "adzan_track", "adzan_audio"),
        ({"wifi_password": "12345678"}, "wifi_password", "wifi_ssid"),
    ],
)
def test_what_another_setting_leaves_without_effect(changes, field, because):
    assert said(**changes) == [("unused", field, [because])]


def test_what_the_method_uses_or_is_cleared_gets_no_remark():
    assert said(method="hambali", sun_hour_ut=3, elevation_m=90, place_class="lowland") == []
    assert said(method="custom", subuh_angle_deg=15, isya_after_min=90) == []
    assert said(place_class="highland", isya_angle_deg=None, ramadan=False) == []


def test_an_iqomah_due_before_the_adzan_ends():
    remark = ("during_adzan", "iqomah_min.maghrib", [])
    assert said(iqomah_min={"maghrib": 2}) == said(adzan_min={"maghrib": 8}) == [remark]
    assert said(iqomah_min={"maghrib": 0, "isya": 3}) == []


@pytest.mark.parametrize("key", ["place_class", "elevation_m", "polar_rule", "maghrib_angle_deg"])
def test_any_input_of_the_reckoning_has_fixed_times_looked_at_again(key):
    found = remarks_on(jakarta(iqomah_at={"isya": "07:45"}), [key], NOW_S)
    assert [each["field"] for each in found] == ["iqomah_at.isya"]


def test_what_applies_gets_no_remark():
    notices = [{"text": "A", "until": "2027-01-01", "weekdays": [4]}, {"text": "B"}]
    fixed = {"subuh": "05:10", "zuhur": "12:30", "isya": "00:15"}
    assert said(iqomah_at=fixed, jumat_at="12:30", announcements=notices) == []


def test_announcements_that_will_not_show():
    notices = [
        {"text": "A", "until": "2026-12-31"},
        {"text": "B", "from": "2027-01-02", "until": "2027-01-07", "weekdays": [4]},
    ]
    assert said(announcements=notices) == [
        ("expired", "announcements.0", ["2026-12-31"]),
        ("never_shown", "announcements.1", []),
    ]


@pytest.mark.parametrize(
    ("changes", "field", "phase", "time"),
    [
        ({"iqomah_at": {"subuh": "07:00"}}, "iqomah_at.subuh", ("shaf", "subuh"), "07:00:00"),
        ({"iqomah_at": {"subuh": "06:10"}}, "iqomah_at.subuh", ("shaf", "subuh"), "06:10:00"),
        ({"jumat_at": "12:45"}, "jumat_at", ("adzan", "jumat"), "12:45:00"),
    ],
)
def test_the_dates_named_are_those_on_which_the_plan_passes_a_fixed_time_over(
    changes, field, phase, time
):
    london, start_s = ZoneInfo("Europe/London"), utc_s("2027-01-01 07:00")
    plan = planned(jakarta(**LONDON, **changes), start_s, 364)
    missed = [
        date(2000, 1, 1) + timedelta(cue.start_s // 86400)
        for cue in cues(plan, start_s, start_s + 364 * 86400)
        if (cue.phase, cue.prayer) == phase and local_time(cue.start_s, london) != time
        if cue.start_s % 60 == 0 and cue.until_s - cue.start_s in (20, 240)
    ]
    ((code, named, (count, *ends)),) = said(**LONDON, **changes)
    assert (code, named, count) == ("not_always", field, len(missed))
    spans = list(zip(ends[::2], ends[1::2], strict=True))
    assert all(any(first <= str(day) <= last for first, last in spans) for day in missed)
    assert set(ends) <= set(map(str, missed))


def test_the_preview_turns_the_hijri_date_at_maghrib_and_gives_the_dates_in_use():
    moves = [{"year": 1448, "month": 9, "days": -1}]
    mosque = jakarta(hijri_moves=moves, iqomah_at={"zuhur": "12:30", "isya": "07:45"})
    day, night = (previewed(mosque, utc_s("2027-02-06 " + time)) for time in ("12:00", "19:00"))
    assert (day["hijri_now"], night["hijri_now"]) == ((1448, 8, 29), (1448, 9, 1))
    months = {each["month"]: (each["start"], each["actual"]) for each in night["months"]}
    assert (months[9], months[10]) == (("2027-02-08", "2027-02-07"), ("2027-03-10", "2027-03-09"))
    assert (day["times"]["isya"], day["iqomah"]["isya"]) == ("19:32", "19:42")
    assert day["iqomah"]["zuhur"] == "12:30"


def test_a_clock_with_no_place_previews_its_dates():
    found = previewed(settings.defaults(), NOW_S)
    assert (found["date"], found["times"]) == ("2027-01-01", None)
