"""Runs on MicroPython, as all of a board's own modules at once. The host does the thinking.

Nothing here allocates unless the board's own call would, and nothing keeps a buffer.
"""

import gc
import os as _os
import sys
import time as _time
from array import array

import ffi
import framebuf as _framebuf
import micropython
import uctypes
import vfs
from micropython import const

# What is asked of the host; board.py has the same in the same order.
_WAIT = const(0)
_PEAK = const(1)
_RANDOM = const(2)
_BUZZ = const(3)
_RADIO = const(4)
_I2C = const(5)
_OPEN = const(6)
_BIND = const(7)
_CONNECT = const(8)
_ACCEPT = const(9)
_READ = const(10)
_WRITE = const(11)
_CLOSE = const(12)
_DESCRIBED = const(13)
# What it tells with every answer.
_NOW = const(0)
_QUIET_UNTIL = const(1)
_RESULT = const(2)
_BUTTON_PIN = const(3)  # while it is pressed
_BUZZER_PIN = const(4)
_LEAST_FREE = const(5)  # 0 unless peaks are wanted
_READY = const(6)  # and on: each stream's poll flags, under its count of bytes

_BLOCK = const(4096)
_FLASH_AT = const(0x20000000)  # low, so that its addresses are small integers
_SOCKET_BYTES = const(80)  # with this object's own 48, more than a port's socket and its poll entry

_rp2 = sys.argv[1] == "rp2"
_asks, _data, _answers, _image, _flash_blocks, _room = map(int, sys.argv[2:])
_asks, _data, _answers = open(_asks, "wb"), open(_data, "wb"), open(_answers, "rb")
_asked, _told = array("i", range(5)), array("i", bytes(4 * (_READY + 16)))


def _ask(_what, _first=0, _second=0, _sent=b""):
    _asked[0], _asked[1], _asked[2] = _what, _told[_NOW], _first  # four would make a tuple
    _asked[3], _asked[4] = _second, _data.write(_sent)
    _asks.write(_asked)
    if not _answers.readinto(_told):
        _libc.func("v", "_exit", "i")(0)
    return _told[_RESULT]


def __getattr__(name):
    return getattr(_os if hasattr(_os, name) else _framebuf, name)


def urandom(_count):
    return _answers.read(_ask(_RANDOM, _count))


# time, select

ticks_add, ticks_diff = _time.ticks_add, _time.ticks_diff
# asyncio's queue stamps a woken task with the host's ticks, which must always be in the past.
_FIRST_TICK = ticks_add(_time.ticks_ms(), 1 << 24)
POLLIN, POLLOUT, POLLERR, POLLHUP = 1, 4, 8, 16


def ticks_ms():
    return ticks_add(_FIRST_TICK, _told[_NOW])


def ticks_us():
    return _told[_NOW] * 1000 & 0x3FFFFFFF


def _wait(_end):
    """Until then, or until the host has news. Meanwhile it may want the heap measured."""
    if _end < _told[_QUIET_UNTIL]:
        _told[_NOW] = _end
        return
    free = 0
    while wanted := _ask(_WAIT, _end, free):
        gc.collect()
        free = gc.mem_free()
        micropython.qstr_info()
        if wanted == 2:
            _describe_heap()


def _describe_heap():
    micropython.mem_info(1)
    print("module stand_ins", id(globals()))
    for name, module in sys.modules.items():
        ours = name.startswith("istiwa") or not hasattr(
            module, "__name__"
        )  # a tight build has none
        if ours or module.__name__ == name:
            print("module", name, id(module))
            print("module", name, id(module.__dict__))
            for key, value in module.__dict__.items():
                if isinstance(value, type) and (ours or getattr(value, "__module__", "") == name):
                    print("class", key, id(value))


def sleep_ms(_duration):
    end = _told[_NOW] + _duration
    while _told[_NOW] < end:
        _wait(end)


