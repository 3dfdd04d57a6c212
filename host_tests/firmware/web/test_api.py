"""What a signed-in phone can read and do."""

import base64
import csv
import gzip
import json
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime

import pytest

from istiwa.settings.whole import stored_form
from istiwa_tools.build import page
from istiwa_tools.geo import places
from istiwa_tools.sim import WIFI, provisioned
from support.phone import Phone, eventually, with_password


def unix_ms(iso):
    return int(datetime.fromisoformat(iso).timestamp() * 1000)


def test_the_page_and_the_log_are_served_and_no_other_file(phone):
    reply = phone.send("GET", "/?from=a-bookmark")
    assert reply.headers["Content-Encoding"] == "gzip"
    assert gzip.decompress(reply.body).decode() == page.html()
    assert b" boot " in phone.get("log").body
    assert phone.send("GET", "/settings.json").status == phone.get("nothing").status == 404


@pytest.mark.parametrize(
    ("date", "fixed", "jumat", "zuhur"),
    [
        ("08", "12:30", True, "12:30"),
        ("08", "12:00", True, "12:03"),
        ("04", "12:30", False, "12:01"),
    ],
)
def test_a_preview_has_the_time_at_which_jumat_is_called(phone, date, fixed, jumat, zuhur):
    asked = {"changes": {"jumat_at": fixed}, "unix_ms": unix_ms(f"2027-01-{date}T09:00:00+07:00")}
    preview = phone.post("preview", asked).json
    assert (preview["jumat"], preview["times"]["zuhur"]) == (jumat, zuhur)


def test_a_preview_equals_the_command_line_and_saves_nothing(phone, cli):
    changes = places.find("Jayapura").settings() | {"method": "muhammadiyah"}
    asked = {"changes": changes, "unix_ms": unix_ms("2027-02-09T00:30:00+09:00")}
    preview = phone.post("preview", asked).json
    words = ("--method", "muhammadiyah", "--date", "2027-02-09", "--format", "csv")
    (row,) = csv.DictReader(cli("times", "--place", "Jayapura", *words)[1].splitlines())
    assert {"date": preview["date"]} | preview["times"] == row
    ramadan = {"year": 1448, "month": 9, "start": "2027-02-08", "actual": "2027-02-08"}
    assert preview["months"][1] == ramadan
    assert [month["month"] for month in preview["months"]] == [8, 9, 10, 11, 12]
    assert phone.get("settings").json["place"] == "Kota Jakarta"


def test_a_phones_test_for_internet_is_led_to_the_page_with_a_body(clock):
    reply = Phone(clock(settings=None)).send("GET", "/hotspot-detect.html", Host="probe.example")
    assert reply.status == 302 and reply.headers["Location"].encode() in reply.body


def test_coordinates_are_read_and_slips_caught(phone):
    for text in ("-6,5 106,75", "-6.5, 106.75", "6°30'S 106°45'E", "6° 30' LS, 106°45' BT"):
        point = phone.post("coordinates", {"text": text}).json
        assert point == {"latitude": -6.5, "longitude": 106.75, "in_indonesia": True}
    assert phone.post("coordinates", {"text": "106.75, -6.5"}).refusal == (400, "swapped")
    assert phone.post("settings", {"latitude": 6.17}).refusal == (400, "lost_minus")
    assert phone.post("settings", {"zone_rule": "WIT-9"}).refusal == (400, "zone_misfit")
    likely = {"changes": {"zone_rule": "WITA-8"}, "unix_ms": unix_ms("2027-01-04T09:00Z")}
    assert phone.post("preview", likely).json["doubt"]["error"] == "zone_misfit"


def test_bad_input_is_refused_by_name_and_changes_nothing(phone):
    before = phone.get("settings").body
    reply = phone.post("settings", {"mosque_name": "Baru", "iqomah_min": {"subuh": 61}})
    assert (reply.refusal, reply.json["field"]) == ((400, "range"), "iqomah_min.subuh")
    assert reply.json["values"] == [0, 60]
    for route, body in (
        ("settings", b"[1]"),
        ("settings", b'{"mosque_name": "\xff"}'),
        ("settings", b'{"volume": ' + b"[" * 3000 + b"]" * 3000 + b"}"),
        ("settings", {"latitude": "x"}),
        ("settings", {"panels_wide": 9}),
        ("restore", b""),
        ("restore", {"format": 1}),
        ("restore", {"format": 1, "wifi_ssid": "Lain"}),
        ("restore", b'{"format":1,"latitude":-6.2,"longitude":106,8}'),
        ("restore", {"format": 1, "place": "Kota Atlantis"}),
        ("restore", {"format": 1, "place": "Surabaya", "latitude": -6.2, "longitude": 106.8}),
        ("restore", {"format": 1, "zone": "Mars"}),
        ("restore", {"format": 1, "volume": 1} | {str(key): [{}] * 9 for key in range(300)}),
        ("settings", {"volume": 1, "volum": 2}),
        ("settings", {"mosque_name": "x" * 9000}),
        ("restore", b"\x89PNG"),
        ("preview", {"changes": 3}),
        ("time", {"unix_ms": 0}),
        ("time", {"unix_ms": "now"}),
        ("sound", {"kind": "siren"}),
        ("text", {"text": None}),
        ("login", {"password": 7}),
    ):
        assert phone.post(route, body).status == 400, (route, body)
    assert phone.get("settings").body == before
    assert not phone.sim.events_of("log", kind="error") and not phone.sim.events_of("console")


