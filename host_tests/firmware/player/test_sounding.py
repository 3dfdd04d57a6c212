"""Playlists, bells and the quiet time, as the hall hears them. Zuhur is at 12:00."""

import pytest

from istiwa.player import quiet
from istiwa.settings.whole import finish
from support.hall import Hall
from support.mosque import utc_s

JUZ = {
    "playlists": [{"first": 11, "last": 14}],
    "tartil_tracks": {"zuhur": [11] * 7, "asar": [11] * 7},
    "adzan_audio": False,
}
LENGTHS = {3: 60, 11: 200, 12: 250, 13: 400, 14: 900}


@pytest.fixture(autouse=True)
def flash(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def bell(at, **more):
    return {"at": at, "sound": "short", "count": 1} | more


def test_a_playlist_goes_on_until_the_tarhim_and_takes_up_the_cut_track_after_a_reset():
    hall = Hall(LENGTHS, **JUZ)
    assert hall.sounds("11:43", "12:01") == [
        "11:44:01 play 11",
        "11:47:22 play 12",
        "11:51:33 play 13",
        "11:54:00 stop",
        "11:54:00 play 3",
    ]
    hall.boot()
    assert [line[9:] for line in hall.sounds("15:00", "15:14")] == ["play 13", "play 14"]


def test_with_known_lengths_the_last_track_ends_as_the_tarhim_begins():
    hall = Hall(LENGTHS, card=["11 200 A|250 B", "13 400 C|900 D"], **JUZ)
    assert hall.run("11:43", "11:55") == [
        "11:43:55 closed",
        "11:44:06 open",
        "11:46:19 closed",
        "11:46:25 play 11",
        "11:49:48 play 12",  # until 11:53:58
        "11:54:00 play 3",
    ]
    assert hall.sounds("15:00", "15:16")[0][9:] == "play 13"
    hall.date = "2023-08-19"  # 14 is longer than the phase: it starts at once, and only this once
    assert hall.sounds("11:43", "11:54:30")[:2] == ["11:44:01 play 14", "11:54:00 stop"]
    assert hall.sounds("15:00", "15:10")[0][9:] == "play 11"


def test_the_button_ends_a_playlist_and_not_only_its_track():
    hall = Hall(LENGTHS, **JUZ)
    hall.run("11:43", "11:45")
    hall.player.silence()
    assert hall.sounds("11:45", "11:55") == ["11:54:00 play 3"]


def test_takbiran_repeats_its_track_and_pauses_for_isya():
    hall = Hall({1: 100, 9: 1500}, "2027-03-09", takbiran_min=100, takbiran_track=9)
    assert hall.sounds("18:20", "20:00") == [
        "18:29:21 play 9",
        "18:54:22 play 9",
        "19:19:23 play 9",
        "19:19:57 stop",
        "19:20:00 play 1",
        "19:40:21 play 9",
        "19:52:00 stop",
    ]


def test_each_kind_of_bell_sounds_on_its_weekdays_and_shows_its_name():
    bells = [
        bell("07:00", sound="track", track=8, text="Masuk kelas"),
        bell("07:00", sound="relay", count=2),
        bell("07:05", weekdays=[4]),
        bell("07:10", base="istiwa"),
        bell(None, base="dhuha", after_min=60, sound="long", count=3),
    ]
    hall = Hall(30, bell_timetable=bells, relay_bell=True)
    assert hall.sounds("06:59", "07:00:10") == ["07:00:00 rings 2x2000", "07:00:01 play 8"]
    assert hall.view.live == {"bell": ("Masuk kelas",)}
    assert hall.sounds("07:00:10", "07:30") == ["07:06:55 beeps 1x300", "07:24:00 beeps 3x1500"]
    assert hall.view.live == {}


def test_no_bell_sounds_over_an_adzan_or_a_prayer_but_one_breaks_into_recitation():
    times = [f"12:{minute:02}" for minute in range(0, 22, 3)]
    bells = [bell("11:45"), bell("11:47", sound="track", track=8), *map(bell, times)]
    hall = Hall({1: 60, 3: 60, 4: 999, 8: 20}, bell_timetable=bells)
    assert hall.sounds("11:43", "12:30") == [
        "11:44:00 play 4",
        "11:45:00 beeps 1x300",
        "11:46:55 stop",
        "11:46:56 play 8",
        "11:47:17 play 4",
        "11:54:00 stop",
        "11:54:00 play 3",
        "12:00:00 play 1",
        "12:21:00 beeps 1x300",
    ]


@pytest.mark.parametrize(
    "events", ["step", "reset", "reset step", "step reset", "save step", "far"]
)
def test_no_bell_sounds_twice(events):
    hall = Hall(bell_timetable=[bell("09:00"), bell("09:02"), bell("09:05")])
    assert len(hall.sounds("08:59", "09:02:01")) == 2
    hall.heard.clear()
    for event in events.split():
        if event == "reset":
            hall.boot()
            hall.at(hall.now_s)
        elif event == "save":
            hall.save(hall.settings)
        else:
            hall.step_to(utc_s("2023-08-17 " + ("08:58" if event == "step" else "07:00")))
            hall.player.keeper.state.save()  # as the timekeeper does at a step
    hall.at(*range(hall.now_s + 1, utc_s("2023-08-17 09:06")))
    assert hall.heard == ["09:05:00 beeps 1x300"]


def test_a_bell_is_not_rung_long_after_its_time():
    hall = Hall(bell_timetable=[bell("09:00"), bell("09:10")])
    hall.run("08:50", "08:51")
    hall.step_to(utc_s("2023-08-17 09:10:30"))
    assert hall.heard == ["09:10:30 beeps 1x300"]


def test_sahur_wakes_only_in_ramadan():
    hall = Hall(date="2027-02-10", sahur_min=90)
    assert hall.sounds("02:55", "03:05") == ["02:59:00 beeps 5x1500"]
    hall.date = "2027-03-10"
    assert hall.sounds("02:55", "03:10") == []


@pytest.mark.parametrize("adzan", [False, True])
def test_quiet_outlasts_a_reset_ends_by_itself_and_swallows_an_adzan_only_if_asked(adzan):
    hall = Hall(60, bell_timetable=[bell("11:50"), bell("12:40")])
    hall.run("11:43", "11:44:31")
    finish(quiet.run(hall.player, 50, adzan))
    assert not hall.playing
    hall.boot()
    hall.run("11:45", "11:46").clear()
    assert (hall.view.phase, [page[1] for page in hall.view.round()]) == ("quiet", ["clock"])
    called = ["11:59:55 closed", "12:00:00 play 1", "12:01:05 open"]
    assert hall.run("11:46", "12:15") == called * (not adzan)
    assert list(hall.view.round()) == []  # the prayer is dark all the same
    assert hall.sounds("12:15", "12:41") == ["12:40:00 beeps 1x300"]
    assert hall.view.phase == "idle"


def test_the_button_begins_and_ends_a_quiet_time():
    hall = Hall()
    hall.run("09:00", "09:01")
    for phase in ("quiet", "idle"):
        finish(quiet.run(hall.player, 30))
        assert hall.view.phase == phase
