"""Bells, playlists and the quiet time in the whole firmware, heard at its pins."""

from istiwa.settings import stored_form
from istiwa_tools.sim import Simulator, provisioned
from support.mosque import jakarta

CHANGES = {
    "bell_timetable": [
        {"text": "Masuk", "at": "11:54", "sound": "relay", "count": 2},
        {"at": "11:55", "sound": "short", "count": 1},
        {"at": "11:56", "sound": "short", "count": 1},
    ],
    "tartil_min": {"zuhur": 2},
    "tarhim_min": {"zuhur": 1},
    "relay_bell": True,
    "card": ["11 35 A|35 B|35 C|35 D"],
    "playlists": [{"first": 11, "last": 14}],
    "tartil_tracks": {"zuhur": [11] * 7},
}


def test_bells_a_quiet_time_by_the_button_and_a_playlist_across_power_cuts():
    start = "2023-08-17T11:53:55+07:00"  # zuhur is at 12:00
    with Simulator(
        "esp32-p10", provisioned(**CHANGES), start=start, frame_ms=100, track_s=35
    ) as sim:

        def heard(name, **fields):
            return [f"{event.time:%M:%S}" for event in sim.events_of(name, **fields)]

        def press_twice():
            sim.press()
            sim.press()
            sim.run(1)

        sim.run_until("11:55:01")
        sim.power_cut(1)
        sim.run(10)
        press_twice()
        sim.power_cut(1)
        sim.run_until("11:56:10")
        assert sim.events_of("phase")[-1]["phase"] == "quiet"
        press_twice()
        sim.run_until("12:00:10")
        assert heard("relay", closed=True) == ["54:00", "54:03"]
        assert heard("buzzer") == ["55:00", "00:00", "00:01", "00:02"]
        assert [event["track"] for event in sim.events_of("audio", action="play")] == [
            11,
            12,
            13,
            3,
            1,
        ]
        assert heard("audio", action="end")[2] == "58:58"
        assert not sim.events_of("console") and not sim.events_of("log", kind="error")


def test_bells_that_a_later_release_stored_cost_no_adzan():
    bell = jakarta(bell_timetable=[{"at": "07:00"}])["bell_timetable"][0] | {"sound": "gong"}
    stored = jakarta() | {"bell_timetable": [bell] * 9}
    files = dict.fromkeys(("settings.json", "settings.bak"), stored_form(stored))
    with Simulator("esp32-p10", files=files, start="2023-08-17T11:59:55+07:00") as sim:
        assert f"{sim.wait_for('buzzer', within_s=9).time:%X}" == "12:00:00"
        assert sim.events_of("log", kind="error")
