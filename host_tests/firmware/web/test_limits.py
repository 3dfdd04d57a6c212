"""Slow and rude clients."""

import json
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from datetime import timedelta

from istiwa_tools.sim import provisioned
from support.phone import LOGIN_HEAD, Phone, eventually

RUDE = (
    b"",
    b"GET / HT",
    LOGIN_HEAD,
    LOGIN_HEAD + b"Content-Length: 900\r\n\r\n{",
    LOGIN_HEAD + b"Content-Length: 16000\r\n\r\n" + b"[" * 15000,
    LOGIN_HEAD + b"Content-Length: 999999999\r\n\r\n",
    b"GET /" + b"a" * 30000,
    b"GET / HTTP/1.1\r\n" + b"Host: 1\r\n" * 3000,
    b"GET / HTTP/1.1\r\nHost: 192.168.1.50\r\n\r\n",  # and never reads
    bytes(range(256)) * 8,
)


def hung_up(client):
    with suppress(ConnectionResetError):
        while client.recv(65536):
            pass
    return True


def test_each_limit_has_its_own_refusal(phone):
    for request, status in (
        (LOGIN_HEAD + b"Content-Length: 98305\r\n\r\n", 413),
        (LOGIN_HEAD + b"Cookie: " + b"x" * 2048 + b"\r\n\r\n", 431),
        (LOGIN_HEAD + b"Content-Length: -5\r\n\r\n", 400),
        (LOGIN_HEAD + b"Content-Length: lots\r\n\r\n", 400),
        (LOGIN_HEAD + b"Content-Length: 2000\r\n\r\n", 400),  # refused without waiting for it
        (b"GET / HTTP\r\n\r\n", 400),
        (b"GET /?%zz HTTP/1.1\r\nHost: 10.0.0.1\r\n\r\n", 200),
        (b"\xff\xfe\r\n\r\n", 400),
        (b"GET / HTTP/1.0\r\n\r\n", 403),
        (b"GET /" + b"a" * 1900 + b" HTTP/1.1\r\nHost: 10.0.0.1\r\n\r\n", 400),
        (b"GET /" + b"a" * 200 + b" HTTP/1.1\r\nHost: 10.0.0.1\r\n\r\n", 404),
        (b"GET / HTTP/1.1\r\nCookie: " + b"x" * 1500 + b"\r\nHost: 10.0.0.1\r\n\r\n", 200),
        (b"DELETE / HTTP/1.1\r\nHost: 10.0.0.1\r\n\r\n", 405),
    ):
        assert phone.raw_status(request) == status, request[:120]
    assert not phone.sim.events_of("console")


def test_the_largest_body_is_restored_and_comes_back_whole(phone):
    lists = {
        "announcements": [{"text": "🕌" * 200, "id": at + 1} for at in range(10)],
        "later_rows": [{"text": "é" * 150, "row": at} for at in range(120)],
        "later_names": [f"Track {at}".ljust(160, "x") for at in range(280)],
    }
    body = json.dumps({"format": 1} | lists, ensure_ascii=False).encode()
    assert len(body) > 90_000
    phone.sim.go_live(speed=20)
    assert phone.post("restore", body.ljust(98304)).status == 200
    assert phone.post("settings", {"volume": 1}).status == 200
    backup = phone.get("settings").json
    assert [each["text"] for each in backup["announcements"]] == ["🕌" * 200] * 10
    assert all(backup[key] == lists[key] for key in ("later_rows", "later_names"))
    assert not list(phone.sim.flash.glob("~s-*")) and not phone.sim.events_of("console")


def test_a_fifth_connection_is_refused_at_once_and_idle_ones_give_way(phone):
    sim = phone.sim
    sim.run(2)
    sim.pause()
    with ExitStack() as stack:
        *idle, fifth = (stack.enter_context(phone.connect()) for _ in range(5))
        sim.go_live(speed=0.05)
        assert fifth.recv(100).startswith(b"HTTP/1.0 503")
        sim.run(1)
        assert phone.get("status").status == 200
        sim.run(3)
        for client in idle:
            client.settimeout(5)  # a quarter of a second to the clock
            assert hung_up(client)