def test_a_backup_saved_again_by_notepad_restores_all_but_the_wifi(phone):
    phone.post("settings", {"mosque_name": "Masjid “Al-Ikhlas” 🕌", "volume": 0})
    backup = phone.get("settings").body
    phone.post("settings", {"mosque_name": "Lain", "volume": 9, "margin_min": {"subuh": 5}})
    from_elsewhere = backup.replace(WIFI["wifi_ssid"].encode(), b"Another mosque")
    notepad = b"\xef\xbb\xbf" + from_elsewhere.replace(b"\n", b"\r\n")
    assert phone.post("restore", notepad).status == 200
    assert phone.get("settings").json == json.loads(backup)
    assert phone.post("restore", backup[:900]).refusal == (400, "bad_file")


def test_a_restore_keeps_what_the_file_leaves_out(phone):
    before = phone.get("settings").json
    assert phone.post("restore", {"format": 1, "volume": 3}).status == 200
    assert phone.get("settings").json == before | {"volume": 3}


def test_a_restore_follows_the_names_in_it_and_remarks_on_what_it_does_not_know(phone):
    reply = phone.post(
        "restore", {"format": "1", "place": "makassar", "zone": "WIB", "chimes": [1]}
    )
    said = [(remark["error"], remark["field"]) for remark in reply.json["remarks"]]
    assert said == [("followed", "zone"), ("unknown", "chimes")]
    assert phone.get("settings").json.items() >= places.find("makassar").settings().items()
    point = {"latitude": -6.9207, "longitude": 107.6069, "zone": "asia/jakarta"}
    assert phone.post("restore", {"format": 1} | point).status == 200
    stored = phone.get("settings").json
    wanted = {"place": "", "place_class": "highland", "zone_rule": "WIB-7", "chimes": [1]}
    assert stored.items() >= wanted.items()
    del stored["format"]
    assert phone.post("settings", stored).json == {}


def test_a_change_to_one_prayer_or_to_the_wifis_name_keeps_the_rest(phone):
    phone.post("settings", {"correction_min": {"subuh": 1, "asar": 2}})
    phone.post("restore", {"format": 1, "correction_min": {"isya": 3}})
    phone.post("settings", {"correction_min": {"asar": None}})
    assert phone.get("settings").json["correction_min"] == {"subuh": 1, "isya": 3}
    wifi = phone.get("status").json["wifi"]
    assert (wifi["state"], wifi["has_password"]) == ("joined", True)
    (remark,) = phone.post("settings", {"wifi_ssid": "Masjid "}).json["remarks"]
    assert (remark["error"], remark["field"]) == ("edge_space", "wifi_ssid")
    assert phone.sim.stored_settings()["wifi_password"] == WIFI["wifi_password"]


def test_a_later_releases_method_is_kept_until_another_is_chosen(clock):
    stored = stored_form(provisioned() | {"method": "a-later-one"})
    phone = Phone(clock(files=with_password() | {"settings.json": stored, "settings.bak": stored}))
    phone.log_in()
    assert phone.post("settings", {"volume": 3, "elevation_m": 0}).status == 200
    assert phone.get("settings").json["method"] == "a-later-one"
    assert phone.get("status").json["notice"] == "settings_newer"
    assert phone.post("settings", {"method": "mwl"}).status == 200
    assert (phone.get("settings").json["method"], phone.get("status").json["notice"]) == ("mwl", "")


def test_a_value_that_will_never_apply_is_remarked_on(phone):
    changes = {
        "iqomah_at": {"isya": "07:45"},
        "announcements": [{"text": "x", "until": "2026-01-01"}],
    }
    remarks = phone.post("settings", changes).json["remarks"]
    assert [remark["error"] for remark in remarks] == ["expired", "never_applies"]


def test_a_write_from_stale_settings_is_refused(phone):
    old = phone.get("settings").headers["ETag"]
    new = phone.post("settings", {"volume": 3}, If_Match=old).headers["ETag"]
    assert phone.post("settings", {"volume": 4}, If_Match=old).refusal == (412, "stale")
    assert phone.post("restore", {"format": 1, "volume": 4}, If_Match=old).status == 412
    reply = phone.get("settings")
    assert (reply.json["volume"], reply.headers["ETag"]) == (3, new)
    assert f'"{phone.get("status").json["revision"]}"' == new != old


