import pytest

from istiwa_tools.sim import WIFI, Simulator, provisioned
from support.timekeeping import HOUR_S, Rig

both_radios = pytest.mark.parametrize("board", ["esp32-p10", "picow-p10"])


def link(rig):
    return rig.evaluate("app.wifi.state, app.wifi.address, app.wifi.problem")


JOINED = ["joined", "192.168.1.50", ""]


@both_radios
def test_it_joins_with_power_saving_off(board):
    with Rig(board) as rig:
        rig.run(5)
        assert link(rig) == JOINED
        rig.execute("import network; station = network.WLAN(0)")
        assert rig.evaluate("station.config('pm') == station.PM_NONE")


def test_with_no_network_named_the_radio_stays_off():
    with Rig(online=False) as rig:
        rig.run(600)
        assert not rig.evaluate("__import__('network').WLAN(0).active()")


LEFT_BY_A_SOFT_RESET = f"""
import network, time
point, station = network.WLAN(1), network.WLAN(0)
point.active(True)
station.active(True)
station.connect({WIFI["wifi_ssid"]!r}, {WIFI["wifi_password"]!r})
time.sleep(4)
"""


@both_radios
def test_a_radio_left_on_by_a_soft_reset_is_taken_in_hand(board):
    settings = provisioned(wifi_ssid="", wifi_password="")
    with Simulator(board, settings, prelude=LEFT_BY_A_SOFT_RESET, frame_ms=1000) as sim:
        sim.run(10)
        assert [event["open"] for event in sim.events_of("access_point")] == [True, False]
        assert [event["state"] for event in sim.events_of("wifi")] == ["joined", "left"]


@both_radios
@pytest.mark.parametrize(
    ("fault", "problem"),
    [({"wifi": False}, "not_found"), ({"wifi_password": "alhamdulillah"}, "wrong_password")],
)
def test_a_problem_is_named_logged_once_and_outlasted(board, fault, problem):
    with Rig(board) as rig:
        rig.run(5)
        rig.set(**fault)
        rig.run(HOUR_S)
        assert link(rig) == ["failed", "", problem]
        rig.set(wifi=True, **WIFI)
        rig.run(150)
        assert link(rig) == JOINED
        assert rig.logged("wifi") == ["joined 192.168.1.50", problem, "joined 192.168.1.50"]
        assert not any(WIFI["wifi_password"] in line for line in rig.console)


def test_a_corrected_password_is_tried_at_once():
    with Rig(wifi_password="alhamdulillah") as rig:
        rig.run(600)
        rig.execute("app.wifi.configure(dict(app.config, wifi_password='alhamdulillah'))")
        rig.run(5)
        assert link(rig) == JOINED


@both_radios
def test_a_link_that_is_dead_but_connected_is_joined_again(board):
    with Rig(board) as rig:
        for _ in range(3):
            rig.run(1000)
            rig.set(link_dead=True)
            rig.wait_for("wifi", state="joined", within_s=18 * 60)


@pytest.mark.parametrize(("fault", "joins"), [({"internet": False}, 1), ({"dns": False}, 5)])
def test_a_link_that_still_answers_is_soon_left_alone(fault, joins):
    with Rig() as rig:
        rig.run(30)
        rig.set(**fault)
        rig.run(12 * HOUR_S)
        assert len(rig.events_of("wifi", state="joined")) <= joins


def test_with_dns_dead_the_servers_are_asked_where_they_were():
    with Rig() as rig:
        rig.run(30)
        rig.set(dns=False)
        rig.run(6 * HOUR_S)
        assert rig.true_ms / 1000 - rig.status["last_sync_s"] < 1.3 * HOUR_S


@both_radios
@pytest.mark.parametrize("fault", [{"dns": False}, {"wifi": False}, {"ntp": "silent"}], ids=str)
def test_a_failing_network_never_holds_up_the_loop(board, fault):
    with Rig(board, whole=True, **fault) as rig:
        rig.run(2)
        rig.execute(WATCH_THE_LOOP)
        rig.run(45)  # the log's first flash write, which does stall, comes later
        assert 20 <= rig.evaluate("longest_ms") < 20 + 30 and len(rig.events_of("boot")) == 1


WATCH_THE_LOOP = """
import asyncio, time
longest_ms = 0

async def watch():
    global longest_ms
    while True:
        before = time.ticks_ms()
        await asyncio.sleep_ms(20)
        longest_ms = max(longest_ms, time.ticks_diff(time.ticks_ms(), before))

asyncio.create_task(watch())
"""


def test_being_joined_is_told_apart_from_being_answered():
    with Rig(internet=False) as rig:
        rig.run(1)
        assert rig.evaluate("app.wifi.state, app.wifi.answered") == ["joining", None]
        rig.run(30)
        assert link(rig) == JOINED and rig.evaluate("app.wifi.answered") is False
        rig.set(internet=True)
        rig.run(90)
        assert rig.evaluate("app.wifi.answered") is True


A_PHONE_POLLS = """
async def phone():
    while True:
        before = time.ticks_ms()
        async with jobs.turn:
            waits_ms.append(time.ticks_diff(time.ticks_ms(), before))
        await asyncio.sleep(1)

import time
waits_ms = []
asyncio.create_task(phone())
"""


def test_a_dead_internet_does_not_keep_a_phone_waiting_and_is_still_reported():
    with Rig(internet=False) as rig:
        rig.run(2)
        rig.execute(A_PHONE_POLLS)
        rig.run(60)
        assert rig.evaluate("max(waits_ms)") < 100 and rig.evaluate("app.wifi.answered") is False


def test_a_new_address_is_on_the_panel_for_a_while():
    with Rig() as rig:
        rig.run(40)
        assert rig.evaluate("app.view.live") == {"address": ["192.168.1.50"]}
        rig.run(15)
        assert rig.evaluate("app.view.live") == {}
