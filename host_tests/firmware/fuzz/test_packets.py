"""Damaged SNTP, DNS, NMEA and JSON on MicroPython, each against a reading of its standard."""

import json
import re
import struct
from contextlib import suppress
from datetime import datetime, timedelta
from functools import reduce
from operator import xor

import pytest

from istiwa.net import dns, ntp
from istiwa_tools.sim import Simulator
from support.mutation import cases

# Any exception but the one that a caller expects fails the test.
READERS = """
from binascii import hexlify, unhexlify
from istiwa import BadInput
from istiwa.net import dns, ntp, portal
from istiwa.settings.lines import members
from istiwa.settings.parsing import parser
from istiwa.timekeeping import nmea

def reply(data, protocol, request, value):
    try:
        return protocol.parse(data, value) if protocol.answers(data, request) else None
    except ValueError:
        return None

def query(data):
    answer = portal.reply(data, "192.0.2.1")
    return answer and hexlify(answer).decode()

def sentence(data):
    fields = nmea.fields(data)
    return nmea.rmc_utc_ms(fields) if fields else None

def body(data):
    source, size = [], 1 + sum(data) % 48
    feed = parser(source.append, "bad_request")
    try:
        next(feed)
        for at in range(0, len(data), size):
            feed.send(data[at : at + size])
        feed.send(b"")
    except BadInput:
        return None
    return {key: value for key, value in members(source) if key is not None}
"""
Y2K = datetime(2000, 1, 1)
A_IN = b"\0\1\0\1"


@pytest.fixture(scope="module")
def agree():
    with Simulator(script=READERS) as sim:
        assert sim.wait_for("exit", within_s=5)["error"] == ""

        def check(call, inputs, expected):
            taken = 0
            for at in range(0, len(inputs), 200):
                batch = inputs[at : at + 200]
                source = f"[{call} for data in map(unhexlify, {[data.hex() for data in batch]})]"
                for data, result in zip(batch, sim.evaluate(source), strict=True):
                    assert result == expected(data), data
                    taken += result is not None
            assert len(inputs) / 50 < taken < len(inputs) * 0.9

        yield check


def test_a_time_servers_reply(agree):
    request, span_ms = ntp.request(b"12345678"), 40

    def expected(data):
        if len(data) < 48:
            return None
        first, stratum, delay, dispersion, origin, *times = struct.unpack(
            "!BB2xiI12x8sQQ", data[:48]
        )
        since = [(time - (3_155_673_600 << 32)) % 2**64 for time in times]
        received_ms, sent_ms = ((time * 1000 + 2**31) >> 32 for time in since)
        years = {(Y2K + timedelta(seconds=time >> 32)).year for time in since}
        valid = first >> 6 != 3 and first & 63 in (0o34, 0o44) and 1 <= stratum <= 15
        valid &= origin == request[40:] and max(abs(delay), dispersion) < 65536 and all(times)
        valid &= years <= set(range(2020, 2100)) and 0 <= sent_ms - received_ms <= span_ms + 2
        way_ms = max(0, span_ms - (sent_ms - received_ms)) // 2
        return [sent_ms + way_ms, way_ms + 2] if valid else None

    samples = [
        struct.pack(
            "!BB2xiI4s8x8sIIII", 0x24, stratum, 90, 90, b"RATE", request[40:], s, 9, s, 2**24
        )
        for stratum, s in ((2, 4_008_000_000), (15, 5), (0, 4_008_000_000))
    ]
    agree(f"reply(data, ntp, {request}, {span_ms})", cases(1500, samples), expected)


def test_a_name_servers_reply(agree):
    request = dns.request("ntp.bmkg.go.id", b"id")

    def expected(data):
        with suppress(struct.error, IndexError):
            token, flags, questions, answers = struct.unpack_from("!2sHHH4x", data)
            at = len(request)
            if (token, flags & 0xF80F, questions) != (b"id", 0x8000, 1):
                return None
            for _ in range(answers * (data[12:at].lower() == request[12:])):
                while 0 < data[at] < 64:
                    at += 1 + data[at]
                if 0 < data[at] < 0xC0:
                    return None
                at += 2 if data[at] else 1
                kind, size = struct.unpack_from("!4s4xH", data, at)
                if (kind, size) == (A_IN, 4):
                    return ".".join(map(str, struct.unpack_from("4B", data, at + 10)))
                at += 10 + size
        return None

    alias = b"\xc0\x0c\0\5\0\1\0\0\0\x3c\0\4\1a\xc0\x10"
    address = A_IN + b"\0\0\0\x3c\0\4\xc0\0\2\7"
    samples = [
        b"id\x81\x80\0\1\0%c\0\0\0\0" % len(records) + request[12:] + b"".join(records)
        for records in ([b"\xc0\x0c" + address], [alias, b"\1a\4bmkg\2go\2id\0" + address])
    ]
    agree(f"reply(data, dns, {request}, {request})", cases(1500, samples), expected)


