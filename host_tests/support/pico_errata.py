"""Where rp2040py 0.3.6 departs from the chip in ways that the firmware meets."""

from rp2040py.peripherals.pio_registers import SM0_SHIFTCTRL
from rp2040py.peripherals.uart import UARTIMIS

_PIO0 = 0x50200
_FIFO_JOIN = 3 << 30


def mend(mcu):
    for uart in mcu.uart:
        _let_interrupts_clear(uart)
    for channel in mcu.dma.channels:
        _stop_at_reset(channel)
    mcu.peripherals[_PIO0] = _ClearsFifo(mcu.pio[0])


def _let_interrupts_clear(uart):
    """It raises the transmit interrupt for ever, which starves MicroPython."""

    def check_interrupts():
        uart.rp2040.set_interrupt(uart.irq, bool(uart.read_uint32(UARTIMIS)))

    uart.check_interrupts = check_interrupts


def _stop_at_reset(channel):
    """It leaves a DMA channel busy through a reset of the chip."""
    reset = channel.reset

    def stop_and_reset():
        channel.abort()
        reset()

    channel.reset = stop_and_reset


class _ClearsFifo:
    """It ignores a change of the FIFO's joining, by which the SDK empties a state machine's."""

    def __init__(self, pio):
        self._pio = pio
        self.read_uint32 = pio.read_uint32

    def write_uint32_atomic(self, offset, value, kind):
        before = self._pio.read_uint32(SM0_SHIFTCTRL)
        self._pio.write_uint32_atomic(offset, value, kind)
        if (before ^ self._pio.read_uint32(SM0_SHIFTCTRL)) & _FIFO_JOIN:
            machine = self._pio.machines[0]
            machine.tx_fifo.reset()
            self._pio.rp2040.dma.set_dreq(self._pio.dreq_tx[0])
