"""A 32-bit MicroPython and the world around it, in step, so that every run is alike."""

import heapq
import itertools
import os
import random
import re
import resource
import struct
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from heap import interpreter, servers
from istiwa_tools.build.tree import compile_module
from istiwa_tools.sim.inside.chips.dfplayer import DFPlayer
from istiwa_tools.sim.inside.chips.rtc import DS1307, DS3231
from support.littlefs_image import image_of

KB = 1024
_FLASH_BLOCKS = {"esp32": 512, "rp2": 212}  # the smallest of each: a 4 MB ESP32's, a Pico W's
# What the emulated RP2040 holds beyond what is counted here (`make heap ARGS="--calibrate UF2"`).
OWN_BYTES = 1104

_ASKS = (
    "wait peak random buzz radio i2c open bind connect accept read write close described".split()
)
_STAND_INS_BYTES = 22 * KB  # more than they need; every collection has to scan the rest
_STREAMS = 16
_TCP, _UDP, _PLAYER = 1, 2, 3
_WINDOW_BYTES, _TRIP_MS = 2920, 20
_START = "import stand_ins; stand_ins._start(); del stand_ins; execfile('main.py')"


class Failure(Exception):
    pass


@dataclass
class Live:
    bytes: int
    names: int
    names_bytes: int


class Stream:
    def __init__(self, kind):
        self.kind, self.bound, self.peer_port = kind, 0, 0
        self.inbox = []  # pieces that have arrived, or connections to accept
        self.sent = bytearray()
        self.window = _WINDOW_BYTES
        self.hung_up = self.closed = False


def flash_with(board, files):
    return image_of(files, _FLASH_BLOCKS[board["port"]], 256 if board["port"] == "rp2" else 32)


