"""The plan on the simulated board: made, kept, renewed, and survived when it can't be."""

import io
from datetime import timedelta

import pytest

from istiwa.store.plan_draft import Draft
from istiwa_tools.build.fonts import read_text
from istiwa_tools.sim import Simulator, provisioned
from support.mosque import KEEP_APP, save_settings
from support.pictures import strips
from support.updates import lose_module

# Jakarta's zuhur is at 12:00 on this Thursday.
DAY = "2023-08-17T{}+07:00"
DAYS_IN_HAND = "(lambda head: head['day'] + len(head['days']) - app.clock.now_s() // 86400)"


def clock(start, prelude="", settings=None, **options):
    options = {"frame_ms": 1000, "start": DAY.format(start)} | options
    return Simulator(
        "pico-p10", provisioned(**settings or {}), prelude=KEEP_APP + prelude, **options
    )


def days_in_hand(sim):
    return sim.evaluate(DAYS_IN_HAND + "(app.view.plan.head)")


def plans(sim):
    return len(sim.events_of("flash", path="~plan"))


def calls(sim):
    beeps = [event.time for event in sim.events_of("buzzer")]
    firsts = [at for at in beeps if not any(0 < (at - b).total_seconds() < 5 for b in beeps)]
    return [f"{at + timedelta(seconds=0.6):%H:%M:%S}" for at in firsts]


def errors(sim):
    return [event["text"] for event in sim.events_of("log", kind="error")]


def test_forty_days_are_planned_once_and_a_reboot_plays_them_with_no_planner():
    with clock("11:57:00") as sim:
        sim.run(70)
        assert (plans(sim), days_in_hand(sim)) == (2, 40)
        assert (sim.flash / "plan.bin").stat().st_size < 100 * 1024
        loaded = sim.evaluate("list(__import__('sys').modules)")
        assert not [name for name in loaded if "planner." in name or "settings." in name]
        assert [name for name in loaded if "hisab." in name] == ["istiwa.hisab.civil"]
        sim.power_off()
        lose_module(sim, "planner/cues")
        sim.power_on()
        sim.run_until("12:00:10")
    assert (plans(sim), calls(sim), errors(sim)) == (2, ["12:00:00"], [])


def test_the_plan_is_renewed_with_weeks_in_hand():
    with clock("09:00:00") as sim:
        sim.run(70)
        sim.power_cut(14 * 86400 - 100)
        sim.run(30)
        assert (plans(sim), days_in_hand(sim)) == (2, 26)
        sim.run(120)
        assert (plans(sim), days_in_hand(sim)) == (3, 40)


def test_a_plain_esp32_plans_14_days_and_again_after_5():
    with Simulator(
        "esp32-p10", provisioned(), prelude=KEEP_APP, frame_ms=1000, start=DAY.format("09:00:00")
    ) as sim:
        sim.run(70)
        sim.power_cut(14 * 30240 - 100)
        sim.run(30)
        assert (plans(sim), days_in_hand(sim)) == (2, 10)
        sim.run(120)
        assert (plans(sim), days_in_hand(sim)) == (3, 14)


@pytest.mark.parametrize("early_s", [0.1, 0.7, 5])
def test_a_clock_that_wakes_three_years_later_calls_the_adzan_that_is_about_due(early_s):
    with clock("11:57:00") as sim:
        sim.run(70)
        sim.power_off()
        sim.run_until("2026-08-17T11:59:50+07:00")
        sim.run(10 - early_s)
        sim.power_on()
        sim.run(1.5)
        frame = sim.panel()
        assert read_text(frame.bitmap, frame.width, frame.height)[:5] in ("11:59", "12:00")
        sim.run(10)
    assert calls(sim) == ["12:00:00"]


def _flip(data, at):
    return data[:at] + bytes([data[at] ^ 4]) + data[at + 1 :]


def _ending_in(data, text):
    """What is left if the file is cut where a record ends: that one then passes for the head."""
    draft = Draft()
    draft.file, draft.size = io.BytesIO(), len(data)
    draft.write(text)
    return data + draft.file.getvalue()


