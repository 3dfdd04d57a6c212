"""Hisab, the reckoning of times and dates. Pure: it imports on CPython too."""

TIMES = ("imsak", "subuh", "terbit", "dhuha", "zuhur", "asar", "maghrib", "isya")
PRAYERS = ("subuh", "zuhur", "asar", "maghrib", "isya")
