"""Reading a file that a person brings."""

import codecs
from pathlib import Path

from istiwa import BadInput


def read_bytes(path: Path, max_bytes: int) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(max_bytes + 1)
    except OSError as error:
        raise BadInput(f"can't read {path}: {error.strerror}") from error
    if len(data) > max_bytes:
        raise BadInput(f"{path} is larger than the limit of {max_bytes // 1000:,} KB")
    return data


def decode(data: bytes) -> str:
    """Any of the encodings that Notepad and Excel save in."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")
