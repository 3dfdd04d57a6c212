"""The files that go on a board."""

import ast
import functools
import hashlib
import json
import re
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import mpy_cross

from istiwa import VERSION, BadInput
from istiwa.store.files import SEAL
from istiwa_tools import languages, paths
from istiwa_tools.boards.chips import chip_of, is_short_of_flash, is_short_of_ram
from istiwa_tools.boards.schema import wires
from istiwa_tools.boards.sizes import led_sizes
from istiwa_tools.build import (
    arabic,
    bundle,
    deflating,
    flattening,
    fonts,
    imports,
    names,
    page,
    pooling,
    tables,
    themes,
    thinning,
)
from istiwa_tools.build.cache import cached
from istiwa_tools.build.slots import KEY, LOADER, SLOTS, STATE
from istiwa_tools.segments import files as digits

Files = dict[str, bytes]

# Lists the rest, so that a later build knows which files are ours and doctor which are whole.
MANIFEST = "manifest.json"
NATIVE = re.compile(rb"@micropython\.(native|viper)")
_CONST_IMPORT = re.compile(
    rb"^from \w+ import const$|^(from istiwa import .*)\bconst, |^(from istiwa import .*), const$",
    re.MULTILINE,
)
_MANIFEST_FORMAT = 1
_HOST_ONLY = ("istiwa/settings/schema.py",)
# What a clock keeps of its mosque, beside the code. The settings' are in the order of writing.
SETTINGS_FILES = ("settings.bad", "settings.json", "settings.bak")
DATA_FILES = (*SETTINGS_FILES, "state.json", "log.txt", "log.old")
DRAFT = "~~draft"  # as in store/files.py
# How the names of the plan and of drafts begin: the clock can do without them, but they too may
# hold the Wi-Fi password.
DERIVED = ("plan.bin", "~plan", "~s-", DRAFT)
_BUILT_DATA = "settings.json"
_HEAP_CHECKS = "x86"  # the architecture of `make heap`, which must run what a board does
_SENT_AS_SOURCE = ("istiwa/usb/agent.py",)


def fingerprint(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:8]


def manifest_in(slot: str) -> str:
    """No slot stands for a release from before there were any, whose files are in the root."""
    return (slot or "istiwa/") + MANIFEST


def is_data(name: str) -> bool:
    return name in DATA_FILES or name.startswith(DERIVED)


def read_manifest(content: bytes) -> dict[str, str]:
    """Each file's fingerprint by its path; nothing if the manifest is damaged."""
    try:
        listed = dict(json.loads(content)["files"])
    except (ValueError, KeyError, TypeError):
        return {}
    inside = re.compile(r"(\w[\w.-]*/)*\w[\w.-]*")  # what it lists may be deleted
    return {path: value for path, value in listed.items() if inside.fullmatch(path)}


@functools.cache
def _compiler_hash() -> bytes:
    return hashlib.sha256(Path(mpy_cross.mpy_cross).read_bytes()).digest()


def _compiled(name: str, source: bytes, options: list[str]) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        given, made = Path(folder, "in.py"), Path(folder, "out.mpy")
        given.write_bytes(source)
        words = [*options, "-o", str(made), str(given)]
        with mpy_cross.run(*words, stderr=subprocess.PIPE, text=True) as compiler:
            complaint = " ".join(compiler.stderr.read().split()).replace(str(given), name)
        if compiler.returncode:
            raise BadInput(f"{name} does not compile: {complaint}")
        return made.read_bytes()


@functools.cache
def compile_module(
    name: str, source: bytes, architecture: str, lines: bool = True, label: str = ""
) -> bytes:
    """With an empty `architecture`, native and viper functions become bytecode.

    `label` is what a traceback calls the module, if not its whole name.
    """
    if not architecture and NATIVE.search(source):
        source = NATIVE.sub(b"", source) + b"ptr8 = lambda buffer: buffer\n"
    # The compiler knows `const` by itself; importing it would take a place in each module's RAM.
    source = _CONST_IMPORT.sub(lambda found: found[1] or found[2] or b"", source)
    # Tracebacks give the module's name, which is in RAM anyway; a path would be a second string.
    options = ["-O0" if lines else "-O3", "-s", label or imports.module_name(name)]
    if architecture:
        options.insert(0, f"-march={architecture}")
    command = " ".join(options)
    inputs = b"\n".join([_compiler_hash(), command.encode(), source])
    return cached(command, inputs, lambda: _compiled(name, source, options))


def _dma(board: dict[str, Any]) -> bool | None:
    """Whether an ESP32 scans the panel by DMA; None if no ESP32 scans one."""
    dma: bool | None = board.get("panel", {}).get("dma")
    return dma


