"""The simulated board behaves, and refuses, as the real ports do."""

import socket
import urllib.request

import pytest

from istiwa_tools.boards import load_board
from istiwa_tools.sim import Simulator, provisioned

JOIN = """
import network, socket, time
wlan = network.WLAN(0)
wlan.active(True)
wlan.connect("Masjid Simulasi", "bismillah")
while not wlan.isconnected():
    time.sleep_ms(100)
"""


def run(script, board="esp32-p10", seconds=60, **options):
    with Simulator(board, script=script, **options) as sim:
        sim.run(seconds)
    assert [event["error"] for event in sim.events_of("exit") if event["error"]] == []
    return sim


@pytest.mark.parametrize(
    ("board", "refused"),
    [
        (
            "esp32-p10",
            {
                "Pin(24)": "invalid pin",
                "Pin(35, Pin.OUT)": "only be input",
                "SPI(0)": "doesn't exist",
                "Timer(0).init(period=10, hard=True)": "hard Timers",
                "Timer(4)": "doesn't exist",
                "time.ticks_add(0, 1 << 29)": "overflow",
                "asyncio.sleep_ms(1 << 29)": "overflow",
                "asyncio.sleep_ms(0.5)": "TypeError",
                "import rp2": "ImportError",
                "import ffi": "ImportError",
            },
        ),
        (
            "pico-max7219",
            {
                "Pin(30)": "invalid pin",
                "SPI(0, sck=Pin(10))": "bad SCK",
                "I2C(0, scl=Pin(3), sda=Pin(2))": "bad SCL",
                "UART(1, tx=Pin(0))": "bad TX",
                "PWM(Pin(2), freq=7)": "too small",
                "WDT(timeout=8389)": "exceeds 8388",
                "Timer(0)": "doesn't exist",
                "I2C(0, scl=Pin(21), sda=Pin(20)).readfrom(0x57, 1)": "EIO",
                "import network": "ImportError",
                "import socket": "ImportError",
            },
        ),
    ],
)
def test_what_the_port_refuses_is_refused(board, refused):
    imports = "import asyncio, time\nfrom machine import I2C, PWM, SPI, UART, WDT, Pin, Timer"
    with Simulator(board, script=imports) as sim:
        sim.run(0.1)
        for source, reason in refused.items():
            with pytest.raises(RuntimeError, match=reason):
                sim.execute(source)


@pytest.mark.parametrize(
    ("board", "at_boot"), [("esp32-p10", "0 2000 2000"), ("picow-p10", "1609459200 2021 1970")]
)
def test_each_port_has_its_own_epoch(board, at_boot):
    script = "import time; print(time.time(), time.gmtime()[0], time.gmtime(0)[0])"
    assert run(script, board).console == [at_boot]


def test_ticks_wrap_and_the_crystal_is_off_while_asyncio_keeps_its_order():
    script = """
import asyncio, time
async def say(word, after_ms=None):
    if after_ms:
        await asyncio.sleep_ms(after_ms)
    print(word, time.ticks_ms() >> 29)
async def main():
    await asyncio.gather(say("third", 1000_000), say("second", 400), say("first"))
    asyncio.create_task(say("sleeper", 5))
    await asyncio.sleep_ms(0)
    time.sleep_ms(10)
    await asyncio.create_task(say("newcomer"))
asyncio.run(main())
"""
    sim = run(script, seconds=1100, ticks_ms=2**30 - 500, crystal_ppm=100)
    assert sim.console == ["first 1", "second 1", "third 0", "sleeper 0", "newcomer 0"]
    slept = sim.events_of("console")[2].time - sim.events[0].time
    assert slept.total_seconds() == pytest.approx(999.9, abs=0.002)


@pytest.mark.parametrize(("board", "causes"), [("esp32-p10", "1 2 3 1"), ("picow-p10", "1 3 3 1")])
def test_resets_keep_the_flash_and_the_rtc_and_run_no_finally(board, causes):
    script = """
import machine, time
with open("causes", "a") as file:
    file.write("%d " % machine.reset_cause())
boots = len(open("causes").read().split())
try:
    if boots == 1:
        machine.reset()
    elif boots == 2:
        machine.WDT(timeout=2000)
        while True:
            time.ticks_ms()
    time.sleep(1000)
finally:
    print("finally")
"""
    with Simulator(board, script=script, rtc_error_s=7, rtc_ppm=100) as sim:
        bitten = sim.wait_for("boot", cause="watchdog")
        assert (bitten.time - sim.events[0].time).total_seconds() == pytest.approx(2.1, abs=0.01)
        sim.run(1)
        sim.power_cut(10_000)
        sim.run(1)
        assert (sim.flash / "causes").read_text().strip() == causes
        assert len(sim.events_of("flash", path="causes")) == 4
        assert sim.rtc_error_s() == pytest.approx(8, abs=0.01)
        assert sim.console == []
        sim.ctrl_c()
        assert sim.console[0] == "finally" and "KeyboardInterrupt" in sim.console[-1]


