"""Numbers a mosque's MP3 files as a DFPlayer needs them, and lists them for the clock."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import mutagen
from mutagen.mp3 import MP3

from istiwa import BadInput
from istiwa.settings.schema import SCHEMA
from istiwa_tools.audit.spellings import SHARED, folded

_, (_, _, _MOST_ENTRIES, (_, _ENTRY_BYTES)) = SCHEMA["card"]
_, (_, _, _MOST_PLAYLISTS, (_, _PLAYLIST)) = SCHEMA["playlists"]
_LIST_BYTES = 5500  # which leaves the settings room for forty bells
_NAME_LENGTHS = (40, 24, 16, 10, 0)
_PLAYLIST_TRACKS = 300
_LAST_NUMBER = 9999
_LONGEST_S = 65535
_ADZAN = r"ad?[zh]+an|athan|ezan"
# The numbers that the clock plays by default, and the words by which a file's name asks for one.
_USUAL = {
    2: (_ADZAN, SHARED["times"]["subuh"]),
    1: (_ADZAN,),
    3: (r"tarhim|tarkhim",),
    4: (r"tartil|mur+[ao]t+al",),
}
USES = {1: "adzan", 2: "subuh's adzan", 3: "tarhim", 4: "recitation"}
_OTHER_SOUND = {".m4a", ".wav", ".wma", ".ogg", ".opus", ".flac", ".aac", ".amr", ".mp4"}


@dataclass(frozen=True)
class Track:
    path: Path
    name: str
    seconds: int


@dataclass(frozen=True)
class Card:
    tracks: dict[int, Track]
    playlists: list[dict[str, Any]]
    notes: list[str]


def _natural(path: Path) -> list[list[str]]:
    """So that 2 comes before 10."""
    return [
        [
            part.zfill(20) if part.isdecimal() else part
            for part in re.split(r"(\d+)", name.casefold())
        ]
        for name in path.parts
    ]


def _plain(name: str) -> str:
    shown = "".join(letter if letter.isprintable() else " " for letter in name)
    return " ".join(shown.replace("_", " ").replace("|", " ").split())


def _read(paths: list[Path]) -> list[Track]:
    """A track is named by its title tag, unless it shares that, as it may a website's name."""
    files: list[Any] = []
    for path in paths:
        try:
            files.append(MP3(path))  # type: ignore[no-untyped-call]
        except mutagen.MutagenError as error:
            raise BadInput(f"{path} is no MP3 that can be played: {error}") from None
    titles = [_plain(str(file.get("TIT2", ""))) for file in files]
    shared = Counter(titles)
    return [
        Track(path, title if title and shared[title] == 1 else _plain(path.stem), seconds)
        for path, title, file in zip(paths, titles, files, strict=True)
        for seconds in [min(math.ceil(file.info.length), _LONGEST_S)]
    ]


def _loose(tracks: list[Track]) -> dict[int, Track]:
    """A name that starts with four digits keeps that number. Then the usual ones, then the rest."""
    numbered: dict[int, Track] = {}
    left = []
    for track in tracks:
        digits = re.match(r"\d{4}(?!\d)", track.path.name)
        if not (number := int(digits[0]) if digits else 0):
            left.append(track)
        elif numbered.setdefault(number, track) != track:
            raise BadInput(f"{numbered[number].path} and {track.path} have the same number")
    for number, forms in _USUAL.items():
        for track in left:
            words = re.findall(r"[a-z]+", folded(track.path.stem))
            if number not in numbered and all(
                any(re.fullmatch(f, w) for w in words) for f in forms
            ):
                numbered[number] = track
        left = [track for track in left if track is not numbered.get(number)]
    free = (number for number in range(len(USES) + 1, 2 * _LAST_NUMBER) if number not in numbered)
    return numbered | dict(zip(free, left, strict=False))


def lay_out(folder: Path, out: Path) -> Card:
    """Each folder inside is a playlist, and starts just past a hundred: 101 for its first file."""
    if not folder.is_dir():
        raise BadInput(f"{folder} is no folder")
    written = out.resolve() / "mp3"
    files = [
        path
        for path in sorted(folder.rglob("*"), key=_natural)
        if path.is_file() and not path.resolve().is_relative_to(written)
        if not any(name.startswith(".") for name in path.relative_to(folder).parts)
    ]
    folders: dict[Path, list[Path]] = {folder: []}
    for path in (path for path in files if path.suffix.lower() == ".mp3"):
        is_loose = str(path.parent.relative_to(folder)).lower() == "mp3"  # as on a card
        folders.setdefault(folder if is_loose else path.parent, []).append(path)
    if not 0 < sum(map(len, folders.values())) <= _LAST_NUMBER:
        raise BadInput(f"{folder} must have from 1 to {_LAST_NUMBER} files named *.mp3")
    tracks = _loose(_read(folders.pop(folder)))
    playlists: list[dict[str, Any]] = []
    for place, paths in folders.items():
        first = 101
        while any(number in tracks for number in range(first, first + len(paths))):
            first += 100
        tracks |= enumerate(_read(paths), first)
        for start in range(first, first + len(paths), _PLAYLIST_TRACKS):
            last = min(start + _PLAYLIST_TRACKS, first + len(paths)) - 1
            name = _plain(place.name)[: _PLAYLIST["text"][1][1]]
            playlists.append({"text": name, "first": start, "last": last})
    if max(tracks) > _LAST_NUMBER:
        raise BadInput(f"the numbers pass {_LAST_NUMBER}: put the files in fewer folders")
    notes = [
        f"{path} is left out: convert it to MP3"
        for path in files
        if path.suffix.lower() in _OTHER_SOUND
    ]
    if lacking := [f"{number} ({use})" for number, use in USES.items() if number not in tracks]:
        notes.append(f"no file became track {', '.join(lacking)}: choose those tracks on the phone")
    if others := [entry["text"] for entry in playlists[_MOST_PLAYLISTS:]]:
        notes.append(f"the clock holds {_MOST_PLAYLISTS} playlists, so not {', '.join(others)}")
    return Card(dict(sorted(tracks.items())), playlists[:_MOST_PLAYLISTS], notes)


def _entries(tracks: dict[int, Track], name_length: int) -> Iterator[str]:
    entry, before = "", -1
    for number, track in tracks.items():
        text = f"{track.seconds} {track.name[:name_length]}".strip()
        if number == before + 1 and len(f"{entry}|{text}".encode()) <= _ENTRY_BYTES:
            entry += "|" + text
        else:
            yield from filter(None, [entry])
            entry = f"{number} {text}"
        before = number
    yield entry


def listed(card: Card) -> dict[str, Any]:
    """As a settings file. Names are shortened until the clock has room for them."""
    for length in _NAME_LENGTHS:
        entries = list(_entries(card.tracks, length))
        sizes = [len(entry.encode()) for entry in entries]
        fitting = sum(sum(sizes[: at + 1]) <= _LIST_BYTES for at in range(len(sizes)))
        fitting = min(fitting, _MOST_ENTRIES)
        if fitting == len(entries):
            break
    if any(len(track.name) > length for track in card.tracks.values()):
        cut = f"names are cut to {length} letters" if length else "tracks go by their numbers"
        card.notes.append(f"for the clock to have room, {cut}")
    if fitting < len(entries):
        card.notes.append(
            f"the clock has no room to list tracks from {entries[fitting].split()[0]}"
        )
    return {"format": 1, "card": entries[:fitting], "playlists": card.playlists}
