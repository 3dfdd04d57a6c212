"""Loads a job, runs it and drops it. Nothing else may touch `sys.modules`.

A job is a module with `async def run(...)`, or a pure one with the generator `steps(...)`, which
yields wherever the panel may have a turn. It is free again only once nothing holds its functions
or classes, so it returns plain data.
"""

import asyncio
import gc
import sys

from istiwa import asset, inflate

if False:  # types only
    from collections.abc import Generator
    from typing import Any

# Held around the large jobs, so that their needs never add up. A job that another calls has it.
turn = asyncio.Lock()
# In a tight heap, garbage is collected after this much while any job runs, so that what the job
# keeps lies together. With -1, only when the heap is full.
collect_bytes = 4096

_EMPTIED = ("hisab", "planner", "settings")  # only a list of `items` outlives its job
_core: "Any" = sys.modules.get("asyncio.core")  # MicroPython's queues of tasks and of sockets
_users: "dict[str, int]" = {}  # of each module that a running job has loaded


class _Window:
    """A file system whose one file is the module that is being loaded.

    MicroPython keeps the path of all that it imports in RAM for good, so every job's is the same.
    """

    path = ""

    def mount(self, *args: object) -> None:
        pass

    def stat(self, path: str) -> "tuple[int, ...]":
        if path != "/job.mpy":
            raise OSError(2)
        return (0x8000,) * 10  # only the mode is looked at

    def open(self, path: str, mode: str) -> "Any":
        return open(self.path, mode)


if sys.implementation.name == "micropython":
    # MicroPython searches the flash for an override at every import of these built-ins, which
    # takes milliseconds each time. It looks in sys.modules first (py/builtinimport.c).
    for name in [
        "binascii", "errno", "hashlib", "io", "json", "machine", "os", "re", "struct", "time",
    ]:  # fmt: skip
        sys.modules[name] = __import__(name)
    __import__("vfs").mount(_Window(), "/job")


def _load(name: str) -> None:
    package, _, module = name.rpartition(".")
    folder: "Any" = __import__(package, None, None, "_").__path__
    _Window.path = folder + "/" + module + ".mpy"
    sys.path.insert(0, "/job")
    try:
        __import__("job")
    finally:
        del sys.path[0]
    name = package + "." + module  # now the module's own copy of its name, not a second
    sys.modules[name] = sys.modules.pop("job")


def _modules_of(job: str) -> list[str]:
    """The build lists what each job imports, leaves first and the job itself last."""
    with open(asset("jobs.txt"), "rb") as file:  # each new str is looked for among all the names
        text, end = b"\n", (" " + job + "\n").encode()
        while data := file.read(128):  # a line is read a byte at a time, which takes far longer
            text = text[text.rfind(b"\n") :] + data
            line, found, _ = text.partition(end)
            if found:
                return ["istiwa." + name for name in line.decode().split("\n")[-1].split() + [job]]
    raise ImportError(job)


def load(job: str) -> None:
    """At once and for good, which is how the resident modules come without their paths."""
    names = _modules_of(job)
    while names:  # emptied, as a stale pointer on the stack may keep the list for good
        if (name := names.pop(0)) not in sys.modules:
            _load(name)


async def paced(steps: "Generator[None, None, Any]") -> "Any":
    """What `steps` returns, with a turn of the loop at each of its pauses."""
    try:
        while True:
            next(steps)
            await asyncio.sleep_ms(0)
    except StopIteration as done:
        return done.value
    finally:
        steps.close()  # if it was cancelled, a file that it has open must not wait for a collection


async def run(job: str, *args: "Any") -> "Any":
    """`job` is a module's name below `istiwa`, written out so that the build can find it."""
    held = []
    try:
        await asyncio.sleep_ms(0)
        gc.threshold(collect_bytes)
        gc.collect()  # loaded among garbage, it would cut up all of the free heap
        await asyncio.sleep_ms(0)
        for name in _modules_of(job):
            if name not in sys.modules:
                await asyncio.sleep_ms(0)  # an import can't be interrupted, so one a turn
                if inflate:
                    await paced(inflate(name))
            if name in _users or name not in sys.modules:
                held.append(name)
                _users[name] = _users.get(name, 0) + 1
                if name not in sys.modules:
                    _load(name)
        await asyncio.sleep_ms(0)
        module: "Any" = sys.modules["istiwa." + job]
        return await (paced(module.steps(*args)) if hasattr(module, "steps") else module.run(*args))
    finally:
        for name in held:
            _users[name] = _users.get(name, 1) - 1
            if not _users[name]:
                del _users[name]
                module = sys.modules.pop(name, None)
                # The collector takes any stale word on the stack for a pointer. One to a stage's
                # object would keep all of that stage's code, through its globals.
                if module and name.split(".")[1] in _EMPTIED and not name.endswith("items"):
                    module.__dict__.clear()
        if not _users:
            gc.threshold(-1)


async def aside(job: str, *args: "Any") -> "Any":
    """Takes the turn for a job that can be done later. None if another wanted the turn first."""
    async with turn:
        task = asyncio.create_task(_give_way(asyncio.current_task()))
        try:
            return await run(job, *args)
        except asyncio.CancelledError:
            return None
        finally:
            task.cancel()


async def _give_way(task: "Any") -> None:
    while True:  # more than once, as a job may take one for its own timeout
        if turn.waiting.peek():  # type: ignore[attr-defined]
            task.cancel()
        await asyncio.sleep_ms(50)


def readable(stream: "Any") -> "Any":
    """Awaited: until a socket has something. asyncio's streams, which do the same, take 0.9 KB."""
    yield _core._io_queue.queue_read(stream)


class Event:
    """What ends a `nap` early. With asyncio's own, each nap would need a second task."""

    def __init__(self) -> None:
        self.state = False
        self.waiting: list[Any] = []

    def set(self) -> None:
        self.state = True
        while self.waiting:
            _core._task_queue.remove(self.waiting[-1])
            _core._task_queue.push(self.waiting.pop())  # as asyncio's own does: it runs next

    def clear(self) -> None:
        self.state = False


async def nap(wake: Event, span_ms: int) -> bool:
    """The wait between jobs: true if `wake` cut it short."""
    if not wake.state:
        wake.waiting.append(task := asyncio.current_task())
        try:
            await asyncio.sleep_ms(span_ms)
            if task in wake.waiting:
                return False
        finally:
            if task in wake.waiting:
                wake.waiting.remove(task)
    wake.state = False
    return True