def sleep_us(_duration):
    sleep_ms(_duration // 1000)


def sleep(_duration):
    sleep_ms(int(_duration * 1000))


_event = [None, 0]
_events = (_event,)


class poll:
    def __init__(self):
        self._masks = {}

    def register(self, _stream, _mask=5):
        self._masks[_stream] = _mask

    modify = register

    def unregister(self, _stream):
        self._masks.pop(_stream, None)

    def ipoll(self, _timeout=-1):
        _event[0] = None
        if _told[_LEAST_FREE] and not _timeout and gc.mem_free() < _told[_LEAST_FREE]:
            gc.collect()
            free = gc.mem_free()
            if free < _told[_LEAST_FREE] and _ask(_PEAK, free, 0, " ".join(sys.modules)):
                _describe_heap()
                _ask(_DESCRIBED)
        if not _timeout:
            sleep_ms(2)  # a turn of the loop
        end = _told[_NOW] + (_timeout if _timeout >= 0 else 60_000)
        while True:
            for stream in self._masks:
                _event[1] = _told[_READY + stream._number] & self._masks[stream]
                if _event[1]:
                    _event[0] = stream
                    return _events
            if _told[_NOW] >= end:
                return ()
            _wait(end)


# machine, esp32, rp2


def _nothing(*_given, **_named):
    return 0


class _Unwired:
    OUT_LOW = JOIN_TX = PERIODIC = channel = 0
    registers = b""

    def __init__(self, *_given, **_named):
        self._held = None

    def init(self, *_given, **_named):
        self._held = _named.get("callback")

    def __getattr__(self, name):
        return _nothing


SPI = SoftSPI = Timer = WDT = RMT = RTC = PIO = StateMachine = DMA = _Unwired
freq = reset_cause = hostname = country = _nothing
PWRON_RESET, WDT_RESET = 0, 3


def asm_pio(**_named):
    return _nothing


def unique_id():
    return b"\x24\x6f\x28\x51\x4d\x01"


class _Registers:
    """An I2S that always runs, and plays the pattern of the driver's check on its pins."""

    def __getitem__(self, _address):
        return 1 << 12

    def __setitem__(self, _address, _value):
        if 0 <= _address - 0x3FF44530 < 4 * 40:
            _signals[_address - 0x3FF44530 >> 2] = _value & 255


mem32 = _Registers()
_signals = bytearray(50)  # of each pin; the last counts the halves of the clock
_WS = const(26)


def addressof(_buffer):
    return 0x3FFB0000


class _Pin:
    def __init__(self, _number):
        self._number = _number

    def value(self, _level=None):
        if _level is None and _signals[self._number] == _WS:
            _signals[-1] = _signals[-1] + 1 & 15
            return _signals[-1] & 1
        if _level is None and _signals[self._number]:
            return 0b00010111 >> (_signals[-1] >> 1) & 1
        if _level is None:
            return int(self._number != _told[_BUTTON_PIN])
        if self._number == _told[_BUZZER_PIN]:
            _ask(_BUZZ, int(_level))

    __call__ = duty_u16 = value

    def on(self):
        self.value(1)

    def off(self):
        self.value(0)


_pins = [_Pin(_number) for _number in range(49)]  # a port has them in ROM


class Pin:
    IN = OUT = OPEN_DRAIN = PULL_UP = 0

    def __new__(cls, _number, *_given, **_named):
        return _pins[_number]


def Signal(_pin, **_named):
    return _pin


PWM = Signal


class I2C(_Unwired):
    def readfrom_mem(self, _address, _register, _count):
        return _answers.read(_ask(_I2C, _register, _count))

    def readfrom_mem_into(self, _address, _register, _buffer):
        _answers.readinto(_buffer, _ask(_I2C, _register, len(_buffer)))

    def writeto_mem(self, _address, _register, _sent):
        _ask(_I2C, _register, 0, _sent)


SoftI2C = I2C


# socket, and the UART, which is a stream too

AF_INET, SOCK_STREAM, SOCK_DGRAM, SOL_SOCKET, SO_REUSEADDR = 2, 1, 2, 1, 4


def getaddrinfo(_host, _port, *_given):
    return [(AF_INET, SOCK_STREAM, 0, "", (_host, _port))]


class socket:
    def __init__(self, _family=AF_INET, _kind=SOCK_STREAM, _protocol=0, _number=0):
        self._held = bytearray(_SOCKET_BYTES - 16)
        self._number = _number or _ask(_OPEN, _kind)

    setblocking = settimeout = setsockopt = listen = _nothing

    def bind(self, _address):
        _ask(_BIND, self._number, _address[1])

    def connect(self, _address):
        _ask(_CONNECT, self._number, _address[1])

    def _peer(self):
        return _interfaces[_interfaces[1]._on]._address.decode() + "0", 50000

    def accept(self):
        number = _ask(_ACCEPT, self._number)
        if number < 0:
            raise OSError(11)
        return socket(_number=number), self._peer()

    def any(self):
        return _told[_READY + self._number] >> 8

    def read(self, _count=256):
        bytearray(_count)  # a port makes room for all that is asked, then shrinks it
        count = _ask(_READ, self._number, _count)
        return None if count < 0 else _answers.read(count)

    def readinto(self, _buffer, _count=0):
        count = _ask(_READ, self._number, _count or len(_buffer))
        return None if count < 0 else _answers.readinto(_buffer, count)

    def recv(self, _count):
        data = self.read(_count)
        if data is None:
            raise OSError(11)
        return data

    def recvfrom(self, _count):
        return self.recv(_count), self._peer()

    def write(self, _sent, _count=1 << 20):
        count = _ask(_WRITE, self._number, _count, _sent)
        return None if count < 0 else count

    send = write

    def sendto(self, _sent, _address):
        self.connect(_address)
        return self.write(_sent)

    def close(self):
        if self._number:
            _ask(_CLOSE, self._number)
            self._number = 0


def UART(_bus, **_named):
    uart = socket(0, 4 if "rxbuf" in _named else 3)
    if _rp2:  # the ESP32 keeps these outside Python's heap
        uart._held = bytearray(_named.get("rxbuf", 256) + 1), bytearray(257)
    return uart


# network

STA_IF, AP_IF = 0, 1


class _Interface:
    PM_NONE = 0
    config = _nothing

    def __init__(self, _address):
        self._address, self._on, self._joined = _address, False, False

    def active(self, _on=None):
        if _on is not None:
            self._on = bool(_on)
            self._joined &= self._on
            self._tell()
        return self._on

    def _tell(self):
        _ask(
            _RADIO,
            _interfaces[0]._joined,
            _interfaces[1]._on,
            _interfaces[_interfaces[1]._on]._address,
        )

    def connect(self, *_given, **_named):
        self._address, self._joined = b"192.168.1.5", True
        self._tell()

    def disconnect(self):
        self._joined = False
        self._tell()

    def isconnected(self):
        return self._joined

    def status(self, _detail=None):
        if _detail:
            return [(b"phone!",)] if _detail == "stations" else -60
        return (3 if _rp2 else 1010) if self._joined else (0 if _rp2 else 1000)

    def ifconfig(self, _addresses=None):
        if _addresses:
            self._address = _addresses[0].encode()
            self._tell()
        return tuple(text.decode() for text in (self._address, b"255.255.255.0", _ROUTER, _ROUTER))


_ROUTER = b"192.168.1.1"
_interfaces = _Interface(b"0.0.0.0"), _Interface(b"192.168.4.1")


def WLAN(_which=0):
    return _interfaces[_which]


# The flash, under the real littlefs

_libc = ffi.open(None)
_copy, _fill = _libc.func("v", "memcpy", "ppi"), _libc.func("v", "memset", "pii")
_mmap = _libc.func("i", "mmap", "piiiii")
assert _mmap(_FLASH_AT, _flash_blocks * _BLOCK, 3, 1, _image, 0) == _FLASH_AT


class _Flash:
    @micropython.viper  # an import makes thousands of these calls
    def readblocks(self, _block: int, _buffer, _offset: int):
        source, target = ptr32(_FLASH_AT + (_block << 12) + _offset), ptr32(_buffer)  # noqa: F821
        for at in range(int(len(_buffer)) >> 2):  # noqa: RUF046
            target[at] = source[at]

    def writeblocks(self, _block, _buffer, _offset):
        _copy(_FLASH_AT + _block * _BLOCK + _offset, _buffer, len(_buffer))

    def ioctl(self, _what, _block):
        if _what == 6:
            _fill(_FLASH_AT + _block * _BLOCK, 255, _BLOCK)
        return _flash_blocks if _what == 4 else _BLOCK if _what == 5 else 0


def _forget_our_names():
    """Each table of names is twice the last, so ours must not bring the firmware's next closer.

    Marking our last table as one of ten, and full, starts the series again (py/qstr.c).
    """
    layout = {"words": (uctypes.ARRAY, uctypes.UINT32 | 5)}
    newest, start = None, id(sys.path) & 0xFFFFFFF0
    for address in range(start, start + 0x10000, 16):
        table = uctypes.struct(address, layout).words  # previous, names before, room, used, hashes
        if table[4] == address + 24 + 4 * table[2] and (not newest or table[1] > newest[1]):
            newest = table
    while newest[3] < 10:
        hasattr(layout, f"ours_{newest[3]}")
    newest[2] = 10


_ballast = None


def _start():
    global _ballast
    for name in "machine esp32 rp2 network socket select time os framebuf".split():
        sys.modules[name] = sys.modules[__name__]
    if not _rp2:
        sys.modules["uctypes"] = sys.modules[__name__]
    sys.path[:] = ["", ".frozen"]
    flash = _Flash()
    _ask(_RANDOM)
    _forget_our_names()
    micropython.qstr_info()
    gc.collect()
    # What the firmware may not have lies in the middle on an ESP32, whose heap is in two pieces.
    lower = [0] * (4 if _rp2 else min(54_000, _room // 2) // 16 * 4)
    gc.collect()
    _ballast = bytearray(gc.mem_free() + 4 * len(lower) - _room - 32)
    lower.clear()
    gc.collect()
    assert abs(gc.mem_free() - _room) < 64, gc.mem_free() - _room
    vfs.umount("/")
    vfs.mount(vfs.VfsLfs2(flash, progsize=256 if _rp2 else 32), "/")
    _os.chdir("/")
