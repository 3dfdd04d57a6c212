"""A board at the end of a USB cable: flashing, installing and examining it."""
