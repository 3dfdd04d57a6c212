import errno
import os
import pty
import socket

import pytest
import serial
from serial.tools import list_ports
from serial.tools.list_ports_common import ListPortInfo

from istiwa import BadInput
from istiwa_tools.device import link, ports

PICO, CH340, MODEM = 0x2E8A, 0x1A86, 0x12D1


@pytest.fixture
def usb(monkeypatch):
    def plug(**vendors):
        found = [ListPortInfo(name, skip_link_detection=True) for name in vendors]
        for port in found:
            port.vid = vendors[port.device]
        monkeypatch.setattr(list_ports, "comports", lambda: found)

    return plug


@pytest.fixture
def refusal(cli):
    def deploy(*words):
        status, out, err = cli("deploy", "--board", "picow-p10", *words)
        assert (status, out, err.count("\n")) == (2, "", 1)
        return err

    return deploy


@pytest.fixture
def terminal():
    master, slave = pty.openpty()
    yield os.ttyname(slave)
    os.close(master)
    os.close(slave)


def test_the_board_is_found_among_other_ports(usb):
    usb(COM1=None, COM3=MODEM, COM4=CH340, COM5=PICO)
    assert (ports.find_port("esp32"), ports.find_port("rp2")) == ("COM4", "COM5")
    usb(COM3=MODEM, COM4=CH340)
    assert ports.find_port() == ports.find_port("rp2") == "COM4"  # and then "wrong chip"


@pytest.mark.parametrize("vendors", [{"COM4": PICO, "COM5": PICO}, {"COM4": MODEM}])
def test_it_does_not_guess_between_ports_or_talk_to_a_modem(usb, vendors):
    usb(**vendors)
    with pytest.raises(BadInput, match="choose with --port: COM4"):
        ports.find_port("rp2")


def test_no_board(refusal):
    assert "no board found: plug it in with a USB cable that carries data" in refusal()


def test_a_pico_that_is_still_a_drive(refusal, monkeypatch, tmp_path):
    monkeypatch.setattr(ports, "uf2_drives", lambda: [tmp_path])
    assert "run `istiwa flash`" in refusal()


def test_a_port_that_is_not_there_or_not_a_port(refusal, tmp_path):
    assert "there is no port" in refusal("--port", tmp_path / "ttyUSB9")
    (tmp_path / "file").touch()
    assert "as a serial port" in refusal("--port", tmp_path / "file")
    assert "as a serial port" in refusal("--port", "nonsense://")


def test_a_busy_port(refusal, terminal):
    with serial.Serial(terminal, exclusive=True):
        assert "is in use: close the program" in refusal("--port", terminal)


def test_no_permission(refusal, terminal):
    if os.geteuid() == 0:  # root may open anything, so give pyserial's own error
        error = serial.SerialException(errno.EACCES, "could not open port")
        assert "usermod -aG dialout" in ports.explain_port_error(terminal, error)
    else:
        os.chmod(terminal, 0)
        assert "usermod -aG dialout" in refusal("--port", terminal)


@pytest.mark.parametrize(
    ("cause", "advice"),
    [
        ("PermissionError(13, 'Access is denied.', None, 5)", "COM4 is in use"),
        ("FileNotFoundError(2, 'The system cannot find the file.', None, 2)", "there is no port"),
    ],
)
def test_windows_gives_the_cause_as_text(cause, advice):
    error = serial.SerialException(f"could not open port 'COM4': {cause}")
    assert advice in ports.explain_port_error("COM4", error)


def test_a_board_without_micropython(refusal, terminal, monkeypatch):
    monkeypatch.setattr(link, "ANSWER_S", 0.1)
    assert "run `istiwa flash` first" in refusal("--port", terminal)


def test_a_refused_connection(refusal):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        assert "can't open" in refusal("--port", f"socket://127.0.0.1:{unused.getsockname()[1]}")
