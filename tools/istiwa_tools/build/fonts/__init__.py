"""The screen's fonts, layouts and words: from their text files to the board's screen.bin."""

from collections.abc import Collection
from functools import cache

from istiwa_tools import languages
from istiwa_tools.build.fonts.beside_digits import beside_digits
from istiwa_tools.build.fonts.faces import all_fonts
from istiwa_tools.build.fonts.layouts import ALL_TIMES, Layout, all_layouts
from istiwa_tools.build.fonts.pictures import with_pictures
from istiwa_tools.build.fonts.reading import read_text

__all__ = ["assets", "read_text", "words"]

_PIECE_BYTES = 300


def words() -> dict[str, list[bytes]]:
    """Each language's lines, in pieces that fit a worn heap."""
    found = {}
    for language, keyed in languages.section("panel").items():
        found[language] = pieces = [b"\n"]
        for key, word in keyed.items():
            if len(pieces[-1]) > _PIECE_BYTES:
                pieces.append(b"\n")
            text = word if isinstance(word, str) else ";".join(word)
            pieces[-1] += f"{key} {text}\n".encode("ascii")
    return found


def _record(data: bytes) -> bytes:
    return b"%04d" % len(data) + data


def _screen(layouts: dict[str, Layout]) -> bytes:
    """Records, each after its length in four digits. The first has a line for each layout, with
    the place of a record that lists the places of the layout and of its fonts.
    """
    names = [name.replace(ALL_TIMES, "+") for name in layouts]
    start = len(_record(b"".join(f"\n{name} 00000".encode() for name in names)))
    places: dict[bytes, int] = {}

    def place(data: bytes) -> int:
        return places.setdefault(data, start + sum(len(_record(each)) for each in places))

    directory = b""
    for name, layout in zip(names, layouts.values(), strict=True):
        parts = [layout.packed(), *(all_fonts()[font].packed() for font in layout.font_names())]
        listed = b" ".join(b"%d" % place(part) for part in parts)
        directory += f"\n{name} {place(listed):05}".encode()
    return b"".join(map(_record, [directory, *places]))


@cache
def _screen_for(sizes: frozenset[tuple[int, int]] | None, digits: tuple[str, ...]) -> bytes:
    layouts = {
        name: layout
        for name, layout in all_layouts().items()
        if sizes is None or (layout.width, layout.height) in sizes
    }
    if digits:
        layouts = beside_digits(layouts, digits)
    return _screen(with_pictures(layouts))


def assets(
    sizes: Collection[tuple[int, int]] | None = None, digits: Collection[str] = ()
) -> dict[str, bytes]:
    """With the layouts for these `sizes` in LEDs, or for all. `digits` are groups beside them."""
    files = {}
    for language, pieces in words().items():  # after a line of their sizes
        lengths = " ".join(str(len(piece)) for piece in pieces) + "\n"
        files[f"{language}.words"] = b"".join([lengths.encode(), *pieces])
    screen = _screen_for(None if sizes is None else frozenset(sizes), tuple(digits))
    return files | {"screen.bin": screen}
