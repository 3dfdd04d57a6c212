from datetime import datetime, timedelta
from functools import reduce
from operator import xor

import pytest
from hypothesis import given
from hypothesis import strategies as st

from istiwa.timekeeping import nmea

MS = timedelta(milliseconds=1)
ROLLOVER = timedelta(weeks=1024)
MOMENTS = st.datetimes(datetime(2020, 1, 1), datetime(2099, 12, 31))


def utc_ms(moment):
    return (moment - datetime(2000, 1, 1)) // MS


def rmc(time="050607.00", date="040127", status="A", name="GPRMC", tail=",,,A"):
    body = f"{name},{time},{status},0610.2100,S,10649.8900,E,0.012,,{date}{tail}".encode()
    return b"$%s*%02X\r\n" % (body, reduce(xor, body))


def rmc_at(moment, **fields):
    return rmc(moment.strftime("%H%M%S.%f")[:10], moment.strftime("%d%m%y"), **fields)


def read(line):
    sentence = nmea.fields(line)
    return sentence and nmea.rmc_utc_ms(sentence)


def test_the_textbook_sentence():
    line = b"$GPRMC,123519,A,4807.038,N,01131.000,E,022.4,084.4,230394,003.1,W*6A"
    earliest_ms = utc_ms(datetime(1990, 1, 1))
    assert nmea.unrolled_ms(read(line), earliest_ms) == utc_ms(datetime(1994, 3, 23, 12, 35, 19))


@given(
    MOMENTS, st.sampled_from(["GP", "GN", "BD", "GL"]), st.sampled_from([",,", ",,,D", ",,,A,V"])
)
def test_any_talker_and_version(moment, talker, tail):
    assert read(rmc_at(moment, name=talker + "RMC", tail=tail)) == utc_ms(moment)


def test_a_sentence_that_follows_a_broken_one_on_the_same_line():
    assert read(b"$GPGGA,05\xff" + rmc()) == utc_ms(datetime(2027, 1, 4, 5, 6, 7))


@pytest.mark.parametrize(
    "line",
    [
        rmc(status="V"),
        rmc(tail=",,,E"),
        rmc(tail=",,,S"),
        rmc(name="GPGGA"),
        rmc(name="PGRMC"),
        rmc(time=""),
        rmc(time="240000"),
        rmc(time="235960"),
        rmc(time="-50607"),
        rmc(date="300227"),
        rmc(date="0401"),
        rmc()[:-5],
        rmc()[1:],
        b"$*00",
    ],
)
def test_no_time_without_a_whole_valid_fix(line):
    assert read(line) is None


@given(MOMENTS, st.integers(0, 80), st.integers(0, 7))
def test_a_flipped_bit_never_gives_another_time(moment, at, bit):
    line = bytearray(rmc_at(moment))
    line[at % len(line)] ^= 1 << bit
    assert read(bytes(line)) in (None, utc_ms(moment))


@given(st.text(max_size=9), st.text("0123456789 +-_.²", max_size=7), st.binary(max_size=90))
def test_nothing_raises(time, date, noise):
    assert read(noise) is None
    told_ms = read(rmc(time, date))
    assert told_ms is None or 0 <= told_ms < utc_ms(datetime(2100, 1, 1))


@given(MOMENTS, st.integers(0, 2), st.integers(0, 7167))
def test_week_rollovers_are_undone(moment, rollovers, days_since_known):
    told_ms = read(rmc_at(moment - rollovers * ROLLOVER))
    earliest_ms = utc_ms(moment - timedelta(days_since_known))
    assert nmea.unrolled_ms(told_ms, earliest_ms) == utc_ms(moment)


def test_a_receiver_that_is_right_is_believed_however_old_our_knowledge():
    true_ms = utc_ms(datetime(2061, 5, 1))
    assert nmea.unrolled_ms(true_ms, utc_ms(datetime(2020, 1, 1))) == true_ms
