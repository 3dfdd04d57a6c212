"""Which calls sound when the loop is late, the clock is stepped, or the board reboots."""

from types import SimpleNamespace
from unittest.mock import Mock

import pytest
from istiwa.player.conductor import Conductor

from istiwa import settings
from istiwa.display.view import View
from istiwa.store.files import State
from istiwa.store.log import Log
from support.mosque import jakarta, local_time, utc_s

ZUHUR_S = utc_s("2023-08-17 12:00")


class Mosque:
    def __init__(self, **changes):
        self.settings = jakarta(**changes)
        self.clock = SimpleNamespace(trusted=True, doubtful=False, now_s=lambda: self.now_s)
        self.clock.ms_into_second = lambda: 0
        self.calls, self.entered = [], []
        self.boot()

    def boot(self, *other_sounds):
        self.view, self.log = View(), Log()
        self.conductor = Conductor(self.clock, self.view, [*other_sounds, self], State(), self.log)
        self.conductor.configure(self.settings)

    def at(self, *instants_s):
        for self.now_s in instants_s:
            self.conductor.tick()

    def enter(self, phase):
        self.entered.append(phase and phase.name)

    def call(self, phase):
        self.calls.append(f"{phase.name} {phase.prayer} {local_time(self.now_s)}")

    def tick(self, now_s, phase, following):
        pass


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


@pytest.mark.parametrize("back_s", [2, 59, 600, 3 * 3600, 11 * 3600])
@pytest.mark.parametrize("reboot", [False, True])
def test_stepping_back_never_calls_twice(back_s, reboot):
    mosque = Mosque()
    mosque.at(*around_zuhur(-1, 0, 1))
    if reboot:
        mosque.boot()
    mosque.at(*around_zuhur(1 - back_s, -1, 0, 1))
    assert mosque.calls == ["adzan zuhur 12:00:00"]


def test_a_small_step_back_does_not_cut_the_adzan_short():
    mosque = Mosque()
    mosque.at(*around_zuhur(-1, 0, 1, -5, -4, 0, 1))
    assert mosque.entered == ["tarhim", "adzan"]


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
    mosque.at(*around_zuhur(-86341, -86340, -86330, 30, 31))  # yesterday's was at 12:01
    assert len(mosque.calls) == 1


def test_a_moment_spent_hours_ahead_does_not_silence_the_next_prayer():
    mosque = Mosque()
    mosque.at(*around_zuhur(-900, 7200, -890, -1, 0, 180))
    assert mosque.entered[-2:] == ["adzan", "iqomah"]


def test_ramadan_announced_after_isya_brings_tarawih_that_evening():
    mosque = Mosque(hijri_shift_days=-1)
    mosque.at(utc_s("2027-02-07 19:55"))
    assert mosque.view.phase == "idle"
    mosque.conductor.configure(jakarta())
    mosque.at(utc_s("2027-02-07 19:55:01"))
    assert mosque.view.phase == "tarawih"


def test_moving_a_time_that_has_been_called_does_not_call_it_again():
    mosque = Mosque()
    mosque.at(*around_zuhur(-1, 0, 60))
    mosque.conductor.configure(jakarta(correction_min={"zuhur": 2}))
    mosque.at(*around_zuhur(61, 119, 120, 121))
    assert (mosque.view.phase, len(mosque.calls)) == ("adzan", 1)


def test_untrusted_time_calls_nothing_and_shows_no_times():
    mosque = Mosque()
    mosque.at(*around_zuhur(-10))
    mosque.clock.trusted = False
    mosque.at(*around_zuhur(-1, 0, 1))
    assert (mosque.view.trusted, mosque.view.minutes, mosque.entered[-1]) == (False, None, None)
    mosque.clock.trusted = True
    mosque.at(*around_zuhur(30))
    assert (mosque.view.phase, mosque.calls) == ("adzan", [])


def test_an_unconfigured_clock_calls_no_citys_adzan():
    mosque = Mosque()
    mosque.conductor.configure(settings.defaults())
    mosque.at(*range(ZUHUR_S - 43200, ZUHUR_S + 43200, 30))
    assert (mosque.view.placed, mosque.calls) == (False, [])


def test_a_broken_sound_or_a_full_flash_does_not_cost_the_adzan(tmp_path):
    (tmp_path / "state.json").mkdir()
    mosque = Mosque()
    mosque.boot(object())
    mosque.at(*around_zuhur(-1, 0))
    assert mosque.calls == ["adzan zuhur 12:00:00"]
    assert {entry.split()[2] for entry in mosque.log.pending} == {"sound", "state"}


def test_a_full_heap_while_the_call_is_stored_does_not_cost_the_adzan(monkeypatch):
    monkeypatch.setattr(State, "save", Mock(side_effect=MemoryError))
    mosque = Mosque()
    mosque.at(*around_zuhur(-1, 0, 1))
    assert mosque.calls == ["adzan zuhur 12:00:00"]


def test_the_hijri_date_turns_at_maghrib_and_not_at_midnight():
    mosque, dates = Mosque(), []
    for time in ("2023-03-22 18:05:59", "2023-03-22 18:06", "2023-03-23 00:01"):
        mosque.at(utc_s(time))
        dates.append((mosque.view.hijri, mosque.view.ramadan))
    assert dates == [((1444, 8, 29), False), ((1444, 9, 1), True), ((1444, 9, 1), True)]


def test_the_view_counts_down_and_the_night_is_dimmer():
    mosque = Mosque(brightness_day=90, brightness_night=15)
    mosque.at(ZUHUR_S + 400)
    view = mosque.view
    assert (view.phase, view.remaining_s, view.second) == ("iqomah", 200, 43600)
    assert (view.next_prayer, view.next_in_s) == ("asar", 11660)
    assert mosque.conductor.brightness == 90
    mosque.at(utc_s("2023-08-17 23:00"))
    assert (view.next_prayer, mosque.conductor.brightness) == ("subuh", 15)
