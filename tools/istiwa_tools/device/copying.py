"""Sends files over the cable, a few kilobytes to a call, and checks that they arrived."""

import base64
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

from istiwa import BadInput
from istiwa_tools.build.tree import Files, fingerprint
from istiwa_tools.device.link import BoardError, Link
from istiwa_tools.device.survey import fingerprints

_CALL_BYTES = 6144
_DEFLATE_WINDOW_BITS = 12  # the board needs this much RAM to inflate
_DAMAGED = "the copy arrived damaged, so the board keeps what it had: try a shorter cable"


@contextmanager
def _progress(total_bytes: int, shown: bool) -> Iterator[Callable[[int], None]]:
    columns = (
        TextColumn("Copying  "),
        BarColumn(),
        TaskProgressColumn(),
        TextColumn("of {task.description} KB"),
    )
    with Progress(*columns, disable=not (shown and total_bytes), auto_refresh=False) as bar:
        task = bar.add_task(f"{total_bytes / 1024:.0f}", total=total_bytes)
        yield lambda count: bar.update(task, advance=count, refresh=True)


def _calls(files: Files) -> Iterator[list[tuple[str, bytes]]]:
    """A piece with no path goes on with the file before it."""
    pieces: list[tuple[str, bytes]] = []
    room = _CALL_BYTES
    for path, content in files.items():
        while content or path:
            pieces.append((path, content[:room]))
            path, content, room = "", content[room:], room - len(content[:room])
            if not room:
                yield pieces
                pieces, room = [], _CALL_BYTES
    if pieces:
        yield pieces


def send(link: Link, files: Files, shown: bool = False) -> None:
    """Over what may be there. Folders are made as needed."""
    with _progress(sum(map(len, files.values())), shown) as advance:
        for pieces in _calls(files):
            data = b"".join(piece for _, piece in pieces)
            packed = base64.b64encode(zlib.compress(data, 9, _DEFLATE_WINDOW_BITS))
            sizes = [(path, len(piece)) for path, piece in pieces]
            if not link.call("pour", sizes, packed, zlib.crc32(packed + repr(sizes).encode())):
                raise BoardError(_DAMAGED)
            advance(len(data))
    link.call("close")


def verify(link: Link, files: Files) -> None:
    for path, found in fingerprints(link, list(files)).items():
        if found != fingerprint(files[path]):
            raise BadInput(
                f"{path} reads back wrong from the board's flash: deploy again, "
                "and replace the board if this repeats"
            )


def put(link: Link, path: str, content: bytes) -> None:
    send(link, {path: content})
    verify(link, {path: content})
