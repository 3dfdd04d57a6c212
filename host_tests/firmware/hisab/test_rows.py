"""A method is one row of data."""

import ast

import pytest

from istiwa.hisab import authorities, methods, rows
from istiwa_tools import paths

# The schema names its default, and the soak those that it tries. The others name a command, sun
# models, calendars and authorities.
MAY_NAME = {
    "schema.py",
    "soak/changes.py",
    "cli/__init__.py",
    "suns.py",
    "calendars.py",
    "words.py",
    "hijri.py",
    "authorities.py",
    "workshop/columns.py",
}


def test_no_code_asks_for_a_method_by_name():
    names = set(methods.NAMES)
    for path in [*paths.PACKAGE.rglob("*.py"), *paths.DATA.parents[1].rglob("*.py")]:
        if not any(map(path.match, MAY_NAME)):
            nodes = ast.walk(ast.parse(path.read_bytes()))
            assert not names & {n.value for n in nodes if isinstance(n, ast.Constant)}, path


@pytest.mark.parametrize("table", ["methods", "authorities", "calendars", "takdir"])
def test_every_row_is_read_whole_wherever_the_blocks_fall(table):
    lines = (paths.PACKAGE / "hisab" / f"{table}.txt").read_text().partition("\n\n")[0]
    written = {name: words for name, *words in map(str.split, lines.splitlines())}
    assert rows.names(table) == tuple(written)
    for name, words in written.items():
        assert [f"{field}={value}" for field, value in rows.row(table, name).items()] == words
    assert rows.row(table, "") == rows.row(table, next(iter(written)))
    with pytest.raises(KeyError):
        rows.row(table, "absent")


def test_the_manual_names_every_method_authority_and_field():
    manual = (paths.PACKAGE.parents[1] / "docs" / "methods.md").read_text(encoding="utf-8")
    for table, names in ("methods", methods.NAMES), ("authorities", authorities.NAMES):
        for name in names:
            assert all(f"`{word}`" in manual for word in (name, *rows.row(table, name))), name
