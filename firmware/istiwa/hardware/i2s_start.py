"""Sets the ESP32's I2S1 to send a panel's samples, and checks on the pins that it does.

Part of the job that opens the panel, and dropped with it. What goes wrong is left in
`board.problem`, with the panel dark.

    bit      0     1  2     3 4 5     6      7      8 to 12
    P10      data  A  B               latch  light
    HUB75    R1    G1 B1    R2 G2 B2  latch  light  A to E

The clock never pauses, so a row's samples have the address and the light of the row sent before.
"""

import struct
from time import sleep_ms

from esp32 import RMT
from machine import Pin, mem32
from micropython import const
from uctypes import addressof

from istiwa.hardware.i2s import Dma

if False:  # types only
    from typing import Any

    from istiwa.hardware.board import Board

# The names are those of ESP-IDF's headers for the ESP32. From soc.h and dport_reg.h:
_SOC_DMA_LOW = const(0x3FFAE000)
_PERIP_CLK_EN = const(0x3FF000C0)
_PERIP_RST_EN = const(0x3FF000C4)
_DPORT_I2S1 = const(1 << 21)
# gpio_reg.h and gpio_sig_map.h
_FUNC0_OUT_SEL_CFG = const(0x3FF44530)
_OUT_INV_SEL = const(1 << 9)
_OEN_SEL = const(1 << 10)  # the pin drives while `Pin` says so, whatever the peripheral says
_I2S1O_WS_OUT = const(26)
_I2S1O_DATA_OUT0 = const(166)  # bit 0 of an 8-bit sample
_I2S1O_DATA_OUT8 = const(174)  # and of a 16-bit one
# i2s_reg.h
_I2S1 = const(0x3FF6D000)
_CONF = const(_I2S1 + 0x08)
_TX_RESET = const(1 << 0)
_TX_FIFO_RESET = const(1 << 2)
_TX_START = const(1 << 4)
_TX_RIGHT_FIRST = const(1 << 8)
_TX_MONO = const(1 << 14)
_TX_MSB_RIGHT = const(1 << 16)
# The samples' order is known on the chip with all three, as in esp-hal, or with none.
_TX_ORDER = const(_TX_RIGHT_FIRST | _TX_MONO | _TX_MSB_RIGHT)
_INT_CLR = const(_I2S1 + 0x18)
_ALL_INTS = const(0x1FFFF)
_TIMING = const(_I2S1 + 0x1C)
_FIFO_CONF = const(_I2S1 + 0x20)
_TX_DATA_NUM_32 = const(32 << 6)
_DSCR_EN = const(1 << 12)
_TX_FIFO_MOD_1 = const(1 << 13)  # one channel of 16 bits
_TX_FIFO_MOD_FORCE_EN = const(1 << 19)
_CONF_CHAN = const(_I2S1 + 0x2C)
_TX_CHAN_MOD_1 = const(1)
_OUT_LINK = const(_I2S1 + 0x30)
_OUTLINK_ADDR = const(0xFFFFF)
_OUTLINK_START = const(1 << 29)
_LC_CONF = const(_I2S1 + 0x60)
_OUT_RST = const(1 << 1)
_AHBM_FIFO_RST = const(1 << 2)
_AHBM_RST = const(1 << 3)
_OUTDSCR_BURST_EN = const(1 << 9)
_OUT_DATA_BURST_EN = const(1 << 11)
_CONF1 = const(_I2S1 + 0xA0)
_TX_PCM_BYPASS = const(1 << 3)
_CONF2 = const(_I2S1 + 0xA8)
_LCD_TX_WRX2_EN = const(1 << 1)  # without it, 8-bit samples come two to a clock
_LCD_EN = const(1 << 5)
_CLKM_CONF = const(_I2S1 + 0xAC)  # its low byte is CLKM_DIV_NUM
_CLKM_DIV_A_1 = const(1 << 14)
_CLK_EN = const(1 << 20)
_SAMPLE_RATE_CONF = const(_I2S1 + 0xB0)  # its low 6 bits are TX_BCK_DIV_NUM
_TX_BITS_MOD_8 = const(8 << 12)
# The top byte of a descriptor's first word (lldesc_t)
_EOF = const(0x40)
_OWNER = const(0x80)

