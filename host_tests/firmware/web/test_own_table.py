"""A table on the simulated board: checked, followed, backed up, and outlived."""

import json
from datetime import timedelta

from istiwa import settings
from istiwa_tools.geo import places
from istiwa_tools.options.table_option import table_changes
from istiwa_tools.sim import provisioned
from support import tables
from support.phone import panel_says


def table_for(tmp_path, changes, first, days):
    rows = tables.rows(changes, first, days)
    (tmp_path / "table.csv").write_text(tables.text(rows))
    return rows, table_changes(str(tmp_path / "table.csv"), settings.defaults() | changes)


def test_the_board_checks_follows_and_backs_up_a_year(phone, tmp_path):
    elsewhere = table_for(tmp_path, places.find("kota surabaya").settings(), "2027-01-01", 5)[1]
    refusal = phone.post("settings", elsewhere).json
    assert (refusal["error"], refusal["values"]) == ("table_sun", ["2027-01-01", "zuhur"])

    rows, table = table_for(tmp_path, tables.IN_JAKARTA, "2027-01-01", 365)
    assert phone.post("settings", table).status == 200
    today = phone.post("preview", {"changes": {}, "unix_ms": 1799028000000}).json
    assert today["listed"] == list(tables.SIX)
    assert [today["times"][time] for time in tables.SIX] == [rows[3][time] for time in tables.SIX]

    (remark,) = phone.post("settings", {"correction_min": {"asar": 3}}).json["remarks"]
    assert (remark["error"], remark["field"]) == ("table_first", "correction_min")
    zone = {"zone": "WITA", "zone_rule": "WITA-8"}
    assert phone.post("settings", zone).refusal == (400, "table_hour")

    backup = phone.get("settings").body
    assert phone.post("settings", zone | {"timetable": []}).status == 200
    assert phone.post("restore", backup).status == 200
    assert json.loads(phone.get("settings").body)["timetable"] == table["timetable"]


def test_the_adzan_is_the_tables_and_the_panel_says_when_it_has_run_out(clock, tmp_path):
    (row,), table = table_for(tmp_path, tables.IN_JAKARTA, "2027-01-04", 1)
    sim = clock(settings=provisioned() | table, start="2027-01-04T19:00:00+07:00", frame_ms=1000)
    sim.run(3600)
    (call,) = [event for event in sim.events_of("phase") if event["phase"] == "adzan"]
    assert f"{call.time + timedelta(seconds=0.1):%H:%M:%S}" == row["isya"] + ":00"
    assert not panel_says(sim, "Tabel", within_s=100)
    sim = clock(settings=provisioned() | table, start="2027-01-05T09:00:00+07:00")
    assert panel_says(sim, "Tabel")
