"""A simulated board with littlefs and a raw REPL, on a loopback port for the real mpremote.

Its time is virtual, and moves while a client is connected or through `run`.
"""

import json
import select
import socket
import threading
import time
from contextlib import suppress
from pathlib import Path

from littlefs import LittleFS, UserContext

from istiwa_tools.boards import load_board
from istiwa_tools.sim import Simulator

BLOCK = 4096
PICO_W_BLOCKS = 212
_GEOMETRY = {"block_size": BLOCK, "read_size": 32, "prog_size": 256, "cache_size": 1024}
_MODELS = {
    "esp32": "Generic ESP32 module with ESP32",
    "esp32s3": "Generic ESP32S3 module with ESP32-S3",
    "rp2040": "Raspberry Pi Pico{} with RP2040",
    "rp2350": "Raspberry Pi Pico 2{} with RP2350",
}
_REPL = Path(__file__).with_name("serial_repl.py").read_text()


def image_of(files, blocks=PICO_W_BLOCKS, base=None):
    """A littlefs image: `base` or an empty one, with these files written, or removed if None."""
    context = UserContext(blocks * BLOCK)
    if base:
        context.buffer[:] = base
    volume = LittleFS(context, block_count=blocks, **_GEOMETRY)
    for name, content in files.items():
        if content is None:
            volume.remove(name)
            continue
        if "/" in name:
            volume.makedirs(name.rpartition("/")[0], exist_ok=True)
        with volume.open(name, "wb") as file:
            file.write(content)
    return bytes(context.buffer)


def _mounted(image):
    context = UserContext(len(image))
    context.buffer[:] = image
    return LittleFS(context, block_count=len(image) // BLOCK, **_GEOMETRY)


def folders_in(image):
    return {folder for folder, _, _ in _mounted(image).walk("/")}


def files_in(image):
    volume = _mounted(image)
    files = {}
    for folder, _, names in volume.walk("/"):
        for name in names:
            with volume.open(f"{folder}/{name}", "rb") as file:
                files[f"{folder}/{name}".lstrip("/")] = file.read()
    return files


class SerialBoard:
    """
    `latency_s` is the virtual time that each burst of bytes takes to arrive. `deaf_ctrl_c` of
    the first Ctrl-Cs are swallowed. `lose_first_words` drops what is printed with no client.
    """

    def __init__(
        self, board, image=None, *, model=None, version=(1, 29, 0), mpy=0, latency_s=0.002,
        deaf_ctrl_c=0, lose_first_words=False, chip_id="e661", **simulator,
    ):  # fmt: skip
        board = board if isinstance(board, dict) else load_board(board)
        image = image or image_of({})
        self._usb = board["port"] == "rp2"  # its port vanishes at a reset
        self._rig = {
            "blocks": len(image) // BLOCK,
            "model": model or _MODELS[board["chip"]].format(" W" * board["radio"]),
            "platform": board["port"],
            "version": version,
            "mpy": mpy,
            "chip_id": chip_id,
            "deaf_ctrl_c": deaf_ctrl_c,
            "raw": False,
            "watchdog_ms": 0,
        }
        self.latency_s, self._lose_first_words = latency_s, lose_first_words
        self.console = b""  # all that it ever sent
        self.resets = []  # the cause of each but the soft ones
        self.unplug_when = lambda received: False
        self.garble = lambda data: data
        self._unsent, self._received, self._soft, self._client = b"", b"", False, None
        self._lock, self._done, self._failure = threading.RLock(), False, None
        files = {"flash.img": image, "rig.json": json.dumps(self._rig).encode()}
        self.sim = None
        self.sim = Simulator(board, script=_REPL, files=files, on_event=self._on, **simulator)
        self.sim.run(0.001)
        self._server = socket.create_server(("127.0.0.1", 0))
        self.port = f"socket://127.0.0.1:{self._server.getsockname()[1]}"
        self._thread = threading.Thread(target=self._serve)
        self._thread.start()

    def close(self):
        self._done = True
        self._thread.join()
        self._unplug()
        self._server.close()
        self.sim.close()
        if self._failure:
            raise self._failure

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def ask(self, method, *args, **options):
        """Call the simulator while the port is not using it."""
        with self._lock:
            return getattr(self.sim, method)(*args, **options)

    def run(self, seconds):
        """Let time pass; gives what the board printed meanwhile."""
        with self._lock:
            before = len(self.console)
            self.sim.run(seconds)
            return self.console[before:].decode()

    def settle(self):
        """Wait until a client that has hung up is heard out, and let any reset finish."""
        while self._client:
            time.sleep(0.01)
        self.run(1)

    @property
    def image(self):
        with self._lock:
            return (self.sim.flash / "flash.img").read_bytes()

    @property
    def files(self):
        return files_in(self.image)

    @property
    def journal(self):
        """Every erase and write so far: offset and length in four bytes each, then the data."""
        return (self.sim.flash / "journal").read_bytes()

    def _on(self, event):
        if event.name == "serial":
            self.console += bytes.fromhex(event["data"])
            self._unsent += bytes.fromhex(event["data"])
        elif event.name == "soft_reset":
            self._soft = True
            self._next_boot(event["raw"], event["watchdog_ms"])
        elif event.name == "boot" and self.sim:
            if not self._soft:
                self.resets.append(event["cause"])
                self._next_boot(False, 0)
                if self._usb:
                    self._send()
                    self._unplug()
            self._soft = False
        elif event.name == "exit":
            raise RuntimeError(f"the REPL itself failed: {event['error']}")

    def _next_boot(self, raw, watchdog_ms):
        rig = self._rig | {"raw": raw, "watchdog_ms": watchdog_ms, "deaf_ctrl_c": 0}
        (self.sim.flash / "rig.json").write_text(json.dumps(rig))

    def _unplug(self):
        if self._client:
            self._client.close()
        self._client, self._unsent = None, b""

    def _send(self):
        if self._client:
            with suppress(ConnectionError):
                self._client.sendall(self._unsent)
            self._unsent = b""

    def _take(self):
        try:
            data = self._client.recv(4096)
        except ConnectionError:
            data = b""
        self._received += data
        if data and not self.unplug_when(self._received):
            self.sim.run(self.latency_s)
            self.sim.execute(f"receive({self.garble(data)!r})")
        else:
            self._unplug()
            self.sim.run(0.2)  # it finishes what it was told

    def _serve(self):
        try:
            state = "idle"
            while not self._done:
                waiting_on = self._client or self._server
                pause_s = 0 if state == "command" and self._client else 0.02
                ready = select.select([waiting_on], [], [], pause_s)[0]
                with self._lock:
                    state = self._step(bool(ready) and waiting_on, state)
        except Exception as failure:
            self._failure = failure
            self._unplug()

    def _step(self, ready, state):
        if ready is self._server:
            if self._lose_first_words:
                self.sim.run(1)
                self._unsent = b""
            self._client, self._received = self._server.accept()[0], b""
            self._client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            state = "main"
        elif ready is self._client:
            self._take()
        elif not self._client or state == "idle":
            return state
        self.sim.run(0.002 if state == "idle" else 0.02)
        self._send()
        return self.sim.evaluate("globals().get('state', 'main')")
