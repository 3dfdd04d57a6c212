"""Shortens, in compiled modules, the names that nothing outside a module can see.

A board keeps every distinct name that it imports in RAM for good, at some 18 bytes each. A .mpy
file lists its names in one table (MicroPython's docs/reference/mpyfiles.rst), so private names
and parameters can be respelled there as `_0`, `_1`, …, which all modules then share. The code
itself is untouched.
"""

import ast
import re
import symtable
from collections.abc import Iterator, Mapping
from functools import cache

_HEADER_BYTES = 4


def _is_private(name: str) -> bool:
    return name.startswith("_") and not name.startswith("__")


def _scopes(scope: symtable.SymbolTable) -> Iterator[symtable.SymbolTable]:
    yield scope
    for child in scope.get_children():
        yield from _scopes(child)


class _Names:
    """How one module uses its names."""

    def __init__(self, source: bytes) -> None:
        self.reaching: set[str] = set()  # may reach into another module
        self.attributes: set[str] = set()
        self.classes: set[str] = set()
        self.bases: set[str] = set()
        for node in ast.walk(ast.parse(source)):
            match node:
                case ast.Attribute(value=ast.Name(id="self")):
                    self.attributes.add(node.attr)
                case ast.Attribute():
                    self.attributes.add(node.attr)
                    self.reaching.update(filter(_is_private, [node.attr]))
                case ast.keyword(arg=str(name)) | ast.Constant(value=str(name)):
                    # Microdot passes the `<name>` in a route as a keyword.
                    self.reaching.update([name], re.findall(r"(\w+)>", name))
                case ast.alias(name=name) | ast.ImportFrom(module=str(name)):
                    self.attributes.add(name)
                    self.reaching.update(filter(_is_private, [name]))
                case ast.ClassDef():
                    self.classes.add(node.name)
                    self.bases.update(ast.unparse(base).split(".")[-1] for base in node.bases)
        local: set[str] = set()
        shared: set[str] = set()
        for scope in _scopes(symtable.symtable(source.decode(), "", "exec")):
            for symbol in scope.get_symbols():
                inside = isinstance(scope, symtable.Function) and not symbol.is_global()
                (local if inside else shared).add(symbol.get_name())
        self.local: set[str] = local - shared - self.attributes
        self.private: set[str] = {name for name in shared | self.attributes if _is_private(name)}


_names_in = cache(_Names)


def unseen_names(sources: Mapping[str, bytes]) -> dict[str, set[str]]:
    """For each module of a whole program, the names whose spelling can't matter."""
    modules = {path: _names_in(source) for path, source in sources.items()}
    reaching = set().union(*(names.reaching for names in modules.values()))
    inherited = set().union(*(names.bases - names.classes for names in modules.values()))
    ours = set().union(*(names.classes for names in modules.values()))
    unseen = {}
    for path, names in modules.items():
        # A class and its base in another module keep their attributes in one object.
        related = names.classes & inherited or (names.bases - names.classes) & ours
        unseen[path] = (names.local | (set() if related else names.private)) - reaching
    return unseen


def _read_number(data: bytes, at: int) -> tuple[int, int]:
    value = 0
    while data[at] & 128:
        value, at = value << 7 | data[at] & 127, at + 1
    return value << 7 | data[at], at + 1


def respelled(compiled: bytes, unseen: set[str]) -> bytes:
    count, at = _read_number(compiled, _HEADER_BYTES)
    at = _read_number(compiled, at)[1]
    parts, used = [compiled[:at]], 0
    for _ in range(count):
        start = at
        doubled_length, at = _read_number(compiled, at)
        name = ""
        if not doubled_length & 1:  # an odd number stands for a name built into every board
            name = compiled[at : at + doubled_length // 2].decode()
            at += doubled_length // 2 + 1
        if name in unseen:
            short = f"_{used}".encode()
            used += 1
            parts.append(bytes([2 * len(short)]) + short + b"\0")
        else:
            parts.append(compiled[start:at])
    return b"".join([*parts, compiled[at:]])
