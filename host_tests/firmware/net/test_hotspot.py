"""The access point and its captive portal."""

import re
import socket
import struct
from contextlib import ExitStack
from ipaddress import ip_address, ip_network

import pytest
from hypothesis import given
from hypothesis import strategies as st

from istiwa.net import portal
from istiwa_tools.sim import WIFI, Simulator, provisioned
from support.phone import PASSWORD, Phone, panel_says
from support.timekeeping import Rig

TYPE_A, TYPE_AAAA = 1, 28
ON_THE_ROUTER = "192.168.1.50"
both_radios = pytest.mark.parametrize("board", ["esp32-p10", "picow-p10"])


@pytest.fixture
def clock():
    with ExitStack() as stack:
        yield lambda board="esp32-p10", settings=None, **options: stack.enter_context(
            Simulator(board, settings, **options)
        )


def question(name, kind):
    labels = b"".join(bytes([len(label)]) + label.encode() for label in name.split("."))
    return labels + struct.pack(">BHH", 0, kind, 1)


def query(name, kind):
    return struct.pack(">6H", 0x1234, 0x0100, 1, 0, 0, 0) + question(name, kind)


def is_open(sim):
    return sim.events_of("access_point")[-1]["open"]


@pytest.mark.parametrize(
    ("board", "address"), [("esp32-p10", "192.0.2.1"), ("picow-p10", "192.168.4.1")]
)
def test_first_boot_opens_a_captive_portal_and_shows_how_to_join(clock, board, address):
    sim = clock(board)
    sim.run(3)
    opened = sim.events_of("access_point", open=True)[-1]
    assert re.fullmatch(r"Istiwa-\d{4} \d{8}", f"{opened['ssid']} {opened['password']}")
    assert panel_says(sim, opened["ssid"], opened["password"], address)

    phone = Phone(sim)
    host, port = sim.events_of("listen", port=53)[-1]["address"].split(":")
    with socket.socket(type=socket.SOCK_DGRAM) as udp:
        udp.settimeout(30)
        udp.sendto(b"noise", (host, int(port)))
        udp.sendto(query("connectivitycheck.gstatic.com", TYPE_A), (host, int(port)))
        resolved = ip_address(udp.recv(512)[-4:])
    assert resolved in ip_network("192.0.2.0/24")  # not private to a Samsung, and nobody's
    sim.set(phone_to=str(resolved))
    for name, path in (("a.example", "/generate_204"), ("b.example", "/library/test/success.html")):
        probe = phone.send("GET", path, Host=name)
        assert (probe.status, probe.headers["Location"]) == (302, f"http://{address}/")
    sim.set(phone_to=address)
    assert phone.get("hello").json["at_clock"]


def test_a_clock_with_no_place_waits_for_ever_and_in_silence(clock):
    sim = clock(frame_ms=60000, start="2027-01-04T11:50:00+07:00")
    sim.run(20 * 60)  # past Jakarta's zuhur
    assert is_open(sim) and not sim.events_of("access_point", open=False)
    assert not sim.events_of("buzzer")


def test_the_access_point_closes_when_done_or_idle_and_has_a_new_password_each_time(clock):
    phone = Phone(sim := clock(settings=provisioned(), frame_ms=500))
    assert not sim.events_of("access_point")
    sim.press(4)
    first_password = sim.events_of("access_point")[-1]["password"]
    phone.token = phone.post("password", {"new_password": PASSWORD}).json["token"]
    assert phone.post("finish").status == phone.get("status").status == 200
    sim.run(5)
    assert not is_open(sim)

    phone.post("logout")
    sim.press(4)
    sim.run(9 * 60)
    assert is_open(sim) and phone.get("hello").json["setup"]  # a stranger doesn't keep it open
    sim.run(90)
    assert not is_open(sim)
    assert sim.events_of("access_point", open=True)[-1]["password"] != first_password


def set_wifi(rig, **changes):
    rig.execute(f"app.wifi.configure(dict(app.config, **{WIFI | changes!r}))")


def finish(rig):
    rig.execute("app.wifi.hotspot.close_soon()")
    rig.run(25)


