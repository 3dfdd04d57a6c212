"""Puts a tree of files on a board so that, cut off at any point, it boots the old or the new.

Two whole trees don't fit a Pico W. So the changes go up as one pack beside the old tree, and
one rename then makes the unpacker main.py: from there on any boot finishes the update.
"""

import contextlib
import sys
from collections.abc import Callable

from istiwa import BadInput, settings
from istiwa_tools.device.link import BoardError, Link
from istiwa_tools.device.update import FOLDER, NEXT_MAIN, PACK, Survey, Update, plan_update
from istiwa_tools.paths import PACKAGE
from istiwa_tools.tree import MANIFEST, Files, fingerprint, read_manifest

_UNPACKER = PACKAGE / "service" / "unpack.py"
_UNPACKER_MARK = b'"""Istiwa is being updated'
_DRAFT = "istiwa-update.part"
_PATHS_A_CALL = 16


def fingerprints(link: Link, paths: list[str]) -> dict[str, str | None]:
    found: list[str | None] = []
    for start in range(0, len(paths), _PATHS_A_CALL):
        found += link.call("fingerprints", paths[start : start + _PATHS_A_CALL])
    return dict(zip(paths, found, strict=True))


def finish_earlier_update(link: Link) -> None:
    """We may have interrupted the unpacker, which leaves half of each version."""
    root = link.call("sizes", "")
    if root.get("main.py", FOLDER) > 0 and link.read("main.py").startswith(_UNPACKER_MARK):
        with contextlib.suppress(BoardError):  # then a new update will replace it
            link.call("run_file", "main.py")
        link.clear()


def _sizes_under(link: Link, folder: str) -> dict[str, int]:
    sizes = {f"{folder}/{name}": size for name, size in link.call("sizes", folder).items()}
    for path in [path for path, size in sizes.items() if size == FOLDER]:
        sizes |= _sizes_under(link, path)
    return sizes


def _foreign(link: Link, root: dict[str, int]) -> tuple[str, ...]:
    """On a board that never ran the clock: files that it would run, misread or overwrite."""
    found = [name for name in ("state.json", "log.txt", "log.old") if name in root]
    if root.get("boot.py", 0) > 0:
        lines = link.read("boot.py").splitlines()
        if any(line.partition(b"#")[0].strip() for line in lines):  # an ESP32's own is comments
            found.append("boot.py")
    if root.get("settings.json", 0) > 0:
        try:
            settings.parse(link.read("settings.json"))
        except BadInput:
            found.append("settings.json")
    return tuple(found)


def _survey(link: Link, files: Files) -> Survey:
    sizes: dict[str, int] = link.call("sizes", "")
    main = link.read("main.py") if sizes.get("main.py", FOLDER) != FOLDER else None
    unpacking = main is not None and main.startswith(_UNPACKER_MARK)
    for leftover in sizes.keys() & ({_DRAFT} if unpacking else {_DRAFT, PACK, NEXT_MAIN}):
        link.call("remove", leftover)
    if unpacking:
        main = None
        del sizes["main.py"]
    installed = sizes.get("istiwa") == FOLDER
    if installed:
        sizes |= _sizes_under(link, "istiwa")
    return Survey(
        sizes=sizes,
        fingerprints={MANIFEST: None} | fingerprints(link, sorted(files.keys() & sizes.keys())),
        manifest=read_manifest(link.read(MANIFEST)) if MANIFEST in sizes else {},
        main=main,
        foreign=() if installed or "settings.bak" in sizes else _foreign(link, sizes),
    )


def _check_space(link: Link, update: Update, survey: Survey) -> None:
    block_bytes, free = link.call("space")
    needed = update.blocks_needed(survey.sizes, block_bytes)
    if needed > free:
        raise BadInput(
            f"too little flash: this needs {needed * block_bytes // 1024} KB free and the board "
            f"has {free * block_bytes // 1024} KB. Nothing was changed; delete other files "
            "(`mpremote tree -s` lists them, `mpremote rm` deletes)"
        )


def _progress(total_bytes: int) -> Callable[[int], None]:
    """A line that redraws itself on a terminal, and a line for each quarter in a log."""
    quarters_shown = 0

    def show(done_bytes: int) -> None:
        nonlocal quarters_shown
        percent = 100 * done_bytes // total_bytes
        line = f"Copying   [{'#' * (percent // 4):.<25}] {percent}% of {total_bytes / 1024:.0f} KB"
        if sys.stdout.isatty():
            print("\r" + line, end="\n" if percent == 100 else "", flush=True)
        elif percent // 25 > quarters_shown:
            quarters_shown = percent // 25
            print(line, flush=True)

    return show


def _put(link: Link, path: str, content: bytes, progress: Callable[[int], None]) -> None:
    link.write(_DRAFT, content, progress)
    if link.call("fingerprint", _DRAFT) != fingerprint(content):
        link.call("remove", _DRAFT)
        raise BadInput(
            "the copy arrived damaged, so the board keeps what it had: try a shorter cable"
        )
    link.call("rename", _DRAFT, path)


def install(link: Link, files: Files) -> Update:
    """Make the board's code equal to `files`. The mosque's data is never touched."""
    finish_earlier_update(link)
    survey = _survey(link, files)
    update = plan_update(survey, files)
    if update:
        _check_space(link, update, survey)
        pack = update.pack()
        _put(link, PACK, pack, _progress(len(pack)))
        _put(link, "main.py", _UNPACKER.read_bytes(), lambda _: None)
        link.call("run_file", "main.py")
        for path, found in fingerprints(link, list(files)).items():
            if found != fingerprint(files[path]):
                raise BadInput(
                    f"{path} reads back wrong from the board's flash: deploy again, "
                    "and replace the board if this repeats"
                )
        link.clear()
    return update
