"""The very files that a board gets, from first boot to an adzan."""

import ast
import contextlib
import re
from datetime import timedelta

import pytest

from istiwa_tools import paths
from istiwa_tools.boards import load_board
from istiwa_tools.build.tree import build_tree, compiled_modules
from istiwa_tools.sim import WIFI, Simulator, provisioned, staging
from support.phone import PASSWORD, Phone, panel_says

OSLO = {
    "latitude": 59.91,
    "longitude": 10.75,
    "zone_rule": "CET-1CEST,M3.5.0,M10.5.0/3",
    "method": "mwl",
    "hijri_calendar": "umm-al-qura",
}


@contextlib.contextmanager
def compiled_clock(board, settings, **options):
    with Simulator(board, settings, rtc_lost=True, frame_ms=250, **options) as sim:
        yield sim
        assert sim.evaluate("__import__('sys').modules['istiwa'].__file__").endswith(".mpy")
        assert not sim.events_of("console") and not sim.events_of("log", kind="error")


@pytest.mark.parametrize("board", ["esp32-p10", "picow-p10"])
def test_it_is_set_up_by_phone_then_syncs_and_calls(board):
    with compiled_clock(board, None, start="2027-01-04T04:15:00+07:00") as sim:
        sim.wait_for("access_point", open=True, within_s=5)
        phone = Phone(sim)
        assert phone.send("GET", "/").headers["Content-Encoding"] == "gzip"
        phone.token = phone.post("password", {"new_password": PASSWORD}).json["token"]
        now = {"unix_ms": round(sim.now.timestamp() * 1000)}
        assert phone.post("coordinates", {"text": "6°10' LS, 106°49' BT"}).json["in_indonesia"]
        assert phone.post("preview", {"changes": OSLO} | now).json["offset_s"] == 3600
        assert phone.post("text", {"text": "Jumat ☃"}).json == {"unshowable": "☃"}
        assert phone.post("time", now).status == 200
        assert phone.post("settings", {"volume": 99}).status == 400
        assert phone.post("settings", provisioned(adzan_audio=True)).status == 200
        assert phone.post("restore", phone.get("settings").body).status == 200
        assert phone.post("finish").status == 200
        sim.pause()
        sim.run(60)
        assert sim.events_of("access_point", open=False) and abs(sim.rtc_error_s()) < 0.3

        phone = Phone(sim)
        assert phone.log_in().status == 200
        assert phone.get("status").json["time"]["source"] == "sntp"
        assert phone.get("settings").json["wifi_ssid"] == WIFI["wifi_ssid"]
        assert phone.get("panel").json["width"] == 64
        assert b"password set" in phone.get("log").body
        sim.pause()

        sim.run_until("04:20:58")
        beep = sim.wait_for("buzzer", within_s=5)
        assert f"{beep.time + timedelta(seconds=0.5):%H:%M:%S}" == "04:21:00"
        assert panel_says(sim, "ADZAN", within_s=10)
        sim.run(2)
        assert sim.events_of("audio", action="play")[-1].time >= beep.time


def test_with_no_radio_it_takes_the_time_from_gps_into_a_ds1307_and_calls():
    board = load_board("pico-max7219")
    board["rtc"]["kind"] = "ds1307"
    board["gps"] = {"rx": 5, "baud": 9600, "bus": 1 - board["audio"]["bus"]}
    with compiled_clock(board, provisioned(), start="2027-01-04T04:20:00+07:00") as sim:
        assert abs(sim.wait_for("rtc_set", within_s=30)["error_s"]) < 0.3
        assert sim.events_of("log", kind="sync", text="gps set the time")
        adzan = sim.wait_for("phase", phase="adzan", within_s=70)
        assert f"{adzan.time + timedelta(seconds=0.5):%H:%M:%S}" == "04:21:00"


def test_a_traceback_has_the_source_s_names_and_where_there_is_room_its_lines():
    script = "from istiwa.hisab import civil\ncivil.day_number(2027, 1, None)"
    for board in "esp32-p10", "picow-p10", "pico-p10":
        with Simulator(board, script=script) as sim:
            error = sim.wait_for("exit", within_s=1)["error"]
        line = re.search(r'"istiwa.hisab.civil", line (\d+), in day_number\nTypeError', error)[1]
    source = (paths.PACKAGE / "hisab" / "civil.py").read_text(encoding="utf-8")
    function = next(n for n in ast.parse(source).body if getattr(n, "name", "") == "day_number")
    uses = [n.lineno for n in ast.walk(function) if isinstance(n, ast.Name) and n.id == "day"]
    assert int(line) == min(uses)


@pytest.mark.parametrize("board", ["esp32-p10", "pico-max7219"])
def test_a_host_with_no_native_emitter_shows_the_same_pictures(board, monkeypatch):
    def pictures():
        with Simulator(board, provisioned(mosque_name="Masjid Raya Al-Ikhlas Jakarta")) as sim:
            return [sim.run(3.3) or sim.panel().bitmap for _ in range(12)]

    native = pictures()
    bytecode = build_tree(load_board(board), architecture="")
    assert not any(code[2] for code in compiled_modules(load_board(board), "").values())
    monkeypatch.setattr(staging, "_build", lambda board_json: bytecode)
    assert pictures() == native and len(set(native)) > 3
