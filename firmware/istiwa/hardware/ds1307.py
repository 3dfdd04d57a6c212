"""The DS1307 real-time clock: the DS3231's time registers, on a plain crystal."""

from istiwa.hardware.ds3231 import DS3231


class DS1307(DS3231):
    tolerance_ppm = 50
    stop_flag_register = 0  # the clock-halt bit, above the seconds

    def keep_running(self) -> None:
        """Writing the seconds has cleared the halt bit. The DS3231's control is RAM here."""
