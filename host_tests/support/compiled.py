"""A simulated clock that runs .mpy files, as a board does, in place of sources."""

import pytest

from istiwa_tools.build.tree import build_tree, write_tree
from istiwa_tools.device.micropython import MicroPython
from istiwa_tools.sim.interpreter import compiles_to_native


def reboot_compiled(sim):
    if not compiles_to_native():
        pytest.skip("this MicroPython can't load compiled viper code")
    mpy = sim.evaluate("__import__('sys').implementation._mpy")
    architecture = MicroPython("micropython", (), "", mpy, True).architecture
    sim.power_off()
    for source in sim.flash.rglob("*.py"):
        source.unlink()
    write_tree(build_tree(sim.board, architecture=architecture), sim.flash)
    sim.power_on()
