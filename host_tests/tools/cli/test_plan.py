import json

import pytest

from support.pictures import name_of, strips

ARABIC = "درس الحديث"

MOSQUE = {
    "format": 1,
    "place": "Kota Jakarta",
    "eid_at": {"idulfitri": "06:30"},
    "takbiran_min": 60,
    "takbiran_track": 9,
    "sahur_min": 60,
    "jumat_later": ["13:30"],
    "announcements": [{"text": ARABIC, "weekdays": [3]}],
    "pictures": strips(name_of(ARABIC), (1,) * 9),
    "card": ["9 200 Takbir"],
    "bell_timetable": [
        {"text": "Makan", "at": "12:10"},
        {"at": "09:00", "weekdays": [1], "sound": "short"},
    ],
    "iqomah_rules": [
        {"prayer": "isya", "at": "20:00", "from": "2027-03-11"},
        {"prayer": "zuhur", "at": "12:45", "from": "2027-03-13"},  # the day after a Jumat
    ],
}


@pytest.fixture
def plan(cli, tmp_path):
    (path := tmp_path / "mosque.json").write_text(json.dumps(MOSQUE))
    return lambda *words: cli("plan", "--settings", path, *words)


def test_the_eve_of_eid_and_the_days_after_it(plan):
    status, out, _ = plan("--date", "2027-03-09", "--days", 4, "--format", "json")
    cues = json.loads(out)
    assert status == 0 and [cue["time"] for cue in cues] == sorted(cue["time"] for cue in cues)

    def at(phase):
        return [cue["time"][8:16] for cue in cues if cue["phase"] == phase]

    def says(text):
        return [
            c["time"][8:16] for c in cues for page in c.get("shows", ()) if page["text"] == text
        ]

    assert cues[0]["time"] == "2027-03-09T00:00:00+07:00" and len(at("adzan")) == 20
    assert (at("sahur"), at("eid"), at("bell")) == (["09T03:33"], ["10T06:30"], ["09T09:00"])
    assert len(at("bell_left_out")) == 4
    assert at("khutbah") == ["12T12:10", "12T13:30"]
    (takbiran,) = (cue for cue in cues if cue["phase"] == "takbiran")
    assert (takbiran["until"][11:16], takbiran["track_name"]) == ("19:12", "Takbir")
    announced = says("Sholat Idulfitri pukul 06:30")
    assert announced[0] == "09T00:00" and "10T05" < announced[-1] < "10T06:30"
    assert {time[:2] for time in says("Mulai besok, iqomah ISYA 20:00")} == {"10"}
    assert {time[:2] for time in says("Mulai besok, iqomah DZUHUR 12:45")} == {"12"}
    assert {time[:2] for time in says(ARABIC)} == {"11"}
    announced = says("Sholat Jum'at pukul 12:06, 13:30")
    assert "11T18" < announced[0] and "12T12" < announced[-1] < "12T13:30"


def test_the_adzans_are_those_of_the_timetable_across_a_change_of_the_clocks(cli):
    where = "--lat 59.9 --lon 10.7 --tz Europe/Oslo --date 2027-03-01 --days 32 --format".split()
    cues = json.loads(cli("plan", *where, "json")[1])
    days = json.loads(cli("times", *where, "json")[1])["days"]
    names = "subuh zuhur asar maghrib isya".split()
    called = [cue["time"] for cue in cues if cue["phase"] == "adzan"]
    assert [time[:16] for time in called] == [f"{d['date']}T{d[n]}" for d in days for n in names]
    assert (called[0][-6:], called[-1][-6:]) == ("+01:00", "+02:00")


def test_the_table_has_a_line_for_each_cue_and_the_days_notices(plan):
    lines = [" ".join(line.split()) for line in plan("--date", "2027-03-10")[1].splitlines()]
    assert {"Wednesday 2027-03-10", "06:30:00 eid dark", "Sholat Idulfitri pukul 06:30"} <= {*lines}
    assert len(lines) - lines.index("The panel also says:") == 3  # that, and isya's new iqomah


@pytest.mark.parametrize("words", ["--days 0", "--days 401", "--date 1999-01-01", "--date soon"])
def test_bad_days_are_refused(plan, words):
    status, out, error = plan(*words.split())
    assert (status, out, error.count("\n")) == (2, "", 1)
