"""The simulator: the unmodified firmware on real MicroPython, with simulated chips and time."""

from istiwa_tools.sim.conditions import WIFI, provisioned
from istiwa_tools.sim.records import Event, Frame
from istiwa_tools.sim.simulator import Simulator

__all__ = ["WIFI", "Event", "Frame", "Simulator", "provisioned"]
