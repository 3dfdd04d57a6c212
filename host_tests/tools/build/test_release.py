import pytest

from istiwa_tools.boards import load_board
from istiwa_tools.build import signing
from istiwa_tools.build.tree import release_files, wiring_of


def test_a_key_is_private_and_never_replaced(cli, tmp_path):
    key = tmp_path / "bengkel"
    assert cli("release", "--new-key", key)[0] == 0
    secret = key.read_bytes()
    assert key.stat().st_mode & 0o77 == 0
    assert signing.public_key(key) == signing.public_key(tmp_path / "bengkel.pub")
    assert "exists" in cli("release", "--new-key", key)[2] and key.read_bytes() == secret


def test_a_release_is_what_build_installs_for_the_same_key(cli, tmp_path, key_file):
    board, out = ("--board", "esp32-p10", "--key", key_file), tmp_path / "update.bin"
    assert cli("release", *board, "--out", out)[0] == 0
    assert cli("build", *board, "--out", tmp_path / "built")[0] == 0
    data, spec = out.read_bytes(), load_board("esp32-p10")
    assert all(content in data for content in release_files(spec).values())
    assert data[8:16] == (tmp_path / "built" / "istiwa-key").read_bytes()[:8]
    assert data[304:432].split()[3:] == [wiring_of(spec).encode(), b",11014,"]  # 6.3, xtensawin
    assert cli("release", *board, "--out", out, "--columns", "unknown")[0] == 0
    assert wiring_of(spec).encode() not in out.read_bytes()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--board esp32-p10 --key KEY", "give --board, --key and --out"),
        ("--board esp32-p10 --key KEY.pub --out x", "the public half"),
        ("--board esp32-p10 --key absent --out x", "can't read absent"),
        ("--board esp32-p10 --key notes --out x", "not a key"),
        ("--board pico-p10 --key KEY --out x", "no radio"),
        ("--board esp32-p10 --key KEY --out notes", "is no update"),
    ],
)
def test_bad_input(cli, key_file, tmp_path, monkeypatch, words, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "notes").write_text("mine")
    status, _, err = cli("release", *words.replace("KEY", str(key_file)).split())
    assert status == 2 and cause in err and (tmp_path / "notes").read_text() == "mine"