def test_twenty_rude_clients_delay_no_adzan_and_leave_nothing_in_the_heap(clock):
    # The simulator's time server lives in the same heap, so it is left out.
    settings, start = provisioned(ntp_servers=[]), "2027-01-04T11:56:00+07:00"
    sim = clock("picow-p10", settings=settings, start=start, frame_ms=1000)
    sim.run(10)
    phone = Phone(sim)
    phone.log_in()
    phone.get("status")
    full = phone.get("settings").json
    del full["format"]
    now = {"unix_ms": int(sim.now.timestamp() * 1000), "changes": {"latitude": full["latitude"]}}
    hour, minute = map(int, phone.post("preview", now).json["times"]["zuhur"].split(":"))
    zuhur = sim.now.replace(hour=hour, minute=minute, second=0, microsecond=0)
    full["announcements"] = [{"text": f"{at} “é”".ljust(200, "x")} for at in range(10)]
    assert phone.post("settings", full).status == 200
    sim.pause()
    sim.run_until(zuhur - timedelta(seconds=2))

    def heap_after_a_request():
        assert phone.get("hello").status == 200  # also ends a stale hold on the last one
        sim.run(2)
        return sim.heap_bytes()

    def heap_after_a_flood(until):
        sim.go_live()
        with ExitStack() as stack:
            while sim.now < until:
                stack.close()
                started = sim.now
                for first_bytes in RUDE * 2:
                    with suppress(ConnectionError):
                        stack.enter_context(phone.connect(first_bytes))
                eventually(lambda: sim.now > started + timedelta(seconds=0.6))  # noqa: B023
            sim.run(40)
            return min(heap_after_a_request() for _ in range(4))

    before = heap_after_a_flood(zuhur + timedelta(seconds=1))
    assert heap_after_a_flood(sim.now + timedelta(seconds=2)) < before + 1024
    assert abs((sim.events_of("buzzer")[0].time - zuhur).total_seconds()) < 0.1
    full["announcements"] = [{"text": f"{at} “ü”".ljust(200, "y")} for at in range(10)]
    assert phone.post("settings", full).status == 200
    stored = phone.get("settings").json["announcements"]
    assert [each["text"] for each in stored] == [each["text"] for each in full["announcements"]]
    assert len(sim.events_of("boot")) == 1
    assert not sim.events_of("log", kind="error") and not sim.events_of("console")


def test_on_a_pico_w_a_reply_that_was_never_taken_holds_back_the_next(clock):
    phone = Phone(sim := clock("picow-p10"))
    with phone.connect(b"GET / HTTP/1.1\r\nHost: 192.168.1.50\r\n\r\n") as deaf:
        deaf.recv(1, socket.MSG_PEEK)
        asked_at = sim.now
        assert hung_up(deaf)
        sim.go_live(speed=10)
        assert phone.send("GET", "/").status == 200
        assert sim.now - asked_at > timedelta(seconds=10)


SLOW_PHONE = """
import asyncio, socket, time
socket.ack_us, longest_ms = 300_000, [0]
async def watch():
    while True:
        before = time.ticks_ms()
        await asyncio.sleep_ms(10)
        longest_ms[0] = max(longest_ms[0], time.ticks_diff(time.ticks_ms(), before) - 10)
asyncio.create_task(watch())
"""


def test_on_a_pico_w_no_reply_waits_for_lwips_memory(clock):
    notices = [{"text": "🕌" * 200}] * 10
    sim = clock("picow-p10", settings=provisioned(announcements=notices))
    sim.run(40)  # until the plan is whole, since writing it stalls too
    phone = Phone(sim)
    phone.log_in()
    sim.execute(SLOW_PHONE)
    sim.go_live(speed=5)
    with ThreadPoolExecutor() as pool:
        replies = pool.map(
            lambda path: phone.send("GET", path), ("/", "/api/hello", "/api/settings")
        )
    assert [reply.status for reply in replies] == [200] * 3
    assert sim.evaluate("longest_ms[0]") < 100


def test_the_request_after_one_that_ran_out_of_memory_is_served(phone):
    backup = phone.get("settings").body
    phone.sim.execute(OUT_OF_MEMORY_ONCE)
    for turn in range(1, 40):
        phone.sim.execute(f"left[0] = {turn}")
        if phone.post("restore", backup).status == 200:
            break
        assert phone.get("settings").body == backup
    assert 8 < turn < 39


def test_a_save_that_is_stored_is_accepted_whatever_fails_after_it(phone):
    phone.sim.execute(FAILING_JOB)
    faults = ("web.remarking", "MemoryError"), ("planner.remarks", "ValueError")
    for volume, fault in enumerate((*faults, ("web.replies", "MemoryError"))):
        phone.sim.execute("fault[:] = {!r}, {}".format(*fault))
        reply = phone.post("settings", {"volume": volume})
        assert (reply.status, reply.json) == (200, {})
        assert phone.sim.evaluate("len(fault)") == 0
        assert phone.get("settings").json["volume"] == volume


FAILING_JOB = """
from istiwa import jobs
fault, run = [], jobs.run
def failing(job, *args):
    if job in fault:
        fault.pop(0)
        raise fault.pop()
    return run(job, *args)
jobs.run = failing
"""

# In the middle of the job that `left` counts down to.
OUT_OF_MEMORY_ONCE = """
from istiwa import jobs
left, paced = [0], jobs.paced
def failing(steps):
    left[0] -= 1
    if not left[0]:
        next(steps)
        raise MemoryError
    return paced(steps)
jobs.paced = failing
"""
