"""The place, its zone and its authority."""

import json

import pytest
from playwright.sync_api import expect

from istiwa_tools.geo import zones
from istiwa_tools.sim import provisioned

SINGAPORE, MELAKA, KUCHING = "1.3521, 103.8198", "2.1896, 102.2501", "1.5533, 110.3592"
GILIMANUK, DILI, BANDUNG = "-8.17, 114.44", "-8.5569, 125.5603", "-6.92, 107.61"
# By the phone's zone: the point, whether the page must ask, its right zone, and its authority.
POINTS = {
    "Asia/Singapore": [
        (SINGAPORE, True, "Asia/Singapore", "muis"),
        ("1.49, 103.76", True, "Asia/Kuala_Lumpur", "jakim"),  # Johor Bahru
    ],
    "Asia/Kuala_Lumpur": [
        (MELAKA, False, "Asia/Kuala_Lumpur", "jakim"),
        (KUCHING, False, "Asia/Kuching", "jakim"),
        ("3.139, 101.6869", False, "Asia/Kuala_Lumpur", "jakim"),
    ],
    "Asia/Makassar": [(GILIMANUK, True, "WITA", "kemenag"), (BANDUNG, True, "WIB", "kemenag")],
    "Asia/Dili": [(DILI, False, "Asia/Dili", "world")],
    # A phone that has not changed its zone on the way.
    "Asia/Jakarta": [
        (SINGAPORE, True, "Asia/Singapore", "muis"),
        (MELAKA, True, "Asia/Kuala_Lumpur", "jakim"),
        (KUCHING, True, "Asia/Kuching", "jakim"),
        (GILIMANUK, True, "WITA", "kemenag"),
        (DILI, True, "Asia/Dili", "world"),
        (BANDUNG, False, "WIB", "kemenag"),
    ],
    "Asia/Bangkok": [(BANDUNG, False, "WIB", "kemenag")],
    "Asia/Calcutta": [("28.65, 77.23", False, "Asia/Kolkata", "south-asia")],
}


def abroad(zone, latitude, longitude):
    """As a clock was set up before there were authorities."""
    where = {"place": "", "latitude": latitude, "longitude": longitude, "zone": zone}
    return provisioned() | where | {"zone_rule": zones.posix_rule(zone), "authority": ""}


def test_near_a_border_the_zone_is_asked_for(clock, visit):
    takmir = visit(clock(), zone=None).log_in("place")
    phone = takmir.page.context.new_cdp_session(takmir.page)
    for phone_zone, points in POINTS.items():
        phone.send("Emulation.setTimezoneOverride", {"timezoneId": phone_zone})
        for point, asks, zone, authority in points:
            takmir.use_point(point)
            if asks:
                takmir.page.locator(".veil button", has_text=zone.replace("_", " ")).click()
            expect(takmir.field("latitude")).to_have_value("")
            expect(takmir.field("zone")).to_have_value(zone)
            expect(takmir.field("authority")).to_have_value(authority)


def test_slips_in_coordinates_are_named_and_fields_show_only_where_they_apply(clock, visit):
    takmir = visit(clock()).log_in("place")
    for typed, answer in (
        ("107,6 -6,9", ("error_swapped",)),
        ("6.9, 107.6", ("error_lost_minus", -6.9, 107.6)),
        ("5.14, 119.42", ("error_lost_minus", -5.14, 119.42)),  # in another zone than the clock's
        ("6°55' LS 107°36' BT", ("Tempat terdekat: Kota Bandung",)),
    ):
        takmir.use_point(typed)
        takmir.sees(*answer)
    expect(takmir.field("place_class")).to_have_value("highland")
    expect(takmir.field("elevation_m")).to_be_hidden()
    takmir.open("hisab")
    takmir.pick("method", "hambali")
    takmir.type(elevation_m="1.200")
    takmir.save()
    assert takmir.stored("elevation_m") == 1200
    takmir.open("place")
    expect(takmir.field("place_class")).to_be_hidden()
    takmir.pick_place("Kab. Sleman")
    expect(takmir.field("elevation_m")).to_have_value("0")