def _never_imported(board: dict[str, Any]) -> tuple[str, ...]:
    """The beginnings of the paths of modules for parts that this board lacks."""
    kind = board.get("panel", {}).get("kind")
    p10, hub75 = kind == "p10", kind == "hub75"
    wanted = {
        deflating.READER: is_short_of_flash(board),
        "istiwa/collecting": is_short_of_flash(board),
        "istiwa/net/": board["radio"],
        "istiwa/web/": board["radio"],
        "istiwa/hardware/hub12": p10,
        "istiwa/hardware/i2s": _dma(board),
        "istiwa/hardware/p10_esp32": p10 and _dma(board),
        "istiwa/hardware/p10_timer": p10 and board["port"] == "esp32",
        "istiwa/hardware/p10_rp2": p10 and board["port"] == "rp2",
        "istiwa/hardware/max7219.py": kind == "max7219",
        "istiwa/display/matrix/screen": kind,
        "istiwa/display/matrix/cell": kind,
        **digits.wanted(board),
        "istiwa/hardware/hub75.": hub75,
        "istiwa/hardware/dma_rp2": (p10 or hub75) and board["port"] == "rp2",
        "istiwa/hardware/hub75_rp2": hub75 and board["port"] == "rp2",
        "istiwa/hardware/fm6126a": hub75,  # which doctor may try
        "istiwa/usb/colour_test": hub75,
    }
    return tuple(start for start, is_wanted in wanted.items() if not is_wanted)


def _drivers(board: dict[str, Any]) -> list[str]:
    """What hardware/wiring.py will import for this board, and keep."""
    kind = board.get("panel", {}).get("kind")
    drivers = [kind if kind == "max7219" else f"{kind}_{board['port']}"] if kind else []
    if (dma := _dma(board)) is not None:
        drivers = ["i2s", "hub75" if kind == "hub75" else "p10_esp32"] if dma else ["p10_timer"]
    drivers += ["button"] * ("button" in board) + ["dfplayer"] * ("audio" in board)
    displays = ["istiwa.display.matrix.screen"] * ("panel" in board) + digits.resident(board)
    return [*displays, *("istiwa.hardware." + name for name in drivers)]


def _openers(board: dict[str, Any]) -> list[str]:
    """What hardware/wiring.py will import for this board, and has no more use for."""
    return ["istiwa.hardware.i2s_start"] if _dma(board) else []


def _is_bare_package(name: str, source: bytes) -> bool:
    """A folder is a package without it, and the board would keep the file's path in RAM."""
    return name.endswith("/__init__.py") and all(
        isinstance(statement, ast.Expr) for statement in ast.parse(source).body
    )


def sources() -> Files:
    """Every module of the firmware, for any board."""
    modules = {
        path.relative_to(paths.PACKAGE.parent).as_posix(): path.read_bytes()
        for path in sorted(paths.PACKAGE.rglob("*.py"))
    }
    return modules | {"istiwa/languages.py": languages.board_module()}


def hooks_of(board: dict[str, Any]) -> Files:
    """What the build adds to the ends of modules, so that the rest are read from the bundle."""
    if is_short_of_flash(board):
        return {"istiwa/__init__.py": bundle.TIGHT_HOOK, "istiwa/jobs.py": bundle.TIGHT_JOBS_HOOK}
    return {"istiwa/__init__.py": bundle.HOOK}


def compiled_modules(
    board: dict[str, Any], architecture: str | None = None, loose: bool = False
) -> Files:
    """The .mpy files that this board needs: for a bundle, unless they are to lie `loose`.

    `architecture` is mpy-cross's, for an interpreter that isn't built for the board's chip.
    """
    if architecture is None:
        architecture = chip_of(board).architecture
    modules = sources()
    if not loose:
        modules |= {path: modules[path] + hook for path, hook in hooks_of(board).items()}
    left_out = _HOST_ONLY + _SENT_AS_SOURCE + _never_imported(board)
    kept = [p for p in modules if not (p.startswith(left_out) or _is_bare_package(p, modules[p]))]
    flat = () if loose else _flat_names(board, architecture)
    if flat:
        modules["istiwa/__init__.py"] += flattening.HOOK
        modules["istiwa/jobs.py"] = flattening.with_flat_loader(modules["istiwa/jobs.py"])
    if is_short_of_ram(board):
        modules = {name: thinning.thinned(name, source) for name, source in modules.items()}
    if flat:
        modules = pooling.without_own_strings(modules, _drivers(board))
        modules = {name: flattening.with_flat_imports(text, flat) for name, text in modules.items()}
    # Line numbers take 2 KB of a tight heap, and 2 blocks of a tight flash. The planner's are never
    # kept, as it runs on the host too.
    tight = is_short_of_ram(board) or is_short_of_flash(board)
    unnumbered = "istiwa/" if tight else "istiwa/planner/"
    compiled = {
        path.removesuffix(".py") + ".mpy": compile_module(
            path,
            modules[path],
            architecture,
            not path.startswith(unnumbered),
            dict(flat).get(imports.module_name(path), ""),
        )
        for path in kept
    }
    short = pooling.short_names(sources(), compiled, dict(flat).values()) if flat else {}
    return {path: pooling.respelled(code, short) for path, code in compiled.items()}


