"""Takes a plain ESP32's modules out of their packages: `planner.words` becomes `words`.

MicroPython keeps each package for good, and each imported module's name twice. jobs.py empties a
dropped module unless its name ends in `_`, as those do whose objects may outlive their job.
"""

import ast
import sys
from collections import Counter
from collections.abc import Iterable
from functools import cache

from istiwa_tools.build.imports import module_name
from istiwa_tools.build.thinning import source_of

HOOK = b'__import__("sys").path.insert(0, __path__)\n'  # follows the bundle's
_ROOT = "istiwa."
_IN_PLACE = ("istiwa", "istiwa.bundle", "istiwa.booting", "istiwa.jobs")
_STAGES = ("", "hisab", "planner", "settings")
_JOBS_EDITS = (
    (b'["istiwa." + name for name in line', b"[name for name in line"),
    (b'sys.modules["istiwa." + job]', b"sys.modules[job]"),
    (b'    package, _, module = name.rpartition(".")\n', b""),
    (b'    folder: "Any" = __import__(package, None, None, "_").__path__\n', b""),
    (b'folder + "/" + module + ".mpy"', b'"/mpy/%s.mpy" % name'),
    (b'    name = package + "." + module ', b"    name = name[:1] + name[1:] "),
    (b'name.split(".")[1] in _EMPTIED and not name.endswith("items")', b'not name.endswith("_")'),
    (b"\n_EMPTIED = ", b"\n# "),
)

Names = tuple[tuple[str, str], ...]  # each module's whole name, and its flat one


def flat_names(paths: Iterable[str]) -> Names:
    names = {}
    for path in paths:
        module = module_name(path)
        if module not in _IN_PLACE and not module.startswith(_ROOT + "usb"):
            package, _, leaf = module.removeprefix(_ROOT).rpartition(".")
            emptied = package in _STAGES and leaf != "items" and not path.endswith("__init__.py")
            names[module] = leaf + "_" * (not emptied)
    taken = Counter([*names.values(), *sys.stdlib_module_names, "job"])
    return tuple(
        (module, name if taken[name] == 1 else f"{module.split('.')[-2]}_{name}")
        for module, name in names.items()
    )


class _Flat(ast.NodeTransformer):
    def __init__(self, names: Names) -> None:
        self._names = dict(names)

    def visit_Import(self, node: ast.Import) -> ast.Import:
        for alias in node.names:
            alias.name = self._names.get(alias.name, alias.name)
        return node

    def visit_ImportFrom(self, node: ast.ImportFrom) -> list[ast.stmt]:
        found: list[ast.stmt] = []
        rest = []
        for alias in node.names:
            if name := self._names.get(f"{node.module}.{alias.name}"):
                found.append(ast.Import([ast.alias(name, alias.asname or alias.name)]))
            else:
                rest.append(alias)
        module = self._names.get(node.module or "", node.module)
        return found + [ast.ImportFrom(module, rest, node.level)] * bool(rest)

    def visit_Constant(self, node: ast.Constant) -> ast.Constant:
        """A job's name. One with no package stays as it is."""
        if isinstance(node.value, str) and "." in node.value:
            node.value = self._names.get(_ROOT + node.value, node.value)
        return node


def with_flat_loader(source: bytes) -> bytes:
    """Of jobs.py."""
    for old, new in _JOBS_EDITS:
        if source.count(old) != 1:
            raise ValueError(f"jobs.py no longer has {old!r}: edit {__name__} to match")
        source = source.replace(old, new)
    return source


@cache
def with_flat_imports(source: bytes, names: Names) -> bytes:
    try:
        return source_of(_Flat(names).visit(ast.parse(source)))
    except SyntaxError:
        return source  # the compiler names the fault


def flat_files(files: dict[str, bytes], names: Names) -> dict[str, bytes]:
    """The compiled modules at their new paths, and jobs.txt with their new names."""
    flat, moved = dict(names), {}
    for path, content in files.items():
        if path.endswith(".mpy") and (name := flat.get(module_name(path[:-3] + "py"))):
            path = f"istiwa/{name}.mpy"
        moved[path] = content
    lines = (line.split() for line in files["jobs.txt"].decode().splitlines())
    lines = ([flat[_ROOT + name] for name in line if _ROOT + name in flat] for line in lines)
    return moved | {"jobs.txt": "".join(f" {' '.join(line)}\n" for line in lines).encode()}
