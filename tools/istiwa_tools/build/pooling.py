"""Keeps a plain ESP32's table of names small. MicroPython holds every name for good.

No function or class is renamed, so a traceback still reads.
"""

import ast
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from itertools import product
from string import ascii_letters

from istiwa.settings.schema import SCHEMA
from istiwa_tools.build import imports
from istiwa_tools.build.names import names_in
from istiwa_tools.build.thinning import source_of

LONGEST_NAME = 10  # of a string that the compiler makes one
_NOT_OURS = "buffer", "head", "headers", "stream", "task", "ticks"  # free, and perhaps a built-in's


def _running(node: ast.AST) -> Iterator[ast.AST]:
    """Not annotations, docstrings, or what is imported for types."""
    for field, value in ast.iter_fields(node):
        for child in value if isinstance(value, list) else [value]:
            if not isinstance(child, ast.AST) or field in ("annotation", "returns"):
                continue
            is_docstring = isinstance(child, ast.Expr) and isinstance(child.value, ast.Constant)
            if not (
                is_docstring or (isinstance(child, ast.If) and ast.unparse(child.test) == "False")
            ):
                yield child
                yield from _running(child)


@cache
def _words(source: bytes) -> dict[str, set[str]]:
    """What a module names, by how."""
    kinds = "fixed", "defined", "ours", "other", "text"
    found: dict[str, set[str]] = {kind: set() for kind in kinds}
    tree = ast.parse(source)
    for node in _running(tree):
        match node:
            case ast.Constant(str(text)):
                found["text"].add(text)
                found["fixed"].update(text.replace(",", " ").split())  # which getattr may be given
            case ast.FunctionDef(name) | ast.AsyncFunctionDef(name) | ast.ClassDef(name):
                found["fixed"].add(name)
                found["defined"].add(name)
            case ast.keyword(str(name)) | ast.Call(ast.Attribute(_, name)):
                found["fixed"].add(name)
            case ast.Import(names) | ast.ImportFrom(_, names) if "istiwa" not in ast.unparse(node):
                found["fixed"].update(alias.name for alias in names)
            case ast.Attribute(ast.Name("core" | "asyncio"), name):
                found["fixed"].add(name)
            case ast.alias(name):
                found["other"].add(name)
            case ast.arg(name) | ast.Attribute(_, name, ast.Store()) | ast.Name(name, ast.Store()):
                found["ours"].add(name)
            case ast.Attribute(_, name) | ast.Name(name):
                found["other"].add(name)
    return found


class _Unnamed(ast.NodeTransformer):
    """A string inside a constant tuple is an object, and goes with its module."""

    def __init__(self, texts: set[str]) -> None:
        self._texts = texts

    def visit(self, node: ast.AST) -> ast.AST:
        match node:
            case ast.JoinedStr() | ast.Call(ast.Name("const")):
                return node
            case ast.Tuple(items) if all(isinstance(item, ast.Constant) for item in items):
                return node
            case ast.Constant(str(text)) if text in self._texts:
                return ast.Subscript(ast.Tuple([node], ast.Load()), ast.Constant(0), ast.Load())
        return self.generic_visit(node)


@cache
def _with_unnamed(source: bytes, texts: frozenset[str]) -> bytes:
    return source_of(_Unnamed(set(texts)).visit(ast.parse(source))) if texts else source


def without_own_strings(files: Mapping[str, bytes], drivers: list[str]) -> dict[str, bytes]:
    """The sources, with the short strings that only a few jobs have kept out of the table."""
    sources = {imports.module_name(path): source for path, source in files.items()}
    roots = "istiwa.app", "istiwa.networking", *drivers
    resident = {name for root in roots for name in imports.load_order(sources, root)}
    users: Counter[str] = Counter()
    named = set(SCHEMA) | {job.removeprefix("istiwa.") for job in sources}
    for path, source in files.items():
        words = _words(source)
        users.update(words["text"])
        named |= words["ours"] | words["other"] | words["defined"]
        if imports.module_name(path) in resident:
            named |= words["text"]
    own = {text for text, count in users.items() if count <= 2 and 4 <= len(text) <= LONGEST_NAME}
    return {
        path: _with_unnamed(source, frozenset(_words(source)["text"] & own - named))
        for path, source in files.items()
    }


def short_names(
    files: Mapping[str, bytes], modules: Mapping[str, bytes], kept: Iterable[str] = ()
) -> dict[str, str]:
    """A letter or two for each parameter, attribute and global that is the firmware's alone."""
    words = [_words(source) for source in files.values()]
    fixed, ours = (set().union(*(each[key] for each in words)) for key in ("fixed", "ours"))
    fixed |= {
        *SCHEMA,
        *(part for path in files for part in path[:-3].split("/")),
        *_NOT_OURS,
        *kept,
    }
    used = {name for code in modules.values() for name in names_in(code)}
    every = ("".join(pair) for size in (1, 2) for pair in product(ascii_letters, repeat=size))
    spare = (name for name in every if name not in used | fixed)
    wanted = (name for name in used & ours - fixed if len(name) > 2 and name[:2] != "__")
    return dict(zip(sorted(wanted), spare, strict=False))


def respelled(code: bytes, short: Mapping[str, str]) -> bytes:
    """Only the table of names at the start of a .mpy file has to change."""
    for name in names_in(code):
        if name in short:
            old, new = (
                bytes([2 * len(text)]) + text.encode() + b"\0" for text in (name, short[name])
            )
            code = code.replace(old, new, 1)
    return code
