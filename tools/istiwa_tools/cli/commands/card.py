"""`istiwa card`: lay out a mosque's MP3 files for the audio module's SD card."""

import argparse
import errno
import filecmp
import json
import shutil
from pathlib import Path

from istiwa import BadInput
from istiwa_tools.card import USES, Card, lay_out, listed
from istiwa_tools.notes import say
from istiwa_tools.reports import terminal

_LIST = "istiwa-card.json"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder", metavar="FOLDER", help="MP3 files; each folder in it is a playlist"
    )
    parser.add_argument("--out", required=True, metavar="DIR", help="the SD card, or a folder")


def _write(card: Card, out: Path, text: str) -> None:
    """Nothing is written over: the files there may be a mosque's only copies."""
    wanted = {out / "mp3" / f"{number:04}.mp3": track.path for number, track in card.tracks.items()}
    present = [path for path in out.glob("mp3/*") if not path.name.startswith(".")]
    for path in present:
        if path not in wanted or not filecmp.cmp(path, wanted[path], shallow=False):
            raise BadInput(f"{path} is in the way: move {path.parent} aside, or give another --out")
    (out / "mp3").mkdir(parents=True, exist_ok=True)
    for path, source in wanted.items():
        if path not in present:
            draft = path.with_name(".draft")  # so that a full card leaves no half a track
            shutil.copyfile(source, draft)
            draft.replace(path)
    (out / _LIST).write_text(text, "utf-8")


def run(args: argparse.Namespace) -> int:
    out = Path(args.out)
    try:
        card = lay_out(Path(args.folder), out)
        _write(card, out, json.dumps(listed(card), indent=2, ensure_ascii=False) + "\n")
    except OSError as error:
        if error.errno == errno.ENOSPC:
            raise
        raise BadInput(f"{error.filename}: {error.strerror}") from None
    uses = USES | {entry["first"]: f"starts playlist {entry['text']}" for entry in card.playlists}
    rows = [
        [
            f"{number:04}",
            f"{track.seconds // 60}:{track.seconds % 60:02}",
            track.name,
            uses.get(number, ""),
        ]
        for number, track in card.tracks.items()
    ]
    print(terminal.table([["track", "length", "name", ""], *rows]), end="")
    print(f"\nGive the clock {out / _LIST}: on the phone under Sound, or with `istiwa restore`.")
    for note in card.notes:
        say("note", note)
    return 0
