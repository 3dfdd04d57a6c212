import struct
from ipaddress import IPv4Address

import pytest
from hypothesis import given
from hypothesis import strategies as st

from istiwa.net import dns

ASKED = dns.request("time.example", b"id")
POINTER = b"\xc0\x0c"
A, CNAME, AAAA = 1, 5, 28


def record(kind, data, name=POINTER):
    return name + struct.pack("!HHIH", kind, 1, 300, len(data)) + data


def reply(*records, flags=0x8180, question=ASKED[12:]):
    return b"id" + struct.pack("!5H", flags, 1, len(records), 0, 0) + question + b"".join(records)


def test_a_query():
    assert ASKED.hex(" ", -2) == (
        "6964 0100 0001 0000 0000 0000 0474 696d 6507 6578 616d 706c 6500 0001 0001"
    )
    assert dns.request("time.example.", b"id") == ASKED


@pytest.mark.parametrize("host", ["", "a..b", "x" * 64 + ".example"])
def test_impossible_names(host):
    with pytest.raises(ValueError, match="bad name"):
        dns.request(host, b"id")


@pytest.mark.parametrize("packet", [ASKED, b"ID" + reply()[2:], reply()[:11], b""])
def test_what_does_not_answer_our_query_is_ignored(packet):
    assert not dns.answers(packet, ASKED)


@pytest.mark.parametrize(
    "packet",
    [
        reply(),
        reply(record(A, bytes(4)), flags=0x8183),
        reply(record(AAAA, bytes(16))),
        reply(record(A, bytes(5))),
        reply(record(A, bytes(4)))[:-1],
        reply(record(A, bytes(4)), question=dns.request("tame.example", b"id")[12:]),
    ],
)
def test_answers_without_an_address(packet):
    assert dns.answers(packet, ASKED)
    with pytest.raises(ValueError, match="no address"):
        dns.parse(packet, ASKED)


NAMES = st.sampled_from([POINTER, b"\x04time\x07example\x00", b"\x03ntp\xc0\x11", b"\x00"])
OTHERS = st.builds(record, st.sampled_from([CNAME, AAAA]), st.binary(max_size=40), NAMES)


@given(st.lists(OTHERS, max_size=4), NAMES, st.ip_addresses(v=4))
def test_the_address_is_found_after_any_aliases(others, name, address):
    packet = reply(*others, record(A, address.packed, name), question=ASKED[12:].upper())
    assert dns.parse(packet, ASKED) == str(address)


@given(st.dictionaries(st.integers(3, 70), st.integers(0, 255), max_size=8), st.integers(12, 70))
def test_a_damaged_reply_is_refused_or_gives_an_address_that_it_holds(damage, length):
    whole = reply(record(CNAME, b"\x01a\xc0\x11"), record(A, b"\x7f\0\0\1"))
    packet = bytes(damage.get(at, byte) for at, byte in enumerate(whole))[:length]
    try:
        address = dns.parse(packet, ASKED)
    except ValueError as error:
        assert str(error) == "no address in the reply"
    else:
        assert IPv4Address(address).packed in packet
