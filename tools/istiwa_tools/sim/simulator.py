"""The simulated clock as tests and `istiwa sim` drive it. It is paused between calls."""

import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime, time, timedelta, tzinfo
from pathlib import Path
from typing import Any, Self

from istiwa import settings as settings_store
from istiwa.store.files import read, unseal
from istiwa_tools.boards import load_board
from istiwa_tools.geo.zones import EPOCH
from istiwa_tools.segments.groups import chain_of
from istiwa_tools.segments.reading import Digits
from istiwa_tools.sim import staging
from istiwa_tools.sim.conditions import USUAL, checked
from istiwa_tools.sim.process import BoardProcess
from istiwa_tools.sim.records import Event, Frame

_MICROSECOND = timedelta(microseconds=1)
_LIVE_SLICE_S = 0.02  # of wall time: the longest that a call waits for its turn
_STUCK_S = 10  # a slice that takes this long is firmware in an endless loop


class Simulator:
    """See docs/simulator.md for the options, the conditions and the events."""

    def __init__(
        self,
        board: str | Path | dict[str, Any] = "esp32-p10",
        settings: dict[str, Any] | None = None,
        *,
        start: str | datetime = "2027-01-04T04:00:00+07:00",
        seed: int = 0,
        frame_ms: int | None = None,
        rtc_error_s: float = 0.0,
        rtc_lost: bool = False,
        ticks_ms: int = 0,
        crystal_ppm: float = 20,
        files: dict[str, bytes] | None = None,
        script: str | None = None,
        prelude: str | None = None,
        every_scan: bool = False,
        real_panel: dict[str, Any] | None = None,
        heap_kb: int = 2048,
        page_port: int = 0,
        on_event: Callable[[Event], None] | None = None,
        **conditions: Any,
    ) -> None:
        self.board = dict(board) if isinstance(board, dict) else load_board(str(board))
        self.board["frame_ms"] = frame_ms or self.board["frame_ms"]
        if settings is not None:
            settings = settings_store.updated(settings_store.defaults(), settings)
        start = datetime.fromisoformat(start) if isinstance(start, str) else start
        self.zone: tzinfo | None = start.tzinfo
        self.events: list[Event] = []
        self._on_event, self._heap_kb = on_event, heap_kb
        self._now_us = (start - EPOCH) // _MICROSECOND
        self.conditions = USUAL | checked(conditions)
        self._lock, self._turnstile = threading.Lock(), threading.Lock()
        self._live: threading.Thread | None = None
        self._speed = 0.0
        self._live_failure: BaseException | None = None
        self._settings_seen: tuple[int, int] | None = None
        self._folder = tempfile.TemporaryDirectory(prefix="istiwa-sim-")
        self.flash = Path(self._folder.name)
        staging.stage(self.flash, self.board, settings, files or {})
        self._setup: dict[str, Any] = {
            "board": self.board,
            "panel_size": staging.panel_size(self.board, settings),
            "digit_count": len(chain_of(self.board["segments"])) if "segments" in self.board else 0,
            "flash": str(self.flash),
            "seed": seed,
            "boots": -1,
            "rtc_error_s": None if rtc_lost else rtc_error_s,
            "ticks_ms": ticks_ms,
            "crystal_ppm": crystal_ppm,
            "script": script,
            "prelude": prelude,
            "every_scan": every_scan,
            "real_panel": real_panel or {},
        }
        self._boot("power", {"tcp 80": page_port})
        self._listen()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        try:
            self._speed = 0
            if self._live:
                self._live.join(_STUCK_S)
            if not self.live:
                self.pause()
        finally:
            self._process.close()
            self._folder.cleanup()

    # Talking to the board

    def _boot(self, cause: str, kept: dict[str, Any]) -> None:
        self._setup |= {"cause": cause, "kept": kept, "boots": self._setup["boots"] + 1}
        surroundings = {"now_us": self._now_us, "conditions": self.conditions}
        self._process = BoardProcess(self._setup | surroundings, self._heap_kb)

    def _record(self, name: str, fields: dict[str, Any]) -> None:
        event = Event(self.now, name, fields)
        self.events.append(event)
        if self._on_event:
            self._on_event(event)

    def _listen(self) -> Any:
        """Record events up to the next reply, starting a new boot if this one ends."""
        while True:
            written, message = self._process.receive()
            self._now_us = message["now_us"]
            for line in written:
                self._record("console", {"text": line})
            if "event" in message:
                self._record(message["event"], message["fields"])
            elif "reset" in message:
                self._process.close()
                self._boot(message["reset"], message["kept"])
            else:
                return message["reply"]

    @contextmanager
    def _turn(self) -> Iterator[None]:
        with self._turnstile:  # or the live thread would take the lock straight back
            self._lock.acquire()
        try:
            yield
        finally:
            self._lock.release()

    def _command(self, command: str, **arguments: Any) -> Any:
        with self._turn():
            self._process.send({"command": command} | arguments)
            reply = self._listen()
        if isinstance(reply, dict) and "failed" in reply:
            raise RuntimeError("on the simulated board:\n" + reply["failed"])
        return reply

    def _advance(self, until_us: int, stop_on: str = "", speed: float = 0) -> None:
        self._command("run", until_us=until_us, stop_on=stop_on, speed=speed)
        if stop_on != "flash":  # which pauses in mid-save
            self._rehang_panel()

    def _rehang_panel(self) -> None:
        try:
            stored = (self.flash / "settings.json").stat()
        except FileNotFoundError:
            return
        if self._settings_seen == (stored.st_ino, stored.st_mtime_ns):
            return
        self._settings_seen = stored.st_ino, stored.st_mtime_ns
        settings = self.stored_settings()
        size = staging.panel_size(self.board, settings)
        if settings and size != self._setup["panel_size"]:
            self._setup["panel_size"] = size
            self._command("hang_panel", wide=size[0], high=size[1])

    # Letting time pass

    @property
    def now(self) -> datetime:
        return (EPOCH + self._now_us * _MICROSECOND).astimezone(self.zone)

    def run(self, seconds: float) -> None:
        end_us = self._now_us + round(seconds * 1e6)
        self._advance(end_us)
        while self._now_us < end_us:  # a reset cut it short
            self._advance(end_us)

    def run_until(self, when: str | datetime) -> None:
        """`when` is a moment, or a time of day such as "04:45" for the next one."""
        if isinstance(when, str) and when[2] == ":":
            when = datetime.combine(self.now, time.fromisoformat(when), self.zone)
            when += timedelta(days=when < self.now)
        when = datetime.fromisoformat(when) if isinstance(when, str) else when
        self.run((when.astimezone(UTC) - self.now).total_seconds())

    def wait_for(self, name: str, within_s: float = 86400, **fields: Any) -> Event:
        """Run up to the next such event."""
        end_us, seen = self._now_us + round(within_s * 1e6), len(self.events)
        while self._now_us < end_us:
            self._advance(end_us, stop_on=name)
            fresh = self.events[seen:]
            seen += len(fresh)
            for event in fresh:
                if event.matches(name, fields):
                    return event
        latest = "\n".join(map(repr, self.events[-15:]))
        raise TimeoutError(f"no {name} {fields} within {within_s} s; the last events:\n{latest}")

    def go_live(self, speed: float = 1, wait_for_page: bool = True) -> str | None:
        """Run in the background at the wall clock's pace. Gives the page's address, if it is up."""
        self._speed = speed
        if not self._live:
            self._live = threading.Thread(target=self._run_live, daemon=True)
            self._live.start()
        serves = self.board["radio"] and self._setup["script"] is None
        return self.page_url() if serves and wait_for_page else None

    @property
    def live(self) -> bool:
        return bool(self._live and self._live.is_alive())

    def _run_live(self) -> None:
        try:
            while speed := self._speed:
                self._advance(self._now_us + round(_LIVE_SLICE_S * speed * 1e6), speed=speed)
        except Exception as failure:
            self._live_failure = failure

    def pause(self) -> None:
        self._speed = 0
        if self._live:
            self._live.join()
            self._live = None
        failure, self._live_failure = self._live_failure, None
        if failure:
            raise failure

    def page_url(self, within_s: float = 60) -> str:
        """Runs on, if it must, until the firmware listens."""
        if not self.events_of("listen", port=80):
            self.wait_for("listen", within_s, port=80)
        return f"http://{self.events_of('listen', port=80)[-1]['address']}/"

    # Acting on the board

    def set(self, **conditions: Any) -> None:
        self.conditions |= checked(conditions)
        self._command("set", changes=conditions)

    def set_rtc(self, error_s: float = 0.0, lost: bool = False) -> None:
        self._command("set_rtc", error_s=None if lost else error_s)

    def press(self, seconds: float = 0.2) -> None:
        self.set(button=True)
        self.run(seconds)
        self.set(button=False)
        self.run(0.2)

    def power_off(self) -> None:
        self._command("power_off")

    def power_on(self) -> None:
        self._command("power_on")

    def power_cut(self, seconds: float) -> None:
        self.power_off()
        self.run(seconds)
        self.power_on()

    def cut_power_after(self, flash_changes: int) -> None:
        """Let the flash change so many times more. The power goes just before the next change."""
        self._command("cut_power_after", changes=flash_changes)

    def ctrl_c(self) -> None:
        self._command("interrupt")
        self.run(0.1)

    def stall(self, seconds: float) -> None:
        """Jam the CPU for this long, and pause just before it comes free."""
        self._command("stall", duration_us=round(seconds * 1.001e6) + 100)
        self.run(seconds)

    def execute(self, source: str) -> None:
        self._command("execute", source=source, evaluate=False)

    def evaluate(self, expression: str) -> Any:
        return self._command("execute", source=expression, evaluate=True)["value"]

    # Observing it

    def events_of(self, name: str, **fields: Any) -> list[Event]:
        return [event for event in self.events if event.matches(name, fields)]

    @property
    def console(self) -> list[str]:
        return [line for event in self.events for line in event.console_lines()]

    def stored_settings(self) -> dict[str, Any] | None:
        return unseal(read(str(self.flash / "settings.json")))

    def panel(self) -> Frame:
        seen = self._command("look")
        return Frame(**seen | {key: bytes.fromhex(seen[key]) for key in ("bitmap", "colours")})

    def digits(self) -> Digits:
        seen = self._command("look_at_digits")
        return Digits(self.board["segments"], bytes.fromhex(seen["outputs"]), seen["brightness"])

    def probe(self) -> dict[str, Any]:
        return dict(self._command("probe"))

    def rtc_error_s(self) -> float:
        return float(self.probe()["rtc_error_s"])

    def heap_bytes(self) -> int:
        return int(self._command("heap_bytes"))
