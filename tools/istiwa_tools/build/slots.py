"""Where a release lies on a board. firmware/istiwa/store/slots.py explains the slots."""

from collections.abc import Iterable, Mapping

SLOTS = ("istiwa-a/", "istiwa-b/")
STATE = "istiwa-slot"
KEY = "istiwa-key"
LOADER = "main.py"
BLOCK_BYTES = 4096
_INLINE_BYTES = 128  # an ESP32's littlefs keeps a file this small in its folder; a Pico's, larger


def folders(paths: Iterable[str]) -> set[str]:
    return {path[:at] for path in paths for at, letter in enumerate(path) if letter == "/"}


def blocks(size: int) -> int:
    """At most. A block also holds a few pointers to earlier ones."""
    return 0 if size <= _INLINE_BYTES else -(-size // (BLOCK_BYTES - 8))


def slot_blocks(release: Mapping[str, bytes]) -> int:
    """A folder has a pair of blocks."""
    return 2 * (len(folders(release)) + 1) + sum(blocks(len(data)) for data in release.values())
