"""Reading a file that a person brings."""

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
    from bs4 import UnicodeDammit  # slow to import, and most commands read no file

    return UnicodeDammit(data, user_encodings=["utf-8", "cp1252"]).unicode_markup or ""
