"""The figures that need an RP2040. Each function boots its own, and yields Rows."""

import ast
import json
import re
from contextlib import suppress
from pathlib import Path

from bench.rows import Row
from istiwa_tools.build.fonts import read_text
from istiwa_tools.build.slots import SLOTS
from istiwa_tools.build.tree import compiled_modules
from support.boards import board_with
from support.hisab import day_of, mosque
from support.hub75 import colour_board
from support.mosque import jakarta
from support.pico_clock import flashed, wib
from support.pico_parts import P10, p10_now
from support.screens import announcing

ON_BOARD = Path(__file__).parent / "on_board"
NOTICE = {"text": ("Kajian tafsir ba'da maghrib di serambi masjid. " * 5)[:200].strip()}
MORNING = wib("2027-01-05T09:41:07")
_STEP_S = 0.05


def _scripts(*names):
    return {f"{name}.py": (ON_BOARD / f"{name}.py").read_bytes() for name in names}


def _four_panels(name="pico-p10"):
    return board_with(name, wide=4)


def _masjid(announcements=1, **changes):
    notices = [NOTICE] * announcements
    return jakarta(mosque_name="Masjid Al-Ikhlas", announcements=notices, **changes)


def _stall(measure, stall):
    stall_us, job = stall
    return Row(measure + (job and f" ({job})"), stall_us / 1000, "ms", most=30)


def schedule(image):
    pico = flashed(image, _four_panels(), starts=False)
    pico.execute(f"""
import gc, json, time
from istiwa.hisab.schedule import Timetable
def each_ms(settings, count, step=1):
    timetable = Timetable(json.loads(settings))
    timetable.day(0)
    for n in range(count):
        if n % 30 == 0:
            gc.collect()
        began = time.ticks_us()
        timetable.day({day_of("2027-01-01")} + n * step)
        yield time.ticks_diff(time.ticks_us(), began) / 1000
""")

    def days_ms(settings, *span):
        return pico.evaluate(f"print(sum(each_ms({json.dumps(settings)!r}, *{span})))")

    month_ms, year_ms = days_ms(jakarta(), 30), days_ms(jakarta(), 365)
    yield Row("One day's eight times: Jakarta, kemenag", year_ms / 365, "ms", most=15)
    london = mosque(51.5072, -0.1276, "Europe/London", method="mwl")
    yield Row("  London, mwl", days_ms(london, 12, 30) / 12, "ms", most=15)
    for rule in ("nearest-latitude", "nearest-day"):
        tromso = mosque(69.6492, 18.9553, "Europe/Oslo", method="mwl", polar_rule=rule)
        slowest_ms = pico.evaluate(f"print(max(each_ms({json.dumps(tromso)!r}, 52, 7)))")
        yield Row(f"  Tromsø, {rule}: slowest of 52 weeks", slowest_ms, "ms", most=15)
    yield Row("A year's schedule against a month's, per day", year_ms / 365 / (month_ms / 30), "×")


def frames(image):
    cases = {f"{n}.json": json.dumps(announcing(NOTICE["text"], n)).encode() for n in (1, 10)}
    pico = flashed(image, _four_panels(), starts=False, files=_scripts("frames") | cases)
    pico.execute(
        "import frames, json\nfrom istiwa.hardware import wiring\n"
        "p = wiring.open_panel(wiring.open_board())"
    )
    (one_us, longest_us, allocated), (ten_us, _, _) = (
        pico.evaluate(f"print(frames.scrolling(p, json.load(open({name!r}))))") for name in cases
    )
    yield Row("Draw and hand over a scrolling frame: mean", one_us / 1000, "ms", most=5)
    yield Row("  longest", longest_us / 1000, "ms", most=5)
    yield Row("Allocation in 40 scrolling frames", allocated, "B", most=0)
    yield Row("Frame cost, ten announcements against one", ten_us / one_us, "×")


def colour_frames(image):
    board = colour_board("pico-hub75", width=128)
    pico = flashed(image, board, starts=False, files=_scripts("frames"))
    pico.execute(
        "import frames, json, time\nfrom istiwa.hardware import wiring\n"
        "p = wiring.open_panel(wiring.open_board())"
    )
    shown = json.dumps(announcing(NOTICE["text"], 1))
    for layout in ("one-time", "all-times"):
        mean_us, longest_us, allocated = pico.evaluate(
            f"print(frames.scrolling(p, json.loads({shown!r}), {layout!r}))"
        )
        yield Row(f"A frame on 128×32 in colour, {layout}: mean", mean_us / 1000, "ms", most=5)
        yield Row("  longest", longest_us / 1000, "ms", most=5)
        yield Row("  allocation in 40 frames", allocated, "B", most=0)
    repaint_us = pico.evaluate(
        "p.fresh = True\nt = time.ticks_us()\np.show()\nprint(time.ticks_diff(time.ticks_us(), t))"
    )
    yield Row("  painting it all in new colours", repaint_us / 1000, "ms", most=30)


