"""MicroPython: stands in for the Pico W's radio, which joins at once."""


def hostname(_name):
    pass


class WLAN:
    PM_NONE = 0

    def __init__(self, _interface):
        pass

    def active(self, *_args, **_keywords):
        return True

    config = connect = disconnect = isconnected = active

    def ifconfig(self):
        return ("192.168.1.50",) * 4
