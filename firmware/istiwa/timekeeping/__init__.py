"""From time sources to a UTC that can be trusted."""

from istiwa import const

# No true time lies outside these. The first is early enough for 2020 to start in every zone.
FIRST_UTC_S = const(631_065_600)  # 2019-12-31
LAST_UTC_S = 3_155_760_000  # 2100-01-01, where the RTC's two-digit year ends
