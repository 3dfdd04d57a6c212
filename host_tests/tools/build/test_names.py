"""names.bin, by which a plain ESP32 keeps its names together."""

from istiwa import naming
from istiwa_tools.boards import load_board
from istiwa_tools.build import names
from istiwa_tools.build.tree import compile_module, compiled_modules, sources


def test_a_compiled_module_s_names_are_read():
    source = f"def berbuka(kurma): return 'manis', {'x' * 200}, 'too long a text', kurma.append"
    found = set(names.names_in(compile_module("one.py", source.encode(), "")))
    assert found == {"one", "berbuka", "kurma", "manis", "x" * 200}


def test_the_board_takes_in_the_planner_s_names_and_then_a_phone_s(tmp_path, monkeypatch):
    modules = compiled_modules(load_board("esp32-p10"))
    (tmp_path / names.FILE).write_bytes(names.packed(sources(), modules))
    monkeypatch.setattr(naming, "asset", tmp_path.joinpath)

    def taken_in(whole):
        found = set()
        monkeypatch.setattr(naming, "hasattr", lambda _, name: found.add(name), raising=False)
        list(naming.steps(whole))
        return found

    planning, visiting = taken_in(False), taken_in(True)
    assert {"cues", "SolarDay", "solar_day", "hijri_shift_days"} <= planning
    assert {"saving_", "parser"} <= visiting - planning
    assert planning < visiting
    assert not {"istiwa.usb.card", "Supervisor"} & visiting
