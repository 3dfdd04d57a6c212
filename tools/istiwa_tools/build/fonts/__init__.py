"""The screen's fonts, layouts and words: from their text files to the board's screen.bin."""

from istiwa_tools import languages
from istiwa_tools.build.fonts.faces import all_fonts
from istiwa_tools.build.fonts.layouts import all_layouts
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


def assets() -> dict[str, bytes]:
    """screen.bin is the directory's length in four digits, the directory, then the sections."""
    sections = {name: font.packed() for name, font in all_fonts().items()}
    for size, layout in all_layouts().items():
        sections[size] = layout.packed()
        sections[f"{size}-fonts"] = " ".join(layout.font_names()).encode()

    def directory(offset: int) -> bytes:
        lines = ""
        for name, section in sections.items():
            lines += f"\n{name} {offset:5} {len(section)}"
            offset += len(section)
        return f"{len(lines) + 1:04}{lines}\n".encode()

    files = {}
    for language, pieces in words().items():  # after a line of their sizes
        sizes = " ".join(str(len(piece)) for piece in pieces) + "\n"
        files[f"{language}.words"] = b"".join([sizes.encode(), *pieces])
    return files | {"screen.bin": directory(len(directory(0))) + b"".join(sections.values())}
