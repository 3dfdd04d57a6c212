"""The names that stay in RAM, read from the compiled modules. It runs no clock, so it is quick."""

import json
import subprocess
from collections import defaultdict

from heap import interpreter
from istiwa.settings.schema import SCHEMA
from istiwa_tools.build import imports
from istiwa_tools.build.names import names_in
from istiwa_tools.build.tree import compiled_modules

_NEW = """
import json, micropython, sys
for text in json.load(sys.stdin):
    micropython.qstr_info()
    hasattr(None, text)
micropython.qstr_info()
"""


def _not_in_rom(names):
    said = subprocess.run(
        [*interpreter.command(), "-c", _NEW],
        input=json.dumps(names),
        text=True,
        capture_output=True,
    ).stdout.splitlines()
    return [name for name, old, new in zip(names, said, said[1:], strict=False) if old != new]


def report(board):
    users = defaultdict(list, {key: ["the settings' keys"] for key in SCHEMA})
    for path, code in sorted(compiled_modules(board, "x86").items()):
        for name in names_in(code):
            users[name].append(
                imports.module_name(path.removesuffix(".mpy")).removeprefix("istiwa.")
            )
    own = defaultdict(list)
    for name in _not_in_rom(list(users)):
        own[users[name][0] if len(users[name]) == 1 or name in SCHEMA else "shared"].append(name)
    print(
        "Names that only one module has. A run's count adds MicroPython's, and lacks unused jobs'."
    )
    for module, names in sorted(own.items()):
        print(
            f"{len(names):4} {module}:",
            *(name if name.isidentifier() else repr(name) for name in names),
        )
    print(f"{sum(map(len, own.values())):4} in all")
