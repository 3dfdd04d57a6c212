"""What the firmware's modules import, and from that the list by which the board loads a job."""

import ast
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import pairwise

_ROOT = "istiwa"
_RESIDENT = "istiwa.app"
_WIRING = "istiwa.hardware.wiring"


def module_name(path: str) -> str:
    return path.removesuffix(".py").removesuffix("/__init__").replace("/", ".")


@cache
def _imported_first(source: bytes) -> list[str]:
    """Every name that might be a module, from the imports that run as this one is loaded."""
    names = []
    for statement in ast.parse(source).body:
        if isinstance(statement, ast.Import):
            names += [alias.name for alias in statement.names]
        elif isinstance(statement, ast.ImportFrom) and statement.module:
            names += [statement.module, *(f"{statement.module}.{a.name}" for a in statement.names)]
    return names


@cache
def jobs_run_by(source: bytes) -> list[str]:
    """From `jobs.run("name", …)` and `spawn(…, jobs.run, "name", …)`; and `return "web.name"`,
    by which a request is handed on.
    """
    nodes = list(ast.walk(ast.parse(source))) if b"jobs" in source or b'"web.' in source else []
    names = [
        name.value
        for node in nodes
        if isinstance(node, ast.Call)
        for before, name in pairwise([node.func, *node.args])
        if isinstance(name, ast.Constant) and ast.unparse(before) in ("jobs.run", "jobs.aside")
    ]
    names += [
        node.value.value
        for node in nodes
        if isinstance(node, ast.Return)
        and isinstance(node.value, ast.Constant)
        and str(node.value.value).startswith("web.")
    ]
    return [f"{_ROOT}.{name!s}" for name in names]


def load_order(sources: Mapping[str, bytes], module: str) -> list[str]:
    """All of ours that importing `module` loads, each after those that it imports."""
    seen: set[str] = set()

    def visit(name: str) -> Iterator[str]:
        if name in sources and name not in seen:
            seen.add(name)
            for needed in (name.rpartition(".")[0], *_imported_first(sources[name])):
                yield from visit(needed)
            yield name

    return list(visit(module))


def assets(
    modules: Mapping[str, bytes], drivers: list[str], openers: Sequence[str] = ()
) -> dict[str, bytes]:
    """jobs.txt has a line for each job, with the modules that it adds to the resident ones.

    Those are on the first line, the app's, with the board's drivers. `openers` come and go with the
    job that opens the display.
    """
    sources = {module_name(path): source for path, source in modules.items()}
    packages = {module_name(path) for path in modules if path.endswith("/__init__.py")}
    resident = dict.fromkeys(
        name for module in (*drivers, _RESIDENT) for name in load_order(sources, module)
    )
    lines = [[name for name in resident if name not in packages]]
    stay = packages | set(load_order(sources, _RESIDENT))
    for job in sorted({job for source in sources.values() for job in jobs_run_by(source)}):
        needed = [name for name in load_order(sources, job)[:-1] if name not in stay]
        lines.append([*needed, *(openers if job == _WIRING else ()), job])
    text = "".join(" " + " ".join(line) + "\n" for line in lines)
    return {"jobs.txt": text.replace(f" {_ROOT}.", " ").encode()}
