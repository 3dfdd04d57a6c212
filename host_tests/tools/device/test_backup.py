from istiwa import settings
from istiwa.store.files import unseal
from support.mosque import jakarta
from support.serial_board import image_of


def test_backup_edit_in_notepad_and_restore(first_deploy, clock, cli, tmp_path):
    stored = unseal(first_deploy.files["settings.json"])
    stored |= {"wifi_ssid": "Masjid", "wifi_password": "rahasia123", "mosque_name": "An-Nūr"}
    sealed = settings.stored_form(stored)
    image = image_of({"settings.json": sealed, "settings.bak": sealed}, base=first_deploy.image)
    board, path = clock(image), tmp_path / "masjid.json"

    status, out, _ = cli("backup", path, "--port", board.port)
    assert status == 0 and "rahasia123" not in out
    text = path.read_text(encoding="utf-8")
    assert '"mosque_name": "An-Nūr"' in text and "rahasia123" not in text

    edited = text.replace("An-Nūr", "Jami’ 🕌").replace('"volume": 20', '"volume": 0')
    path.write_bytes(edited.replace("\n", "\r\n").encode("utf-8-sig"))
    status, out, _ = cli("restore", path, "--port", board.port)
    assert status == 0 and "Changed   mosque_name, volume\n" in out and "Running" in out
    restored = stored | {"mosque_name": "Jami’ 🕌", "volume": 0}
    assert unseal(board.files["settings.json"]) == unseal(board.files["settings.bak"]) == restored


def test_a_file_changes_only_what_it_names_and_warns_of_a_missing_password(clock, cli, tmp_path):
    board, path = clock(), tmp_path / "few.json"
    path.write_text('{"format": 1, "wifi_ssid": "Takmir", "method": "hambali"}')
    words = ("--board", "picow-p10", "--port", board.port, "--settings", path, "--method", "mwl")
    status, out, _ = cli("deploy", *words)
    assert status == 0 and "backups hold no Wi-Fi password" in out
    stored = unseal(board.files["settings.json"])
    assert (stored["wifi_ssid"], stored["method"], stored["place"]) == (
        "Takmir",
        "mwl",
        "Kota Bandung",
    )


def test_the_clocks_own_settings_count_in_a_correction_and_a_panel_size(
    first_deploy, clock, cli, tmp_path
):
    sealed = settings.stored_form(jakarta(correction_min={"subuh": 2}, panels_high=2))
    image = image_of({"settings.json": sealed, "settings.bak": sealed}, base=first_deploy.image)
    board, path = clock(image), tmp_path / "wide.json"
    assert (
        cli("deploy", "--board", "picow-p10", "--port", board.port, "--correction", "isya=1")[0]
        == 0
    )
    path.write_text('{"format": 1, "panels_wide": 7}')
    status, _, err = cli("restore", path, "--port", board.port)
    assert status == 2 and "not 7×2" in err
    board.settle()
    assert board.console.count(b"istiwa: up") == 3  # at power-on, and after each command
    stored = unseal(board.files["settings.json"])
    assert (stored["correction_min"], stored["panels_wide"]) == ({"subuh": 2, "isya": 1}, None)


def test_a_zone_alone_must_fit_the_clocks_place_and_a_move_is_pointed_out(clock, cli, tmp_path):
    board, path = clock(), tmp_path / "few.json"
    path.write_text('{"format": 1, "zone": "WIT"}')
    status, _, err = cli("restore", path, "--port", board.port)
    assert status == 2 and "doesn't fit longitude" in err
    assert unseal(board.files["settings.json"])["zone"] == "WIB"
    path.write_text('{"format": 1, "place": "Kota Ambon"}')
    status, out, _ = cli("restore", path, "--port", board.port)
    assert status == 0 and "it was at Kota Bandung (-6.9207, 107.6069)" in out


def test_a_stored_panel_size_gives_way_to_another_kind_of_panel(first_deploy, clock, cli):
    sealed = settings.stored_form(jakarta(panels_wide=3))
    image = image_of({"settings.json": sealed, "settings.bak": sealed}, base=first_deploy.image)
    board = clock(image)
    status, out, _ = cli("deploy", "--board", "pico-max7219", "--port", board.port)
    assert status == 0 and "not 3×1; the board file's size replaces it" in out
    assert unseal(board.files["settings.json"])["panels_wide"] is None


def test_lost_settings_are_not_backed_up_as_defaults(first_deploy, clock, cli, tmp_path):
    board = clock(image_of({"settings.json": b"?", "settings.bak": b"?"}, base=first_deploy.image))
    status, _, err = cli("backup", tmp_path / "a.json", "--port", board.port)
    assert status == 2 and "lost its settings" in err and not (tmp_path / "a.json").exists()


def test_an_earlier_backup_is_not_overwritten(cli, tmp_path):
    path = tmp_path / "a.json"
    path.write_text("last year's")
    status, _, err = cli("backup", path)
    assert status == 2 and "--force" in err and path.read_text() == "last year's"


def test_a_bad_file_is_refused_before_the_clock_is_stopped(cli, tmp_path):
    path = tmp_path / "a.json"
    path.write_text('{"format": 1, "volume": 31}')
    status, _, err = cli("restore", path)
    assert status == 2 and "volume must be a whole number from 0 to 30" in err
