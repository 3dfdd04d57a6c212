import copy
import json
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from istiwa import BadInput, settings
from istiwa.settings.schema import SCHEMA
from support.mosque import jakarta

DOCS = Path(__file__).parents[3] / "docs"

JSON_VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text() | st.integers(-3, 70),
    lambda inner: (
        st.lists(inner, max_size=8)
        | st.dictionaries(st.sampled_from(["subuh", "text", "year", "from", "x"]), inner)
    ),
    max_leaves=8,
)


@pytest.mark.parametrize(
    ("changes", "field", "says"),
    [
        ({"latitude": 95}, "latitude", "from -90 to 90, not 95"),
        ({"latitude": float("nan")}, "latitude", "from -90 to 90"),
        ({"latitude": None}, "latitude", "go together"),
        ({"volume": True}, "volume", "whole number"),
        ({"volume": None}, "volume", "not null$"),
        ({"mosque_name": False}, "mosque_name", "not false$"),
        ({"iqomah_min": {"isya": None}}, "iqomah_min.isya", "not null$"),
        ({"volume": 2.5}, "volume", "whole number"),
        ({"method": "nasa"}, "method", "one of kemenag"),
        ({"colour": "red"}, "colour", "is not a setting"),
        ({"iqomah_min": {"jumat": 5}}, "iqomah_min", "has no 'jumat'"),
        ({"iqomah_at": {"isya": "24:00"}}, "iqomah_at.isya", "time of day"),
        ({"sleep_from": "22:00"}, "sleep_until", "go together"),
        ({"announcements": [{"text": "x" * 201}]}, "announcements.0.text", "200 characters"),
        ({"announcements": [{"text": "x"}] * 31}, "announcements", "at most 30"),
        ({"announcements": [{}]}, "announcements.0.text", "is missing"),
        ({"announcements": [{"text": "x", "from": "2027-02-30"}]}, "announcements.0.from", "real"),
        (
            {"announcements": [{"text": "x", "from": "2027-02-02", "until": "2027-02-01"}]},
            "announcements.0.until",
            "before",
        ),
        ({"tartil_tracks": {"asar": [1]}}, "tartil_tracks.asar", "7 entries"),
        ({"ntp_servers": ["http://a.id"]}, "ntp_servers.0", "host name"),
        ({"ntp_servers": ["a..id"]}, "ntp_servers.0", "host name"),
        ({"ntp_servers": ["a.id:70000"]}, "ntp_servers.0", "host name"),
        ({"wifi_password": "short"}, "wifi_password", "at least 8"),
        ({"wifi_ssid": "é" * 17}, "wifi_ssid", "32 bytes"),
    ],
)
def test_a_bad_value_is_refused_by_name(changes, field, says):
    with pytest.raises(BadInput, match=says) as refusal:
        settings.updated(jakarta(), changes)
    assert refusal.value.field == field
    assert str(refusal.value).startswith(field)


def test_a_refusal_never_repeats_the_wifi_password():
    for password in (12345678, "rahasia", "rahasia" * 10):
        with pytest.raises(BadInput) as refusal:
            settings.updated(jakarta(), {"wifi_password": password})
        assert str(password) not in f"{refusal.value} {refusal.value.values}"


def test_values_are_stored_in_one_form():
    changed = jakarta(jumat_at="9.05", volume=7.0, mosque_name="Al\nIkhlas \ud83d\udd4c")
    assert changed["jumat_at"] == "09:05"
    assert repr(changed["volume"]) == "7"
    assert changed["mosque_name"] == "Al Ikhlas 🕌"


def test_a_change_to_one_prayer_keeps_the_others():
    changed = settings.updated(jakarta(iqomah_min={"asar": 3}), {"iqomah_min": {"isya": 0}})
    assert changed["iqomah_min"] == {"subuh": 15, "zuhur": 10, "asar": 3, "maghrib": 7, "isya": 0}


def test_null_clears_one_prayer_and_an_empty_object_all():
    mosque = jakarta(correction_min={"subuh": 1, "asar": 2})
    changed = settings.updated(mosque, {"correction_min": {"isya": 3, "asar": None}})
    assert changed["correction_min"] == {"subuh": 1, "isya": 3}
    for nothing in ({}, None):
        assert settings.updated(mosque, {"correction_min": nothing}) == jakarta()