# Bytes leave at 160 MHz over the two dividers, whatever the width of a sample.
_SOURCE_HZ = const(160_000_000)
_MOST_DIV_NUM = const(255)
_FAST_BCK_DIV = const(2)  # the least that is allowed
_SLOW_BCK_DIV = const(62)  # a half of the clock then lasts 49 µs or more, which Python can follow
_SCANS_PER_S = const(400)
_LATCH = const(0x40)
_OE_BIT = const(7)
_LOST_MS = const(11)  # after which `Dma.poll` judges
# No other order of a word's samples gives these eight, from wherever they are read.
_PATTERN = const(0b00010111)
_HALVES = const(32)  # of the clock: the pattern twice
_POLLS = const(4000)
_TRIES = const(16)  # as an interrupt, or code fetched from flash, can make a reading miss an edge


def _switch(at: int, value: int) -> None:
    """I2S1's bit in a DPORT register. It is set once, before Wi-Fi has the other core busy."""
    bits = mem32[at]
    while (again := mem32[at]) != bits:  # a read can be wrong while the other core reads too
        bits = again
    if bits & _DPORT_I2S1 != value:
        mem32[at] = bits ^ _DPORT_I2S1


def _at(data: "Any") -> int:
    if addressof(data) < _SOC_DMA_LOW:
        raise OSError("DMA can't reach PSRAM")
    return addressof(data)


def _play(dma: Dma, rows: "list[Any]", first: int, step: int) -> None:
    """In a loop. `first` and `step` are the clock's two dividers."""
    dma.data = data = bytearray(12 * len(rows))
    start = _at(data)
    for index, row in enumerate(rows):
        size, following = len(row), (index + 1) % len(rows)
        struct.pack_into(
            "<3I", data, 12 * index, size << 12 | size, _at(row), start + 12 * following
        )
        data[12 * index + 3] = _OWNER if following else _OWNER | _EOF
    mem32[_CONF] = 0
    mem32[_CLKM_CONF] = _CLK_EN | _CLKM_DIV_A_1 | first
    mem32[_SAMPLE_RATE_CONF] = _TX_BITS_MOD_8 * dma.step | step
    mem32[_CONF2] = _LCD_EN | _LCD_TX_WRX2_EN if dma.step == 1 else _LCD_EN
    mem32[_FIFO_CONF] = _TX_FIFO_MOD_FORCE_EN | _TX_FIFO_MOD_1 | _DSCR_EN | _TX_DATA_NUM_32
    mem32[_CONF_CHAN] = _TX_CHAN_MOD_1
    mem32[_CONF1] = _TX_PCM_BYPASS
    mem32[_TIMING] = 0
    mem32[_OUT_LINK] = 0
    mem32[_LC_CONF] = _OUT_RST | _AHBM_FIFO_RST | _AHBM_RST
    mem32[_CONF] = _TX_RESET | _TX_FIFO_RESET
    sleep_ms(1)  # many cycles of the slowest clock, for the resets to reach the transmitter
    mem32[_CONF] = _TX_ORDER
    mem32[_LC_CONF] = _OUTDSCR_BURST_EN | _OUT_DATA_BURST_EN
    mem32[_OUT_LINK] = start & _OUTLINK_ADDR
    mem32[_OUT_LINK] = start & _OUTLINK_ADDR | _OUTLINK_START
    sleep_ms(1)  # the FIFO fills
    mem32[_CONF] = _TX_ORDER | _TX_START
    mem32[_INT_CLR] = _ALL_INTS


def _pins(spec: "dict[str, Any]") -> "dict[int, int]":
    """The signal for each GPIO but OE's and the clock's."""
    if "order" in spec:  # a colour panel
        first, pins = _I2S1O_DATA_OUT8, spec["pins"][:6] + [spec["latch"], -1] + spec["pins"][9:]
    else:
        first = _I2S1O_DATA_OUT0
        pins = [spec["data"], spec["a"], spec["b"], -1, -1, -1, spec["latch"]]
    return {pin: first + bit for bit, pin in enumerate(pins) if pin >= 0}


def _connect(pins: "dict[int, int]") -> None:
    for pin, signal in pins.items():
        mem32[_FUNC0_OUT_SEL_CFG + 4 * pin] = _OEN_SEL | signal


def _read(clk: Pin, pin: Pin) -> bytes:
    """For each half of the clock: 2 if it is the high one, plus the pin's level."""
    seen, count, level = bytearray(_HALVES), 0, clk()
    for _ in range(_POLLS):
        if clk() != level:
            level ^= 1
            seen[count] = level << 1 | pin()
            count += 1
            if count == _HALVES:
                return bytes(seen)
    raise OSError("DMA gives no clock")


