"""The Moonsighting Committee's longest twilights (Khalid Shaukat), as Adhan applies them."""

from istiwa.hisab.civil import civil_date, day_number
from istiwa.hisab.fixed import DEGREE, MINUTE

# Twilight is 75 minutes on the equator. These hundredths of a minute are added at 55°, and in
# proportion elsewhere, on these days after the winter solstice.
_DAYS = (0, 91, 137, 183, 229, 275, 366)
DAWN = (2865, 1944, 3274, 4810, 3274, 1944, 2865)
DUSK = (2560, 205, -921, 614, -921, 205, 2560)


def twilight_ms(extra: tuple[int, ...], day: int, latitude: int, night_ms: int) -> int:
    """The longest DAWN before sunrise, or DUSK after sunset."""
    year = civil_date(day)[0]
    new_year = day_number(year, 1, 1)
    solstice = day_number(year, 12, 21) if latitude >= 0 else day_number(year, 6, 21)
    days = (day - solstice) % (day_number(year + 1, 1, 1) - new_year)
    at = sum(days >= start for start in _DAYS)
    into, length = days - _DAYS[at - 1], _DAYS[at] - _DAYS[at - 1]
    hundredths_deg = abs(latitude) * 10 // (DEGREE // 10)
    at_55 = extra[at - 1] + (extra[at] - extra[at - 1]) * into // length
    seasonal_ms = 75 * MINUTE + at_55 * hundredths_deg * 6 // 55
    return min(seasonal_ms, night_ms // 7) if hundredths_deg >= 5500 else seasonal_ms