@given(st.dictionaries(st.sampled_from(list(SCHEMA)), JSON_VALUES, max_size=2))
def test_any_change_is_refused_cleanly_or_survives_a_backup(changes):
    before = jakarta()
    untouched = copy.deepcopy(before)
    try:
        after = settings.updated(before, changes)
    except BadInput as error:
        assert error.code
    else:
        restored = settings.parse(settings.export(after).encode())
        for notice in restored["announcements"]:
            del notice["id"]
        assert restored == after | {"wifi_password": ""}
    assert before == untouched


@given(st.data())
def test_any_damage_to_a_file_is_refused_cleanly_or_gives_valid_settings(data):
    whole = settings.export(jakarta()).encode()
    at = data.draw(st.integers(0, len(whole)))
    damaged = (
        whole[:at] + data.draw(st.binary(max_size=4)) + whole[at + data.draw(st.integers(0, 9)) :]
    )
    try:
        opened = settings.parse(damaged)
    except BadInput as error:
        assert error.code
    else:
        assert settings.updated(opened, opened) == opened


def test_a_backup_leaves_out_the_wifi_password():
    backup = settings.export(jakarta(wifi_ssid="Masjid", wifi_password="rahasia123"))
    assert "rahasia123" not in backup
    assert json.loads(backup)["wifi_ssid"] == "Masjid"


@pytest.mark.parametrize(
    ("data", "says"),
    [
        (b"", "no Istiwa backup"),
        (b"[1]", "no Istiwa backup"),
        (b"{}", '"format": 1'),
        (b'{"format": 1}', "names no setting"),
        (b'{"format": 1, "volum": 3}', "volum is not a setting"),
        (b'{"format": 2}', "newer Istiwa"),
        (b'{"format": 1,\n"volume": 2,\n"latitude": -6,2}', "near line 3"),
        ('{"format": 1}'.encode("utf-16"), "not UTF-8"),
        (b'{"a":' + b"[" * 100_000, "not valid JSON"),
    ],
    ids=range(9),
)
def test_a_bad_file_is_refused_with_its_cause(data, says):
    with pytest.raises(BadInput, match=says):
        settings.parse(data)


def test_on_micropython_a_notepad_file_loads_and_no_cut_short_one_does(micropython, tmp_path):
    wanted = jakarta(mosque_name="Masjid “An-Nūr” 🕌", jumat_at="12:30")
    text = json.dumps({"format": 1} | wanted, indent=1)
    (tmp_path / "backup").write_bytes(text.replace("\n", "\r\n").encode("utf-8-sig"))
    script = """
from istiwa import BadInput, settings
data = open("backup", "rb").read()
for length in list(range(120)) + list(range(len(data) - 40, len(data))):
    try:
        settings.parse(data[:length])
    except BadInput:
        continue
    raise AssertionError(length)
print(settings.export(settings.parse(data)))
"""
    assert settings.parse(micropython(script, cwd=tmp_path).encode()) == wanted


def _numbers_in(value):
    return {int(word) for word in re.findall(r"\d+", json.dumps(value))}


def _told_of(rule):
    """The limits and choices that the manual has to give."""
    kind, *rest = rule
    if kind == "choice":
        return {f"`{name}`" for name in rest[0] if name} if len(rest[0]) < 5 else set()
    if kind == "record":
        return {f"`{name}`" for name in rest[0]}.union(*(_told_of(r) for _, r in rest[0].values()))
    if kind == "list":
        return {rest[1]} | _told_of(rest[2])
    return _told_of(rest[1]) if kind in ("each", "some") else {abs(limit) for limit in rest}


def test_the_manual_has_every_setting_with_its_default_and_limits_and_no_other():
    manual = (DOCS / "settings.md").read_text()
    keys = manual[manual.index("## Keys") : manual.index("## Other releases")]
    rows = {}
    for names, default, values in re.findall(r"^\| (`.*?) \|(.*?)\|(.*)\|$", keys, re.M):
        rows |= dict.fromkeys(re.findall(r"`(\w+)`", names), (default, values))
    assert rows.keys() == SCHEMA.keys()
    for key, (default, rule) in SCHEMA.items():
        said, values = rows[key]
        if type(default) in (int, dict) and default != {}:
            assert _numbers_in(default) <= _numbers_in(said), key
        else:
            assert all(
                json.dumps(one) in said
                for one in (default if default and type(default) is list else [default])
            ), key
        for fact in _told_of(rule) if key != "language" else ():
            assert fact in (
                values if type(fact) is str else map(int, re.findall(r"\d+", values))
            ), key
