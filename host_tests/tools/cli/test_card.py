import json

import pytest
from mutagen.id3 import ID3, TIT2

from istiwa import settings

FRAME = b"\xff\xfb\x10\xc0" + bytes(100)  # 26 ms of silence at 32 kbit/s


def recording(path, seconds=1, title=None):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(FRAME * (seconds * 38))
    if title:
        tags = ID3()
        tags.add(TIT2(text=title))
        tags.save(path)


def test_files_get_their_numbers_and_the_clock_gets_their_names_lengths_and_playlists(
    cli, tmp_path
):
    source, out = tmp_path / "suara", tmp_path / "suara/card"
    for name in ("Adzan Makkah.MP3", "azan_shubuh.mp3", "Sholawat Tarhim.mp3", "0009 bel.mp3"):
        recording(source / name, title="www.example.org")
    recording(source / "takbir.mp3", 5, "Takbir | تكبير")
    for number in (10, 2, 1):
        recording(source / f"Juz Amma/surah {number}.mp3", number)
    (source / "Juz Amma/._surah 1.mp3").write_bytes(b"a Mac's")
    (source / "ceramah.m4a").touch()
    for _ in range(2):
        status, printed, notes = cli("card", source, "--out", out)
        assert status == 0
    assert "ceramah.m4a is left out" in notes and "track 4 (recitation)" in notes
    assert "starts playlist Juz Amma" in printed
    assert (out / "mp3/0103.mp3").read_bytes() == (source / "Juz Amma/surah 10.mp3").read_bytes()
    stored = settings.parse((out / "istiwa-card.json").read_bytes())
    assert stored["card"] == [
        "1 1 Adzan Makkah|1 azan shubuh|1 Sholawat Tarhim",
        "5 5 Takbir تكبير",
        "9 1 0009 bel",
        "101 1 surah 1|2 surah 2|10 surah 10",
    ]
    assert stored["playlists"] == [{"text": "Juz Amma", "first": 101, "last": 103}]

    recording(source / "Juz Amma/surah 0.mp3", 7)
    status, _, error = cli("card", source, "--out", out)
    assert status == 2 and "is in the way" in error


def test_a_large_card_is_listed_with_shorter_names(cli, tmp_path):
    for number in range(320):
        recording(tmp_path / f"in/Halaman/{number} dari mushaf Madinah oleh seorang qari.mp3")
    status, _, notes = cli("card", tmp_path / "in", "--out", tmp_path / "out")
    assert status == 0 and "names are cut to 10 letters" in notes
    listed = json.loads((tmp_path / "out/istiwa-card.json").read_bytes())
    assert [(entry["first"], entry["last"]) for entry in listed["playlists"]] == [
        (101, 400),
        (401, 420),
    ]
    assert sum(entry.count("|") + 1 for entry in listed["card"]) == 320
    settings.parse(json.dumps(listed).encode())


@pytest.mark.parametrize(("name", "says"), [("a.mp3", "a.mp3 is no MP3"), ("a.txt", "named *.mp3")])
def test_a_folder_without_playable_files_writes_nothing(cli, tmp_path, name, says):
    (tmp_path / name).write_text("<html>not found</html>")
    status, _, error = cli("card", tmp_path, "--out", tmp_path / "out")
    assert status == 2 and says in error
    assert not (tmp_path / "out").exists()
