"""Where the heap goes."""

from heap import census
from heap.board import KB, Failure
from heap.check import in_use, switched_on
from istiwa_tools.build import imports
from istiwa_tools.build.tree import compiled_modules, sources

_ROOMY_KB = 400
_STAGES = 40
_BUILT_IN = "asyncio, binascii, errno, hashlib, io, json, re, struct, time"


def smallest_heap_kb(board, visits, seed):
    """By halving. Fragmentation is luck, so a heap a little larger may still fail."""
    fails, passes = 40, _ROOMY_KB
    while passes - fails > 1:
        heap_kb = (fails + passes) // 2
        try:
            list(in_use(board, heap_kb, visits, seed=seed))
            passes = heap_kb
            print(f"{heap_kb} KB: passes", flush=True)
        except Failure as failure:
            fails = heap_kb
            print(f"{heap_kb} KB: {str(failure).splitlines()[0][:150]}", flush=True)
    if passes == _ROOMY_KB:
        raise Failure("no heap is large enough")
    return passes


def print_peaks(board, heap_kb, above_kb, visits, seed):
    """For each stage that passes `above_kb`, what it holds beyond the clock at rest."""
    seen = {}

    def on_step(_, running):
        running.watch_above, seen["peaks"] = int(above_kb * KB), running.peaks
        running.run(0.01)
        seen["rest"] = running.dump()

    print(*in_use(board, heap_kb, visits, on_step=on_step, seed=seed), sep="\n")
    rest = census.holders(seen["rest"])[0]
    for used, dump in sorted(seen["peaks"].values(), reverse=True)[:_STAGES]:
        more = (census.holders(dump)[0] - rest).most_common()
        print(f"{used / KB:5.1f} KB:", *(f"{who.split()[1]} {n}," for who, n in more if n > 150))


def _modules():
    return {imports.module_name(path): source for path, source in sources().items()}


def print_modules(board):
    tree = compiled_modules(board)
    modules = _modules()
    print("  .mpy   heap  names  (bytes; the heap without the names, which stay for good)")
    for path in sorted(tree):
        name = imports.module_name(path.replace(".mpy", ".py"))
        needed = "".join(", " + other for other in imports.load_order(modules, name)[:-1])
        script = f"import {_BUILT_IN}{needed}\ntime.sleep(1)\nimport {name}\ntime.sleep(9)"
        with switched_on(board, _ROOMY_KB, {"main.py": script.encode()}) as running:
            before = running.live()
            running.run(2)
            after = running.live()
        cost = after.bytes - before.bytes - (after.names_bytes - before.names_bytes)
        print(f"{len(tree[path]):6} {cost:6} {after.names - before.names:6}  {name}", flush=True)
