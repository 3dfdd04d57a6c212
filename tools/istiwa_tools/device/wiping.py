"""Leaves nothing of a board's last owner: no file, and no trace of one in the flash."""

from istiwa_tools.device.link import Link
from istiwa_tools.device.survey import FOLDER, sizes_under, survey

_BLOT = "~blot"
_LOG_TURNS = 130  # commits of over 64 bytes, which fill a block of 4096 twice over


def is_blank(link: Link) -> bool:
    found = survey(link)
    return not found.theirs and found.sizes.keys() <= {"boot.py"}  # an ESP32 comes with one


def wipe(link: Link) -> None:
    """Until it is done the board isn't blank, so one that is cut off is wiped again."""
    link.call("blot", _BLOT, 1)
    sizes: dict[str, int] = link.call("sizes", "")
    for folder in [name for name, size in sizes.items() if size == FOLDER]:
        sizes |= sizes_under(link, folder)
    paths = sorted(sizes.keys() - {_BLOT}, reverse=True)
    for start in range(0, len(paths), 32):
        link.call("remove", *paths[start : start + 32])
    # littlefs frees a file's blocks as they are, and keeps a small file in its folder's log.
    while link.call("blot", _BLOT, 512):
        pass
    link.call("turn_log", _BLOT, _LOG_TURNS)
    link.call("remove", _BLOT)
    link.clear()
