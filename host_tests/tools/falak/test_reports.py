import string

import pytest
from bs4 import BeautifulSoup

from istiwa_tools import languages

NAME = '<b>[red]Al "Ikhlas" {0}'
WHERE = ("--place", "Kota Bandung", "--name", NAME)
COMMANDS = {
    "qibla": (("--date", "2027-01-04", "--measured", "290"), 1, "Arah Kiblat"),
    "hilal": (("--month", "1448-9"), 2, "Hilal Awal Ramadan 1448 H"),
    "eclipses": (("--year", "2028"), 0, "Gerhana Tahun 2028"),
}


@pytest.mark.parametrize("command", COMMANDS)
def test_the_page_says_what_the_terminal_does_and_has_the_pictures(cli, command):
    words, pictures, title = COMMANDS[command]
    _, table, _ = cli(command, *WHERE, *words)
    _, html, _ = cli(command, *WHERE, *words, "--format", "html")
    page = BeautifulSoup(html, "html.parser")
    assert table.startswith(f"{title}\n{NAME} · Kota Bandung · ")
    assert page.h1.text == title and page.header.p.text.startswith(NAME)
    assert [img["src"][:18] for img in page.select("img")] == ["data:image/svg+xml"] * pictures
    assert all(cell.text in table for cell in page.select("td"))


def test_every_language_has_every_phrase_with_the_same_blanks():
    def blanks(phrases):
        parse = string.Formatter().parse
        return {key: sorted(p[1] for p in parse(text) if p[1] is not None) for key, text in phrases}

    found = [blanks(phrases.items()) for phrases in languages.section("falak").values()]
    assert len(found) > 1 and all(one == found[0] for one in found)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("qibla", "say where"),
        ("qibla --place bandung --measured 361", "--measured"),
        ("qibla --place bandung --measured 290°75", "--measured"),
        ("qibla --place bandung --days 99999999", "--days"),
        ("qibla --lat 21.4225 --lon 39.8262 --tz 3", "every direction"),
        ("hilal --place bandung --month 2027-2", "Hijri year"),
        ("hilal --place bandung --month 1448-13", "Hijri year"),
        ("hilal --place bandung --month 1448-9 --date 2027-03-01", "conjunction is on 2027-02-06"),
        ("hilal --lat 78 --lon 15 --tz 1 --month 1449-1", "doesn't rise and set"),
        ("eclipses --place bandung --year 1448", "Gregorian"),
    ],
)
def test_bad_input_gets_one_line(cli, words, cause):
    status, out, err = cli(*words.split())
    assert (status, out) == (2, "") and cause in err and err.count("\n") == 1
