"""The SNTP client, on MicroPython and real sockets, against a real server on loopback."""

import getpass
import json
import os
import shutil
import subprocess
import time
from contextlib import contextmanager

import pytest

from istiwa.net import ntp
from support.timekeeping import udp_on_loopback

CHRONYD = shutil.which("chronyd", path=os.environ["PATH"] + ":/usr/sbin:/sbin")
pytestmark = pytest.mark.skipif(not CHRONYD, reason="chronyd is not installed")

POLL_ONCE = """
import asyncio, json, sys, time
from istiwa import jobs
from istiwa.store.log import Log
from istiwa.store.files import State
from istiwa.timekeeping.keeper import Timekeeper
from istiwa.timekeeping.status import report

log = Log()
keeper = Timekeeper(None, State(), log)

class app:
    timekeeper, gps, config = keeper, None, {"ntp_servers": sys.argv[1:]}
    class wifi:  # the host is already online
        silences, answered = 0, None

heard = asyncio.run(jobs.run("net.poll", app, {}, 0))
if heard:
    asyncio.run(jobs.run("timekeeping.offer", keeper, "sntp", *heard))
host_ms = lambda: time.time_ns() // 1_000_000 - 946_684_800_000
print(json.dumps([host_ms(), report(keeper), host_ms(), log.pending]))
"""


@contextmanager
def chronyd(folder, *directives):
    with udp_on_loopback() as free:
        port = free.getsockname()[1]
    config = [f"port {port}", "bindaddress 127.0.0.1", "allow 127.0.0.1", *directives]
    config += ["cmdport 0", "bindcmdaddress /", f"pidfile {folder}/{port}.pid"]
    # -x: never touch the host's clock. Directives given here replace the system's file.
    command = [CHRONYD, "-x", "-d", "-4", "-U", "-u", getpass.getuser(), *config]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            wait_for_a_reply(server, port)
            yield f"127.0.0.1:{port}"
        finally:
            server.terminate()


def wait_for_a_reply(server, port):
    deadline = time.monotonic() + 60
    with udp_on_loopback() as sock:
        sock.settimeout(0.1)
        while server.poll() is None and time.monotonic() < deadline:
            sock.sendto(ntp.request(b"are u up"), ("127.0.0.1", port))
            try:
                return sock.recv(100)
            except TimeoutError:
                pass
    server.terminate()
    pytest.fail("chronyd did not answer: " + server.stderr.read())


def poll(micropython, *servers):
    return json.loads(micropython(POLL_ONCE, *servers).splitlines()[-1])


@pytest.mark.parametrize("servers", [1, 2])
def test_the_clock_takes_chronyds_time_within_the_error_it_states(micropython, tmp_path, servers):
    with chronyd(tmp_path, "local stratum 3") as one, chronyd(tmp_path, "local") as other:
        before_ms, status, after_ms, _ = poll(micropython, *[one, other][:servers])
    assert status["trusted"] and status["source"] == "sntp"
    error_ms = status["error_ms"] + 2  # three clocks, each read in whole ms
    assert before_ms - error_ms <= status["utc_ms"] <= after_ms + error_ms


def test_a_chronyd_with_no_time_of_its_own_is_refused(micropython, tmp_path):
    with chronyd(tmp_path) as server:
        _, status, _, log = poll(micropython, server)
    assert not status["trusted"]
    assert log == [f"time-unknown sync {server} unsynchronised"]
