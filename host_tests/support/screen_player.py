"""Runs on MicroPython: plays each case of a JSON file on the real Screen, and prints the pixels."""

import json
import sys

import framebuf

from istiwa.display.matrix import pack
from istiwa.display.matrix.screen import Screen
from istiwa.display.view import View


def finish(steps):
    """The firmware's own would bring the settings and asyncio with it, to compile for each play."""
    try:
        while True:
            next(steps)
    except StopIteration as done:
        return done.value


class Panel(framebuf.FrameBuffer):
    def __init__(self, width, height):
        self.width, self.height = width, height
        self.whole = bytearray(width * (height + 16) // 8)  # to catch drawing past the end
        self.buffer = memoryview(self.whole)[: width * height // 8]
        self.shown = bytearray(self.buffer)
        super().__init__(self.buffer, width, height, framebuf.MONO_HLSB)

    def show(self):
        self.shown[:] = self.buffer

    def set_brightness(self, percent):
        pass


class Plan:
    def __init__(self, records, head):
        self.records, self.head = records, head

    def read(self, address):
        record = self.records[address - 1]
        return record.encode() if type(record) is str else bytes(record)


def opened(case, panel):
    screen, view = Screen(panel, *finish(pack.load(*case["size"]))), View()
    screen.configure(case["config"])
    view.plan = Plan(case["records"], case.get("head", {}))
    for name, value in case["views"]["0"].items():
        setattr(view, name, value)
    return screen, view


def play(case):
    panel = Panel(*case["size"][:2])
    screen, view = opened(case, panel)
    pictures = []
    for second in range(case["seconds"]):
        for name, value in case["views"].get(str(second), {}).items():
            setattr(view, name, value)
        view.fresh = 1
        while view.fresh:
            screen.update(view)
            view.fresh -= 1
        for frame in range(case["frames"]):
            screen.frame()
            if case["every_frame"] or frame == case["frames"] - 1:
                pictures.append(panel.shown.hex())
        view.second += view.second >= 0
        view.remaining_s -= 1
        view.until_s -= 1
    assert not any(panel.whole[len(panel.buffer) :])
    return pictures


with open(sys.argv[1]) as file:
    for line in file.read().splitlines():  # a file gives its lines a system call a byte
        print(" ".join(play(json.loads(line))))
