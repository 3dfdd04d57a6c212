"""What a change from the phone brings with it."""

from istiwa.hisab import authorities
from istiwa_tools.geo import places
from support.phone import Phone

LONDON = {
    "latitude": 51.5175,
    "longitude": -0.0653,
    "zone": "Europe/London",
    "zone_rule": "GMT0BST,M3.5.0/1,M10.5.0",
}


def test_a_place_brings_its_authority_and_a_method_its_calendar(phone):
    def stored(changes):
        assert phone.post("settings", changes).status == 200
        return phone.get("settings").json

    wanted = authorities.row("uk") | {"authority": "uk", "language": "id"}
    assert stored(LONDON | {"place": "", "language": "id"}).items() >= wanted.items()
    assert stored(places.find("Sleman").settings()).items() >= authorities.row("kemenag").items()
    assert stored({"method": "muhammadiyah"})["hijri_calendar"] == "khgt"
    assert stored({"authority": "diyanet"}).items() >= authorities.row("diyanet").items()
    assert stored(LONDON)["method"] == "diyanet"


def test_a_new_elevation_needs_a_method_that_takes_it_but_a_backups_is_kept(phone):
    assert phone.post("settings", {"elevation_m": 1650}).refusal == (400, "no_elevation")
    backup = phone.get("settings").json | {"elevation_m": 1650}
    del backup["authority"]
    assert phone.post("restore", backup).status == 200
    assert phone.post("settings", {"elevation_m": 1650, "volume": 3}).status == 200
    assert phone.post("settings", {"elevation_m": 900, "method": "hambali"}).status == 200


def test_a_single_colour_clocks_backup_suits_a_colour_one(phone, clock):
    reply = phone.post("settings", {"panels_wide": 4, "theme": "ocean", "layout": "all-times"})
    assert [remark["error"] for remark in reply.json["remarks"]] == ["single_colour"]
    assert phone.get("panel").json["ink"] is None
    colour = Phone(clock("picow-hub75"))
    colour.log_in()
    reply = colour.post("restore", phone.get("settings").json)
    assert [remark["error"] for remark in reply.json["remarks"]] == ["size_is_fixed"]
    stored = colour.get("settings").json
    assert (stored["panels_wide"], stored["theme"]) == (None, "ocean")
    reply = phone.post("restore", stored | {"panels_wide": 6, "panels_high": 2, "volume": 3})
    assert [remark["field"] for remark in reply.json["remarks"]] == ["panels_wide", "panels_high"]
    stored = phone.get("settings").json
    assert (stored["panels_wide"], stored["layout"], stored["volume"]) == (4, "all-times", 3)
    assert phone.post("settings", {"panels_wide": 2, "layout": "auto"}).status == 200
    reply = phone.post("restore", colour.get("settings").json)
    assert [remark["field"] for remark in reply.json["remarks"]] == ["layout"]
