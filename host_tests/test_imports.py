"""The shape of the code: who may import whom, and what a job may hold."""

import ast
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

from istiwa_tools import paths
from istiwa_tools.build import imports
from istiwa_tools.build.tree import NATIVE, sources

# A part imports only from its own layer or an earlier one. SHARED is below them all, and any other
# module outside a folder is one of the app's jobs.
LAYERS = (
    "hisab store",
    "settings display timekeeping",
    "hardware planner player",
    "net",
    "web",
    "app usb",
)
SHARED = ("", "jobs", "languages", "bundle")
LAYER_OF = dict.fromkeys(SHARED, -1) | {
    part: at for at, parts in enumerate(LAYERS) for part in parts.split()
}
CHOOSE_WHAT_TO_LOAD = {
    "istiwa.jobs",
    "istiwa.hardware.wiring",  # the drivers
    "istiwa.hardware.digit_wiring",
    "istiwa.settings",  # these two give the host the settings' jobs as plain functions
    "istiwa.settings.whole",
}
RUNS_WHAT_ROUTES_NAMES = "istiwa.web.service"  # in one call, once web.routes has left the heap
TOUCH_THE_CHIP = ("hardware", "net", "usb")
CHIP = ("machine", "network", "esp32", "rp2")


def part_of(module):
    return [*module.split("."), ""][1]


def running(node, inside=False):
    """Each node that runs, which those for types don't, and whether it is inside a function."""
    yield node, inside
    for_types = isinstance(node, ast.If) and ast.unparse(node.test) in ("False", "TYPE_CHECKING")
    for child in node.orelse if for_types else ast.iter_child_nodes(node):
        function = isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda)
        yield from running(child, inside or function)


class Code:
    def __init__(self, files):
        self.sources = {imports.module_name(path): source for path, source in files.items()}
        self.nodes = {name: list(running(ast.parse(text))) for name, text in self.sources.items()}

    def imports(self):
        """The importer, the imported module, and whether that is inside a function."""
        for module, nodes in self.nodes.items():
            for node, inside in nodes:
                if isinstance(node, ast.Import):
                    yield from ((module, alias.name, inside) for alias in node.names)
                elif isinstance(node, ast.ImportFrom) and not node.level:
                    for alias in node.names:
                        whole = f"{node.module}.{alias.name}"
                        yield module, whole if whole in self.sources else node.module, inside

    def ours(self):
        return {(one, other) for one, other, _ in self.imports() if other in self.sources}

    def uses(self, text):
        for module, nodes in self.nodes.items():
            for node, _ in nodes:
                if isinstance(node, ast.Name | ast.Attribute) and ast.unparse(node) == text:
                    yield module


def cycles(code):
    for unit in (part_of, str):
        graph = {}
        for one, other in code.ours():
            if unit(one) != unit(other):
                graph.setdefault(unit(one), set()).add(unit(other))
        try:
            TopologicalSorter(graph).prepare()
        except CycleError as cycle:
            yield " imports ".join(reversed(cycle.args[1]))


def wrong_direction(code):
    top = LAYER_OF["app"]
    for module in code.sources:
        if part_of(module) not in LAYER_OF and module.count(".") > 1:
            yield f"{module} is in no layer"
    for one, other in code.ours():
        if LAYER_OF.get(part_of(one), top) < LAYER_OF.get(part_of(other), top):
            yield f"{one} imports {other}"


def late_imports(code):
    late = {one for one, _, inside in code.imports() if inside} | set(code.uses("__import__"))
    for module in late - CHOOSE_WHAT_TO_LOAD:
        if part_of(module) != "usb":
            yield f"{module} imports inside a function"


def meddling(code):
    for module in set(code.uses("sys.modules")) - {"istiwa.jobs"}:
        yield f"{module} touches sys.modules"


def chip_access(code):
    for one, other, _ in code.imports():
        if other in CHIP and part_of(one) not in TOUCH_THE_CHIP:
            yield f"{one} imports {other}"


def dropped_machine_code(code):
    """The ESP32 never frees it, so each run of such a job would leak."""
    resident = imports.load_order(code.sources, "istiwa.app")
    for job in {job for source in code.sources.values() for job in imports.jobs_run_by(source)}:
        for module in imports.load_order(code.sources, job):
            if module not in resident and NATIVE.search(code.sources[module]):
                yield f"{module} has machine code, and is dropped with {job}"


def unfound_jobs(code):
    """The build finds a job by its name, which must be written out."""
    users = [*code.uses("jobs.run"), *code.uses("jobs.aside")]
    for module, source in code.sources.items():
        named = imports.jobs_run_by(source)
        if users.count(module) > len(named) + (module == RUNS_WHAT_ROUTES_NAMES):
            yield f"{module} runs a job whose name is not written out"
        for job in named:
            body = ast.parse(code.sources.get(job, "")).body
            entries = {(type(node), getattr(node, "name", "")) for node in body}
            if not entries & {(ast.AsyncFunctionDef, "run"), (ast.FunctionDef, "steps")}:
                yield f"{module} runs {job}, which is no job"


# Each rule, and a module that breaks it.
RULES = [
    (cycles, "from istiwa.store import other"),
    (wrong_direction, "import istiwa.app"),
    (late_imports, "def late():\n    import json"),
    (meddling, "del sys.modules['json']"),
    (chip_access, "from machine import Pin"),
    (dropped_machine_code, "@micropython.viper\ndef steps(): pass"),
    (unfound_jobs, "def steps(name): jobs.run(name)"),
    (unfound_jobs, "def run(): pass"),
]


@pytest.fixture(scope="module")
def firmware():
    return Code(sources())


@pytest.mark.parametrize("rule", dict.fromkeys(rule for rule, _ in RULES))
def test_the_firmware_keeps_the_rule(firmware, rule):
    assert sorted(rule(firmware)) == []


@pytest.mark.parametrize(("rule", "fault"), RULES)
def test_the_rule_finds_a_fault(rule, fault):
    files = {
        "istiwa/app.py": b"jobs.run('store.extra')",
        "istiwa/store/other.py": b"import istiwa.store.extra\nif False:\n    import machine",
        "istiwa/store/extra.py": b"def steps(): pass",
    }
    assert not list(rule(Code(files)))
    assert list(rule(Code(files | {"istiwa/store/extra.py": fault.encode()})))


def test_the_tools_have_no_cycle():
    root = Path(paths.__file__).parent
    files = {p.relative_to(root.parent).as_posix(): p.read_bytes() for p in root.rglob("*.py")}
    assert list(cycles(Code(files))) == []
