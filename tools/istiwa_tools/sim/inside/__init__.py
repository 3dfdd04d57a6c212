"""The half of the simulator that runs inside MicroPython, beside the firmware."""
