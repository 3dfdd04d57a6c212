import json

from istiwa import settings
from istiwa.hisab import authorities
from istiwa.settings.schema import SCHEMA
from istiwa.store.files import unseal
from istiwa_tools import style
from istiwa_tools.boards import load_board
from support.mosque import jakarta


def test_each_setting_is_either_style_or_the_mosques_own():
    """A new setting goes into one of the two lists of istiwa_tools/style.py."""
    assert sorted([*style.STYLE, *" ".join(style.OWN.values()).split()]) == sorted(SCHEMA)


def test_a_style_can_hold_no_free_text_and_nothing_that_an_authority_decides():
    assert not [key for key in style.STYLE if "'text'" in repr(SCHEMA[key][1])]
    assert not style.STYLE.keys() & authorities.row("").keys()


def test_a_style_replaces_the_clocks_as_far_as_it_applies_and_says_the_rest(capsys):
    source = jakarta(theme="ocean", layout="all-times", page_s={"clock": 9}, volume=7)
    look = json.loads(style.export(source, load_board("picow-hub75")))
    assert look.pop("format") == 1 and look.keys() == style.STYLE.keys()
    assert "pages" not in style.export(source, load_board("pico-segments"))

    mine = jakarta(page_s={"date": 5}, mosque_name="Kami")
    changed = style.applied(look, load_board("pico-p10"), mine)
    assert changed == mine | {"page_s": {"clock": 9}, "volume": 7}
    said = capsys.readouterr().err
    assert "theme (this board has no colour)" in said and "layout (all the times" in said
    assert style.applied(look, load_board("pico-segments"), mine) == mine | {"volume": 7}
    assert "pages, page_s" in capsys.readouterr().err


def test_build_takes_a_name_a_calendar_a_language_and_a_backups_style(cli, tmp_path):
    backup = tmp_path / "other.json"
    backup.write_text(settings.export(jakarta(mosque_name="Lain", wifi_ssid="Lain", shaf_s=7)))
    flags = "--name", "An-Nur", "--calendar", "KHGT", "--language", "EN", "--style", backup
    out = tmp_path / "out"
    assert cli("build", "--board", "pico-p10", "--out", out, "--place", "Sleman", *flags)[0] == 0
    stored = unseal((out / "settings.json").read_bytes())
    keys = "mosque_name", "hijri_calendar", "language", "shaf_s", "wifi_ssid", "place"
    assert [stored[key] for key in keys] == ["An-Nur", "khgt", "en", 7, "", "Kab. Sleman"]
    assert "leave out" in cli("sim", "--first-boot", "--name", "An-Nur")[2]
    assert "longer than 60" in cli("deploy", "--board", "pico-p10", "--name", "x" * 61)[2]
