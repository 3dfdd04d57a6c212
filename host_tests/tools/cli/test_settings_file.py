import json

import pytest

from istiwa import BadInput, settings
from istiwa_tools.options.settings_file import read_settings
from support.mosque import jakarta


@pytest.fixture
def read(tmp_path):
    def write_and_read(encoding="utf-8", **values):
        text = json.dumps({"format": 1} | values, indent=1, ensure_ascii=False)
        (tmp_path / "masjid.json").write_bytes(text.replace("\n", "\r\n").encode(encoding))
        return read_settings(tmp_path / "masjid.json")

    return write_and_read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_each_of_notepads_encodings(read, encoding):
    assert read(encoding, mosque_name="Baitul ‘Izzah") == {"mosque_name": "Baitul ‘Izzah"}


def test_a_backup_comes_back_unchanged(read, capsys):
    mosque = jakarta(iqomah_at={"isya": "19:30"})
    since = jakarta(iqomah_at={"subuh": "05:00"}, correction_min={"asar": 1}, volume=1)
    assert settings.updated(since, read(**json.loads(settings.export(mosque)))) == mosque
    assert capsys.readouterr().err == ""


def test_a_file_that_names_one_prayer_keeps_the_others(read):
    now = jakarta(iqomah_at={"subuh": "05:00", "asar": "16:00"}, iqomah_min={"asar": 1})
    changes = read(iqomah_at={"isya": "19:30", "asar": None}, iqomah_min={"isya": 2})
    new = settings.updated(now, changes)
    assert new["iqomah_at"] == {"subuh": "05:00", "isya": "19:30"}
    assert (new["iqomah_min"]["asar"], new["iqomah_min"]["isya"]) == (1, 2)


def test_a_later_releases_key_is_kept_and_said(read, capsys):
    assert read(format="1", volume=3, school_bells=[1]) == {"volume": 3, "school_bells": [1]}
    assert "school_bells is not a setting; it is kept" in capsys.readouterr().err


def test_what_an_editor_leaves_behind_is_forgiven(tmp_path):
    (tmp_path / "masjid.json").write_text("""{"format": 1,  // dari takmir
        # "volume": 3,
        "mosque_name": "Al-\\"Amin\\" #1, ] http://a.id", "asar": " Hanafi", "volume": "20",
        "iqomah_min": {"subuh": 20,},
    }""")
    assert read_settings(tmp_path / "masjid.json") == {
        "mosque_name": 'Al-"Amin" #1, ] http://a.id',
        "asar": "hanafi",
        "volume": 20,
        "iqomah_min": {"subuh": 20},
    }


def test_a_place_alone_brings_its_point_zone_and_class(read):
    found = read(place="kota makassar")
    assert (round(found["longitude"]), found["zone_rule"]) == (119, "WITA-8")


@pytest.mark.parametrize(
    ("values", "place_class", "noted"),
    [
        ({}, "highland", True),
        ({"place": "Kota Bandung"}, "highland", False),
        ({"place": "Kampung kami"}, "highland", True),
        ({"place_class": "lowland"}, "lowland", False),
        ({"latitude": 13.75, "longitude": 100.5, "zone": "Asia/Bangkok"}, "lowland", False),
    ],
)
def test_coordinates_take_a_class_as_they_do_on_the_command_line(
    read, capsys, values, place_class, noted
):
    bandung = {"latitude": -6.9207, "longitude": 107.6069, "zone": "WIB"}
    assert read(**bandung | values)["place_class"] == place_class
    assert ("class highland, as at Kota Bandung" in capsys.readouterr().err) == noted


@pytest.mark.parametrize(
    ("values", "says"),
    [
        ({"place": "Kab. Nias Utara"}, "in doubt"),
        ({"mosque_name": "Masjid نور", "announcements": [{"text": "Kajian 🕌"}]}, "out: نور🕌"),
        ({"place": "Kota Bandung", "place_class": "lowland"}, "place_class is now Kota Bandung's"),
        ({"place": "Kota Bandung", "zone": "WITA"}, "zone is now Kota Bandung's, WIB"),
    ],
)
def test_what_is_doubtful_replaced_or_unshowable_is_said(read, capsys, values, says):
    read(**values)
    assert says in capsys.readouterr().err


def test_the_rule_follows_an_edited_zone(read, capsys):
    found = read(latitude="5°08' LS", longitude="119,42", zone="wita", zone_rule="WIB-7")
    assert (round(found["latitude"], 2), found["zone_rule"]) == (-5.13, "WITA-8")
    assert "zone_rule now follows" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("values", "says"),
    [
        (jakarta() | {"place": "Kota Surabaya"}, "km from the latitude"),
        ({"latitude": -5.1, "longitude": 119.4}, "need a zone"),
        (jakarta() | {"latitude": 1e9}, "latitude must be"),
        ({"volume": 3, "mosque_nam": "x"}, "did you mean mosque_name"),
        ({"iqomah_min": {"fajr": 3}}, "has no 'fajr'"),
        ({}, "names no setting"),
        ({"zone": "Mars"}, "unknown zone"),
        ({"volume": 31}, "masjid.json: volume must be"),
        ({"mosque_name": "x" * 400_000}, "limit of 400 KB"),
    ],
)
def test_a_slip_is_named(read, values, says):
    with pytest.raises(BadInput, match=says):
        read(**values)
