"""Damaged requests and update files, sent to a whole clock, which must go on serving."""

import json
import re
from random import Random

import pytest

from istiwa import settings
from istiwa_tools.boards import load_board
from istiwa_tools.build.tree import MANIFEST
from istiwa_tools.sim import Simulator, provisioned
from istiwa_tools.sim.soak import watch
from support.mutation import EFFORT, cases
from support.updates import keyed, signed

BOARD = load_board("esp32-p10")
SEND = """
from binascii import hexlify, unhexlify
async def send(pieces):
    caller.sign_in(app)
    pieces = [piece and unhexlify(piece) for piece in pieces]
    caller.events.emit("reply", data=hexlify(await caller.call(app, pieces)).decode())
"""
SESSION = b"Authorization: Bearer caller\r\n"
VALUES = [
    None,
    True,
    0,
    -1,
    7,
    2**31,
    10**25,
    0.5,
    -1e29,
    1_800_000_000_000,
    "",
    "07:00",
    "é" * 600,
]
VALUES += ["\0%s{}", "-6.2, 1e9", [], [None], [[]], [{}], [""], {}, {"subuh": []}, [{"text": 1}]]


def post(route, body, kind=b"json"):
    head = b"POST /api/%s HTTP/1.1\r\nHost: 192.168.1.50\r\n%s" % (route, SESSION)
    return head + b"Content-Type: application/%s\r\nContent-Length: %d\r\n\r\n%s" % (
        kind,
        len(body),
        body,
    )


def get(path):
    return b"GET %s HTTP/1.1\r\nHost: 192.168.1.50:80\r\n%sAccept: */*\r\n\r\n" % (path, SESSION)


class Clock:
    def __init__(self, sim):
        self.sim, self.random = sim, Random(EFFORT)

    def send(self, data):
        """In two pieces. Gives the status and the body of a reply that is whole, and no fault."""
        at, seen = self.random.randrange(len(data) + 1), len(self.sim.events)
        pieces = [data[:at].hex(), None, data[at:].hex()]
        self.sim.execute(f"asyncio.create_task(send({[it for it in pieces if it != '']}))")
        reply = bytes.fromhex(self.sim.wait_for("reply", within_s=60)["data"])
        for event in self.sim.events[seen:]:
            faulty = event.name in ("console", "exit", "boot")
            assert not (faulty or event.matches("log", {"kind": "error"})), (event, data)
        head, _, body = reply.partition(b"\r\n\r\n")
        match = re.match(rb"HTTP/1.0 ([24]\d\d) \w+\r\nContent-Length: (\d+)\r\n", head)
        assert match and int(match[2]) == len(body), (reply, data)
        return int(match[1]), json.loads(body) if body[:1] == b"{" else body

    def files(self):
        found = self.sim.flash.glob("istiwa-*/**/*")
        kept = [*found, self.sim.flash / "main.py", self.sim.flash / "istiwa-slot"]
        return {path: path.read_bytes() for path in kept if path.is_file()}


@pytest.fixture(scope="module")
def running(key_file):
    options = {"files": keyed(key_file), "prelude": watch.prelude(False, SEND), "frame_ms": 5000}
    with Simulator(BOARD, provisioned(), start="2027-01-04T07:00:00+07:00", **options) as sim:
        sim.run(20)
        yield Clock(sim)


@pytest.fixture
def clock(running):
    before = running.files()
    yield running
    assert running.send(get(b"/api/status"))[1]["plan"] == "ok"
    assert running.files() == before


def is_sound(data):
    """Whether a request is whole and has one meaning, by RFC 9112."""
    match = re.match(rb"(?s)\s*(?:GET|POST)\s+/\S*\s+HTTP/1\.\S\s*?\n(.*?\n)??\r?\n(.*)", data)
    if not match:
        return False
    head = match[1] or b""
    lengths = {value.strip() for value in re.findall(rb"(?im)^content-length:(.*)$", head)} or {
        b"0"
    }
    if len(lengths) > 1 or re.search(rb"(?im)^transfer-encoding:", head):
        return False
    (length,) = lengths
    return length.isdigit() and int(length) <= len(match[2])


def test_a_requests_head(clock):
    text = post(b"text", b'{"text": "a"}')
    lines = [b"Content-Length: 0", b"Content-Length: -1", b"Content-Length: " + b"9" * 30]
    lines += [b"Transfer-Encoding: chunked", b"Origin: http://\xff", b"If-Match: \xff", b"Host:"]
    words = [b"\r\n" + line + b"\r\n" for line in lines] + b"/ .. ? : % page/ update/".split()
    samples = [text, text, get(b"/api/hello"), get(b"/api/update"), get(b"/api/page/a")]
    added = [text.replace(b"\r\n\r\n", word + b"\r\n") for word in words[: len(lines)]]
    statuses = set()
    for data in added + cases(200, samples, words):
        status, body = clock.send(data)
        statuses.add(status)
        if status == 200:
            assert is_sound(data), data
            assert b"caller" in data or not isinstance(body, dict) or "claimed" in body, data
    assert statuses >= {200, 400, 401, 403, 404, 411, 413}


def test_a_value_of_any_kind_in_any_place(clock):
    random, defaults = Random(EFFORT), settings.defaults()
    fields = {
        b"coordinates": ["text"],
        b"text": ["text"],
        b"login": ["password"],
        b"password": ["password", "new_password", "code"],
        b"sound": ["kind", "track"],
        b"quiet": ["minutes", "adzan"],
        b"preview": ["changes", "unix_ms"],
    }
    for _ in range(30 * EFFORT):
        route = random.choice(list(fields))
        values = {name: random.choice(VALUES) for name in fields[route] if random.random() < 0.8}
        status, _ = clock.send(post(route, json.dumps(values).encode()))
        assert status != 200 or route not in (b"login", b"password"), values
    for _ in range(30 * EFFORT):  # a preview is checked as a save is, and needs no new plan
        changes = {random.choice(list(defaults)): random.choice(VALUES)}
        body = json.dumps({"changes": changes, "unix_ms": 1_800_000_000_000}).encode()
        if clock.send(post(b"preview", body))[0] == 200:
            settings.updated(settings.updated(defaults, provisioned()), changes)  # or it raises


def test_an_update_file(clock, key_file):
    good = signed(BOARD, key_file, {"a/b.mpy": bytes(300), MANIFEST: b'{"version":"9.1.0"}'})
    for data in cases(60, [good]):
        status, body = clock.send(post(b"update/check", data, b"octet-stream"))
        assert (status == 200) == (data == good), data
        assert status == 200 or body["error"].startswith("update_")
    for path in cases(15, [b"a/b.mpy"], b"/ .. ../ . \\ ~".split()):
        if path.isascii() and len(path) < 100:
            data = signed(BOARD, key_file, {path.decode(): b"x", MANIFEST: b"{}"})
            if clock.send(post(b"update/check", data, b"octet-stream"))[0] == 200:
                assert re.fullmatch(rb"[\w.-]+(/[\w.-]+)*\s*", path) and b".." not in path
