"""The log as a person reads it."""

from istiwa.store.files import read
from istiwa.store.log import FILES


def read_log() -> list[str]:
    """The entries on flash, oldest first."""
    data = b"".join([read(path) or b"" for path in FILES])
    try:
        text = data.decode()
    except UnicodeError:  # a garbled byte must not hide the rest
        text = bytes(byte if byte < 128 else 63 for byte in data).decode()
    return text.splitlines()
