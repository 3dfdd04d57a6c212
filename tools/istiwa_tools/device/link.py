"""A conversation with a board over mpremote's raw REPL: stop it, call it, start it again."""

import base64
import contextlib
import io
import json
import re
import time
from collections.abc import Iterator
from typing import Any

from mpremote.transport import TransportError

from istiwa import BadInput
from istiwa_tools.boards.chips import CHIPS
from istiwa_tools.device.ports import open_port
from istiwa_tools.paths import PACKAGE
from istiwa_tools.sim.dark_panel import why_dark

ANSWER_S = 20.0  # for a board to stop; one inside a Wi-Fi scan or a DNS lookup is slow to
RECONNECT_S = 15.0  # for a Pico's port to come back after a reset, and then for it to speak
# A pulled cable or a crash shows at once, so this can be long enough for an emulated board.
SILENCE_S = 180.0

_RAW_PROMPT = b"raw REPL; CTRL-B to exit\r\n"
_SHUT_DOWN_S = 1.0
_CHUNK_BYTES = 3072
_AGENT = PACKAGE / "usb" / "agent.py"


class CableError(BadInput):
    """The board stopped answering."""


class BoardError(BadInput):
    """Code on the board raised."""


class Link:
    def __init__(self, port: str) -> None:
        self.port = port
        self._transport = open_port(port)
        self._stopped = False
        self.slot = ""  # the folder of the release that the board starts; none before the slots

    def stop(self) -> None:
        """Interrupt whatever runs, and get an empty interpreter with the agent in it."""
        with self._cable():
            if not self._interrupt():
                raise BadInput(
                    f"no answer from MicroPython on {self.port}: if the board is new, run "
                    "`istiwa flash` first; otherwise press its reset button and try again"
                )
            self._stopped = True
        # First of all, to disarm a watchdog that is still running. It may find the heap full.
        with contextlib.suppress(BoardError):
            self._load_agent()
        try:
            self.clear()
        except BoardError as error:
            raise BadInput(
                f"{self.port} doesn't run a MicroPython that we can use ({error}): "
                "run `istiwa flash` first"
            ) from None
        with contextlib.suppress(BoardError):  # the clock may not be installed
            self.call("go_dark")

    def clear(self) -> None:
        """Forget every imported module, and stop what they started."""
        with self._cable():
            self._soft_reset()
            # A boot.py that never returns has to be interrupted too.
            if not (self._hear(_RAW_PROMPT, _SHUT_DOWN_S) or self._interrupt()):
                raise TransportError("no prompt after a soft reset")
        self._load_agent()
        self.slot = self.call("enter_slot")

    def call(self, function: str, *args: object) -> Any:
        """Call a function of the agent's, or `module.function` from istiwa.usb."""
        module, _, name = function.rpartition(".")
        source = f"from istiwa.usb.{module} import {name}\n" if module else ""
        output = self._run(f"{source}reply({name}(*{args!a}))")
        answer = re.search(rb"\x1e(.*)\r?\n", output)
        try:
            return json.loads(answer[1] if answer else b"")
        except ValueError:
            raise CableError(f"garbled answer from {self.port}: try another cable") from None

    def read(self, path: str) -> bytes:
        content = b""
        while True:
            piece = base64.b64decode(self.call("read", path, len(content), _CHUNK_BYTES))
            content += piece
            if len(piece) < _CHUNK_BYTES:
                return content

    def start_clock(self) -> str:
        """Reset the board and wait for the clock to say that it is up. Returns what to report."""
        self._reset()
        console = self._listen()
        if _started(console) is None and b"Traceback" not in console:
            # A Pico's first words can be lost while USB reconnects, but not in a soft reset.
            self.stop()
            self._stopped = False
            with self._cable():
                self._soft_reset(leave_raw_repl=True)
            console = self._listen()
        version = _started(console)
        if version is None:
            said = console.decode(errors="replace").partition("MicroPython v")[0].strip()
            last_words = "; ".join(line.strip() for line in said.splitlines()[-3:]) or "nothing"
            raise BoardError(f"the clock did not start; the board said: {last_words}")
        phases = re.findall(r"istiwa: phase (\w+)", console.decode(errors="replace"))
        dark = why_dark(phases[-1]) if phases else ""
        return f"Istiwa {version}" + (f"; the panel is {dark}" if dark else "")

    def close(self) -> None:
        """Leave the board running whatever it has, even after an error."""
        if self._stopped:
            with contextlib.suppress(BadInput, OSError):
                self._interrupt()
                self._reset()
        self._hang_up()

    def _interrupt(self) -> bool:
        # One Ctrl-C isn't enough: a timer callback swallows it, and a booting board isn't
        # listening yet. The pause lets the clock blank its panel undisturbed.
        deadline = time.monotonic() + ANSWER_S
        while time.monotonic() < deadline:
            self._transport.serial.reset_input_buffer()
            self._transport.serial.write(b"\r\x03")
            time.sleep(0.02)
            self._transport.serial.write(b"\r\x01")
            if self._hear(_RAW_PROMPT, _SHUT_DOWN_S):
                # A slow board may yet answer the earlier tries: skip to an answer that is new.
                mark = time.monotonic_ns()
                self._transport.serial.write(b"print(%d, end='')\x04" % mark)
                if self._hear(b"OK%d\x04\x04" % mark, deadline - time.monotonic()):
                    return True
        return False

    def _hear(self, words: bytes, patience_s: float) -> bool:
        return self._read_until(words, patience_s).endswith(words)

    def _read_until(self, words: bytes, patience_s: float) -> bytes:
        self._transport.is_pty = False  # polls, which keeps to a short deadline
        return bytes(self._transport.read_until(1, words, None, timeout_overall=patience_s))

    def _load_agent(self) -> None:
        watchdogs = {chip.label: chip.watchdog for chip in CHIPS.values() if chip.watchdog}
        self._run(f"{_AGENT.read_text(encoding='utf-8')}watchdogs = {watchdogs}\nstay_awake()")

    def _run(self, source: str) -> bytes:
        self._transport.is_pty = True  # waits on the port, which saves 20 ms a call over polling
        # mpremote prints what it didn't expect, and we report that in our own words.
        with self._cable(), contextlib.redirect_stdout(io.StringIO()):
            output, error = self._transport.exec_raw(source, timeout=SILENCE_S)
        if error:
            cause = error.decode(errors="replace").strip().splitlines()[-1]
            if re.fullmatch(r"OSError: (28|.*ENOSPC.*)", cause):
                cause = "its flash is full"
            if cause.startswith("BadInput: "):
                raise BoardError(cause.removeprefix("BadInput: "))
            raise BoardError(f"the board failed: {cause}")
        return bytes(output)

    def _reset(self) -> None:
        self._stopped = False
        with self._cable():
            # The pause lets the acknowledgement out before USB goes down.
            self._transport.exec_raw_no_follow(
                "import machine, time\ntime.sleep_ms(100)\nmachine.reset()"
            )

    def _soft_reset(self, leave_raw_repl: bool = False) -> None:
        """Skips what is printed before the reset, whose banner and prompt look like a crash's."""
        self._transport.serial.write(b"\r\x02\x04" if leave_raw_repl else b"\x04")
        if not self._hear(b"soft reboot\r\n", ANSWER_S):
            raise TransportError("no answer to a soft reset")

    def _listen(self) -> bytes:
        """The console until the clock is up or has fallen back to the prompt."""
        console = b""
        deadline = time.monotonic() + SILENCE_S
        while time.monotonic() < deadline:
            try:
                console += self._read_until(b"\n", 0.2)
            except OSError:  # a Pico's port vanishes with the reset
                self._reopen()
                deadline = min(deadline, time.monotonic() + RECONNECT_S)
            if _started(console) or re.search(rb">>> $|istiwa: error fatal.*\n", console):
                break
        return console

    def _reopen(self) -> None:
        self._hang_up()
        deadline = time.monotonic() + RECONNECT_S
        while time.monotonic() < deadline:
            with contextlib.suppress(BadInput):
                self._transport = open_port(self.port)
                return
            time.sleep(0.1)
        raise CableError(
            f"{self.port} did not come back after the reset: plug the board in again "
            "and run `istiwa doctor`"
        )

    def _hang_up(self) -> None:
        try:
            self._transport.close()
        except OSError:  # it sets DTR first, which fails on a port that has gone
            self._transport.serial.close()

    @contextlib.contextmanager
    def _cable(self) -> Iterator[None]:
        try:
            yield
        except (TransportError, OSError) as error:
            self._stopped = False
            raise CableError(
                f"lost the board on {self.port} ({error}): check the cable and run this again; "
                "nothing on the board is harmed"
            ) from None


def _started(console: bytes) -> str | None:
    line = re.search(rb"istiwa: up (\S+)\s", console)
    return line[1].decode() if line else None


@contextlib.contextmanager
def stopped_board(port: str) -> Iterator[Link]:
    with contextlib.closing(Link(port)) as link:
        link.stop()
        yield link
