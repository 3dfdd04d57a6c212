"""Whom a mosque follows: picked by its place, and changed only where nobody has chosen."""

import json
from pathlib import Path

import pytest

from istiwa import settings
from istiwa.hisab import authorities
from istiwa_tools.boards import load_board
from istiwa_tools.geo import countries, places, zones
from istiwa_tools.options.choices import say_missing_parts
from istiwa_tools.options.provision import Given

OLD_BACKUP = Path(__file__).parents[2] / "data" / "formats" / "1" / "backup.json"
KUALA_LUMPUR = (3.139, 101.6869, "Asia/Kuala_Lumpur")
LONDON = (51.5175, -0.0653, "Europe/London")
SLEMAN = places.find("Sleman").settings()


def at(latitude, longitude, zone):
    point = {"place": "", "latitude": latitude, "longitude": longitude}
    return point | {"zone": zones.canonical_name(zone), "zone_rule": zones.posix_rule(zone)}


def flags(latitude, longitude, zone):
    return "--lat", latitude, "--lon", longitude, "--tz", zone


def deployed(*steps):
    clock = settings.defaults()
    for changes in steps:
        clock = Given({}, changes).over(clock)
    return clock


def saved(tmp_path, values):
    path = tmp_path / "mosque.json"
    path.write_text(json.dumps({"format": 1} | values))
    return path


def test_the_first_row_is_the_defaults_and_every_row_is_valid():
    defaults = settings.defaults()
    assert defaults | authorities.row("") == defaults
    for name in authorities.NAMES:
        row = authorities.row(name)
        assert settings.updated(defaults, row) == defaults | row
        assert not any("pool.ntp.org" in server for server in row["ntp_servers"])


@pytest.mark.parametrize(
    ("where", "name"),
    [
        (KUALA_LUMPUR, "jakim"),
        (LONDON, "uk"),
        ((1.3521, 103.8198, "Asia/Singapore"), "muis"),
        ((1.5533, 110.3592, "Asia/Kuching"), "jakim"),
        ((4.89, 114.94, "Asia/Brunei"), "brunei"),
        ((-8.56, 125.57, "Asia/Dili"), "world"),
        ((-5.14, 119.42, "Asia/Makassar"), "kemenag"),
        ((24.86, 67.0, "Asia/Karachi"), "south-asia"),
        ((39.9, 41.27, "Turkey"), "diyanet"),  # an older name
        ((31.63, 74.87, "Asia/Calcutta"), "south-asia"),
        ((2.1896, 102.2501, "8"), "jakim"),  # hours name no country
        ((5.98, 116.07, "8"), "jakim"),
        ((1.3521, 103.8198, "8"), "muis"),
        ((1.13, 104.05, "7"), "kemenag"),
        ((-8.17, 114.44, "8"), "kemenag"),
        ((51.5, -0.1, "0"), "uk"),
        ((21.42, 39.83, "3"), "saudi-arabia"),  # nearer Asmara than Riyadh
        ((38.5, 43.4, "3"), "diyanet"),
        ((33.68, 73.05, "5"), "south-asia"),
        ((6.87, 101.25, "7"), "world"),  # Pattani, nearer Sumatra than Bangkok
        ((-6, 100, "7"), "kemenag"),  # at sea
        ((13.75, 100.5, "WIB"), "world"),
    ],
)
def test_the_place_picks_the_authority(where, name):
    clock = deployed(at(*where))
    assert clock["authority"] == name
    assert clock == clock | authorities.row(name)


def test_the_page_and_the_board_get_the_same_answers():
    by_zone = countries.authority_by_zone()
    assert (by_zone["WITA"], by_zone["Asia/Kuching"]) == ("kemenag", "jakim")
    for zone in zones.countries():
        assert countries.authority_in(zone) == by_zone.get(zone, "world")


def test_kuala_lumpur_gets_jakims_rule_and_is_told_that_its_zone_may_be_later(cli):
    status, out, err = cli("times", *flags(*KUALA_LUMPUR), "--date", "2026-01-01")
    assert status == 0 and "authority jakim" in out and " 05:54  06:04 " in out
    assert all(
        text in err
        for text in ("--authority", "by zone", "latest point", "3 minutes", "--table FILE")
    )
    assert err.splitlines()[-1].startswith("istiwa: warning: these times can be EARLIER")
    sheet = cli("times", *flags(*KUALA_LUMPUR), "--format", "html", "--language", "en")[1]
    assert "its zone can be a few minutes later" in sheet
    sheet = cli("times", *flags(*KUALA_LUMPUR), "--format", "html")[1]
    assert all(word in sheet for word in ("Zohor", "Isyak", "Syuruk", "Jumaat"))


