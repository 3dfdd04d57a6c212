"""Puts a tree of files on a board so that, cut off at any point, it boots the old or the new.

Two whole trees don't fit a Pico W. So the changes go up as one pack beside the old tree, and
one rename then makes the unpacker main.py: from there on any boot finishes the update.
"""

import contextlib
import sys
from collections.abc import Callable

from istiwa import BadInput, settings
from istiwa_tools.build.tree import (
    MANIFEST,
    Files,
    fingerprint,
    is_data,
    read_manifest,
)
from istiwa_tools.device.link import BoardError, Link
from istiwa_tools.device.update import (
    FOLDER,
    NEXT_MAIN,
    PACK,
    Survey,
    Update,
    in_the_way,
    plan_update,
)
from istiwa_tools.paths import PACKAGE

_UNPACKER = PACKAGE / "usb" / "unpack.py"
_UNPACKER_MARK = b'"""Istiwa is being updated'
_PATHS_A_CALL = 16


def fingerprints(link: Link, paths: list[str]) -> dict[str, str | None]:
    found: list[str | None] = []
    for start in range(0, len(paths), _PATHS_A_CALL):
        found += link.call("fingerprints", paths[start : start + _PATHS_A_CALL])
    return dict(zip(paths, found, strict=True))


def _is_unpacking(link: Link) -> bool:
    has_main = link.call("fingerprint", "main.py") is not None
    return has_main and link.read("main.py").startswith(_UNPACKER_MARK)


def finish_earlier_update(link: Link) -> None:
    """We may have interrupted the unpacker, which leaves half of each version."""
    if _is_unpacking(link):
        with contextlib.suppress(BoardError):  # then a new update will replace it
            link.call("run_file", "main.py")
        link.clear()


def _sizes_under(link: Link, folder: str) -> dict[str, int]:
    sizes = {f"{folder}/{name}": size for name, size in link.call("sizes", folder).items()}
    for path in [path for path, size in sizes.items() if size == FOLDER]:
        sizes |= _sizes_under(link, path)
    return sizes


def _foreign(link: Link, root: dict[str, int]) -> list[str]:
    """On a board that never ran the clock: files that it would run, misread or overwrite."""
    if "istiwa" in root or "settings.bak" in root:
        return []
    found = [name for name in root if is_data(name) and name != "settings.json"]
    if root.get("boot.py", 0) > 0:
        lines = link.read("boot.py").splitlines()
        if any(line.partition(b"#")[0].strip() for line in lines):  # an ESP32's own is comments
            found.append("boot.py")
    if root.get("settings.json", 0) > 0:
        try:
            settings.parse(link.read("settings.json"))
        except BadInput:
            found.append("settings.json")
    return found


def _survey(link: Link, files: Files) -> Survey:
    sizes: dict[str, int] = link.call("sizes", "")
    if _is_unpacking(link):
        del sizes["main.py"]
    for leftover in sizes.keys() & {PACK, NEXT_MAIN}:
        link.call("remove", leftover)
        del sizes[leftover]
    if sizes.get("istiwa") == FOLDER:
        sizes |= _sizes_under(link, "istiwa")
    return Survey(
        sizes=sizes,
        fingerprints=fingerprints(link, sorted(files.keys() & sizes.keys())),
        manifest=read_manifest(link.read(MANIFEST)) if MANIFEST in sizes else {},
    )


def _theirs(link: Link, survey: Survey, files: Files) -> dict[str, bytes | None]:
    sizes = {}
    for path in _foreign(link, survey.sizes) + in_the_way(survey, files):
        sizes[path] = survey.sizes[path]
        if sizes[path] == FOLDER:
            sizes |= _sizes_under(link, path)
    return {path: None if size == FOLDER else link.read(path) for path, size in sizes.items()}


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


def put(
    link: Link, path: str, content: bytes, progress: Callable[[int], None] = lambda _: None
) -> None:
    link.write(path, content, progress)
    if link.call("fingerprint", path) != fingerprint(content):
        link.call("remove", path)
        raise BadInput(
            "the copy arrived damaged, so the board keeps what it had: try a shorter cable"
        )


def install(link: Link, files: Files, fresh: bool = False) -> Update:
    """Make the board's code equal to `files`. The mosque's data goes only if `fresh`."""
    finish_earlier_update(link)
    survey = _survey(link, files)
    update = plan_update(survey, files, _theirs(link, survey, files), fresh)
    if update:
        _check_space(link, update, survey)
        for path in update.clear_first:
            link.call("remove", path)
        pack = update.pack()
        put(link, PACK, pack, _progress(len(pack)))
        put(link, NEXT_MAIN, _UNPACKER.read_bytes())
        link.call("rename", NEXT_MAIN, "main.py")
        link.call("run_file", "main.py")
        for path, found in fingerprints(link, list(files)).items():
            if found != fingerprint(files[path]):
                raise BadInput(
                    f"{path} reads back wrong from the board's flash: deploy again, "
                    "and replace the board if this repeats"
                )
        link.clear()
    return update
