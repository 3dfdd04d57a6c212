import json
import os
import shutil
from pathlib import Path

import pytest

from istiwa import BadInput, settings
from istiwa.settings.schema import SCHEMA
from istiwa.store.files import State, unseal
from istiwa_tools.sim import Simulator, provisioned
from support.mosque import KEEP_APP, jakarta, seal
from support.phone import Phone

FORMATS = Path(__file__).parents[2] / "data" / "formats"
FILE, COPY = Path("settings.json"), Path("settings.bak")


@pytest.fixture(autouse=True)
def flash(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_power_cut_at_any_write_leaves_the_old_or_the_new_whole(micropython):
    output = micropython(Path(__file__).with_name("power_cuts.py"))
    outcomes = json.loads(output.splitlines()[-1])
    # Settings, state and log, in the order of their writing.
    assert set(outcomes) == {"old old old", "new old old", "new new old", "new new old+new"}
    assert sum(outcomes.values()) > 300


def test_a_new_board_has_no_place_and_writes_nothing():
    found, notice = settings.load()
    assert (found["latitude"], notice, list(Path().iterdir())) == (None, "", [])


def test_zero_is_a_value():
    zeros = {"latitude": 0, "longitude": 0.0, "zone_rule": "UTC0", "margin_min": {"zuhur": 0}}
    zeros |= {"volume": 0, "imsak_before_min": 0, "buzzer": False, "ntp_servers": []}
    settings.save(jakarta(**zeros))
    for found in (settings.load()[0], settings.parse(settings.export(jakarta(**zeros)).encode())):
        assert {key: found[key] for key in zeros} == zeros


def test_the_board_reads_every_letter_that_the_host_stored():
    text = "𝑆𝑢𝑏𝑢ℎ 🕌"
    chosen = provisioned(mosque_name=text, announcements=[{"text": text}])
    with Simulator("pico-p10", chosen) as sim:
        sim.run(1)
        sim.execute("from istiwa import settings\nfound = settings.load()[0]")
        for read in ("found['mosque_name']", "found['announcements'][0]['text']"):
            assert sim.evaluate(f"[ord(letter) for letter in {read}]") == list(map(ord, text))


def test_no_flipped_bit_turns_the_clock_into_another_city():
    settings.save(jakarta())
    whole = FILE.read_bytes()
    latitude_at = whole.index(b'"latitude"')
    for at in [*range(24), *range(latitude_at, latitude_at + 24), *range(0, len(whole), 37)]:
        for bit in (1, 2, 32):
            damaged = whole[:at] + bytes([whole[at] ^ bit]) + whole[at + 1 :]
            FILE.write_bytes(damaged)
            assert settings.load() == (jakarta(), "settings_restored"), (at, bit)
            assert (FILE.read_bytes(), Path("settings.bad").read_bytes()) == (whole, damaged)


def test_the_copy_is_of_the_latest_settings():
    settings.save(jakarta(latitude=-7.8, longitude=110.4))
    settings.save(jakarta())
    FILE.unlink()
    assert settings.load() == (jakarta(), "settings_restored")


@pytest.mark.parametrize("error", [OSError(28), MemoryError()], ids=repr)
def test_a_save_either_fails_whole_or_leaves_no_copy_of_the_old_city(monkeypatch, error):
    yogyakarta = jakarta(latitude=-7.8, longitude=110.4)
    settings.save(yogyakarta)

    def rename(draft, path):
        if path == failing:
            raise error
        os.replace(draft, path)

    monkeypatch.setattr(os, "rename", rename)
    failing = FILE.name
    with pytest.raises(type(error)):
        settings.save(jakarta())
    assert settings.load() == (yogyakarta, "")
    failing = COPY.name
    settings.save(jakarta())
    assert (COPY.exists(), settings.load()) == (False, (jakarta(), ""))


def test_files_that_cannot_be_read_are_not_taken_for_a_new_board():
    for name in (FILE, COPY, "state.json"):
        Path(name).mkdir()
    assert (settings.load()[1], State().damaged) == ("settings_lost", True)


def test_a_damaged_copy_is_mended():
    settings.save(jakarta())
    COPY.write_bytes(b"\xff" * 99)
    assert settings.load() == (jakarta(), "")
    assert COPY.read_bytes() == FILE.read_bytes()


@pytest.mark.parametrize("remains", [b"", b"\xff" * 99, b'{"format": 99, "latitude": 1}'])
def test_with_both_files_unreadable_the_clock_has_no_place_and_keeps_them(remains):
    FILE.write_bytes(remains)
    COPY.write_bytes(remains)
    assert settings.load() == (settings.defaults(), "settings_lost")
    assert FILE.read_bytes() == COPY.read_bytes() == remains


@pytest.mark.parametrize("form", [settings.export, lambda s: settings.stored_form(s).decode()])
def test_a_file_that_notepad_saved_loads_from_the_board(form, micropython):
    FILE.write_bytes((form(jakarta()) + "\n").replace("\n", "\r\n").encode("utf-8-sig"))
    assert (
        micropython("from istiwa import settings; print(settings.load()[1])", cwd=Path.cwd())
        == "\n"
    )
    assert settings.load() == (jakarta(), "")


@pytest.mark.parametrize("folder", sorted(FORMATS.iterdir()), ids=lambda folder: folder.name)
def test_what_each_release_stored_opens_whole(folder, micropython):
    shutil.copytree(folder, ".", dirs_exist_ok=True)
    stored = json.loads(FILE.read_text())
    del stored["crc"], stored["format"]
    assert (
        settings.parse(Path("backup.json").read_bytes()).items()
        >= (stored | {"wifi_password": ""}).items()
    )
    script = "from istiwa import settings; import json; print(json.dumps(settings.load()))"
    found, notice = json.loads(micropython(script, cwd=Path.cwd()))
    assert (notice, set(found)) == ("", set(SCHEMA))
    assert found.items() >= stored.items()
    # Written again, it is what that release's own reader takes: sealed JSON of format 1.
    assert unseal(FILE.read_bytes()).items() >= (stored | {"format": 1}).items()


def test_what_is_missing_takes_its_default_at_any_depth():
    long = [{"text": "x" * 200}] * 5
    for notices in (long[:1], long):
        FILE.write_bytes(seal({"format": 1, "iqomah_min": {"isya": 1}, "announcements": notices}))
        wanted = settings.updated({}, {"iqomah_min": {"isya": 1}, "announcements": notices})
        assert settings.load() == (wanted, "")
        assert wanted["announcements"][0]["weekdays"] == [] and wanted["iqomah_min"]["asar"] == 10


LATER = {
    "chimes": [{"at": "07:00"}],
    "method": "a-later-one",
    "margin_min": {"zuhur": 1, "midnight": 2},
    "iqomah_min": {"subuh": 90, "zuhur": 5, "asar": 10, "maghrib": 7, "isya": 10},
    "announcements": [{"text": "x", "from": None, "until": None, "weekdays": [], "blink": True}],
}


def test_what_a_later_release_stored_is_ignored_but_kept_through_saves_and_backups():
    FILE.write_bytes(seal(jakarta(volume=3) | LATER | {"format": 1}))
    found, notice = settings.load()
    assert (notice, found["method"], found["volume"]) == ("settings_newer", "kemenag", 3)
    assert found["margin_min"] == {"zuhur": 1}
    assert (found["iqomah_min"]["subuh"], found["iqomah_min"]["zuhur"]) == (15, 5)
    settings.save(settings.updated(found, {"volume": 4, "announcements": LATER["announcements"]}))
    assert unseal(FILE.read_bytes()).items() >= (LATER | {"volume": 4}).items()
    backup = json.loads(settings.export(settings.load()[0]))
    del backup["announcements"][0]["id"]
    assert backup.items() >= LATER.items()
    settings.save(settings.updated(found, {"method": "mwl", "iqomah_min": {"subuh": 9}}))
    assert settings.load()[1] == ""
    with pytest.raises(BadInput, match="has no 'blonk'"):
        settings.updated(found, {"announcements": [{"text": "x", "blonk": True}]})


def test_a_file_copied_to_the_board_is_read_strictly_and_its_faults_are_logged(micropython):
    settings.save(jakarta())
    script = "from istiwa import settings; s, n = settings.load()\n"
    script += "print(s['longitude'], s['zone_rule'], n)"
    FILE.write_text('{"format":1,"latitude":-6.2,"longitude":106,8}')
    assert micropython(script, cwd=Path.cwd()).split()[-3:] == [
        "106.8314",
        "WIB-7",
        "settings_restored",
    ]
    FILE.write_text('{"format":"1","latitude":-5.1,"longitude":119.5,"zone":"wita","volum":3}')
    assert micropython(script, cwd=Path.cwd()).split()[-2:] == ["119.5", "WITA-8"]
    log = Path("log.txt").read_text()
    assert "not valid JSON near line 1" in log and "volum is not a setting" in log


def test_an_earlier_releases_file_opens_on_a_full_flash():
    stored = (FORMATS / "1" / "settings.json").read_bytes()
    files = {"settings.json": stored, "settings.bak": stored}
    with Simulator("pico-p10", provisioned(), files=files, flash="full", prelude=KEEP_APP) as sim:
        sim.run(5)
        assert sim.evaluate("app.config['placed'], app.config['language'], app.notice") == [
            True,
            "en",
            "",
        ]


@pytest.mark.parametrize("folder", sorted(FORMATS.iterdir()), ids=lambda folder: folder.name)
def test_the_state_that_each_release_stored_keeps_its_password_drift_and_calls(folder):
    # Stored as zuhur sounded, by a clock that had watched its RTC gain 1.5 ppm for two days.
    files = {"state.json": (folder / "state.json").read_bytes()}
    start = "2023-08-17T11:59:40+07:00"
    with Simulator("esp32-p10", provisioned(), start=start, files=files, frame_ms=1000) as sim:
        sim.wait_for("phase", phase="adzan", within_s=25)
        sim.run(5)
        phone = Phone(sim)
        assert phone.log_in().status == 200
        assert phone.get("status").json["time"]["drift_ppb"] == pytest.approx(1500, abs=200)
    assert not sim.events_of("buzzer") and not sim.events_of("log", kind="error")


def test_a_garbled_state_is_dropped_and_reported():
    State().save()
    assert not State().damaged
    Path("state.json").write_bytes(Path("state.json").read_bytes().replace(b": 1", b": 7"))
    assert (State().damaged, State().values) == (True, {"format": 1})
