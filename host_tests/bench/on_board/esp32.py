"""MicroPython: stands in for the ESP32's peripherals, to time its P10 drivers' own code."""

import time

from istiwa.hardware.board import Board


class RMT:
    PERIODIC = 1
    write = len

    def __init__(self, *_args, **_keywords):
        pass

    def init(self, callback, **_keywords):
        RMT.callback = callback

    def write_pulses(self, _durations, _level):
        pass


def scan_us():
    from istiwa.hardware import p10_timer

    p10_timer.Timer = RMT
    panel = p10_timer.P10(Board().spec["panel"], 4, 1, RMT)
    scan, total_us = RMT.callback, 0
    for _ in range(100):
        panel.show()
        time.sleep_us(1250)
        began = time.ticks_us()
        scan(None)
        total_us += time.ticks_diff(time.ticks_us(), began)
    return total_us // 100


def show_us():
    from istiwa.hardware import i2s_start, p10_esp32

    spec = Board().spec["panel"]
    panel = p10_esp32.P10(spec, 4, 1)
    i2s_start._arrange(spec, panel)
    began = time.ticks_us()
    for _ in range(10):
        panel.show()
    return time.ticks_diff(time.ticks_us(), began) // 10
