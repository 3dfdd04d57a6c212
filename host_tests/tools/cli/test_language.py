"""`--language` on the workbench and the audit."""

import json
import re

import pytest

from istiwa_tools.geo import places
from istiwa_tools.options.where import named_place
from istiwa_tools.phrases import phrase, speaking
from support.hisab import PAPERS

BONE = "--lat -4.54 --lon 120.3006 --tz WITA"
ENGLISH = r"(?i)\b(the|of|and|from|in|at|is|for|with|to|note|warning|min|sun|time|row|class)\b"


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (f"times {BONE} --date 2021-05-22 --explain", "Perata waktu          e = 3m19,"),
        ("times --lat 69.6 --lon 19 --tz 2 --date 2027-06-21 --explain", "aturan kutub"),
        ("times --place bandung --explain --sun-hour 3", "tidak berpengaruh"),
        ("times --lat -6.2 --lon 106.8 --tz WITA --explain", "peringatan: Zona waktu tidak cocok"),
        (f"compare {BONE} --date 2021-05-22", "Sabtu 2021-05-22"),
        (f"compare {BONE} --year 2021 --methods mwl", "terbesar"),
        (f"compare {BONE} --by-elevation", "1,76′√H"),
        ("ephemeris --date 2021-05-22", "20°25′07,0″"),
    ],
)
def test_no_english_is_left(cli, words, expected):
    status, out, err = cli(*words.split(), "--language", "id")
    assert status == 0 and expected in out + err
    assert not re.findall(ENGLISH, re.sub(r"--[\w-]+", "", out + err))


def test_an_audit_in_indonesian_keeps_what_scripts_read(cli, tmp_path):
    head, *_, al_fath = (PAPERS / "macanang_mosques.csv").read_text().splitlines()
    (tmp_path / "a.csv").write_text(f"{head}\n{al_fath}")
    audit = ("audit", tmp_path / "a.csv", *BONE.split())
    out = cli(*audit, "--language", "id")[1]
    assert re.search(r"TERLALU AWAL +Isya +-5 menit  19:03, seharusnya 19:08", out)
    assert not re.findall(ENGLISH, out)

    def without_prose(*language):
        kept = {"reference": "", "text": "", "where": ""}
        text = cli(*audit, "--format", "json", *language)[1]
        return json.loads(text, object_hook=lambda o: {k: kept.get(k, v) for k, v in o.items()})

    assert without_prose("--language", "id") == without_prose()
    assert (
        "  TOO EARLY    isya             -5 min  19:03 for 19:08 (the sun: 19:05:37)"
        in cli(*audit)[1]
    )


def test_a_files_mistake_is_named_in_the_language(cli, tmp_path):
    (tmp_path / "a.csv").write_text("Tanggal,Subuh,Dzuhur,Ashar\n2027-01-01,04:71,12:00,15:00\n")
    status, _, err = cli("audit", tmp_path / "a.csv", *BONE.split(), "--language", "id")
    assert status == 2 and "baris 2: Subuh '04:71' tidak terbaca" in err


def test_every_places_class_and_doubt_has_words():
    for place in (place for place in places.all_places() if place.doubt):
        notes = []
        named_place(place.label, notes)
        assert f"({place.doubt})" in notes[-1][1]
    with speaking("id"):
        assert len({phrase(f"notes.{name}") for name in places.CLASSES.values()}) == 3
