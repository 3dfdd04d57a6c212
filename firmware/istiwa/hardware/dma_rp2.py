"""Two DMA channels that feed a state machine the same stream for ever, with no CPU."""

# The stubs lack DMA's attributes.
# mypy: disable-error-code="attr-defined, call-overload"

import rp2
from micropython import const

if False:  # types only
    from typing import Any

_READ_ADDRESS_TRIGGER = const(15)  # among a DMA channel's registers


def start(machine: "Any", pointer: "Any", count: int, bswap: bool) -> "tuple[Any, Any]":
    """Sends `count` words from the address in `pointer`, which is read anew for each round.

    `machine` is state machine 0 of PIO0, whose DMA request is also 0: the Pico W's radio prefers
    PIO1. Gives the channels in the order in which to close them.
    """
    feed, rewind = rp2.DMA(), rp2.DMA()
    feed.config(
        write=machine,
        count=count,
        ctrl=feed.pack_ctrl(inc_write=False, bswap=bswap, treq_sel=0, chain_to=rewind.channel),
    )
    rewind.config(
        read=pointer,
        write=feed.registers[_READ_ADDRESS_TRIGGER:],
        count=1,
        ctrl=rewind.pack_ctrl(inc_read=False, inc_write=False),
        trigger=True,
    )
    machine.active(1)
    return rewind, feed
