"""Runs on MicroPython: plays each case of a JSON file on the real Screen, and prints the pixels."""

import json
import sys

import framebuf

from istiwa.display.matrix.screen import Screen
from istiwa.display.view import View


class Panel(framebuf.FrameBuffer):
    def __init__(self, width, height):
        self.width, self.height = width, height
        self.buffer = bytearray(width * height // 8)
        self.shown = bytearray(self.buffer)
        super().__init__(self.buffer, width, height, framebuf.MONO_HLSB)

    def show(self):
        self.shown[:] = self.buffer


def play(case):
    panel = Panel(*case["size"])
    screen = Screen(panel, case["settings"])
    view = View()
    pictures = []
    for second in range(case["seconds"]):
        for name, value in case["views"].get(str(second), {}).items():
            if name == "settings":
                screen.configure(case["settings"] | value)
            else:
                setattr(view, name, value)
        screen.update(view)
        for frame in range(case["frames"]):
            screen.frame()
            if case["every_frame"] or frame == case["frames"] - 1:
                pictures.append(panel.shown.hex())
        view.second += 1
        view.remaining_s -= 1
    return pictures


with open(sys.argv[1]) as file:
    for line in file:
        print(" ".join(play(json.loads(line))))