def test_a_phones_question_to_the_portal(agree):
    label = b"|".join(b"%s.{%d}" % (re.escape(bytes([size])), size) for size in range(1, 64))
    form = re.compile(rb"(..)([\0-\7]).\0\x01.{6}((?:%s)*\0(....))" % label, re.DOTALL)

    def expected(data):
        if not (match := form.match(data)):
            return None
        token, flags, question, kind = match.groups()
        head = token + struct.pack("!HHH4x", 0x8480 | (flags[0] & 1) << 8, 1, kind == A_IN)
        record = b"\xc0\x0c" + A_IN + b"\0\0\0\0\0\4\xc0\0\2\1"
        return (head + question + record * (kind == A_IN)).hex()

    request = dns.request("connectivitycheck.gstatic.com", b"id")
    agree("query(data)", cases(1000, [request, request[:-4] + b"\0\x1c\0\1"]), expected)


def test_a_gps_sentence(agree):
    form = re.compile(rb"[^P,][^,]RMC,(\d{6})(?:\.(\d*))?,A(?:,[^,]*){6},(\d{6})(,.*)?", re.DOTALL)

    def checksum(body):
        return b"%02X" % reduce(xor, body, 0)

    def expected(data):
        line = re.search(rb"\$([^$*]*)\*(\w\w)\s*\Z", data)
        match = line and line[2].upper() == checksum(line[1]) and form.fullmatch(line[1])
        if not match or (match[4] or b"").split(b",")[3:4] in ([b"E"], [b"M"], [b"N"], [b"S"]):
            return None
        day, month, year, *time = map(int, re.findall(rb"..", match[3] + match[1]))
        with suppress(ValueError):
            ms = int((match[2] or b"").ljust(3, b"0")[:3])
            return (datetime(2000 + year, month, day, *time) - Y2K) // timedelta(
                milliseconds=1
            ) + ms
        return None

    bodies = [
        b"GNRMC,235959.50,A,0610.2100,S,10649.8900,E,0.012,,290228,,,A",
        b"GPRMC,040000,A,,,,,,,311227",
    ]
    words = [bytes([letter]) for letter in b"0123456789,.-+_ *$ENV"]
    lines = [b"$%s*%s\r" % (body, checksum(body)) for body in cases(1500, bodies, words)]
    agree("sentence(data)", lines + cases(300, lines[:2], words), expected)


def test_a_json_body(agree):
    def stored(value, depth=0):
        """Within the stated limits. Half of a letter, or an escaped control, is replaced."""
        if isinstance(value, dict | list) and depth == 8:
            raise ValueError
        if isinstance(value, dict):
            return {stored(key): stored(item, depth + 1) for key, item in value.items()}
        if isinstance(value, list):
            return [stored(item, depth + 1) for item in value]
        return re.sub("[\ud800-\udfff]", "\ufffd", value) if isinstance(value, str) else value

    def number(text):
        if len(text) > 32 or not abs(float(text)) <= 1e30:
            raise ValueError
        return pytest.approx(float(text), rel=1e-9)

    def expected(data):
        with suppress(ValueError):
            text = data.lstrip(b"\xef\xbb\xbf \t\r\n").decode()  # whatever is left of a BOM
            text = re.sub(r"\\(\\)|\\u00[01][0-9a-fA-F]", spaced, text)
            value = json.loads(text, parse_int=number, parse_float=number, parse_constant=number)
            return stored(value) if isinstance(value, dict) else None
        return None

    def spaced(escape):
        return escape[0] if escape[1] else r"\u0020"

    samples = [
        '{"name": "Ikhlās \\"1\\" \\ud83d\\udd4c\\u00e9\\n", "at": -6.25e1, "on": true}'.encode(),
        b'\xef\xbb\xbf{\r\n"a": [{"b": [1, 20]}, [], "c", null],\r\n"d": {"e": {}}, "f": []}',
    ]
    words = rb'{ } [ ] [[[[[[[[ " , : \ \u \ud83d \udd4c \u0000 _ - + . e 0 9e99 NaN "a":1,'.split()
    words += [b"\xed\xa0\x80", b"\xc0\x80", b"\xf4\x90\x80\x80", b"\xbb"]
    inputs = [rb'{"a": "\u_041"}']
    inputs += [data for data in cases(1200, samples, words) if len(data) < 600]
    agree("body(data)", inputs, expected)
