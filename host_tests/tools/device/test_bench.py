import itertools
import json
from types import SimpleNamespace

from serial.tools import list_ports

from istiwa import settings
from istiwa.store.files import unseal
from istiwa_tools.device import ports
from support.mosque import jakarta
from support.serial_board import image_of


def test_one_order_a_board_with_no_trace_of_its_last_owner_and_resumed_after_a_cut(
    plug, cli, tmp_path, monkeypatch
):
    former = settings.stored_form(jakarta(mosque_name="MasjidLama", wifi_password="SandiLama"))
    files = {"settings.json": former, "settings.bak": former, "istiwa-key": b"KunciLama"}
    files |= {"state.json": b'{"web": "HashLama"}', "before-istiwa/boot.py": b"WifiLama"}
    used = plug("pico-segments", image_of(files), chip_id="01")
    blank = plug("pico-segments", chip_id="02")
    orders = tmp_path / "orders.csv"
    orders.write_text("name,place,volume\nSatria,Sleman,7\nKedua,Makassar,\n")

    def batch(*boards, flags=()):
        monkeypatch.setattr(ports, "arrivals", lambda: (board.port for board in boards))
        words = "--board", "pico-segments", "--out", tmp_path / "out", "--deploy"
        return cli("batch", orders, *words, *flags)[:2]

    blank.unplug_when = lambda received: b"pour" in received[-9000:] and b"close(*" in received
    status, out = batch(used, blank)
    assert status == 1 and "holds the clock of MasjidLama" in out and "lost the board" in out
    assert used.files == files and "0 of 2" in out

    blank.unplug_when = lambda received: False
    status, out = batch(blank, blank)
    assert status == 1 and "already holds satria-kab-sleman" in out and "1 of 2" in out
    status, out = batch(blank, used, flags=["--fresh"])
    assert status == 0 and "already holds" in out and "2 of 2" in out
    for board, folder in (blank, "satria-kab-sleman"), (used, "kedua-kota-makassar"):
        built = (tmp_path / "out" / folder / "board/settings.json").read_bytes()
        assert unseal(board.files["settings.json"]) == unseal(built)
    for word in b"MasjidLama", b"SandiLama", b"KunciLama", b"HashLama", b"WifiLama", b"Satria":
        assert word not in used.image

    look = tmp_path / "style.json"
    assert cli("backup", look, "--style", "--port", blank.port)[0] == 0
    assert json.loads(look.read_bytes())["volume"] == 7 and b"Sleman" not in look.read_bytes()
    status, out, _ = cli("restore", look, "--style", "--port", used.port)
    assert status == 0 and "Changed   volume\n" in out


def test_boards_are_noticed_once_each_and_only_when_they_come_singly(monkeypatch, capsys):
    a, b, c, modem = (
        SimpleNamespace(device=name, serial_number=None, vid=vid)
        for name, vid in (("A", 0x2E8A), ("B", 0x10C4), ("C", 0x1A86), ("M", 0x12D1))
    )
    seen = iter([[modem], [a, b], [a, b], [a], [a, c], [a, c], [a], [a, c], [a, b, c]])
    monkeypatch.setattr(list_ports, "comports", seen.__next__)
    monkeypatch.setattr(ports, "time", SimpleNamespace(sleep=lambda _: None))
    assert list(itertools.islice(ports.arrivals(), 3)) == ["C", "C", "B"]
    assert capsys.readouterr().err.count("one at a time") == 1