def test_a_file_is_told_of_what_it_names_in_vain_and_a_backup_is_not(cli, tmp_path):
    vain = {"method": "mwl", "isya_angle_deg": 15, "sun_hour_ut": 3, "place_class": "highland"}
    vain |= {"ramadan": False, "tarawih_min": 90}
    err = cli("times", "--settings", saved(tmp_path, at(*LONDON) | vain))[2]
    assert [line.split()[2] for line in err.splitlines()] == [
        "place_class", "sun_hour_ut", "isya_angle_deg", "tarawih_min",
    ]  # fmt: skip
    assert "sun_hour_ut is kept" in cli("times", "--place", "Sleman", "--sun-hour", 3)[2]
    assert "place_class" not in cli("times", "--place", "Kota Bandung", "--method", "mwl")[2]
    words = ("times", "--place", "Sleman", "--method", "mwl", "--class", "highland")
    assert "place_class is kept" in cli(*words)[2]
    backup = saved(tmp_path, deployed(SLEMAN) | vain)
    assert "note" not in cli("times", "--settings", backup)[2]


def test_print_has_no_imsak_where_none_is_kept(cli):
    for form in ("html", "ics"):
        words = ("times", *flags(*LONDON), "--ramadan", 2027, "--format", form)
        shown = ">Imsak<" if form == "html" else "SUMMARY:Imsak"
        assert shown not in cli(*words)[1] and shown in cli(*words, "--imsak-before", 5)[1]


def test_a_neighbours_zone_does_not_bring_its_authority_in_silence(cli):
    err = cli("times", *flags(3.139, 101.6869, "Asia/Singapore"))[2]
    assert "warning: Asia/Singapore brings authority muis" in err and "--authority jakim" in err
    assert "--tz with Asia/Riyadh" in cli("times", "--lat", 21.42, "--lon", 39.83)[2]


def test_london_gets_none_of_indonesias_customs():
    clock = deployed(at(*LONDON))
    assert (clock["method"], clock["hijri_calendar"]) == ("moonsighting", "umm-al-qura")
    assert (clock["language"], clock["show_pasaran"], clock["imsak_alert"]) == ("en", False, False)
    assert not any(clock["tarhim_min"].values()) and "ntp.bmkg.go.id" not in clock["ntp_servers"]


@pytest.mark.parametrize("choice", ["--method", "--authority"])
@pytest.mark.parametrize("where", [("--place", "Sleman"), flags(*LONDON)])
def test_muhammadiyah_brings_its_calendar(cli, where, choice):
    words = ("times", *where, choice, "muhammadiyah", "--ramadan", 2026, "--format", "csv")
    assert cli(*words)[1].splitlines()[1].startswith("2026-02-18")
    assert cli(*words, "--calendar", "mabims")[1].splitlines()[1].startswith("2026-02-19")


def test_the_hijri_command_follows_a_files_method_or_an_authority(cli, tmp_path):
    path = saved(tmp_path, {"method": "muhammadiyah"})
    for words in (("--settings", path), ("--authority", "Muhammadiyah")):
        assert (
            "2027-03-09,1448,10,1"
            in cli("hijri", *words, "--date", "2027-03-09", "--format", "csv")[1]
        )


def test_a_move_abroad_and_back_follows_the_place():
    assert deployed(SLEMAN, at(*LONDON)) == deployed(at(*LONDON))
    assert deployed(SLEMAN, at(*LONDON), SLEMAN) == deployed(SLEMAN)


def test_a_move_keeps_what_was_chosen():
    clock = deployed(SLEMAN | {"method": "hambali", "imsak_before_min": 5}, at(*LONDON))
    assert (clock["method"], clock["imsak_before_min"], clock["language"]) == ("hambali", 5, "en")
    clock = deployed(at(*LONDON) | {"authority": "diyanet"}, at(*KUALA_LUMPUR))
    assert clock == clock | authorities.row("diyanet")
    clock = deployed(SLEMAN | {"method": "muhammadiyah"}, at(*KUALA_LUMPUR))
    assert (clock["method"], clock["hijri_calendar"]) == ("muhammadiyah", "khgt")


def test_picking_an_authority_replaces_the_reckoning_but_not_chosen_customs():
    moves = [{"year": 1448, "month": 9, "days": 1}]
    own = {"method": "hambali", "language": "en", "hijri_moves": moves}
    clock = deployed(SLEMAN | own, {"authority": "muhammadiyah"})
    assert (clock["method"], clock["language"]) == ("muhammadiyah", "en")
    assert (clock["hijri_calendar"], clock["hijri_moves"]) == ("khgt", [])
    assert deployed(SLEMAN, {"method": "muhammadiyah"}, {"method": "kemenag"}) == deployed(SLEMAN)


