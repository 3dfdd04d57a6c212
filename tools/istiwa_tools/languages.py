"""The files of assets/lang: one for each language, with a section for each use."""

import tomllib
from functools import cache
from typing import Any

from istiwa.languages import LANGUAGES
from istiwa_tools.paths import ASSETS

FOLDER = ASSETS / "lang"


def offer() -> None:
    """Let the settings accept each language that has a file. The default stays first."""
    LANGUAGES.extend(sorted({path.stem for path in FOLDER.glob("*.toml")} - set(LANGUAGES)))


@cache
def read(language: str) -> dict[str, Any]:
    return tomllib.loads((FOLDER / f"{language}.toml").read_text(encoding="utf-8-sig"))


def section(name: str) -> dict[str, Any]:
    """That part of each file, by language."""
    return {language: read(language)[name] for language in LANGUAGES}


def board_module() -> bytes:
    return f"LANGUAGES = {tuple(LANGUAGES)}\n".encode()
