import struct
from datetime import UTC, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from istiwa.net import ntp
from istiwa.timekeeping import FIRST_UTC_S, LAST_UTC_S

NONCE = b"12345678"
NOW = datetime(2027, 1, 4, 5, 6, 7, 250_000, UTC)
MS = timedelta(milliseconds=1)


def utc_ms(moment):
    return (moment - datetime(2000, 1, 1, tzinfo=UTC)) // MS


def stamp(moment):
    since_ms = (moment - datetime(1900, 1, 1, tzinfo=UTC)) // MS
    return struct.pack("!Q", (since_ms << 32) // 1000 % 2**64)


def reply(leap=0, version=4, mode=4, stratum=2, delay=0, dispersion=0, code=b"\n\0\0\1", **stamps):
    stamps = {"origin": NONCE, "received": stamp(NOW), "sent": stamp(NOW)} | stamps
    first = leap << 6 | version << 3 | mode
    head = struct.pack("!BBbbiI4s8x", first, stratum, 6, -20, delay, dispersion, code)
    return head + stamps["origin"] + stamps["received"] + stamps["sent"]


def test_a_request_is_version_4_in_client_mode_and_reveals_only_the_nonce():
    assert ntp.request(NONCE) == b"\x23" + bytes(39) + NONCE


@pytest.mark.parametrize(
    "packet",
    [reply(origin=b"12345679"), reply(origin=bytes(8)), reply()[:47], b"", ntp.request(NONCE)]
    + [reply(mode=mode) for mode in (0, 1, 2, 3, 5, 6, 7)],
)
def test_what_does_not_answer_our_request_is_ignored(packet):
    assert not ntp.answers(packet, ntp.request(NONCE))


@pytest.mark.parametrize(
    "fields",
    [{}, {"leap": 1}, {"leap": 2}, {"version": 3}, {"stratum": 1}, {"stratum": 15}, {"delay": -5}],
)
def test_good_replies(fields):
    packet = reply(**fields) + bytes(20)  # with an authenticator that we didn't ask for
    assert ntp.answers(packet, ntp.request(NONCE))
    assert ntp.parse(packet, 40) == (utc_ms(NOW) + 20, 22)


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"leap": 3}, "unsynchronised"),
        ({"leap": 3, "stratum": 0, "code": bytes(4)}, "unsynchronised"),
        ({"stratum": 16}, "unsynchronised"),
        ({"delay": 0x10000}, "unsynchronised"),
        ({"dispersion": 0x10000}, "unsynchronised"),
        ({"version": 0}, "bad version"),
        ({"version": 7}, "bad version"),
        ({"sent": bytes(8), "received": bytes(8)}, "bad time"),
        ({"received": stamp(NOW + 5 * MS)}, "bad time"),
        ({"received": stamp(NOW - 500 * MS)}, "bad time"),
        (dict.fromkeys(("sent", "received"), stamp(NOW.replace(year=1970))), "bad time"),
        (dict.fromkeys(("sent", "received"), stamp(NOW.replace(year=2018))), "bad time"),
    ],
)
def test_bad_replies(fields, cause):
    with pytest.raises(ValueError, match=cause):
        ntp.parse(reply(**fields), 40)


@pytest.mark.parametrize("leap", [0, 3])
@pytest.mark.parametrize("code", ["RATE", "DENY", "RSTR"])
def test_a_kiss_with_no_timestamp_is_not_read_as_2036(leap, code):
    packet = reply(leap, stratum=0, code=code.encode(), sent=bytes(8), received=bytes(8))
    with pytest.raises(ntp.Kiss, match=code):
        ntp.parse(packet, 40)


def test_a_request_may_be_held_across_the_2036_rollover():
    rollover = datetime(2036, 2, 7, 6, 28, 16, tzinfo=UTC)
    packet = reply(received=stamp(rollover - 10 * MS), sent=stamp(rollover + 10 * MS))
    assert packet[32] == 0xFF and packet[40] == 0
    assert ntp.parse(packet, 60)[0] == utc_ms(rollover) + 30


@given(
    st.datetimes(datetime(2020, 1, 1), datetime(2099, 12, 31), timezones=st.just(UTC)),
    st.integers(0, 600),
    st.integers(0, 600),
    st.integers(0, 600),
)
def test_the_true_time_is_within_the_stated_error(received, out_ms, held_ms, back_ms):
    sent = received + held_ms * MS
    packet = reply(received=stamp(received), sent=stamp(sent))
    told_ms, error_ms = ntp.parse(packet, out_ms + held_ms + back_ms)
    assert abs(told_ms - utc_ms(sent) - back_ms) <= abs(out_ms - back_ms) // 2 + 1 <= error_ms


@given(st.dictionaries(st.integers(0, 47), st.integers(0, 255), max_size=6), st.integers(0, 2000))
def test_a_damaged_reply_is_refused_or_gives_a_possible_time(damage, round_trip_ms):
    packet = bytes(damage.get(at, byte) for at, byte in enumerate(reply()))
    try:
        told_ms, error_ms = ntp.parse(packet, round_trip_ms)
    except ValueError as error:
        assert str(error).isascii() and str(error).isprintable()
    else:
        assert packet[0] >> 6 != 3 and 1 <= packet[1] <= 15
        assert FIRST_UTC_S <= told_ms // 1000 <= LAST_UTC_S
        assert 0 < error_ms <= round_trip_ms // 2 + 2


@given(st.binary(max_size=100))
def test_noise_never_answers(noise):
    assert not ntp.answers(noise, ntp.request(NONCE))
