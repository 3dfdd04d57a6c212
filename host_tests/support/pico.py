"""An emulated Raspberry Pi Pico, stepped by the caller, so that every run is the same.

There is no radio: the emulator's Pico W would reach the host's real network.
"""

import ast
import select
import socket
import threading
import time
from contextlib import contextmanager
from pathlib import Path

from littlefs import LittleFS, UserContext
from rp2040py.boards import BoardSpec
from rp2040py.device.base_device import BaseDevice, ResetCause
from rp2040py.execute_batch import execute_batch

from support.littlefs_image import geometry, image_of
from support.pico_errata import mend

# Where MicroPython keeps its files on a Pico.
FILES_START = 0xA0000
_BLOCKS, _PROG_SIZE = 352, 256
LITTLEFS = geometry(_BLOCKS, _PROG_SIZE)


def check_image(name):
    path = Path(name).expanduser()
    if not path.is_file() or not path.read_bytes().startswith(b"UF2\n"):
        raise ValueError(f"UF2={name} is not a UF2 file")
    return path


class Pico:
    def __init__(self, image, files=None):
        self._device = BaseDevice(board=BoardSpec(image=Path(image)))
        self.mcu = self._device.mcu
        self.console = bytearray()
        self._typed = bytearray()
        self._wanted = None
        self._attach_console(self._device.cdc)
        mend(self.mcu)
        self._deadline = self.mcu.clock.create_alarm(self._device.simulator.stop)
        if files is not None:
            self.write_files(files)
        self.mcu.leave_reset()

    @property
    def time_s(self):
        """Emulated time since the first power-on."""
        return self.mcu.clock.nanos / 1e9

    def power_cycle(self):
        self._typed.clear()
        self._device.hard_reset(cause=ResetCause.POWER_ON)

    def run(self, seconds, until=None):
        """Run for this much emulated time, or until `until()`; returns whether that came true."""
        simulator = self._device.simulator
        end_ns = self.mcu.clock.nanos + seconds * 1e9
        self._deadline.schedule(seconds * 1e9)
        while not (reached := bool(until and until())) and self.mcu.clock.nanos < end_ns:
            self._pass_typed()
            simulator.stopped = False
            execute_batch(simulator, 1)
        self._deadline.cancel()
        return reached

    def expect(self, text, seconds=30):
        """Run until the console prints `text`; returns, and forgets, all up to its end."""
        wanted = text.encode()
        if not self.run(seconds, lambda: wanted in self.console):
            raise TimeoutError(
                f"no {text!r} in {seconds} s: {self.console.decode(errors='replace')}"
            )
        end = self.console.index(wanted) + len(wanted)
        printed = self.console[:end].decode(errors="replace").replace("\r\n", "\n")
        del self.console[:end]
        return printed

    def type(self, data):
        self._typed += data

    def start(self, script):
        """Interrupt whatever runs and start `script` from the raw REPL, keeping the globals."""
        self.type(b"\r\x03\x01")
        self.expect("raw REPL; CTRL-B to exit\r\n>")
        self.type(script.encode() + b"\x04")
        self.expect("OK")

    def finish(self, seconds=600):
        """What the started script printed."""
        printed = self.expect("\x04", seconds)[:-1]
        error = self.expect("\x04>")[:-2]
        if error:
            raise RuntimeError(printed + error)
        return printed

    def execute(self, script, seconds=600):
        self.start(script)
        return self.finish(seconds)

    def evaluate(self, script, seconds=600):
        """The Python literal that `script` prints last."""
        return ast.literal_eval(self.execute(script, seconds).splitlines()[-1])

    def write_files(self, files):
        """Format the flash and put these files on it, as if deployed earlier."""
        image = image_of(files, _BLOCKS, _PROG_SIZE)
        self.mcu.flash[FILES_START : FILES_START + len(image)] = image

    def read_file(self, name):
        context = UserContext(LITTLEFS["block_size"] * LITTLEFS["block_count"])
        context.buffer[:] = bytes(self.mcu.flash[FILES_START : FILES_START + len(context.buffer)])
        volume = LittleFS(context, **LITTLEFS)  # an open file doesn't keep it alive
        with volume.open(name, "rb") as file:
            return file.read()

    @contextmanager
    def exact_pio(self):
        """Keep the PIO in step, slowly. Otherwise it lags whenever the CPU sleeps."""
        alarm = self.mcu.clock.create_alarm(lambda: alarm.schedule(32))
        alarm.schedule(0)
        try:
            yield
        finally:
            alarm.cancel()

    @contextmanager
    def serial_port(self):
        """Run in the background, with the console on a loopback port; yields its pyserial URL."""
        done = threading.Event()
        with socket.create_server(("127.0.0.1", 0)) as server:
            thread = threading.Thread(target=self._serve, args=(server, done))
            thread.start()
            try:
                yield f"socket://127.0.0.1:{server.getsockname()[1]}"
            finally:
                done.set()
                thread.join()

    def _serve(self, server, done):
        client = None
        while not done.is_set():
            started = time.monotonic()
            self.run(0.002)
            # An idle Pico must not outrun the program that is talking to it.
            pause_s = max(0, 0.002 - (time.monotonic() - started))
            try:
                if client and self.console:
                    client.sendall(self.console)
                self.console.clear()
                if not select.select([client or server], [], [], pause_s)[0]:
                    continue
                if client is None:
                    client = server.accept()[0]
                    client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                elif data := client.recv(4096):
                    self.type(data)
                else:
                    raise ConnectionResetError
            except ConnectionError:
                client.close()
                client = None
        if client:
            client.close()

    def _attach_console(self, cdc):
        # The emulator's USB host sends an empty packet whenever the board would take one, and
        # those interrupts would be counted in every timing. A real host sends only data.
        usb = self.mcu.usb_ctrl
        read, reset = usb.on_endpoint_read, usb.on_reset

        def hold_read(endpoint, size):
            if endpoint == 0:
                read(endpoint, size)
            else:
                self._wanted = endpoint, size
                self._device.simulator.stop()

        def printed(data):
            self.console += data
            self._device.simulator.stop()  # or a sleeping CPU would skip to the deadline

        def drop_read():
            self._wanted = None
            reset()

        usb.on_endpoint_read, usb.on_reset = hold_read, drop_read
        cdc.on_serial_data = printed

    def _pass_typed(self):
        if self._wanted and self._typed:
            (endpoint, size), self._wanted = self._wanted, None
            packet = self._typed[:size]
            del self._typed[:size]
            self.mcu.usb_ctrl.endpoint_read_done(endpoint, packet)
