"""The figures that `make heap` holds the firmware to."""

from pathlib import Path
from tempfile import TemporaryDirectory

from bench.rows import Row
from heap.board import KB, Board, Failure, flash_with
from heap.fullest import fullest, panel_sizes
from heap.life import MIDNIGHT_S, Life
from istiwa import settings as stored
from istiwa_tools.boards import load_board
from istiwa_tools.boards.chips import is_short_of_ram
from istiwa_tools.build import signing
from istiwa_tools.build.slots import KEY
from istiwa_tools.build.tree import (
    build_tree,
    compile_module,
    compiled_modules,
    release_files,
    sources,
)
from support.mosque import IN_SLOT
from support.updates import signed

HEAP_KB, ALONE_KB, LISTENING_KB, GROWTH_KB, VISITS = 100, 50, 65, 2, 200
# By target. While the targets at rest are missed, these keep the miss from growing.
CEILINGS_KB = {ALONE_KB: 57.5, LISTENING_KB: 70}
ROOMY_HEAP_KB = 160  # for the others, of which a Pico W has the least: about 180
MORNING_S = MIDNIGHT_S + 9 * 3600


def largest(name):
    board = load_board(name)
    if panel := board.get("panel"):
        panel["wide"], panel["high"] = panel_sizes(board)[-1]
    return board


def cap_kb(board):
    return HEAP_KB if is_short_of_ram(board) else ROOMY_HEAP_KB


def native_bytes(board):
    """The RP2040 keeps machine code in the heap; the ESP32 and the host keep it elsewhere."""
    if board["port"] != "rp2":
        return 0
    return sum(
        len(code) - len(compile_module(path, sources()[path.replace(".mpy", ".py")], ""))
        for path, code in compiled_modules(board).items()
        if code[2]  # its architecture
    )


def settings_files(changes):
    sealed = stored.stored_form(stored.updated(stored.defaults(), changes))
    return {"settings.json": sealed, "settings.bak": sealed}


def switched_on(board, heap_kb, files=None, flash=None, **options):
    if "main.py" in (files or {}):
        files = files | {"main.py": IN_SLOT + files["main.py"]}
    flash = flash or flash_with(board, build_tree(board, "x86") | (files or {}))
    return Board(board, flash, heap_kb, MORNING_S, outside_bytes=native_bytes(board), **options)


def settled(board):
    """The middle one of a few looks, since a job may be passing through at any one."""
    looks = [board.run(1.37) or board.live() for _ in range(7)]
    board.check_console()
    return sorted(looks, key=lambda look: look.bytes)[3]


def at_rest(board, heap_kb, files=None, seed=0):
    what, most_kb = ("Listening", LISTENING_KB) if board["radio"] else ("The clock alone", ALONE_KB)
    files, flash = settings_files(fullest(board)) | (files or {}), None
    for when in ("after the planner has run", "after an ordinary start"):
        with switched_on(board, heap_kb, files, flash, seed=seed) as running:
            running.run(120)
            live, flash = settled(running), running.flash
            if board["radio"] and not (running.time_asked and running.listener(80)):
                raise Failure("the clock is not listening, or has asked no time server")
        row = Row(f"{what}, {when} ({live.names} names)", live.bytes / KB, "KB")
        # The planner's names stay for good, which takes the clock alone over 50: see memory.md.
        if is_short_of_ram(board) and (board["radio"] or "planner" not in when):
            row.most = most_kb
        yield row


def is_over_its_ceiling(row):
    return bool(row.most) and row.value > CEILINGS_KB[row.most]


def in_use(board, heap_kb, visits=VISITS, files=None, on_step=None, seed=0):
    with TemporaryDirectory() as folder:
        key_file = Path(folder, "key")
        signing.new_key(key_file)
        update = signed(board, key_file, release_files(board, "x86"), "x86")
        files = {KEY: signing.public_key(key_file)} | (files or {})
    with switched_on(board, heap_kb, files, rtc_lost=True, seed=seed) as running:
        life = Life(running, on_step or (lambda name, board: None))
        life.use_everything()
        life.visit(range(1, 3))
        early = settled(running)
        life.visit(range(3, visits + 1))
        late = settled(running)
        life.save_again()
        life.update(update)
        names, flash = running.live().names, running.flash
    with switched_on(board, heap_kb, flash=flash, seed=seed) as running:
        Life(running, on_step or (lambda name, board: None)).pass_trial()
    yield Row(f"Listening, after all of that ({names} names)", late.bytes / KB, "KB")
    growth_kb = (late.bytes - early.bytes) / KB
    yield Row(f"Growth from 2 visits and replans to {visits}", growth_kb, "KB", most=GROWTH_KB)