def test_the_authority_follows_the_place_unless_it_was_chosen(clock, visit):
    settings = provisioned(hijri_moves=[{"year": 1448, "month": 9, "days": 1}])
    takmir = visit(clock(settings=settings), zone="Europe/London").log_in("place")
    reckoning = ("authority", "method", "hijri_calendar", "show_pasaran", "language")
    takmir.type_point("51.5175, -0.0653")
    takmir.press("save")
    takmir.sees("check_place")  # a new authority is seen before it is stored
    takmir.save()
    assert takmir.stored(*reckoning) == ("uk", "moonsighting", "umm-al-qura", False, "id")
    assert takmir.stored("hijri_moves") == []  # which corrected another calendar
    takmir.pick_place("Kab. Sleman")
    takmir.sees("qibla", "294,69", 8342)
    takmir.save()
    assert takmir.stored(*reckoning) == ("kemenag", "kemenag", "mabims", True, "id")

    takmir.pick("authority", "muhammadiyah")
    takmir.pick_place("Kota Makassar")
    takmir.save()
    assert takmir.stored(*reckoning)[:3] == ("muhammadiyah", "muhammadiyah", "khgt")
    takmir.use_point("51.5175, -0.0653")
    takmir.answer("follow", takmir.say("authority_uk"))
    expect(takmir.field("authority")).to_have_value("uk")
    takmir.pick("authority", "muhammadiyah")
    takmir.save()
    assert takmir.stored("zone", "authority") == ("Europe/London", "muhammadiyah")


@pytest.mark.parametrize("follows", [True, False])
def test_a_clock_abroad_on_the_indonesian_defaults_asks_once(clock, visit, follows):
    zone = "Asia/Kuala_Lumpur"
    sim = clock(settings=abroad(zone, 3.139, 101.6869), start="2026-01-01T09:00:00+08:00")
    takmir = visit(sim, zone=zone).log_in()
    takmir.sees("05:57")
    takmir.press(*(("follow", "JAKIM (Malaysia)") if follows else ("keep_method",)))
    takmir.save()
    takmir.sees("06:04" if follows else "05:57")
    takmir.page.reload()
    takmir.sees("times_today")
    takmir.sees_no("keep_method")
    if follows:
        takmir.open("hisab")
        takmir.sees("jakim_zones")
        takmir.press("use_table")
        takmir.is_at("group_table")


def test_the_time_screen_shows_the_phones_own_time_and_asks_before_taking_it(clock, visit):
    takmir = visit(sim := clock(), zone="Asia/Makassar").log_in("clock")
    expect(takmir.page.locator(".big")).to_contain_text(["09:00", "10:00"])
    takmir.sees("zone_differs", "WIB", "60 menit")
    sent = []
    takmir.page.route("**/api/time", lambda route: (sent.append(route.request), route.fallback()))
    takmir.press("take_time")
    takmir.sees("clock_would_show", "09:00")
    takmir.answer("back")
    takmir.press("take_time")
    takmir.answer("that_is_right")
    takmir.sees("time_taken")
    assert len(sent) == 1
    assert abs(json.loads(sent[0].post_data)["unix_ms"] / 1000 - sim.now.timestamp()) < 30


def test_the_places_are_fetched_only_for_their_screen_and_again_if_that_fails(clock, visit):
    takmir, asked = visit(clock()), []
    takmir.page.route("**/api/places", lambda route: (asked.append(1), route.abort()))
    takmir.log_in("hisab")
    assert not asked
    takmir.open("place")
    takmir.type(place="Sleman")
    takmir.sees("awaiting")
    takmir.sees_no("place_unknown")
    takmir.sees("silent")
    takmir.page.unroute("**/api/places")
    takmir.press("Kab. Sleman")
    takmir.save()
    assert takmir.stored("place") == "Kab. Sleman"
