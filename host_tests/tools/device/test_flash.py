import functools
import http.server
import io
import struct
import threading
import time

import pytest

from istiwa_tools.device import flashing, images, ports
from support.esp_bootloader import EspBootloader

RP2040, RP2350 = 0xE48BFF56, 0xE48BFF59


def uf2(words=b"MicroPython WLAN", family=RP2040):
    flash = (bytes(250) + words).ljust(1024, b"\0")  # so that they straddle two blocks
    return b"".join(
        struct.pack(
            "<4s7I476sI",
            *(b"UF2\n", 0x9E5D5157, 0x2000, 0x10000000 + 256 * n, 256, n, 4, family),
            *(flash[256 * n : 256 * n + 256], 0x0AB16F30),
        )
        for n in range(4)
    )


def esp_image(words=b"MicroPython", chip_id=0):
    def program(content):
        header = struct.pack("<BBBBI4xH9xB", 0xE9, 1, 2, 0x20, 0x40080000, chip_id, 0)
        return header + struct.pack("<II", 0x3FFB0000, 79) + content.ljust(80, b"\0")

    start = program(b"bootloader").ljust(0x7000, b"\xff") + b"\xaa\x50"
    return start.ljust(0xF000, b"\xff") + program(words)


@pytest.fixture(autouse=True)
def downloads(tmp_path, monkeypatch):
    """A folder served on loopback stands in for micropython.org."""

    class Quiet(http.server.SimpleHTTPRequestHandler):
        def log_message(self, *_):
            pass

    folder = tmp_path / "site"
    folder.mkdir()
    with http.server.HTTPServer(
        ("127.0.0.1", 0), functools.partial(Quiet, directory=folder)
    ) as site:
        monkeypatch.setattr(images, "DOWNLOADS", f"http://127.0.0.1:{site.server_port}/")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        threading.Thread(target=site.serve_forever, args=(0.01,)).start()
        yield folder
        site.shutdown()


@pytest.fixture
def drive(tmp_path, monkeypatch):
    folder = tmp_path / "RPI-RP2"
    folder.mkdir()
    about = "UF2 Bootloader v3.0\nModel: Raspberry Pi RP2\nBoard-ID: RPI-RP2\n"
    (folder / "INFO_UF2.TXT").write_text(about)
    monkeypatch.setattr(ports, "uf2_drives", lambda: [folder])
    return folder


@pytest.fixture
def flash(cli, tmp_path, monkeypatch):
    def run(board, image, *words, answer="y\n"):
        monkeypatch.setattr("sys.stdin", io.StringIO(answer))
        if image is not None:
            (tmp_path / "image").write_bytes(image)
            words += ("--image", tmp_path / "image")
        return cli("flash", "--board", board, *words)

    return run


def test_a_pico_gets_the_downloaded_image_through_its_drive(flash, drive, downloads):
    (downloads / "RPI_PICO_W-20260824-v1.29.0.uf2").write_bytes(uf2())

    def restart_when_written():
        deadline = time.monotonic() + 60
        while not list(drive.glob("*.uf2")) and time.monotonic() < deadline:
            time.sleep(0.02)
        (drive / "INFO_UF2.TXT").unlink()

    threading.Thread(target=restart_when_written, daemon=True).start()
    status, out, _ = flash("picow-p10", None, answer="ya\n")
    assert status == 0 and "Next: istiwa deploy --board picow-p10" in out
    assert (drive / "micropython.uf2").read_bytes() == uf2()


def test_a_pico_that_does_not_restart(flash, drive, monkeypatch):
    monkeypatch.setattr(flashing, "DRIVE_LEAVES_S", 0)
    status, _, err = flash("pico-p10", uf2(), "--yes", answer="")
    assert status == 2 and "did not restart" in err


@pytest.mark.parametrize(
    ("answer", "advice"), [("n\n", "not yes"), ("\n", "not yes"), ("", "--yes")]
)
def test_nothing_is_erased_without_a_yes(flash, drive, answer, advice):
    status, out, err = flash("pico-p10", uf2(), answer=answer)
    assert status == 2 and "erases" in out and advice in err
    assert not list(drive.glob("*.uf2"))
    with EspBootloader() as chip:
        assert flash("esp32-p10", esp_image(), "--port", chip.port, answer=answer)[0] == 2
    assert set(chip.flash[:0x20000]) == {0x5A}


def test_a_failed_download_says_where_to_get_the_image(flash, drive):
    status, _, err = flash("pico-p10", None)
    assert status == 2 and "404" in err and "download/RPI_PICO/ and give it with --image" in err


def test_no_drive_or_another_chips_drive(flash, drive, monkeypatch, tmp_path):
    (drive / "INFO_UF2.TXT").write_text("Model: Raspberry Pi RP2350\nBoard-ID: RP2350\n")
    assert "wrong chip" in flash("pico-p10", uf2())[2]
    assert "not a Pico's drive" in flash("pico-p10", uf2(), "--drive", tmp_path)[2]
    monkeypatch.setattr(ports, "uf2_drives", list)
    assert "hold the BOOTSEL button" in flash("pico-p10", uf2())[2]


UNFIT = [
    ("pico-p10", esp_image(), "not a UF2 image"),
    ("pico-p10", b"", "not a UF2 image"),
    ("pico-p10", uf2()[:-100], "cut short"),
    ("pico-p10", uf2()[:-512], "cut short"),
    ("pico-p10", uf2()[:-1] + b"?", "damaged"),
    ("pico-p10", uf2(family=RP2350), "another chip"),
    ("pico-p10", uf2(b"CircuitPython"), "not MicroPython"),
    ("picow-p10", uf2(b"MicroPython"), "has no Wi-Fi"),
    ("esp32-p10", uf2(), "not an image for an ESP32"),
    ("esp32-p10", b"<html>Log in to the hotel's Wi-Fi", "not an image for an ESP32"),
    ("esp32-p10", esp_image(chip_id=9), "another chip"),
    ("esp32-p10", esp_image()[0xF000:], "no bootloader"),
    ("esp32-p10", esp_image()[:-20], "cut short"),
    ("esp32-p10", esp_image(b"Arduino"), "not MicroPython"),
]


@pytest.mark.parametrize(("board", "image", "fault"), UNFIT, ids=[case[2] for case in UNFIT])
def test_an_unfit_image_is_refused_before_asking(flash, drive, board, image, fault):
    words = ("--port", "loop://") if board.startswith("esp32") else ()
    status, out, err = flash(board, image, *words)
    assert status == 2 and fault in err and "micropython.org/download/" in err
    assert "Go on?" not in out


@pytest.mark.parametrize("most_baud", [921_600, 115_200], ids=["good cable", "poor cable"])
def test_esptool_erases_and_writes_an_esp32(flash, most_baud):
    with EspBootloader(most_baud=most_baud) as chip:
        status, out, _ = flash("esp32-p10", esp_image(), "--port", chip.port)
    assert status == 0 and ("slower speed" in out) == (most_baud == 115_200)
    assert chip.flash == (b"\xff" * 0x1000 + esp_image()).ljust(4 << 20, b"\xff")


def test_another_esp_chip_is_not_erased(flash):
    with EspBootloader(chip_id=9) as chip:
        status, _, err = flash("esp32-p10", esp_image(), "--port", chip.port)
    assert status == 2 and "wrong chip" in err and "ESP32-S3" in err
    assert set(chip.flash[:0x20000]) == {0x5A}
