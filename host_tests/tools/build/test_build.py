import json

import pytest

from istiwa import settings
from istiwa_tools.boards import board_names, load_board
from istiwa_tools.build.imports import module_name
from istiwa_tools.build.tree import (
    MANIFEST,
    build_tree,
    compiled_modules,
    fingerprint,
    read_manifest,
    release_files,
)
from istiwa_tools.sim import Simulator

ARCHITECTURES = {"esp32": 10, "esp32s3": 10, "rp2040": 4, "rp2350": 5}  # py/persistentcode.h


@pytest.fixture
def build(cli, tmp_path):
    return lambda name, *words: cli("build", "--board", name, "--out", tmp_path, *words)


@pytest.mark.parametrize("name", board_names())
def test_each_board_builds_for_its_chip(name):
    board = load_board(name)
    files = release_files(board)
    assert list(files)[-1] == MANIFEST and not [path for path in files if path.endswith(".py")]
    compiled = compiled_modules(board)
    modules = compiled.values()
    assert {module[:2] for module in modules} == {b"M\x06"}
    assert {module[2] >> 2 for module in modules} - {0} <= {ARCHITECTURES[board["chip"]]}
    assert ("istiwa/web/service.mpy" in compiled) == board["radio"]
    assert read_manifest(files.pop(MANIFEST)) == {n: fingerprint(c) for n, c in files.items()}


def test_every_module_is_imported_from_the_bundle():
    board = load_board("picow-p10")
    names = [module_name(path[:-3] + "py") for path in compiled_modules(board)]
    # Those open the board.
    names = [name for name in names if not name.startswith(("istiwa.usb.", "istiwa.booting"))]
    with Simulator(board, script="import sys") as sim:
        sim.run(0.1)
        assert len(list(sim.flash.rglob("*.mpy"))) == 2
        sim.execute(f"for name in {names}: __import__(name)")
        assert set(sim.evaluate("list(sys.modules)")) >= set(names)
        with pytest.raises(RuntimeError, match="ImportError"):
            sim.execute("import istiwa.hisab.absent")


def test_a_rebuild_removes_its_own_stale_files_and_no_others(build, tmp_path):
    assert build("esp32-hub75")[0] == 0
    (tmp_path / "notes.txt").write_text("mine")
    (tmp_path / "istiwa-a/istiwa/mine.py").write_text("mine too")
    assert build("pico-max7219")[0] == 0
    found = {p.relative_to(tmp_path).as_posix() for p in tmp_path.rglob("*") if p.is_file()}
    built = build_tree(load_board("pico-max7219")).keys()
    assert found == built | {"notes.txt", "istiwa-a/istiwa/mine.py"}


@pytest.mark.parametrize(
    "name", ["main.py", "istiwa-a/istiwa/bundle.py", "settings.json", "istiwa-a/" + MANIFEST]
)
def test_someone_elses_file_is_never_overwritten_or_hidden(build, tmp_path, name):
    path = tmp_path / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("mine")
    status, _, err = build("pico-p10", "--place", "Kota Bogor")
    assert status == 2 and str(path) in err
    assert [p for p in tmp_path.rglob("*") if p.is_file()] == [path] and path.read_text() == "mine"


def test_a_manifest_cannot_name_files_outside_the_tree():
    listed = dict.fromkeys(["../a", "/etc/a", "istiwa/../../a", "C:\\a", "istiwa/a.mpy"], "0")
    assert list(read_manifest(json.dumps({"files": listed}).encode())) == ["istiwa/a.mpy"]


def test_a_place_provisions_the_folder(build, tmp_path, monkeypatch):
    assert build("pico-p10", "--place", "Kota Ambon", "--method", "mwl")[0] == 0
    monkeypatch.chdir(tmp_path)
    stored, notice = settings.load()
    assert (stored["place"], stored["zone"], stored["method"], notice) == (
        "Kota Ambon",
        "WIT",
        "mwl",
        "",
    )


def test_a_height_may_go_with_the_place_in_a_settings_file(build, tmp_path, monkeypatch):
    file = tmp_path / "masjid.json"
    file.write_text('{"format": 1, "place": "Kota Bandung"}')
    assert build("pico-p10", "--elevation", "700")[0] == 2
    assert (
        build("pico-p10", "--settings", file, "--method", "hambali", "--elevation", "700")[0] == 0
    )
    monkeypatch.chdir(tmp_path)
    assert settings.load()[0]["elevation_m"] == 700


@pytest.mark.parametrize("words", [(), ("--place", "Kota Ambon", "--correction", "isya=1")])
def test_a_used_folder_gives_the_same_clock_as_a_new_one(cli, tmp_path, words):
    def build(folder, *words):
        assert cli("build", "--board", "pico-p10", "--out", folder, *words)[0] == 0
        return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}

    last = tmp_path / "last.json"
    last.write_text('{"format": 1, "mosque_name": "Al-Falah", "wifi_password": "rahasia123"}')
    first = build(tmp_path / "used", "--settings", last, "--correction", "subuh=2")
    assert b"rahasia123" in b"".join(first.values())
    assert build(tmp_path / "used", *words) == build(tmp_path / "new", *words)


@pytest.mark.parametrize(
    "name",
    [
        "settings.json",
        "settings.bak",
        "settings.bad",
        "state.json",
        "log.txt",
        "plan.bin",
        "~s-draft",
    ],
)
def test_another_clocks_data_in_the_folder_is_neither_shipped_nor_deleted(build, tmp_path, name):
    (tmp_path / name).write_text('{"format": 1, "mosque_name": "Al-Falah"}')
    status, _, err = build("pico-p10")
    assert status == 2 and f"{name} is not from a build" in err
    assert [path.name for path in tmp_path.iterdir()] == [name]


@pytest.mark.parametrize(
    "command",
    [("build", "--out", "out"), ("deploy", "--port", "none"), ("sim", "--headless", "--for", "1s")],
)
@pytest.mark.parametrize(("board", "high"), [("esp32-p10", 2), ("pico-max7219", 1)])
def test_panels_that_the_board_cannot_drive_are_refused(
    cli, tmp_path, monkeypatch, command, board, high
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "s.json").write_text(f'{{"format": 1, "panels_wide": 6, "panels_high": {high}}}')
    status, _, err = cli(*command, "--board", board, "--settings", "s.json")
    assert status == 2 and f"not 6×{high}" in err and not (tmp_path / "out").exists()
    assert ("It fits an ESP32-S3, RP2040" in err) == (board == "esp32-p10")


def test_an_out_that_is_a_file(cli, tmp_path):
    (tmp_path / "file").touch()
    status, _, err = cli("build", "--board", "pico-p10", "--out", tmp_path / "file")
    assert status == 2 and "can't write" in err
