"""The screen's fonts, layouts and words: from their text files to the board's screen.bin."""

from istiwa_tools import languages
from istiwa_tools.build.fonts.faces import all_fonts
from istiwa_tools.build.fonts.layouts import all_layouts
from istiwa_tools.build.fonts.reading import read_text

__all__ = ["assets", "read_text", "words"]


def words() -> dict[str, bytes]:
    return {
        language: "".join(
            f"\n{key} {word if isinstance(word, str) else ';'.join(word)}"
            for key, word in words.items()
        ).encode("ascii")
        + b"\n"
        for language, words in languages.section("panel").items()
    }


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

    files = {f"{language}.words": lines for language, lines in words().items()}
    return files | {"screen.bin": directory(len(directory(0))) + b"".join(sections.values())}
