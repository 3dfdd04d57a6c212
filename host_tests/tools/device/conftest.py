import contextlib
import io
from types import SimpleNamespace

import pytest
from serial.tools import list_ports
from serial.urlhandler import protocol_socket

from istiwa_tools.cli import main
from istiwa_tools.device import ports, upkeep
from istiwa_tools.sim.interpreter import architecture
from support.serial_board import SerialBoard


@pytest.fixture(autouse=True)
def nothing_plugged_in(monkeypatch):
    """No test may find, and so talk to, a real board on the developer's desk."""
    monkeypatch.setattr(list_ports, "comports", list)
    monkeypatch.setattr(ports, "uf2_drives", list)


@contextlib.contextmanager
def plugged_in(*args, **options):
    """The laptop reads the simulator's true time, so a busy machine can't blur a measurement."""
    if not architecture():
        pytest.skip("this MicroPython can't load compiled viper code")
    with SerialBoard(*args, **options) as board, pytest.MonkeyPatch.context() as patch:
        patch.setattr(upkeep, "time", SimpleNamespace(time=lambda: board.sim.now.timestamp()))
        patch.setattr(protocol_socket, "time", SimpleNamespace(sleep=lambda _: None))  # at close
        yield board


@pytest.fixture
def plug():
    with contextlib.ExitStack() as stack:
        yield lambda *args, **options: stack.enter_context(plugged_in(*args, **options))


@pytest.fixture(scope="session")
def first_deploy():
    """A blank Pico W, with a dead RTC, deployed for Bandung."""
    output = io.StringIO()
    with plugged_in("picow-p10", rtc_lost=True) as board, contextlib.redirect_stdout(output):
        words = ["deploy", "--board", "picow-p10", "--port", board.port, "--place", "Kota Bandung"]
        assert main(words) == 0
        board.run(2)
        return SimpleNamespace(
            output=output.getvalue(),
            image=board.image,
            files=board.files,
            rtc_error_s=board.ask("rtc_error_s"),
            panel=board.ask("panel"),
            resets=board.resets,
        )


@pytest.fixture
def clock(plug, first_deploy):
    """Plug in that clock, four hours after it was deployed, and running."""

    def start(image=None, **options):
        board = plug(
            "picow-p10", image or first_deploy.image, start="2027-01-04T08:00:00+07:00", **options
        )
        board.run(1)
        return board

    return start
