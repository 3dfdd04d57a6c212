import functools
import http.server
import io
import operator
import struct
import threading
import time

import pytest

from istiwa_tools.boards import board_text, load_board
from istiwa_tools.device import flashing, images, ports
from support.esp_bootloader import EspBootloader

RP2040, ABSOLUTE, RP2350, RISC_V = 0xE48BFF56, 0xE48BFF57, 0xE48BFF59, 0xE48BFF5A


def uf2(words=b"MicroPython WLAN", family=RP2040):
    def block(n, count, family, data):
        return struct.pack(
            "<4s7I476sI",
            *(b"UF2\n", 0x9E5D5157, 0x2000, 0x10000000 + 256 * n, 256, n, count, family),
            *(data, 0x0AB16F30),
        )

    flash = (bytes(250) + words).ljust(1024, b"\0")  # so that they straddle two blocks
    first = b"" if family == RP2040 else block(0, 2, ABSOLUTE, b"\xef" * 256)  # as picotool adds
    return first + b"".join(block(n, 4, family, flash[256 * n : 256 * n + 256]) for n in range(4))


def esp_image(words=b"MicroPython", chip_id=0):
    def program(content):
        header = struct.pack("<BBBBI4xH9xB", 0xE9, 1, 2, 0x20, 0x40080000, chip_id, 0)
        checksum = functools.reduce(operator.xor, content, 0xEF)
        return header + struct.pack("<II79sB", 0x3FFB0000, 76, content, checksum)

    offset = 0 if chip_id else 0x1000
    start = program(b"bootloader").ljust(0x8000 - offset, b"\xff") + b"\xaa\x50"
    return start.ljust(0x10000 - offset, b"\xff") + program(words)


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


@pytest.mark.parametrize(
    ("board", "product", "family", "board_id"),
    [
        ("picow-p10", "RPI_PICO_W", RP2040, "RPI-RP2"),
        ("pico2w-p10", "RPI_PICO2_W", RP2350, "RP2350"),
    ],
)
def test_a_pico_gets_the_downloaded_image_through_its_drive(
    flash, drive, downloads, board, product, family, board_id
):
    (downloads / f"{product}-20260824-v1.29.0.uf2").write_bytes(uf2(family=family))
    (drive / "INFO_UF2.TXT").write_text(f"Board-ID: {board_id}\n")

    def restart_when_written():
        deadline = time.monotonic() + 60
        while not list(drive.glob("*.uf2")) and time.monotonic() < deadline:
            time.sleep(0.02)
        (drive / "INFO_UF2.TXT").unlink()

    threading.Thread(target=restart_when_written, daemon=True).start()
    status, out, _ = flash(board, None, answer="ya\n")
    assert status == 0 and f"Next: istiwa deploy --board {board}" in out
    assert (drive / "micropython.uf2").read_bytes() == uf2(family=family)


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


@pytest.mark.parametrize(
    ("name", "product"),
    [("esp32", "ESP32_GENERIC-SPIRAM"), ("esp32s3", "ESP32_GENERIC_S3-SPIRAM_OCT")],
)
def test_a_board_file_may_ask_for_the_psram_image(flash, tmp_path, name, product):
    file = tmp_path / "psram.toml"
    file.write_text("psram = true\n" + board_text(name + "-p10").partition("[audio]")[0])
    assert f"/{product}-20260824-v1.29.0.bin" in flash(file, None, "--port", "loop://")[1]
    plain = esp_image(chip_id=9 * (name == "esp32s3"))
    assert "is the plain image, but psram says" in flash(file, plain, "--port", "loop://")[2]


def test_no_drive_or_another_chips_drive(flash, drive, monkeypatch, tmp_path):
    assert "wrong chip" in flash("pico2-p10", uf2(family=RP2350))[2]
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
    ("esp32s3-p10", esp_image(), "another chip"),
    ("esp32-p10", esp_image().replace(b"Python", b"Pythom"), "damaged"),
    ("esp32-p10", esp_image(b"MicroPython module with SPIRAM"), "keeps GPIO 17 from audio.tx"),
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


def test_a_pico_2_refuses_the_other_images():
    for family in (RP2040, RISC_V):
        assert "another chip" in images._rp2_fault(uf2(family=family), load_board("pico2-p10"))


def test_an_esp32_s3_is_written_from_the_start_of_its_flash(flash):
    with EspBootloader(chip_id=9) as chip:
        assert flash("esp32s3-p10", esp_image(chip_id=9), "--port", chip.port)[0] == 0
    assert chip.flash == esp_image(chip_id=9).ljust(4 << 20, b"\xff")


def test_another_esp_chip_is_not_erased(flash):
    with EspBootloader(chip_id=9) as chip:
        status, _, err = flash("esp32-p10", esp_image(), "--port", chip.port)
    assert status == 2 and "wrong chip" in err and "ESP32-S3" in err
    assert set(chip.flash[:0x20000]) == {0x5A}
