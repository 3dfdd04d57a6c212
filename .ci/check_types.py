"""mypy over the source: the host tools, and the MicroPython code against each port's stubs."""

import os
import subprocess
import sys

INSIDE = "tools/istiwa_tools/sim/inside"
# How the names of each port's own drivers end.
ONLY_ON = {"esp32": ("_esp32", "/i2s_start", "/p10_timer"), "rp2": ("_rp2",)}


def check(name: str, *words: str, path: str, not_ours: tuple[str, ...] = ()) -> bool:
    done = subprocess.run(
        [sys.executable, "-m", "mypy", "--cache-dir", f".mypy_cache/{name}", *words],
        env=os.environ | {"MYPYPATH": path},
        capture_output=True,
        text=True,
    )
    findings = [
        line for line in done.stdout.splitlines() if not any(part in line for part in not_ours)
    ]
    failed = done.returncode > 1 or any(": error:" in line for line in findings)
    print(f"mypy, {name}:", "\n".join(["failed", *findings, done.stderr]) if failed else "passed")
    return not failed


def check_on_port(
    name: str, port: str, *targets: str, other_port: str, root: str = "firmware"
) -> bool:
    stubs = f".venv/stubs/{port}"
    return check(
        name,
        *("--custom-typeshed-dir", stubs, "--no-site-packages"),
        # The stubs leave many results untyped, and what one port needs ignored the other doesn't.
        *("--no-warn-return-any", "--no-warn-unused-ignores"),
        *targets,
        path=os.pathsep.join([root, stubs]),
        not_ours=(f"{stubs}/", *(f"{end}.py:" for end in ONLY_ON[other_port])),
    )


CHECKS = {
    "host": lambda: check(
        "host",
        *("--exclude", INSIDE, "--follow-imports", "silent", "tools", __file__),
        path=os.pathsep.join(["firmware", "tools"]),
    ),
    "esp32": lambda: check_on_port("esp32", "esp32", "firmware", other_port="rp2"),
    "rp2": lambda: check_on_port("rp2", "rp2", "firmware", other_port="esp32"),
    "inside": lambda: check_on_port(
        "inside", "esp32", "-p", "inside", other_port="rp2", root=os.path.dirname(INSIDE)
    ),
}

if __name__ == "__main__":
    passed = [CHECKS[name]() for name in sys.argv[1:] or CHECKS]
    sys.exit(not all(passed))
