"""The clock, live in a terminal, with keys for the button and for faults."""

import os
import select
import shutil
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from functools import cache

from istiwa_tools.sim import digit_pictures
from istiwa_tools.sim.dark_panel import why_dark
from istiwa_tools.sim.expected import adzans
from istiwa_tools.sim.records import Frame
from istiwa_tools.sim.simulator import Simulator

_REDRAW_S = 1 / 30
_RUN_UP = timedelta(seconds=10)
_CONSOLE_LINES = 5
_STATUS_LINES = 9 + _CONSOLE_LINES
_PIPE = 1000, 1000  # columns and rows
_HOLDS_S = {" ": 0.3, "h": 3.5, "r": 10.5}
_KEYS = (
    "space  button    h  hold it 3 s (set-up)    r  hold it 10 s (reset password)",
    "j  skip to the next adzan    n  network on/off    p  power on/off    q  quit",
)
# Colours of the 256-colour palette.
_UNLIT, _BOARD, _FAINT, _REDS = 238, 16, 245, (124, 160, 196)
_CUBE = (0, 95, 135, 175, 215, 255)  # the palette's levels of red, green and blue
_BRAILLE_DOTS = ((0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3))


def _paint(text: str, colour: int) -> str:
    return f"\x1b[38;5;{colour}m{text}"


@cache
def _nearest(colour: tuple[int, ...]) -> int:
    """In the 256-colour palette. Black is the board's own colour."""
    red, green, blue = (_CUBE.index(min(_CUBE, key=lambda v: abs(v - level))) for level in colour)
    return 16 + 36 * red + 6 * green + blue


