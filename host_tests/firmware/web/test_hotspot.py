"""The access point and its captive portal."""

import re
import socket
import struct

import pytest
from hypothesis import given
from hypothesis import strategies as st

from istiwa.web import dns
from support.phone import Phone, panel_says

TYPE_A, TYPE_AAAA = 1, 28


def question(name, kind):
    labels = b"".join(bytes([len(label)]) + label.encode() for label in name.split("."))
    return labels + struct.pack(">BHH", 0, kind, 1)


def query(name, kind):
    return struct.pack(">6H", 0x1234, 0x0100, 1, 0, 0, 0) + question(name, kind)


def is_open(sim):
    return sim.events_of("access_point")[-1]["open"]


@pytest.mark.parametrize("board", ["esp32-p10", "picow-p10"])
def test_first_boot_opens_a_captive_portal_and_shows_how_to_join(clock, board):
    sim = clock(board, settings=None, files={})
    sim.run(2)
    opened = sim.events_of("access_point", open=True)[-1]
    assert re.fullmatch(r"Istiwa-\d{4} \d{8}", f"{opened['ssid']} {opened['password']}")
    assert panel_says(sim, opened["ssid"], opened["password"])

    phone = Phone(sim)
    host, port = sim.events_of("listen", port=53)[-1]["address"].split(":")
    with socket.socket(type=socket.SOCK_DGRAM) as udp:
        udp.settimeout(30)
        udp.sendto(b"noise", (host, int(port)))
        udp.sendto(query("connectivitycheck.gstatic.com", TYPE_A), (host, int(port)))
        assert udp.recv(512).endswith(bytes([192, 168, 4, 1]))
    for name, path in (("a.example", "/generate_204"), ("b.example", "/library/test/success.html")):
        probe = phone.send("GET", path, Host=name)
        assert (probe.status, probe.headers["Location"]) == (302, "http://192.168.4.1/")


def test_a_clock_with_no_place_waits_for_ever_and_in_silence(clock):
    sim = clock(settings=None, files={}, frame_ms=60000, start="2027-01-04T11:50:00+07:00")
    sim.run(20 * 60)  # past Jakarta's zuhur
    assert is_open(sim) and not sim.events_of("access_point", open=False)
    assert not sim.events_of("buzzer")


def test_the_access_point_closes_when_done_or_idle_and_has_a_new_password_each_time(clock):
    phone = Phone(sim := clock(frame_ms=500))
    assert not sim.events_of("access_point")
    sim.press(4)
    first_password = sim.events_of("access_point")[-1]["password"]
    phone.log_in()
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


def test_dns_answers_follow_rfc_1035():
    asked = question("captive.apple.com", TYPE_A)
    record = struct.pack(">HHHIH4B", 0xC00C, TYPE_A, 1, 0, 4, 10, 0, 0, 7)
    expected = struct.pack(">6H", 0x1234, 0x8580, 1, 1, 0, 0) + asked + record
    edns = struct.pack(">BHHIH", 0, 41, 1232, 0, 0)
    assert dns.answer(query("captive.apple.com", TYPE_A) + edns, "10.0.0.7") == expected
    empty = struct.pack(">6H", 0x1234, 0x8580, 1, 0, 0, 0) + question("a.b", TYPE_AAAA)
    assert dns.answer(query("a.b", TYPE_AAAA), "10.0.0.7") == empty
    assert dns.answer(expected, "10.0.0.7") is None  # or two servers would answer each other


@given(st.binary(max_size=40), st.integers(0, 30))
def test_a_damaged_dns_query_gets_no_answer_or_a_short_one(noise, cut):
    damaged = query("example.org", TYPE_A)[:cut] + noise
    assert len(dns.answer(damaged, "10.0.0.7") or b"") <= len(damaged) + 16