def test_an_announcement_keeps_its_id_through_edits_and_deletions(phone):
    phone.post("settings", {"announcements": [{"text": text * 200} for text in "ABBC"]})
    listed = phone.get("settings").json["announcements"]
    ids = [notice["id"] for notice in listed]
    assert len(set(ids)) == 4
    phone.post("settings", {"announcements": [listed[2] | {"text": "b"}, listed[3], {"text": "D"}]})
    now = [notice["id"] for notice in phone.get("settings").json["announcements"]]
    assert now[:2] == ids[2:] and now[2] not in ids


@pytest.mark.parametrize("flash", ["full", "failing", "garbling"])
def test_settings_that_the_flash_did_not_take_are_not_in_force(phone, flash):
    before = phone.get("settings").body
    if flash == "full":
        (phone.sim.flash / "settings.bak").unlink()  # which would lend its room
    phone.sim.set(flash=flash)
    assert phone.post("settings", {"language": "en"}).refusal == (400, "storage")
    assert (phone.get("settings").body, phone.get("hello").json["language"]) == (before, "id")
    phone.sim.set(flash="ok")
    assert phone.post("settings", {"language": "en"}).status == 200


def test_a_full_flash_takes_settings_in_the_room_of_their_copy(phone):
    phone.sim.set(flash="full")
    assert phone.post("settings", {"language": "en"}).status == 200
    phone.sim.pause()
    assert phone.sim.stored_settings()["language"] == "en"


def test_two_phones_can_save_at_once(phone):
    other = Phone(phone.sim)
    other.log_in()
    changes = ({"volume": 3, "latitude": -6.3}, {"shaf_s": 9, "longitude": 106.9})
    with ThreadPoolExecutor() as pool:
        replies = pool.map(lambda who, what: who.post("settings", what), (phone, other), changes)
    assert [reply.status for reply in replies] == [200, 200]
    stored = phone.get("settings").json
    assert (stored["volume"], stored["shaf_s"], stored["longitude"]) == (3, 9, 106.9)


def test_the_phone_sets_a_clock_that_has_lost_the_time(clock):
    phone = Phone(sim := clock(rtc_lost=True, internet=False))
    phone.log_in()
    assert phone.get("status").json["unix_ms"] is None
    wanted_ms = unix_ms("2027-06-01T09:00:00+07:00")
    assert phone.post("time", {"unix_ms": wanted_ms}).status == 200
    ahead_s = wanted_ms / 1000 - sim.now.timestamp()
    assert sim.rtc_error_s() == pytest.approx(ahead_s, abs=10)
    status = phone.get("status").json
    assert status["time"]["source"] == "phone"
    assert status["unix_ms"] == pytest.approx(wanted_ms, abs=10_000)


def test_the_picture_is_the_panels_own_and_follows_its_size(clock):
    phone = Phone(clock(settings=provisioned(panels_wide=3)))
    phone.log_in()

    def agree():
        picture = phone.get("panel").json
        frame = phone.sim.panel()
        assert (picture["width"], picture["height"]) == (96, 16)
        return not frame.dark and base64.b64decode(picture["pixels"]) == frame.bitmap

    eventually(agree)
    phone.post("settings", {"panels_wide": 1})
    assert phone.get("panel").json["width"] == 32


def test_the_sound_test_says_why_it_is_silent(clock):
    phone = Phone(clock(settings=provisioned(adzan_track=0, tarhim_track=0)))
    phone.log_in()
    assert phone.post("sound", {"kind": "audio"}).refusal == (409, "sound_no_track")


def test_the_sound_test_sounds(phone):
    phone.post("sound", {"kind": "buzzer"})
    eventually(lambda: phone.sim.events_of("buzzer"))
    phone.post("sound", {"kind": "audio"})
    phone.sim.run(7)
    assert phone.sim.probe()["playing"]
    phone.post("sound", {"kind": "stop"})
    phone.sim.run(1)
    assert not phone.sim.probe()["playing"]


def test_a_save_that_moves_imsak_into_the_past_keeps_its_alert_over_a_power_cut(clock):
    phone = Phone(sim := clock(start="2023-03-28T04:29:30+07:00", frame_ms=1000))
    phone.log_in()
    (remark,) = phone.post("settings", {"imsak_before_min": 15}).json["remarks"]
    assert (remark["error"], remark["values"]) == ("from_next_time", ["imsak"])
    sim.pause()
    sim.power_cut(1)
    sim.run_until("04:31:10")
    assert len(sim.events_of("buzzer")) == 5