def _flat_names(board: dict[str, Any], architecture: str | None) -> flattening.Names:
    """None for the simulator, which has room, and whose scripts reach in by the source's names."""
    shipped = architecture in (None, chip_of(board).architecture, _HEAP_CHECKS)
    return flattening.flat_names(sources()) if shipped and is_short_of_ram(board) else ()


def wiring_of(board: dict[str, Any]) -> str:
    """Stands for the chip, what is on its pins, and the scan. No update may change those."""
    pins = sorted((part, name, board[part][name]) for part, name, _ in wires(board))
    scan = [bool(board.get("panel", {}).get(key)) for key in ("dma", "constant_current")]
    return fingerprint(repr((board["name"], board["chip"], board["psram"], pins, scan)).encode())


def assets_of(board: dict[str, Any], modules: Files) -> Files:
    files = {"board.json": json.dumps(board).encode()}
    files |= imports.assets(sources(), _drivers(board), _openers(board))
    sizes = led_sizes(board["panel"]) if "panel" in board else ()
    files |= fonts.assets(sizes, board.get("shown", "").split())
    files |= tables.assets() | digits.assets(board) | arabic.assets(board)
    files[names.FILE] = names.packed(sources(), modules) if is_short_of_ram(board) else b""
    for path in sorted(paths.PACKAGE.rglob("*.txt")):
        files[path.relative_to(paths.PACKAGE.parent).as_posix()] = path.read_bytes()
    if board.get("panel", {}).get("kind") == "hub75":
        files |= themes.assets(board["panel"]["order"])
    if board["radio"]:
        files |= page.assets(is_short_of_flash(board))
    return files


def release_files(board: dict[str, Any], architecture: str | None = None) -> Files:
    """Each file's content by its path in a slot. The manifest is last."""
    modules = compiled_modules(board, architecture)  # first, for the compiler's words on a fault
    files, flat = modules | assets_of(board, modules), _flat_names(board, architecture)
    return packed(board, flattening.flat_files(files, flat) if flat else files)


def packed(board: dict[str, Any], files: Files) -> Files:
    files = bundle.bundled(files, is_short_of_flash(board))
    listed = {name: fingerprint(content) for name, content in files.items()}
    head = {"format": _MANIFEST_FORMAT, "version": VERSION, "wiring": wiring_of(board)}
    return files | {MANIFEST: json.dumps(head | {"files": listed}, separators=(",", ":")).encode()}


def build_tree(board: dict[str, Any], architecture: str | None = None) -> Files:
    """A new board's files, by their paths on it."""
    files = {SLOTS[0] + path: data for path, data in release_files(board, architecture).items()}
    return files | {STATE: b"a", LOADER: paths.MAIN.read_bytes()}


def write_tree(files: Files, folder: Path) -> None:
    for parent in {name.rpartition("/")[0] for name in files}:
        (folder / parent).mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (folder / name).write_bytes(content)


def _refuse_a_mosques_data(folder: Path) -> None:
    """A clock copied from `folder` would take it for its own."""
    for path in sorted(folder.glob("*")):
        name = path.name
        built = name == _BUILT_DATA and path.is_file() and path.read_bytes().startswith(SEAL[:9])
        if is_data(name) and not built:
            raise BadInput(
                f"{path} is not from a build, and would go into this clock: move it away "
                "(settings can be given with --settings), or choose another --out"
            )


def replace_tree(files: Files, folder: Path, data: Files) -> None:
    """Write over an earlier build in `folder`, and touch nothing else there.

    `data` is the mosque's, which no manifest lists. An earlier build's goes in any case, and
    so does its key.
    """
    _refuse_a_mosques_data(folder)
    ours = set()
    for slot in ("", SLOTS[0]):  # a build from before the slots had its files in the root
        manifest = folder / manifest_in(slot)
        listed = read_manifest(manifest.read_bytes()) if manifest.is_file() else {}
        for name, expected in listed.items():
            path = folder / slot / name
            if path.is_file() and fingerprint(path.read_bytes()) == expected:
                ours.add(slot + name)
        if listed:
            beside = (STATE, LOADER, KEY) if slot else ()
            ours |= {name for name in (manifest_in(slot), *beside) if (folder / name).is_file()}
    for name, content in files.items():
        path = folder / name
        if path.exists() and name not in ours and (path.is_dir() or path.read_bytes() != content):
            raise BadInput(f"{path} is not from an earlier build: move it, or choose another --out")
        source = path.with_suffix(".py")
        if path.suffix == ".mpy" and source.exists():
            raise BadInput(f"{source} would hide the built {path.name}: choose another --out")
    for name in ours - files.keys():
        (folder / name).unlink()
        for parent in Path(name).parents[:-1]:
            if not any((folder / parent).iterdir()):
                (folder / parent).rmdir()
    (folder / _BUILT_DATA).unlink(missing_ok=True)
    write_tree(files | data, folder)
