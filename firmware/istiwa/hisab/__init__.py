"""Hisab, the reckoning of times and dates. Pure: it imports on CPython too."""

# From lists, which makes the names shared ones and not a second copy of each.
TIMES = tuple(["imsak", "subuh", "terbit", "dhuha", "zuhur", "asar", "maghrib", "isya"])  # noqa: C409
PRAYERS = TIMES[1:2] + TIMES[4:]