@both_radios
def test_a_network_named_in_the_set_up_is_joined_when_that_ends(board):
    with Rig(board, online=False) as rig:
        rig.run(2)
        rig.execute("app.wifi.open_setup()")
        rig.run(2)
        set_wifi(rig)
        rig.run(300)
        assert rig.evaluate("app.wifi.state") == "waiting" and not rig.events_of("wifi")
        finish(rig)
        assert rig.evaluate("app.view.live") == {"address": [ON_THE_ROUTER]}
        assert rig.events_of("ntp") and not is_open(rig) and not rig.events_of("radio")


@both_radios
def test_after_a_wrong_wifi_password_the_same_access_point_comes_back_to_say_so(board):
    with Rig(board, online=False) as rig:
        rig.run(2)
        rig.execute("app.wifi.open_setup()")
        rig.run(2)
        first = rig.events_of("access_point")[-1].fields
        set_wifi(rig, wifi_password="alhamdulillah")
        finish(rig)
        assert rig.events_of("access_point")[-1].fields == first
        assert rig.evaluate("app.wifi.state, app.wifi.problem") == ["failed", "wrong_password"]
        assert set(rig.evaluate("app.view.live")) == {"setup", "wifi_failed"}
        set_wifi(rig)
        finish(rig)
        assert rig.evaluate("app.view.live") == {"address": [ON_THE_ROUTER]}
        assert not rig.events_of("radio")


@both_radios
@pytest.mark.parametrize("after_s", [1, 10])
def test_the_button_never_sets_the_access_point_against_the_router(board, after_s):
    with Rig(board) as rig:
        rig.run(after_s)  # while joining, and once joined
        rig.execute("app.wifi.open_setup()")
        rig.run(60)
        stays = board == "esp32-p10" and after_s == 10
        assert is_open(rig) and rig.evaluate("app.wifi.state") == ("joined" if stays else "waiting")
        rig.run(560)
        assert not is_open(rig) and rig.evaluate("app.wifi.address") == ON_THE_ROUTER
        assert not rig.events_of("radio")


def test_a_pico_w_that_is_being_claimed_from_the_router_shows_the_code_and_stays():
    with Rig("picow-p10") as rig:
        rig.run(10)
        rig.execute("app.wifi.open_setup(True)")
        rig.run(60)
        assert rig.evaluate("app.view.live['code'] == (app.wifi.hotspot.password,)")
        rig.execute("from istiwa.web.routes import at_clock")
        assert not rig.evaluate("at_clock(app.wifi, '192.168.1.5')")
        assert not rig.events_of("access_point") and len(rig.events_of("wifi")) == 1
        rig.execute("app.wifi.open_setup(True)")
        rig.run(2)
        assert is_open(rig) and not rig.events_of("radio")


JOIN_WITH_THE_ACCESS_POINT_OPEN = """
import network, time
network.WLAN(1).active(True)
network.WLAN(0).active(True)
network.WLAN(0).connect({wifi_ssid!r}, {wifi_password!r})
time.sleep(10)
""".format(**WIFI)


@pytest.mark.parametrize(
    ("board", "fault"), [("esp32-p10", "phone_dropped"), ("picow-p10", "dhcp_on_router")]
)
def test_the_simulated_radio_has_its_chips_fault(clock, board, fault):
    sim = clock(board, script=JOIN_WITH_THE_ACCESS_POINT_OPEN)
    assert sim.wait_for("radio", within_s=5)["fault"] == fault


def test_dns_answers_follow_rfc_1035():
    asked = question("captive.apple.com", TYPE_A)
    record = struct.pack(">HHHIH4B", 0xC00C, TYPE_A, 1, 0, 4, 10, 0, 0, 7)
    expected = struct.pack(">6H", 0x1234, 0x8580, 1, 1, 0, 0) + asked + record
    edns = struct.pack(">BHHIH", 0, 41, 1232, 0, 0)
    assert portal.reply(query("captive.apple.com", TYPE_A) + edns, "10.0.0.7") == expected
    empty = struct.pack(">6H", 0x1234, 0x8580, 1, 0, 0, 0) + question("a.b", TYPE_AAAA)
    assert portal.reply(query("a.b", TYPE_AAAA), "10.0.0.7") == empty
    assert portal.reply(expected, "10.0.0.7") is None  # or two servers would answer each other


@given(st.binary(max_size=40), st.integers(0, 30))
def test_a_damaged_dns_query_gets_no_answer_or_a_short_one(noise, cut):
    damaged = query("example.org", TYPE_A)[:cut] + noise
    assert len(portal.reply(damaged, "10.0.0.7") or b"") <= len(damaged) + 16