DAMAGE = {
    "cut after an object": lambda data: _ending_in(data, '{"volume": 20}'),
    "cut after a list": lambda data: _ending_in(data, "[1, [], []]"),
    "empty": lambda data: b"",
    "cut short": lambda data: data[: len(data) // 2],
    "its head": lambda data: _flip(data, len(data) - 40),
    "a page": lambda data: _flip(data, data.index(b"ADZAN\tDZUHUR")),
    "every day": lambda data: data[:2000] + bytes(len(data) - 4000) + data[-2000:],
}


@pytest.mark.parametrize("running", [False, True])
@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_plan_is_rebuilt_and_costs_no_adzan(damage, running):
    with clock("11:58:00") as sim:
        sim.run(70)
        path = sim.flash / "plan.bin"
        path.write_bytes(DAMAGE[damage](path.read_bytes()))
        if not running:
            sim.power_cut(1)
        sim.run_until("12:01:20")
        frame = sim.panel()
        assert "DZUHUR" in read_text(frame.bitmap, frame.width, frame.height)
        sim.power_cut(1)  # the head is read only at boot
        sim.run(70)
        assert days_in_hand(sim) == 40 and plans(sim) > 2
    assert calls(sim) == ["12:00:00"]
    assert len(sim.events_of("boot")) == 3 - running


@pytest.mark.parametrize("name", ["settings.json", "istiwa-a/manifest.json"])
def test_a_plan_is_never_played_for_other_settings_or_another_release(name):
    with clock("09:00:00") as sim:
        sim.run(70)
        sim.power_off()
        path = sim.flash / name
        path.write_bytes(path.read_bytes() + b" ")
        sim.power_on()
        sim.run(2)
        assert plans(sim) == 3 and days_in_hand(sim) == 1


@pytest.mark.parametrize("flash", ["full", "failing", "garbling"])
def test_with_a_flash_that_takes_no_plan_the_adzan_is_called_day_after_day(flash):
    pictured = {"arabic": ["names"], "pictures": strips("logo16", (1,) * 160 * 22)}
    with clock("11:59:00", settings=pictured, flash=flash) as sim:
        sim.run_until("12:02")
        assert sim.evaluate("bool(app.view.plan.in_ram)")
        for day in (19, 22):  # within the plan that is in RAM, and past it
            sim.execute(f"app.clock.shift({day - sim.now.day} * 86400_000)")
            sim.run(3)
            assert days_in_hand(sim) == 2
        assert calls(sim) == ["12:00:00"]
        sim.execute("app.clock.shift(app.view.next_in_s * 1000 - 5000)")
        sim.run(10)
        assert len(calls(sim)) == 2
        assert any(text.startswith("plan OSError") for text in errors(sim))
    assert len(sim.events_of("boot")) == 1


def test_a_flash_with_little_room_gets_a_short_plan_and_a_long_one_when_it_can():
    with clock("09:00:00", flash="full", flash_room=6, frame_ms=60000) as sim:
        sim.run(70)
        assert days_in_hand(sim) == 2 and not sim.evaluate("app.view.plan.in_ram")
        sim.set(flash="ok")
        sim.run(6 * 3600)
        assert days_in_hand(sim) == 40


def test_a_power_cut_at_any_write_of_a_plan_leaves_the_new_settings_playing():
    for changes in range(99):
        with clock("11:56:00") as sim:
            sim.run(2)
            sim.cut_power_after(changes)
            save_settings(sim, {"correction_min": {"zuhur": -2}})
            sim.run(70)
            was_cut = sim.events_of("power_off")
            sim.power_on()
            sim.cut_power_after(99)
            sim.run_until("11:58:10")
        assert calls(sim) == ["11:58:00"]
        if not was_cut:
            break
    assert 6 <= changes < 20


def test_a_planner_that_keeps_failing_leaves_the_plan_in_hand_playing():
    with clock("11:58:00") as sim:
        sim.run(2)
        lose_module(sim, "planner/cues")
        sim.run_until("12:00:10")
    assert calls(sim) == ["12:00:00"] and len(sim.events_of("boot")) == 1
    assert set(errors(sim)) == {"plan OSError(2,)"}


def test_a_clock_that_cannot_plan_at_all_restarts():
    with clock("09:00:00") as sim:
        sim.run(2)
        lose_module(sim, "planner/cues")
        sim.execute("app.clock.shift(9 * 86400_000)")
        assert sim.wait_for("boot", within_s=120)["cause"] == "watchdog"


def test_a_flicker_in_a_call_that_the_flash_could_not_note_does_not_repeat_it():
    with clock("11:59:50") as sim:
        sim.run(5)
        sim.set(flash="failing")
        sim.wait_for("buzzer", within_s=10)
        sim.run(0.02)
        sim.power_off()
        sim.set_rtc(-0.3)  # so the board wakes just before the call, as it thinks
        sim.run(0.05)
        sim.power_on()
        sim.run(6)
    assert len(sim.events_of("buzzer")) == 1
