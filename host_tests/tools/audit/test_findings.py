"""What an audit finds, and the cause it names, in timetables made wrong in one known way."""

import json
from pathlib import Path

import pytest

MACANANG = Path(__file__).parents[2] / "data" / "papers" / "macanang_mosques.csv"
BONE = ("--lat", "-4.54", "--lon", "120.3006", "--tz", "8")
JAKARTA = ("--place", "jakarta")


@pytest.fixture
def audit(cli, tmp_path):
    """Audit the timetable that the flags `made` give, against the flags `right`."""

    def run(made, right=JAKARTA, days=183, edit=lambda text: text):
        _, table, _ = cli("times", *made, "--date", "2027-01-01", "--days", days, "--format", "csv")
        (tmp_path / "jadwal.csv").write_text(edit(table))
        status, out, _ = cli("audit", tmp_path / "jadwal.csv", *right, "--format", "json")
        (found,) = json.loads(out)["audits"]
        assert status == found["fault"]
        return found

    return run


def verdicts(found):
    return [(time["time"], time["verdict"]) for time in found["times"] if time["verdict"] != "ok"]


def worst_by_mosque(out):
    worst = {}
    for found in json.loads(out)["audits"]:
        mosque = found["name"].split(",")[0]
        worst[mosque] = max(worst.get(mosque, 0), found["worst_min"])
    return worst


def test_macanang_by_the_studys_own_reckoning_has_four_of_five_mosques_5_to_9_minutes_off(cli):
    study = ("--method", "ephemeris", "--sun-hour", 4, "--margin", 1)
    status, out, _ = cli("audit", MACANANG, *BONE, *study, "--format", "json")
    assert status == 1
    assert worst_by_mosque(out) == {
        "Al-Markaz Al-Maarif": 9,
        "Az-Zikra": 9,
        "Al-Hilal": 9,
        "Al-Fath": 6,
        "Baiturrahman": 1,
    }


def test_macanang_by_kemenag_clears_baiturrahman_alone_and_puts_too_early_first(cli):
    status, out, _ = cli("audit", MACANANG, *BONE, "--format", "json")
    audits = json.loads(out)["audits"]
    assert status == 1
    assert [a["name"] for a in audits if not a["fault"]] == ["Baiturrahman, digital clock"]
    early = [(a["name"], *verdicts(a)[0]) for a in audits[:2]]
    assert early == [
        ("Al-Fath, perpetual table", "isya", "too early"),
        ("Al-Markaz Al-Maarif, digital clock", "asar", "too early"),
    ]
    text = cli("audit", MACANANG, *BONE)[1].splitlines()
    assert text[3].split()[:8] == ["TOO", "EARLY", "isya", "-5", "min", "19:03", "for", "19:08"]


def test_our_own_timetable_is_right(audit):
    found = audit(JAKARTA)
    assert (found["fault"], found["worst_min"], found["causes"]) == (False, 0, [])


def test_a_late_clock_makes_imsak_and_terbit_unsafe_and_those_come_first(audit):
    found = audit((*JAKARTA, "--correction", "6"), days=30)
    assert verdicts(found)[:3] == [("imsak", "too late"), ("terbit", "too late"), ("subuh", "late")]


def test_two_minutes_early_is_within_the_margin_and_three_is_not(audit):
    thin = audit((*JAKARTA, "--correction", "-2"), days=30)
    assert (thin["fault"], verdicts(thin)[0]) == (False, ("subuh", "thin margin"))
    assert verdicts(audit((*JAKARTA, "--correction", "-3"), days=30))[0] == ("subuh", "too early")


def point(latitude, longitude, zone="WIB"):
    return ("--lat", latitude, "--lon", longitude, "--tz", zone, "--class", "lowland")


HILL = (*point(-7.2, 109.9), "--method", "hambali")