def check(board: "Board", spec: "dict[str, Any]") -> int:
    """Reads a slow pattern back from each pin, with the panel dark, and leaves them all low.

    Returns the clock's inversion with which it rises in mid-sample: the sources disagree on that.
    """
    step, row, expected = 2 if "order" in spec else 1, bytearray(64), bytearray(16)
    for at in range(64):
        row[at ^ 2] = 255 * (_PATTERN >> (at // step & 7) & 1)
        expected[at & 15] = (at & 1) << 1 | _PATTERN >> (at >> 1 & 7) & 1
    dma, pins, clk, invert = Dma(spec, [row], 64, step), _pins(spec), spec["clk"], 0
    _switch(_PERIP_CLK_EN, _DPORT_I2S1)
    _switch(_PERIP_RST_EN, 0)
    dma.close()  # a soft reset leaves the last scan running
    try:
        for pin in list(pins) + [clk]:
            Pin(pin, Pin.OUT, value=0)  # which can be read too
        _connect(pins)
        _connect({clk: _I2S1O_WS_OUT})
        _play(dma, dma.rows, _MOST_DIV_NUM, _SLOW_BCK_DIV)
        settled = False
        for pin in sorted(pins):
            for _ in range(_TRIES):
                if bytes(expected) in _read(Pin(clk), Pin(pin)):
                    break
                if not settled:
                    invert ^= _OUT_INV_SEL
                    _connect({clk: _I2S1O_WS_OUT | invert})
            else:
                raise OSError(f"DMA reads back wrong on GPIO {pin}")
            settled = True
    except OSError as error:
        board.problem = str(error)
    finally:
        dma.close()
        for pin in list(pins) + [clk]:
            Pin(pin, Pin.OUT, value=0)
    return invert


def _arrange(spec: "dict[str, Any]", panel: "Any") -> "list[Any]":
    """Gives the panel its samples, and returns their rows in the order that they are sent."""
    rows: "list[Any]" = []
    if "order" in spec:
        # An address's short plane is sent under the last address, and then its long one twice
        # under its own. All three times are equal, so the colours are true at any brightness.
        data, size, scan = memoryview(panel.data), panel.size, spec["scan"]
        for address in range(scan):
            for plane, times in ((1, 1), (0, 2)):
                at = (2 * address + plane) * size
                row = data[at : at + size]
                row[:] = bytes((0, (address - plane) % scan)) * (size >> 1)
                row[size - 2 ^ 2] = _LATCH  # which is open until the last sample ends
                rows += [row] * times
        dma = Dma(spec, [panel.data], size, 2)
    else:
        high, size = panel.height >> 4, 4 * panel.width
        for at in range(4 * high):
            rows.append(bytearray(bytes([(at // high - 1 & 3) << 1]) * size))
        # The latch's pulse has to span an edge of the clock. A 74HC595 takes what it has as the
        # pulse begins; a constant-current driver, what it has as it ends.
        for at in range(0, 4 * high, high):
            if spec["constant_current"]:
                rows[at - 1][size - 1 ^ 2] |= _LATCH
            else:
                rows[at][0 ^ 2] |= _LATCH
        dma = Dma(spec, rows, size, 1)
    panel.dma, panel.set_brightness, panel.close = dma, dma.set_brightness, dma.close
    panel.set_brightness(100)
    panel.show()
    return rows


def start(board: "Board", spec: "dict[str, Any]", panel: "Any", invert: int) -> None:
    """Scans the blank panel, and connects OE once that has gone round. Not if `check` failed."""
    rows = _arrange(spec, panel)
    if board.problem:
        return
    dma = panel.dma
    rate = _SCANS_PER_S * len(rows) * dma.size
    try:
        _connect(_pins(spec))
        _connect({spec["clk"]: _I2S1O_WS_OUT | invert})
        _play(dma, rows, min(_MOST_DIV_NUM, _SOURCE_HZ // _FAST_BCK_DIV // rate), _FAST_BCK_DIV)
        for _ in range(2):  # the first lap may only have filled the FIFO
            sleep_ms(_LOST_MS)
            if dma.poll():
                raise OSError("DMA doesn't go round")
        # A soft reset leaves the DMA reading a heap that is used again. But it finalises an RMT
        # channel, which switches that channel's pin off: OE is then left to its resistor.
        dma.oe = RMT(pin=Pin(dma.pin))
        first = _I2S1O_DATA_OUT0 if dma.step == 1 else _I2S1O_DATA_OUT8
        _connect({dma.pin: first + _OE_BIT | _OUT_INV_SEL * dma.level})
        board.dma = dma
    except OSError as error:
        board.problem = str(error)
    finally:
        if not board.dma:
            dma.close()