def test_an_older_clock_abroad_keeps_its_times_until_someone_chooses(cli, tmp_path):
    old = settings.updated(settings.defaults(), at(*LONDON))
    assert Given({}, at(*LONDON)).over(old) == old
    backup = {key: value for key, value in old.items() if key != "authority"}
    _, out, err = cli("times", "--settings", saved(tmp_path, backup))
    assert "Method kemenag" in out and "--authority uk" in err
    assert Given(backup, {}).over(deployed(at(*KUALA_LUMPUR))) == old


def test_flags_move_a_backup_as_they_would_its_clock(cli, tmp_path):
    path = saved(tmp_path, deployed(SLEMAN))
    assert "Method jakim" in cli("times", "--settings", path, *flags(*KUALA_LUMPUR))[1]
    path = saved(tmp_path, {"method": "kemenag"})
    assert "Method kemenag" in cli("times", "--settings", path, *flags(*KUALA_LUMPUR))[1]


def test_elevation_is_applied_or_refused(cli, tmp_path):
    words = ("times", "--place", "Sleman", "--date", "2026-01-01", "--format", "csv")
    status, _, err = cli(*words, "--elevation", 1650)
    assert status == 2 and "takes no elevation" in err and "class" in err and "hambali" in err
    assert cli(*words, "--settings", saved(tmp_path, {"elevation_m": 0}))[0] == 0
    path = saved(tmp_path, at(*LONDON) | {"elevation_m": 300})
    assert "moonsighting takes no elevation" in cli("times", "--settings", path)[2]
    words += ("--method", "hambali")
    assert cli(*words, "--elevation", 1650)[1] != cli(*words)[1] != ""
    assert cli("compare", "--place", "Sleman", "--elevation", 1650)[0] == 0
    assert cli("compare", "--place", "Sleman", "--elevation", 1650, "--methods", "mwl")[0] == 2


def test_an_old_backup_with_an_unused_elevation_opens_with_the_same_times(cli, tmp_path):
    backup = json.loads(OLD_BACKUP.read_text(encoding="utf-8")) | {"method": "kemenag"}
    level, high = (
        cli("times", "--settings", saved(tmp_path, backup | {"elevation_m": m}), "--format", "csv")
        for m in (0, 1650)
    )
    assert high[:2] == (0, level[1]) and "changes no time" in high[2]


@pytest.mark.parametrize(
    ("latitude", "longitude", "zone"),
    [
        (1.3521, 103.8198, "Asia/Singapore"),
        (2.1896, 102.2501, "Asia/Kuala_Lumpur"),
        (1.5533, 110.3592, "Asia/Kuching"),
        (-8.17, 114.44, "WITA"),
        (-8.5586, 125.5736, "Asia/Dili"),
    ],
)
def test_by_a_border_the_zone_is_asked_for(cli, latitude, longitude, zone):
    status, _, err = cli("times", "--lat", latitude, "--lon", longitude)
    assert status == 2 and zone in err
    assert "warning" not in cli("times", *flags(latitude, longitude, zone), "--method", "mwl")[2]
    if "/" in zone:
        assert "warning" in cli("times", *flags(latitude, longitude, "WIB"))[2]


@pytest.mark.parametrize(
    ("date", "local", "utc"), [("2027-04-02", "13:09", "1209"), ("2027-01-08", "12:45", "1245")]
)
def test_print_gives_jumat_when_the_clock_calls_it(cli, tmp_path, date, local, utc):
    fixed = {"jumat_at": "12:45", "iqomah_at": {"subuh": "07:00"}}
    words = (
        "times",
        "--settings",
        saved(tmp_path, at(*LONDON) | fixed),
        "--date",
        date,
        "--format",
    )
    _, out, err = cli(*words, "csv")
    assert out.splitlines()[1].split(",")[5] == local
    assert "jumat_at 12:45 is outside" in err and "iqomah_at.subuh 07:00 is outside" in err
    assert f"T{utc}00Z\r\nSUMMARY:Jumu’ah" in cli(*words, "ics")[1]
    sheet = cli(*words, "html")[1]
    assert local in sheet.split(f'data-date="{date}"')[1].split("</tr>")[0]
    assert ("Friday prayer is at 12:45" in sheet) == (local == "12:45")


def test_a_setting_for_a_part_that_the_board_lacks_is_named(capsys):
    given = Given({"wifi_ssid": "Masjid", "volume": 9}, {})
    say_missing_parts(given, load_board("picow-p10"))
    assert not capsys.readouterr().err
    say_missing_parts(given, load_board("pico-p10"))
    assert capsys.readouterr().err.endswith("no radio, so nothing uses wifi_ssid\n")