def test_a_flat_battery_loses_the_time_only_when_the_power_goes():
    with Simulator(script="", rtc_battery=False) as sim:
        sim.run(10)
        assert sim.rtc_error_s() == 0
        sim.power_cut(1)
        assert sim.rtc_error_s() < -8e8


def test_nothing_that_the_firmware_sends_leaves_the_simulator():
    """Not even to loopback, where this test listens for it."""
    with (
        socket.socket(type=socket.SOCK_DGRAM) as udp,
        socket.create_server(("127.0.0.1", 0)) as tcp,
    ):
        udp.bind(("127.0.0.1", 0))
        script = f"""{JOIN}
socket.socket(2, socket.SOCK_DGRAM).sendto(b"hello", {udp.getsockname()})
try:
    socket.socket().connect({tcp.getsockname()})
except OSError:
    print("refused")
"""
        assert run(script).console == ["refused"]
        for listener, take in ((udp, lambda: udp.recv(9)), (tcp, tcp.accept)):
            listener.setblocking(False)
            with pytest.raises(BlockingIOError):
                take()


def test_a_dead_name_server_blocks_getaddrinfo_past_a_watchdogs_patience():
    script = JOIN + "import machine\nmachine.WDT(timeout=5000)\nsocket.getaddrinfo('a.test', 80)"
    assert run(script, "picow-p10", seconds=9, dns=False).events_of("boot", cause="watchdog")


def test_the_same_seed_gives_the_same_run_and_another_does_not():
    def history(seed):
        options = {"seed": seed, "frame_ms": 60_000, "i2c_noise": 0.1, "rtc_lost": True}
        with Simulator("picow-p10", provisioned(), **options) as sim:
            sim.run(5000)
        return [event for event in sim.events if event.name != "listen"]

    assert history(1) == history(1) != history(2)


def test_gps_sets_a_board_that_has_no_radio():
    board = load_board("pico-max7219") | {"gps": {"rx": 5, "baud": 9600, "bus": 1}}
    with Simulator(board, provisioned(), rtc_lost=True, frame_ms=1000, gps="no_fix") as sim:
        sim.run(60)
        assert not sim.events_of("rtc_set")
        sim.set(gps="fix")
        assert abs(sim.wait_for("rtc_set", within_s=600)["error_s"]) < 0.5


def test_the_live_page_keeps_its_address_through_a_power_cut():
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with Simulator("picow-p10", provisioned(), frame_ms=1000) as sim:
        addresses = []
        for _ in range(2):
            sim.wait_for("wifi", state="joined")
            addresses.append(sim.go_live(speed=0.1))
            with direct.open(addresses[-1], timeout=60) as reply:
                assert reply.status == 200 and reply.read()
            sim.pause()
            sim.power_cut(1)
    assert addresses[0] == addresses[1] and addresses[0].startswith("http://127.0.0.1:")


@pytest.mark.parametrize(
    ("board", "wide", "size"),
    [("picow-p10", 3, (96, 16)), ("esp32-max7219", 8, (64, 8)), ("esp32-max7219", 2, (32, 8))],
)
def test_as_many_panels_hang_as_the_settings_say_if_they_can(board, wide, size):
    with Simulator(board, provisioned(panels_wide=wide)) as sim:
        sim.run(0.5)
        frame = sim.panel()
    assert (frame.width, frame.height) == size and not frame.dark


def test_the_wall_follows_a_saved_change_of_size():
    with Simulator("picow-p10", provisioned()) as sim:
        sim.run(0.5)
        sim.execute("from istiwa import settings as s; s.save(dict(s.load()[0], panels_wide=3))")
        sim.power_cut(1)
        sim.run(0.5)
        frame = sim.panel()
    assert frame.width == 96 and not frame.dark


def test_a_misspelt_fault_is_refused():
    with pytest.raises(TypeError, match="intrnet"):
        Simulator(intrnet=False)
    with pytest.raises(ValueError, match="lying"):
        Simulator(ntp={"time.cloudflare.com": "lying"})
