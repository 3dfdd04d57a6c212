import ast
from pathlib import Path

from istiwa_tools.boards import load_board
from istiwa_tools.build import names, pooling, thinning
from istiwa_tools.build.tree import compile_module, compiled_modules, sources, write_tree

SOURCE = b"""
LIMIT_MS = 7
class Meter:
    def __init__(self, start_ms, keyword_ms=0):
        self.total_ms, self.looked_up = start_ms + keyword_ms, "a short one"[2:]
def measure():
    meter = Meter(LIMIT_MS, keyword_ms=1)
    return meter.total_ms, getattr(meter, "looked_up"), {"own_key": 1}["own_key"]
"""


def test_a_module_does_the_same_with_fewer_names(micropython, tmp_path):
    files = pooling.without_own_strings({"istiwa/meter.py": SOURCE}, [])
    code = compile_module("meter.py", files["istiwa/meter.py"], "")
    code = pooling.respelled(code, pooling.short_names(files, {"meter.mpy": code}))
    assert {name for name in names.names_in(code) if len(name) > 2} == set(
        "meter Meter measure keyword_ms looked_up".split()
    )
    write_tree({"meter.mpy": code}, tmp_path)
    script = "import sys; sys.path.append(''); import meter; print(meter.measure())"
    assert micropython(script, cwd=tmp_path) == "(8, 'short one', 1)\n"


def test_no_respelled_name_is_read_from_a_module_that_is_not_ours():
    files = sources()
    short = pooling.short_names(files, compiled_modules(load_board("esp32-p10"), "x64"))
    assert len(short) > 100 and len(set(short.values())) == len(short)
    foreign = {
        "machine",
        "network",
        "socket",
        "sys",
        "os",
        "errno",
        "Pin",
        "Timer",
        "_core",
        "core",
        "error",
    }
    for path, source in files.items():
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Attribute) and ast.unparse(node.value).split(".")[0] in foreign:
                assert node.attr not in short, f"{Path(path).name}: {ast.unparse(node)}"


def test_writing_a_module_out_again_changes_none_of_what_draws_a_frame():
    for path, source in sources().items():
        if path.startswith(("istiwa/display/", "istiwa/hardware/", "istiwa/app")):
            again = thinning.source_of(ast.parse(source))
            one, other = (
                compile_module(path, text, "xtensawin", False) for text in (source, again)
            )
            assert one == other, path
