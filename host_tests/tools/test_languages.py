import os
import re
import shutil
import subprocess
import sys
import zlib
from pathlib import Path

import pytest

from istiwa.languages import LANGUAGES
from istiwa_tools import languages, paths


def shape(word):
    if isinstance(word, list):
        return len(word)
    return isinstance(word, str) and set(re.findall(r"\{\w*\}", word))


@pytest.mark.parametrize("language", LANGUAGES[1:])
@pytest.mark.parametrize("section", ["panel", "print", "handover", "page"])
def test_each_language_has_every_word_with_the_same_blanks(language, section):
    default, other = (
        {key: shape(word) for key, word in languages.read(code)[section].items()}
        for code in (LANGUAGES[0], language)
    )
    assert other == default


@pytest.mark.parametrize("language", LANGUAGES[1:])
@pytest.mark.parametrize("section", ["notes", "workbench", "explain", "audit", "record"])
def test_each_language_has_every_phrase_of_the_tools_with_the_same_blanks(language, section):
    default, other = (
        {key: sorted(re.findall("{.*?}", text)) for key, text in words[section].items()}
        for words in map(languages.read, (LANGUAGES[0], language))
    )
    assert other == default


def test_the_tools_ask_only_for_phrases_that_exist():
    folder, asked = Path(languages.__file__).parent, set()
    for path in folder.rglob("*.py"):
        source = path.read_text("utf-8")
        asked |= set(re.findall(r'"(notes|workbench|explain|audit|record)\.(\w+)"', source))
        if path.stem in ("explain", "record"):
            asked |= {(path.stem, key) for key in re.findall(r'_say\(\s*"(\w+)"', source)}
    assert len(asked) > 150
    assert [pair for pair in asked if pair[1] not in languages.read("en")[pair[0]]] == []


def test_one_more_file_is_one_more_language_on_the_panel_the_page_and_in_print(tmp_path):
    for folder in ("firmware", "tools", "boards"):
        shutil.copytree(paths.BOARDS.parent / folder, tmp_path / folder)
    words = (languages.FOLDER / "en.toml").read_text("utf-8")
    for old, new in (("English", "Elvish"), ("FAJR", "ANDUNE"), ("Prayer Times", "Lumi")):
        words = words.replace(f'"{old}"', f'"{new}"')
    (tmp_path / "firmware/assets/lang/qya.toml").write_text(words, "utf-8")
    (tmp_path / "mosque.json").write_text('{"format": 1, "place": "Sleman", "language": "qya"}')

    def istiwa(command):
        search = os.pathsep.join(str(tmp_path / folder) for folder in ("firmware", "tools"))
        return subprocess.check_output(
            [sys.executable, "-m", "istiwa_tools", *command.split()],
            cwd=tmp_path,
            env=os.environ | {"PYTHONPATH": search},
            encoding="utf-8",
        )

    assert "Lumi" in istiwa("times --settings mosque.json --date 2027-01-04 --format html")
    istiwa("build --board esp32-p10 --settings mosque.json --out out")
    built = {path.name: path.read_bytes() for path in (tmp_path / "out").rglob("*.*")}
    assert b"qya" in built["bundle.bin"]  # which the board's schema takes its choices from
    assert any(b"ANDUNE" in content for content in built.values())
    page = built["bundle.bin"][built["bundle.bin"].index(b"\x1f\x8b\x08") :]
    assert b"Elvish" in zlib.decompressobj(31).decompress(page)
