"""One boot of the simulated board: a MicroPython process, and the lines that pass to and fro."""

import json
import os
import subprocess
from contextlib import suppress
from typing import Any

from istiwa_tools.sim.interpreter import micropython_path
from istiwa_tools.sim.staging import compiled_inside

_MARK = "\x1e"


class BoardProcess:
    def __init__(self, setup: dict[str, Any], heap_kb: int) -> None:
        self._process = subprocess.Popen(
            [
                micropython_path(),
                *("-X", f"heapsize={heap_kb}K"),
                *("-c", "from inside.control import main; main()"),
            ],
            cwd=setup["flash"],
            env=os.environ | {"MICROPYPATH": f".frozen:{compiled_inside().name}"},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            start_new_session=True,  # the terminal's Ctrl-C is for us, not for the firmware
        )
        self.send(setup)

    def send(self, message: dict[str, Any]) -> None:
        assert self._process.stdin
        data = json.dumps(message, ensure_ascii=False).encode()
        with suppress(BrokenPipeError):  # `receive` will say why
            self._process.stdin.write(b"%08d" % len(data) + data)
            self._process.stdin.flush()

    def receive(self) -> tuple[list[str], dict[str, Any]]:
        """What the interpreter itself wrote, such as a traceback, and then the next message."""
        assert self._process.stdout
        written: list[str] = []
        while line := self._process.stdout.readline().decode(errors="replace"):
            text, marked, message = line.rstrip("\n").partition(_MARK)
            if text:
                written.append(text)
            if marked:
                return written, json.loads(message)
        status = self._process.wait()
        raise RuntimeError("\n".join([f"the simulator stopped with status {status}", *written]))

    def close(self) -> None:
        self._process.kill()
        with suppress(BrokenPipeError), self._process:
            pass