def _until_shown_s(pico, board, text):
    """From reset, at the latest."""
    pico.expect("istiwa: boot")
    while True:
        pico.run(_STEP_S)
        assert pico.time_s - pico.reset_s < 10, f"no {text}"
        with suppress(IndexError):  # the scan has yet to start
            if text in read_text(p10_now(pico, board["panel"]), 128, 16):
                return pico.time_s - pico.reset_s


def start(image):
    """First with no plan, as after three years, and so again with the plan that it then made."""
    board, fullest = _four_panels(), _masjid(10)
    pico = flashed(image, board, fullest, MORNING)
    pico.reset_s = 0
    yield Row(
        "Reset to the time, with no plan", _until_shown_s(pico, board, "09:41"), "s", most=1.5
    )
    pico.expect("istiwa: phase idle")
    yield Row("  to today's times", pico.time_s, "s", most=3)
    pico.power_cycle()
    pico.reset_s = pico.time_s
    yield Row("Reset to the time, with a plan", _until_shown_s(pico, board, "09:41"), "s", most=1.5)
    with P10(pico, board["panel"]) as wall, pico.exact_pio():
        pico.run(0.05)
    yield Row("P10 refresh, by PIO and DMA", wall.refresh_hz(), "Hz", least=200)


def _watched(pico, call):
    """What a function of on_board/loop.py gives, provided that the clock met no fault."""
    printed = pico.execute(f"import loop\nprint(loop.{call})")
    faults = set(re.findall("Traceback|istiwa: error .*", printed))
    assert faults <= {"istiwa: error audio missing"}, printed  # no player is emulated
    return ast.literal_eval(printed.splitlines()[-1])


def planning(image):
    pico = flashed(image, _four_panels(), _masjid(10), MORNING, False, _scripts("loop"))
    found = _watched(pico, "planning()")
    for what, (stall, took_ms) in zip(("for new settings", "40 days"), found, strict=True):
        yield Row(f"Planning {what}", took_ms / 1000, "s", most=3 if "new" in what else None)
        yield _stall("  longest stall", stall)


def _networked(image, files, starts):
    settings = _masjid(wifi_ssid="Masjid", wifi_password="bismillah")
    files |= _scripts("network", "socket")
    return flashed(image, _four_panels("picow-p10"), settings, MORNING, starts, files)


def web_loop(image):
    pico = _networked(image, _scripts("loop"), starts=False)
    starting, serving = _watched(pico, "first_seconds(__import__('socket'))")
    yield _stall("Longest stall: starting the network", starting)
    yield _stall("Longest stall: a phone's first requests", serving)


def loop(image):
    now = wib("2027-01-05T23:59:45")
    pico = flashed(image, _four_panels(), _masjid(), now, starts=False, files=_scripts("loop"))
    stalls, rate, gap_us, allocated = _watched(pico, "scenes()")
    yield Row("Frames while scrolling", rate, "a second", least=30)
    yield Row("  longest gap between two", gap_us / 1000, "ms")
    yield Row("Allocation by the whole loop in 21 such frames", allocated, "B", most=0)
    for scene, stall in sorted(stalls.items()):
        yield _stall(f"Longest stall: {scene}", stall)
    collection_us = pico.evaluate("print(loop.collection_us())")
    yield Row("Longest stall: collecting a full heap", collection_us / 1000, "ms", most=30)


def all_times(image):
    now = wib("2027-01-05T23:59:53")
    for wall, board in (
        ("P10 4×3", board_with("pico-p10", wide=4, high=3)),
        ("128×32 in colour", colour_board("pico-hub75", width=128)),
    ):
        pico = flashed(image, board, _masjid(), now, starts=False, files=_scripts("loop"))
        stalls, allocated = _watched(pico, "table()")
        for scene, stall in sorted(stalls.items()):
            yield _stall(f"All the times on {wall}: {scene}", stall)
        yield Row("  allocation by the whole loop in 21 frames", allocated, "B", most=0)


def esp32_scan(image):
    modules = compiled_modules(board_with("esp32-p10"), "armv6m", loose=True)
    files = _scripts("esp32") | {
        SLOTS[0] + path: code for path, code in modules.items() if "/web/" not in path
    }
    pico = flashed(image, _four_panels(), starts=False, files=files)
    scan_us = pico.evaluate("import esp32\nprint(esp32.scan_us())")
    yield Row("ESP32's timer scan, each interrupt: its own code, run on the RP2040", scan_us, "µs")
    show_us = pico.evaluate("print(esp32.show_us())")
    yield Row("ESP32's DMA scan, each new picture: run on the RP2040", show_us / 1000, "ms")


MEASURES = (schedule, frames, colour_frames, start, planning, loop, all_times, web_loop, esp32_scan)
