"""Which calls sound when the loop is late, the clock is stepped, or the board reboots."""

from unittest.mock import Mock

import pytest

from istiwa import settings
from istiwa.player import trial
from istiwa.store.files import State
from support.mosque import jakarta, local_time, utc_s
from support.planning import Playing

ZUHUR_S = utc_s("2023-08-17 12:00")


class Mosque(Playing):
    def __init__(self, **changes):
        self.calls, self.entered = [], []
        super().__init__(jakarta(**changes), buzzer=self)

    def enter(self, cue):
        if self.entered[-1:] != [cue and cue.phase]:
            self.entered.append(cue and cue.phase)

    def call(self, cue):
        self.calls.append(f"{cue.phase} {cue.prayer} {local_time(self.now_s)}")

    def tick(self, now_s, cue):
        pass

    def configure(self, config):
        pass

    def says(self):
        return [" ".join(page[3:]).split("\v")[0] for page in self.view.round()]


@pytest.fixture(autouse=True)
def flash(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def around_zuhur(*offsets_s):
    return [ZUHUR_S + offset_s for offset_s in offsets_s]


def test_a_day_of_ramadan_has_five_calls_and_imsak():
    mosque = Mosque()
    mosque.at(*range(utc_s("2023-03-28"), utc_s("2023-03-29")))
    assert mosque.calls == [
        "imsak subuh 04:31:00",
        "adzan subuh 04:41:00",
        "adzan zuhur 12:01:00",
        "adzan asar 15:14:00",
        "adzan maghrib 18:03:00",
        "adzan isya 19:11:00",
    ]


def test_a_loop_that_is_busy_during_second_zero_still_calls():
    mosque = Mosque()
    mosque.at(*around_zuhur(-2, -1, 4, 5))
    assert mosque.calls == ["adzan zuhur 12:00:04"]


@pytest.mark.parametrize("back_s", [2, 59, 600, 1190])
@pytest.mark.parametrize("reboot", [False, True])
def test_a_small_step_back_never_calls_twice(back_s, reboot):
    mosque = Mosque()
    mosque.at(*around_zuhur(-1, 0, 1))
    if reboot:
        mosque.boot()
    mosque.step_to(ZUHUR_S + 1 - back_s)
    mosque.at(*around_zuhur(-1, 0, 1))
    assert mosque.calls == ["adzan zuhur 12:00:00"]


@pytest.mark.parametrize("reboot", [False, True])
@pytest.mark.parametrize(
    ("fast_h", "corrected_at", "real"),
    [(7, "12:40", 3), (7, "11:55", 4), (1, "11:50", 4), (0.5, "11:59", 4), (11, "05:00", 4)],
)
def test_calls_at_a_wrong_time_do_not_cancel_the_right_ones(fast_h, corrected_at, real, reboot):
    mosque, true_s = Mosque(), utc_s("2023-08-17 " + corrected_at)
    mosque.at(*range(utc_s("2023-08-17 11:00"), true_s + int(fast_h * 3600), 30))
    assert mosque.calls
    mosque.calls.clear()
    if reboot:
        mosque.boot()
    mosque.step_to(true_s)
    mosque.at(*range(true_s, utc_s("2023-08-17 20:00"), 30))
    day = ["zuhur 12:00:00", "asar 15:21:00", "maghrib 17:58:00", "isya 19:08:00"]
    assert mosque.calls == ["adzan " + call for call in day[-real:]]


def test_a_right_call_survives_the_clock_being_set_wrong_and_then_right_again():
    mosque = Mosque()
    mosque.at(*around_zuhur(-1, 0, 30))
    mosque.step_to(ZUHUR_S + 5 * 3600)
    mosque.step_to(ZUHUR_S - 10)
    mosque.at(*around_zuhur(-1, 0, 1))
    assert mosque.calls == ["adzan zuhur 12:00:00"]


def test_an_adzan_found_silent_at_boot_is_called_if_the_clock_was_a_little_fast():
    mosque = Mosque()
    mosque.at(*around_zuhur(20))
    mosque.step_to(ZUHUR_S - 2)
    mosque.at(*around_zuhur(-1, 0, 1))
    assert mosque.calls == ["adzan zuhur 12:00:00"]


def test_a_small_step_back_does_not_cut_the_adzan_short():
    mosque = Mosque()
    mosque.at(*around_zuhur(-1, 0, 1, -5, -4, 0, 1))
    assert [phase for phase in mosque.entered if phase] == ["tarhim", "adzan", "adzan"]
    assert (mosque.view.phase, len(mosque.calls)) == ("adzan", 1)


@pytest.mark.parametrize("lands_s", [60, 170, 3600])
def test_stepping_forward_never_calls_a_stale_adzan(lands_s):
    mosque = Mosque()
    mosque.at(*around_zuhur(-300, lands_s, lands_s + 1))
    assert mosque.calls == []


def test_a_boot_during_the_adzan_shows_it_in_silence():
    mosque = Mosque()
    mosque.at(*around_zuhur(20, 21))
    assert (mosque.view.phase, mosque.calls) == ("adzan", [])


@pytest.mark.parametrize(("ms", "calls"), [(300, 1), (600, 0)])
def test_a_boot_calls_only_what_is_surely_under_a_second_old(ms, calls):
    mosque = Mosque()
    mosque.clock.ms_into_second = lambda: ms
    mosque.at(*around_zuhur(0, 1))
    assert len(mosque.calls) == calls


def test_calls_made_on_a_wrong_date_do_not_silence_the_real_ones():
    mosque = Mosque()
    mosque.at(*around_zuhur(86399, 86400))
    mosque.at(*around_zuhur(-1, 0, 86399, 86400))
    assert len(mosque.calls) == 3


@pytest.mark.parametrize("reboot", [False, True])
@pytest.mark.parametrize("set_back_to", ["2023-08-16 20:00", "2023-08-17 06:30"])
def test_a_clock_set_back_by_over_12_hours_calls_the_real_adzans(set_back_to, reboot):
    mosque = Mosque()
    mosque.at(*range(utc_s("2023-08-17 11:00"), utc_s("2023-08-17 20:00"), 30))
    mosque.calls.clear()
    if reboot:
        mosque.boot()
    mosque.at(*range(utc_s(set_back_to), utc_s("2023-08-17 20:00"), 30))
    assert [call.split()[1] for call in mosque.calls][-4:] == ["zuhur", "asar", "maghrib", "isya"]


def test_correcting_the_date_just_after_an_adzan_does_not_call_it_again():
    mosque = Mosque()
    mosque.at(*around_zuhur(-86341, -86340, -86330))  # yesterday's was at 12:01
    mosque.step_to(ZUHUR_S + 30)
    assert len(mosque.calls) == 1


def test_a_moment_spent_hours_ahead_does_not_silence_the_next_prayer():
    mosque = Mosque()
    mosque.at(*around_zuhur(-900, 7200, -890, -1, 0, 180))
    assert mosque.entered[-2:] == ["adzan", "iqomah"]


def test_ramadan_announced_after_isya_brings_tarawih_that_evening():
    mosque = Mosque(hijri_shift_days=-1)
    mosque.at(utc_s("2027-02-07 19:55"))
    assert mosque.view.phase == "idle"
    mosque.save(jakarta())
    mosque.at(utc_s("2027-02-07 19:55:01"))
    assert mosque.view.phase == "tarawih"


def test_moving_a_time_that_has_been_called_does_not_call_it_again():
    mosque = Mosque()
    mosque.at(*around_zuhur(-1, 0, 60))
    mosque.save(jakarta(correction_min={"zuhur": 2}))
    mosque.at(*around_zuhur(61, 119, 120, 121))
    assert (mosque.view.phase, len(mosque.calls)) == ("adzan", 1)


def test_untrusted_time_calls_nothing_and_shows_no_times():
    mosque = Mosque()
    mosque.at(*around_zuhur(-10))
    mosque.clock.trusted = False
    mosque.at(*around_zuhur(-1, 0, 1))
    assert (mosque.view.second, mosque.says(), mosque.entered[-1]) == (-1, ["ATUR JAM"], None)
    mosque.clock.trusted = True
    mosque.at(*around_zuhur(30))
    assert (mosque.view.phase, mosque.calls) == ("adzan", [])


def test_an_unconfigured_clock_calls_no_citys_adzan():
    mosque = Mosque()
    mosque.save(settings.defaults())
    mosque.at(*range(ZUHUR_S - 43200, ZUHUR_S + 43200, 30))
    assert (mosque.view.second, mosque.says(), mosque.calls) == (-1, ["ATUR LOKASI"], [])


def test_a_broken_sound_or_a_full_flash_does_not_cost_the_adzan(tmp_path):
    (tmp_path / "state.json").mkdir()
    mosque = Mosque()
    mosque.boot(audio=object())
    mosque.at(*around_zuhur(-1, 0))
    assert mosque.calls == ["adzan zuhur 12:00:00"]
    assert {entry.split()[2] for entry in mosque.log.pending} == {"sound", "state"}


def test_a_full_heap_while_the_call_is_stored_does_not_cost_the_adzan(monkeypatch):
    monkeypatch.setattr(State, "save", Mock(side_effect=MemoryError))
    mosque = Mosque()
    mosque.at(*around_zuhur(-1, 0, 1))
    assert mosque.calls == ["adzan zuhur 12:00:00"]


def test_the_hijri_date_turns_at_maghrib_and_not_at_midnight():
    none = {"maghrib": 0}
    mosque = Mosque(tartil_min=none, tarhim_min=none, iqomah_min=none, prayer_min=none, shaf_s=0)
    dates = []
    for time in ("2023-03-22 18:05:59", "2023-03-22 18:09", "2023-03-23 00:01"):
        mosque.at(utc_s(time))
        dates += [text for text in mosque.says() if text.endswith(" H")]
    assert dates == ["29 SYA'BAN 1444 H", "1 RAMADHAN 1444 H", "1 RAMADHAN 1444 H"]


def test_the_view_counts_down_and_the_night_is_dimmer():
    mosque = Mosque(brightness_day=90, brightness_night=15)
    mosque.at(ZUHUR_S + 400)
    view = mosque.view
    assert (view.phase, view.remaining_s, view.second) == ("iqomah", 200, 43600)
    assert (view.next_in_s, view.brightness) == (11660, 90)
    mosque.at(utc_s("2023-08-17 23:00"))
    assert (view.next_in_s, view.brightness) == (5 * 3600 + 43 * 60, 15)


@pytest.mark.parametrize(
    ("saved_at", "changes", "called"),
    [
        ("11:59:20", {"longitude": 107.1}, ["zuhur 12:00:00"]),
        ("11:58:30", {"latitude": -7.25, "longitude": 112.7}, ["zuhur 11:59:00"]),
        ("11:58:30", {"longitude": 130, "zone_rule": "WIT-9"}, []),  # over 90 minutes ago there
        ("12:01:00", {"longitude": 106.5}, ["zuhur 12:00:00"]),
        ("12:10:00", {"longitude": 95.3}, ["zuhur 12:00:00", "zuhur 12:46:00"]),
    ],
)
def test_a_new_location_swallows_no_call_and_keeps_no_other_places(saved_at, changes, called):
    mosque, saved_s = Mosque(), utc_s("2023-08-17 " + saved_at)
    mosque.at(*range(ZUHUR_S - 200, saved_s + 1))
    mosque.save(jakarta(**changes))
    mosque.at(*range(saved_s, ZUHUR_S + 3000))
    assert mosque.calls == ["adzan " + call for call in called]


def test_an_earlier_asar_that_has_passed_is_called_at_the_old_time_and_the_phone_is_told():
    mosque = Mosque(asar="hanafi")
    mosque.at(utc_s("2023-08-17 15:30"))
    due_s = mosque.player.cue.next_s
    for _ in range(2):
        mosque.save(jakarta())
        assert mosque.view.plan.head["held"] == "asar"
    mosque.at(*range(mosque.now_s, utc_s("2023-08-17 17:00"), 10))
    assert mosque.calls == ["adzan asar " + local_time(due_s)]
    mosque.save(jakarta())
    assert mosque.view.plan.head["held"] == ""


@pytest.mark.parametrize(
    ("saved_at", "changes", "called", "held"),
    [
        ("04:30:20", {"longitude": 107.1}, "04:31:00", "imsak"),
        ("04:28:00", {"imsak_before_min": 15}, "04:31:00", "imsak"),
        ("04:20:30", {"correction_min": {"subuh": -15}}, "04:21:00", "imsak"),
        ("04:22:30", {"correction_min": {"subuh": -15}}, "04:23:00", "imsak"),
        ("04:29:00", {"correction_min": {"subuh": -15}}, "04:31:00", "subuh"),
        ("04:10:30", {"latitude": -7.25, "longitude": 112.7}, "04:11:00", "imsak"),
        ("04:20:00", {"imsak_before_min": 15}, "04:26:00", ""),
        ("04:32:00", {"correction_min": {"subuh": 25}}, "04:31:00", "imsak"),
    ],
)
def test_a_save_neither_swallows_nor_repeats_the_imsak_alert(saved_at, changes, called, held):
    mosque, saved_s = Mosque(), utc_s("2023-03-28 " + saved_at)
    mosque.at(*range(utc_s("2023-03-28 04:00"), saved_s + 1, 10))
    mosque.save(jakarta(**changes))
    assert mosque.view.plan.head["held"] == held
    mosque.save(jakarta(**changes))  # as the long plan that follows a save does
    mosque.at(*range(saved_s, utc_s("2023-03-28 05:30"), 10))
    assert mosque.calls[0] == "imsak subuh " + called
    assert [call.split()[0] for call in mosque.calls] == ["imsak", "adzan"]


@pytest.mark.parametrize(("boot_ms", "calls"), [(-1500, 2), (-500, 1), (300, 1)])
def test_with_a_full_flash_a_boot_that_may_be_inside_the_call_does_not_repeat_it(
    boot_ms, calls, monkeypatch
):
    monkeypatch.setattr(State, "save", Mock(side_effect=OSError(28)))
    mosque = Mosque()
    mosque.at(*around_zuhur(-1, 0))
    mosque.boot()
    mosque.clock.ms_into_second = lambda: boot_ms % 1000
    mosque.at(*around_zuhur(*range(boot_ms // 1000, 3)))
    assert len(mosque.calls) == calls


def test_the_buzzer_test_does_not_replace_the_imsak_alert_with_an_adzans_beeps():
    mosque = Mosque()
    mosque.at(utc_s("2023-03-28 04:30:59"), utc_s("2023-03-28 04:31"))
    assert trial.sound(mosque.player, "buzzer") == "busy"