class Board:
    """`start_s` is the true time, since 2000. `outside_bytes` is charged beside OWN_BYTES."""

    def __init__(self, board, flash, heap_kb, start_s, *, rtc_lost=False, outside_bytes=0, seed=0):
        self.spec, self.start_s = board, start_s
        self.now_ms = 0
        self.pressed = self.joined = self.hosting = False
        self.address = ""
        self.beeps, self.time_asked = [], []  # in ms
        # Above this many live bytes, the highest for each set of modules is noted, with its dump.
        self.watch_above, self.peaks = 0, {}
        chip = DS1307 if board["rtc"]["kind"] == "ds1307" else DS3231
        self._rtc = chip(self.true_us, None if rtc_lost else 0)
        self._player = None
        self._random = random.Random(seed)
        self._streams = {}
        self._agenda, self._order = [], itertools.count()
        self._news = False
        self._waits_until = self._end_ms = self._free = 0
        # The collector's own tables take 3 bytes in every 131.
        self._usable = int(heap_kb * KB * 128 / 131) // 16 * 16
        room = self._usable - OWN_BYTES - outside_bytes
        self._folder = tempfile.TemporaryDirectory(prefix="istiwa-heap-")
        self._launch(Path(self._folder.name), flash, room // 16 * 16)

    def _launch(self, folder, flash, room):
        source = Path(__file__).with_name("stand_ins.py").read_bytes()
        (folder / "stand_ins.mpy").write_bytes(compile_module("stand_ins.py", source, "x86"))
        self._image, self._console = folder / "flash", folder / "console"
        self._image.write_bytes(flash)
        (self._asks, asks), (self._data, data), (answers, self._answers) = (
            os.pipe() for _ in range(3)
        )
        theirs = asks, data, answers, os.open(self._image, os.O_RDWR)
        given = self.spec["port"], *theirs, len(flash) // 4096, room
        with self._console.open("ab") as console:
            self._process = subprocess.Popen(
                [
                    *interpreter.command(),
                    *("-X", f"heapsize={room * 131 // 128 + _STAND_INS_BYTES}", "-c", _START),
                    *map(str, given),
                ],
                cwd=folder,
                # A small heap would otherwise lie at addresses that `id()` gets wrong.
                env={
                    "MICROPYPATH": ":.frozen",
                    "MALLOC_TOP_PAD_": "0",
                    "MALLOC_MMAP_THRESHOLD_": "32768",
                },
                pass_fds=theirs,
                stdin=subprocess.DEVNULL,
                stdout=console,
                stderr=console,
            )
        resource.prlimit(self._process.pid, resource.RLIMIT_CPU, (900, 900))  # an endless loop
        for descriptor in theirs:
            os.close(descriptor)

    def __enter__(self):
        try:
            self._serve()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *exception):
        self._process.kill()
        self._process.wait()
        for descriptor in (self._asks, self._data, self._answers):
            os.close(descriptor)
        self._folder.cleanup()

    @property
    def true_us(self):
        return self.start_s * 1_000_000 + self.now_ms * 1000

    @property
    def flash(self):
        return self._image.read_bytes()

    def check_console(self):
        lines = self._console.read_text(errors="replace").splitlines()
        lines = [line for line in lines if not line.startswith("qstr pool")]
        for at, line in enumerate(lines):
            if not re.match(r"istiwa: (?!error|fatal)(?!.*Memory)", line):
                raise Failure("\n".join(["the board says:", *lines[at : at + 20]]))

    def after(self, delay_ms, action):
        heapq.heappush(self._agenda, (self.now_ms + delay_ms, next(self._order), action))

    def run(self, seconds, until=lambda: False):
        """Gives whether `until` came true, which is asked whenever the board has done something."""
        end_ms = self._end_ms = self.now_ms + round(seconds * 1000)
        self.after(end_ms - self.now_ms, lambda: None)
        while not (reached := until()) and self.now_ms < end_ms:
            self.now_ms = max(self.now_ms, min(self._waits_until, self._agenda[0][0]))
            while self._agenda and self._agenda[0][0] <= self.now_ms:
                heapq.heappop(self._agenda)[2]()
            self._news = False
            self._answer(0)
            self._serve()
        return reached

    def live(self):
        self._answer(1)
        self._serve()
        pools = re.findall(r"n_qstr=(\d+).*n_total_bytes=(\d+)", self._console.read_text())
        names, names_bytes = (
            int(now) - int(ours) for now, ours in zip(pools[-1], pools[0], strict=True)
        )
        return Live(self._usable - self._free, names, names_bytes)

    def dump(self):
        """The map of the heap with the addresses of modules and classes, and its memory."""
        self._answer(2)
        self._serve()
        return self._read_dump()

    def _read_dump(self):
        said, _, text = self._console.read_text().rpartition("GC memory layout; from ")
        os.truncate(self._console, len(said[: said.rindex("mem: total")].encode()))
        start = int(text[: text.index(":")], 16)
        with open(f"/proc/{self._process.pid}/mem", "rb", buffering=0) as memory:
            memory.seek(start)
            return text, start, memory.read(self._usable + _STAND_INS_BYTES)

    def listener(self, port, kind=_TCP):
        found = (s for s in self._streams.values() if (s.bound, s.kind) == (port, kind))
        return next(found, None)

    def connect(self, request):
        """A phone's connection, on which `request` arrives at the pace of a slow link."""
        connection = Stream(_TCP)
        self.listener(80).inbox.append(connection)
        for trip, at in enumerate(range(0, len(request), _WINDOW_BYTES)):
            piece = request[at : at + _WINDOW_BYTES]
            self.after(1 + trip * _TRIP_MS, lambda piece=piece: connection.inbox.append(piece))
        return connection

    def ask_name(self, question):
        server = self.listener(53, _UDP)
        if not server:
            raise Failure("the access point has no name server")
        server.sent.clear()
        server.inbox.append(question)
        return self.run(2, lambda: server.sent)

    # The board's side of the talk

    def _answer(self, result, data=b""):
        flags = [0] * _STREAMS
        for number, stream in self._streams.items():
            flags[number] = bool(stream.inbox or stream.hung_up) | 4 * (stream.window > 0)
            if stream.kind == _PLAYER:
                flags[number] |= sum(map(len, stream.inbox)) << 8
        quiet_until = (
            min(self._agenda[0][0], self._end_ms) if self._agenda and not self._news else 0
        )
        button = self.spec["button"]["pin"] if self.pressed else -1
        least_free = self.watch_above and self._usable - self.watch_above
        told = self.now_ms, quiet_until, result, button, self.spec["buzzer"]["pin"], least_free
        os.write(self._answers, struct.pack(f"{6 + _STREAMS}i", *told, *flags) + data)

    def _serve(self):
        """Until the board waits."""
        while header := os.read(self._asks, 20):
            what, self.now_ms, first, second, count = struct.unpack("5i", header)
            if _ASKS[what] == "wait":
                self._waits_until, self._free = first, second
                return
            self._news = True
            sent = os.read(self._data, count) if count else b""
            result = getattr(self, "_on_" + _ASKS[what])(first, second, sent) or 0
            if isinstance(result, bytes):
                self._answer(len(result), result)
            else:
                self._answer(result)
        self.check_console()
        raise Failure(f"main.py has ended, with status {self._process.wait()}")

    def _on_peak(self, free, _, modules):
        used, modules = self._usable - free, frozenset(modules.decode().split())
        self._peak = modules, used
        return int(used > self.peaks.get(modules, (0,))[0] + 200)

    def _on_described(self, *_):
        modules, used = self._peak
        self.peaks[modules] = used, self._read_dump()

    def _on_random(self, count, *_):
        return self._random.randbytes(count)

    def _on_buzz(self, level, *_):
        if level:
            self.beeps.append(self.now_ms)

    def _on_radio(self, joined, hosting, address):
        self.joined, self.hosting, self.address = joined, hosting, address.decode()

    def _on_i2c(self, register, count, sent):
        self._rtc.write(bytes([register]) + sent, self.true_us)
        return self._rtc.read(count, self.true_us)

    def _number(self, stream):
        free = [number for number in range(1, _STREAMS) if number not in self._streams]
        if not free:
            raise Failure("more sockets are open than an ESP32 has")
        self._streams[free[0]] = stream
        return free[0]

    def _on_open(self, kind, *_):
        stream = Stream(kind)
        if kind == _PLAYER:
            self._player = DFPlayer(self.now_ms * 1000, stream.inbox.append, lambda action: None)
        return self._number(stream)

    def _on_bind(self, number, port, _):
        self._streams[number].bound = port

    def _on_connect(self, number, port, _):
        self._streams[number].peer_port = port

    def _on_accept(self, number, *_):
        waiting = self._streams[number].inbox
        return self._number(waiting.pop(0)) if waiting else -1

    def _on_read(self, number, count, _):
        stream = self._streams[number]
        if not count:
            return 0
        if not stream.inbox:
            return 0 if stream.hung_up else -1
        if stream.kind == _UDP:
            return stream.inbox.pop(0)[:count]
        waiting = b"".join(stream.inbox)
        stream.inbox[:] = [waiting[count:]] if waiting[count:] else []
        return waiting[:count]

    def _on_write(self, number, most, sent):
        stream, sent = self._streams[number], sent[:most]
        if stream.kind == _PLAYER:
            self._player.tick(self.now_ms * 1000)
            self._player.receive(sent, self.now_ms * 1000)
            return len(sent)
        if stream.kind == _TCP:
            if not stream.window:
                return -1
            sent = sent[: stream.window]
            stream.window -= len(sent)
            self.after(_TRIP_MS, lambda: setattr(stream, "window", stream.window + len(sent)))
        elif not stream.bound:
            if stream.peer_port == 53:
                reply = servers.address(sent)
            else:
                self.time_asked.append(self.now_ms)
                reply = servers.time(sent, self.true_us + _TRIP_MS * 1000)
            self.after(2 * _TRIP_MS, lambda: stream.inbox.append(reply))
        stream.sent += sent
        return len(sent)

    def _on_close(self, number, *_):
        self._streams.pop(number).closed = True
