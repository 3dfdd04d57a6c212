from pathlib import Path

import pytest

from istiwa.player import trial
from support.hall import Hall
from support.mosque import jakarta


@pytest.fixture(autouse=True)
def flash(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_relay_brackets_the_sound_and_recitation_stops_before_the_adzan():
    hall = Hall(tartil_tracks={"zuhur": [11, 12, 13, 14, 15, 16, 17]}, volume=0)
    assert hall.run("11:30", "12:30") == [
        "11:43:55 closed",
        "11:44:00 play 14",
        "11:54:00 stop",
        "11:54:00 play 3",
        "11:59:57 stop",
        "12:00:00 play 1",
        "12:07:59 stop",
        "12:08:05 open",
    ]
    assert hall.volume == 0


def test_subuh_has_its_own_adzan_which_may_outlast_the_phase():
    hall = Hall(track_s=300, tartil_min={"subuh": 0}, tarhim_min={"subuh": 0})
    assert hall.run("04:30", "05:10") == ["04:42:55 closed", "04:43:00 play 2", "04:48:05 open"]


def test_recitation_without_tarhim_stops_for_a_living_muadzin():
    hall = Hall(tarhim_min={"zuhur": 0}, adzan_audio=False)
    assert hall.run("11:30", "12:30")[1:] == ["11:50:00 play 4", "11:59:57 stop", "12:00:03 open"]


def test_the_adzan_never_plays_into_the_prayer():
    hall = Hall(iqomah_min={"zuhur": 0})
    assert "12:03:00 stop" in hall.run("11:59", "12:30")


@pytest.mark.parametrize("sleep", [{}, {"sleep_from": "11:00", "sleep_until": "13:00"}])
def test_with_no_prayer_to_follow_the_adzan_plays_to_its_end(sleep):
    hall = Hall(track_s=300, iqomah_min={"zuhur": 0}, shaf_s=0, prayer_min={"zuhur": 0}, **sleep)
    assert hall.run("11:59:58", "12:30")[-2:] == ["12:00:00 play 1", "12:05:05 open"]


def test_after_a_reboot_recitation_waits_for_the_amplifier():
    assert Hall().run("11:50", "11:51") == ["11:50:00 closed", "11:50:05 play 4"]


def test_after_a_reboot_the_adzan_is_not_played_late():
    assert Hall().run("12:00:30", "12:05") == []


def test_a_clock_set_back_lets_the_adzan_finish_and_replays_no_recitation():
    hall = Hall(track_s=170)
    hall.run("11:59", "12:00:30").clear()
    hall.ends_s -= 540
    assert hall.run("11:51:30", "12:30") == ["11:53:55 open"]


def test_a_clock_set_back_before_the_call_recites_as_usual():
    hall = Hall()
    hall.run("11:55", "11:56").clear()
    assert "11:44:00 play 4" in hall.run("11:30", "11:45")


def test_silencing_ends_the_present_sound_and_not_the_next():
    hall = Hall()
    hall.run("11:43", "11:45")
    hall.player.silence()
    assert hall.run("11:45", "11:55")[2:] == [
        "11:44:59 stop",
        "11:45:05 open",
        "11:53:55 closed",
        "11:54:00 play 3",
    ]


@pytest.mark.parametrize(
    ("until", "changes", "heard"),
    [
        ("11:45", {"volume": 5}, []),
        ("11:45", {"tartil_tracks": {"zuhur": [0] * 7}}, ["stop", "open"]),
        ("11:45", {"tartil_tracks": {"zuhur": [9] * 7}}, ["stop", "play 9"]),
        ("12:01", {"adzan_audio": False}, ["stop", "open"]),
        ("12:01", {"adzan_track": 9}, ["stop", "open"]),  # an adzan never starts twice
    ],
)
def test_a_change_of_track_applies_to_what_is_playing(until, changes, heard):
    hall = Hall()
    hall.run("11:43", until).clear()
    hall.save(jakarta(**changes))
    assert [line[9:] for line in hall.run(until, until + ":30")] == heard


def test_the_sound_test_ends_by_itself():
    hall = Hall()
    hall.run("09:00", "09:01")
    assert trial.sound(hall.player, "audio") == ""
    heard = hall.run("09:01", "09:02")
    assert heard == ["09:01:00 closed", "09:01:05 play 3", "09:01:14 stop", "09:01:20 open"]


@pytest.mark.parametrize("until", ["11:45", "11:55", "12:01", "12:04", "12:15"])
def test_the_sound_test_cuts_off_no_recitation_or_adzan_and_disturbs_no_prayer(until):
    tested, left_alone = Hall(), Hall()
    tested.run("11:43", until)
    assert trial.sound(tested.player, "audio") == "busy"
    heard = tested.run(until, "12:30")
    Path("state.json").unlink()
    assert heard == left_alone.run("11:43", "12:30")


def test_a_sound_test_that_the_coming_adzan_would_leave_unheard_is_refused():
    hall = Hall(tartil_min={"zuhur": 0}, tarhim_min={"zuhur": 0})
    hall.run("11:59", "11:59:55")
    assert trial.sound(hall.player, "audio") == "busy"


def test_a_sound_test_gives_way_to_the_adzan():
    hall = Hall(tartil_min={"zuhur": 0}, tarhim_min={"zuhur": 0})
    hall.run("11:59", "11:59:50")
    assert trial.sound(hall.player, "audio") == ""
    assert hall.run("11:59:50", "12:01")[-2:] == ["11:59:57 stop", "12:00:00 play 1"]


def test_the_sound_test_says_why_nothing_sounds():
    hall = Hall(tarhim_track=0, adzan_track=0)
    hall.run("09:00", "09:01")
    del hall.player.sounds["buzzer"]
    assert [trial.sound(hall.player, name) for name in ("audio", "buzzer")] == ["no_track", "none"]


def test_each_prayer_has_its_volume_and_any_track_can_be_played_whole():
    hall = Hall(track_s=100, prayer_volume={"subuh": 7})
    hall.run("04:20", "04:45")
    hall.run("09:00", "09:01")
    assert trial.sound(hall.player, "audio", 77) == ""
    assert hall.sounds("09:01", "09:05") == ["09:01:05 play 77"]
    hall.run("11:59", "12:01")
    assert hall.volumes == [7, 7, 7, 20, 20, 20]