def draw(frame: Frame, columns: int, rows: int, colour: bool = True) -> list[str]:
    """The panel in the largest of three styles that fits."""
    red = _REDS[min(2, frame.brightness // 25)]
    xs = range(frame.width)
    many = colour and bool(frame.colours)

    def ink(x: int, y: int) -> int:
        return _nearest(frame.colour(x, y)) if many else red

    if colour and 2 * frame.width <= columns and frame.height <= rows:
        unlit = _paint("· ", _UNLIT)
        lines = [
            "".join(_paint("● ", ink(x, y)) if frame.lit(x, y) else unlit for x in xs)
            for y in range(frame.height)
        ]
    elif many and frame.width <= columns and frame.height <= 2 * rows:
        lines = [
            "".join(f"\x1b[38;5;{ink(x, y)};48;5;{ink(x, y + 1)}m▀" for x in xs)
            for y in range(0, frame.height, 2)
        ]
    elif frame.width <= columns and frame.height <= 2 * rows:
        lines = [
            "".join(" ▀▄█"[frame.lit(x, y) + 2 * frame.lit(x, y + 1)] for x in xs)
            for y in range(0, frame.height, 2)
        ]
    else:

        def cell(x: int, y: int) -> str:
            dots = [frame.lit(x + dx, y + dy) << i for i, (dx, dy) in enumerate(_BRAILLE_DOTS)]
            text = chr(0x2800 + sum(dots))
            if many and any(dots):  # a character has one colour
                return _paint(text, max(ink(x + dx, y + dy) for dx, dy in _BRAILLE_DOTS))
            return text

        lines = ["".join(cell(x, y) for x in xs[::2]) for y in range(0, frame.height, 4)]
    if not colour:
        return lines
    return [f"\x1b[48;5;{_BOARD}m{_paint(line, red)}\x1b[0m" for line in lines]


@contextmanager
def _full_screen() -> Iterator[None]:
    import termios
    import tty

    saved = termios.tcgetattr(sys.stdin) if sys.stdin.isatty() else None
    try:
        if saved:
            tty.setcbreak(sys.stdin)
        print("\x1b[?1049h\x1b[?25l\x1b[?7l", end="")  # spare screen, no cursor, no wrapping
        yield
    finally:
        print("\x1b[?7h\x1b[?25h\x1b[?1049l", end="", flush=True)
        if saved:
            termios.tcsetattr(sys.stdin, termios.TCSAFLUSH, saved)


def _keys_within(seconds: float) -> str:
    if not sys.stdin.isatty():
        time.sleep(seconds)
    elif select.select([sys.stdin], [], [], seconds)[0]:
        return os.read(sys.stdin.fileno(), 32).decode(errors="ignore").lower() or "q"
    return ""


class Terminal:
    def __init__(
        self,
        sim: Simulator,
        title: str,
        local: Callable[[datetime], datetime],
        end: datetime | None,
        language: str = "id",
    ) -> None:
        self._language = language
        self._sim, self._title, self._local, self._end = sim, title, local, end
        self._release_at: datetime | None = None
        self._powered, self._stopped = True, False
        self._lamps = {part: False for part in ("buzzer", "relay", "audio") if part in sim.board}
        self._seen = 0
        self._console: list[str] = []
        self._facts: dict[str, str] = {}  # by label
        self._page, self._joined = "", False
        self._phase = ""

    def _running(self) -> bool:
        ended = self._end is not None and self._sim.now >= self._end
        return self._sim.live and not (ended or self._stopped)

    @contextmanager
    def _stopping_on_signals(self) -> Iterator[None]:
        """Ctrl-C must not land in the middle of an exchange with the board; a second one may."""

        def stop(number: int, frame: object) -> None:
            if self._stopped:
                raise KeyboardInterrupt
            self._stopped = True

        before = {number: signal.signal(number, stop) for number in (signal.SIGINT, signal.SIGTERM)}
        try:
            yield
        finally:
            for number, handler in before.items():
                signal.signal(number, handler)

    def watch(self, speed: float, pictures: bool) -> None:
        """Run the board live until the end or a key or signal stops it."""
        self._sim.go_live(speed, wait_for_page=False)
        with self._stopping_on_signals():
            if pictures and sys.stdout.isatty():
                self._show()
            else:
                self._narrate(pictures)
        self._sim.pause()

    def _take_events(self) -> list[str]:
        """Gives the lines that are new."""
        fresh, lines = self._sim.events[self._seen :], []
        self._seen += len(fresh)
        for event in fresh:
            if event.name in ("boot", "power_off"):
                self._facts.pop("Hotspot", None)
                self._page, self._joined, self._phase = "", False, ""
            elif event.name == "phase":
                self._phase = event["phase"]
            elif event.name in ("buzzer", "buzzer_off"):
                self._lamps["buzzer"] = event.name == "buzzer"
            elif event.name == "relay":
                self._lamps["relay"] = event["closed"]
            elif event.name == "audio" and event["action"] != "volume":
                self._lamps["audio"] = event["action"] == "play"
            elif event.matches("listen", {"port": 80}):
                self._page = f"http://{event['address']}/"
            elif event.name == "wifi":
                self._joined = event["state"] == "joined"
            elif event.name == "access_point":
                self._facts["Hotspot"] = event["open"] and f"{event['ssid']}, {event['password']}"
            stamp = f"{self._local(event.time):%H:%M:%S}"
            lines += [f"{stamp} {line}" for line in event.console_lines()]
        self._console = (self._console + lines)[-_CONSOLE_LINES:]
        return lines

    def _network_facts(self) -> list[str]:
        world = self._sim.conditions
        router = f"{world['wifi_ssid']}, {world['wifi_password']}" if world["wifi"] else "off"
        # Without a link the page is out of reach, as a real clock's is.
        linked = self._joined or self._facts.get("Hotspot")
        page = self._page if linked else "out of reach until Wi-Fi is joined, or set-up is open"
        facts = {"Wi-Fi": router, "Page": page} | self._facts if self._sim.board["radio"] else {}
        return [f"{label:8}{text}" for label, text in facts.items() if text]

    def _wall(self, columns: int, rows: int, colour: bool) -> tuple[list[str], bool]:
        """The digits over the matrix, of which it may have either; and whether all is dark."""
        sim, frame = self._sim, self._sim.panel()
        lines, dark = [], frame.dark
        if "segments" in sim.board:
            digits, room = sim.digits(), rows - frame.height // 2
            lines = digit_pictures.draw(digits, self._language, columns, room, colour)
            dark = dark and digits.dark
        if frame.width:
            lines += draw(frame, columns, max(rows - len(lines), 0), colour)
        return lines, dark

    def _screen(self) -> list[str]:
        sim = self._sim
        self._take_events()
        columns, rows = shutil.get_terminal_size()
        lamps = {"power": self._powered, "button": bool(self._release_at)} | self._lamps
        wall, is_dark = self._wall(columns, rows - _STATUS_LINES, "NO_COLOR" not in os.environ)
        dark = why_dark(self._phase) if is_dark else ""
        return [
            f"{self._title} · {self._local(sim.now):%a %Y-%m-%d %H:%M:%S %z}",
            *wall,
            "   ".join(
                f"● {name}" if on else _paint(f"○ {name}\x1b[0m", _FAINT)
                for name, on in lamps.items()
            ),
            *self._network_facts(),
            f"Panel   {dark}; j skips ahead" if dark else "",
            *_KEYS,
            "",
            *(_paint(f"{line}\x1b[0m", _FAINT) for line in self._console),
        ][:rows]

    def _obey(self, key: str) -> None:
        sim = self._sim
        if key in _HOLDS_S:
            self._release_at = sim.now + timedelta(seconds=_HOLDS_S[key])
            sim.set(button=True)
        elif key == "n":
            sim.set(wifi=not sim.conditions["wifi"])
        elif key == "p":
            sim.power_off() if self._powered else sim.power_on()
            self._powered = not self._powered
        elif key == "j":
            self._skip_to_adzan()

    def _skip_to_adzan(self) -> None:
        """By a power cut, as drawing every frame of the hours between would take too long."""
        sim, settings = self._sim, self._sim.stored_settings()
        if not settings or settings["latitude"] is None:
            return
        coming = adzans(settings, sim.now.date() - timedelta(days=1), 4)
        due = next(due for due, _ in coming if due > sim.now + _RUN_UP)
        sim.power_off()
        sim.run_until(due - _RUN_UP)
        sim.power_on()
        self._powered = True

    def _show(self) -> None:
        shown: list[str] = []
        with _full_screen():
            while self._running():
                if shown != (lines := self._screen()):
                    shown = lines
                    print("\x1b[H" + "\x1b[K\n".join(lines), end="\x1b[J", flush=True)
                for key in _keys_within(_REDRAW_S):
                    if key == "q":
                        return
                    self._obey(key)
                if self._release_at and self._sim.now >= self._release_at:
                    self._release_at = None
                    self._sim.set(button=False)

    def _narrate(self, pictures: bool) -> None:
        """For a pipe: the page's address and, with `pictures`, the panel each second."""
        told: list[str] = []
        shown, shown_s = None, 0.0
        if pictures and self._sim.board["radio"]:
            print("No keys work in a pipe, so only --first-boot lets the page take a password.")
        while self._running():
            time.sleep(_REDRAW_S)
            lines, facts = self._take_events(), self._network_facts()
            for fact in facts:
                if fact not in told:
                    print(fact, file=sys.stdout if pictures else sys.stderr, flush=True)
            told = facts
            if not pictures:
                continue
            if time.monotonic() - shown_s >= 1 and shown != (wall := self._wall(*_PIPE, False)[0]):
                shown, shown_s = wall, time.monotonic()
                lines += ["", *wall]
            if lines:
                print(*lines, sep="\n", flush=True)