@pytest.mark.parametrize("days", [1, 30])
@pytest.mark.parametrize(
    ("made", "right", "kinds", "says"),
    [
        ((*JAKARTA, "--correction", "-7"), JAKARTA, ["clock"], "7 min early"),
        ((*JAKARTA, "--tz", "8"), JAKARTA, ["zone"], "60 min late"),
        ((*JAKARTA, "--method", "muhammadiyah"), JAKARTA, ["subuh-angle"], "instead of −20.0°"),
        ((*JAKARTA, "--asar", "hanafi"), JAKARTA, ["asar"], "Hanafi"),
        ((*JAKARTA, "--correction", "asar=-4"), JAKARTA, ["correction"], "-4 min on asar alone"),
        ((*JAKARTA, "--imsak-before", "5"), JAKARTA, ["correction"], "+5 min on imsak alone"),
        ((*JAKARTA, "--margin", "0"), JAKARTA, ["margin"], "no ihtiyat"),
        (point(-7.2, 109.9), (*HILL, "--elevation", 1200), ["elevation"], "missing elevation"),
        (HILL, (*HILL, "--elevation", 2000), ["elevation"], "missing elevation"),
        (
            ("--place", "kota bogor", "--class", "lowland"),
            ("--place", "kota bogor"),
            ["elevation"],
            "missing elevation",
        ),
        (
            (*JAKARTA, "--method", "muhammadiyah", "--correction", "4"),
            JAKARTA,
            ["subuh-angle", "clock"],
            "4 min late",
        ),
    ],
)
def test_the_cause_is_named(audit, made, right, kinds, says, days):
    causes = audit(made, right, days)["causes"]
    assert [cause["kind"] for cause in causes] == kinds
    assert says in causes[-1]["text"]


def test_another_longitude_is_told_from_a_clock_error_and_placed(audit):
    (cause,) = audit(point(-6.17, 108.2), days=30)["causes"]
    assert (cause["kind"], "108.2°E" in cause["text"]) == ("longitude", True)


def test_a_clock_with_its_own_way_of_reckoning_is_still_a_clock(audit):
    (cause,) = audit((*JAKARTA, "--method", "ephemeris", "--correction", "-4"), days=365)["causes"]
    assert (cause["kind"], "4 min early" in cause["text"]) == ("clock", True)


def test_a_table_from_a_foreign_app_has_other_angles_and_no_margin(audit):
    causes = audit((*JAKARTA, "--method", "mwl"), days=30)["causes"]
    assert [cause["kind"] for cause in causes] == ["subuh-angle", "isya-angle", "margin"]


def test_a_clock_with_the_wrong_date_is_named(audit):
    (cause,) = audit(JAKARTA, days=28, edit=lambda text: text.replace("-01-", "-03-"))["causes"]
    assert cause["text"] == "another date: these are the times of about 59 days earlier"


def test_no_two_causes_are_named_that_only_cancel_each_other(audit):
    def five_days_a_row(table):
        head, *rows = table.splitlines()
        kept = [row for row in rows if int(row[8:10]) % 5 == 1 and row[8:10] != "31"]
        return "\n".join([head, *(f"{r[:8]}{int(r[8:10]) + 2}{r[10:]}" for r in kept)])

    causes = audit(("--place", "kota semarang"), ("--place", "kota semarang"), 365, five_days_a_row)
    assert [cause["kind"] for cause in causes["causes"]] == ["date"]


def test_a_table_for_another_town_names_its_latitude_too(audit):
    causes = {cause["kind"]: cause["text"] for cause in audit(point(-8.2, 110.4))["causes"]}
    assert "110.4°E" in causes["longitude"]
    assert "-8.2°" in causes["latitude"]


def test_the_subuh_angle_is_measured(audit):
    (cause,) = audit((*JAKARTA, "--method", "muhammadiyah"))["causes"]
    assert "about −18.0°" in cause["text"]


def test_one_mistyped_time_is_named_by_its_row(audit):
    def mistype(table):
        rows = [line.split(",") for line in table.splitlines()]
        rows[9][7] = "17" + rows[9][7][2:]
        return "\n".join(map(",".join, rows))

    found = audit(JAKARTA, days=30, edit=mistype)
    assert verdicts(found) == [("maghrib", "too early")]
    assert found["causes"] == [{"kind": "slip", "text": "a slip of the pen: maghrib in row 10"}]


def test_no_cause_is_invented_for_times_set_one_by_one(audit):
    scattered = "subuh=7,terbit=3,dhuha=-5,zuhur=4,asar=-6,maghrib=1,isya=-3"
    (cause,) = audit((*JAKARTA, "--correction", scattered), days=30)["causes"]
    assert cause["kind"] == "unknown"
