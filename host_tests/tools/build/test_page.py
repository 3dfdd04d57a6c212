"""The page as it is built. host_tests/firmware/web/browser uses it."""

import ast
import re

import pytest

from istiwa import BadInput
from istiwa.settings.schema import SCHEMA
from istiwa_tools import paths
from istiwa_tools.build import page
from istiwa_tools.build.esbuild import bundle
from istiwa_tools.sim.dark_panel import DARK_PHASES

WORDS = page.words()
# Raised for requests that the page never makes, or only by the command line.
NEVER_SHOWN = {"foreign", "not_found", "bad_request", ""}


def error_codes():
    """Each literal code given to BadInput, or to the settings' `refusal`."""
    code_position = {"BadInput": 1, "refusal": 2}
    for path in paths.PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            at = isinstance(node, ast.Call) and code_position.get(ast.unparse(node.func))
            if at and len(node.args) > at:
                code = node.args[at]
                options = (code.body, code.orelse) if isinstance(code, ast.IfExp) else (code,)
                yield from (each.value for each in options if isinstance(each, ast.Constant))


def test_it_fits_in_40_kb_and_names_no_other_host():
    assert len(page.assets()["page.html.gz"]) <= 40_000
    assert set(re.findall(r"https?://[\w.]+", page.html())) == {"http://www.w3.org"}  # SVG's name


def test_no_script_turns_text_into_markup():
    scripts = page.html() + "".join(page.parts().values())
    assert not re.search(r"innerHTML|outerHTML|insertAdjacentHTML|document\.write", scripts)


def test_every_setting_and_choice_has_words():
    wanted = set(SCHEMA)
    for key, (_, rule) in SCHEMA.items():
        if rule[0] == "choice":
            wanted |= {f"{key}_{option}" for option in rule[1] if option}
    assert wanted - set(WORDS["id"]) == set()


def test_every_dark_phase_has_its_reason():
    assert {key for key in WORDS["id"] if key.startswith("dark_")} == {
        "dark_" + phase for phase in DARK_PHASES
    }


def test_every_refusal_of_the_firmware_has_words():
    codes = set(error_codes()) - NEVER_SHOWN
    assert {"range", "wrong_code", "lost_minus"} <= codes
    assert {code for code in codes if "error_" + code not in WORDS["id"]} == set()


def test_every_key_that_the_scripts_name_has_words():
    scripts = "".join(path.read_text("utf-8") for path in (page.SOURCES / "script").glob("*.js"))
    takers = "t|nth|button|card|folded|labelled|caption|help|line|todayTitle"
    named = set(re.findall(rf"\b(?:{takers})\('(\w+)'[,)]", scripts))
    assert len(named) > 80
    assert named - set(WORDS["id"]) == set()


def test_every_remark_has_words():
    table = (paths.BOARDS.parent / "docs" / "http-api.md").read_text("utf-8")
    rows = table[table.index("### Remarks") : table.index("## Errors")]
    codes = re.findall(r"`(\w+)`", " ".join(re.findall(r"^\| (`.*?) \|", rows, re.M)[1:]))
    assert "never_shown" in codes
    assert [code for code in codes if "error_" + code not in WORDS["id"]] == []


def test_words_cannot_end_the_script(monkeypatch):
    words = {code: table | {"save": "</script><b>"} for code, table in WORDS.items()}
    monkeypatch.setattr(page, "words", lambda: words)
    assert page.html().count("</script") == 1


def test_a_broken_module_or_a_missing_esbuild_is_named(tmp_path, monkeypatch):
    (tmp_path / "main.js").write_text("import {NO_SUCH} from 'built'; alert(NO_SUCH)")
    with pytest.raises(BadInput, match=r"(?s)main\.js does not bundle.*NO_SUCH"):
        bundle(tmp_path / "main.js", {})
    monkeypatch.setenv("ESBUILD", str(tmp_path / "none"))
    with pytest.raises(BadInput, match="set ESBUILD"):
        bundle(tmp_path / "main.js", {})
