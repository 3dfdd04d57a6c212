"""The Gregorian calendar, counted the slow way so that it can't share a fault with the firmware."""

_MONTH_DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)


def _days_before(year: int) -> int:
    past = year - 1
    return 365 * past + past // 4 - past // 100 + past // 400 - 730119


def _month_days(year: int, month: int) -> int:
    if month == 2:
        return _days_before(year + 1) - _days_before(year) - 337
    return _MONTH_DAYS[(month - 1) % 12]


def to_seconds(year: int, month: int, day: int, hour: int, minute: int, second: int) -> int:
    """Seconds since 2000. A field past its end carries over."""
    days = _days_before(year) + sum(_month_days(year, m) for m in range(1, month)) + day - 1
    return days * 86400 + hour * 3600 + minute * 60 + second


def to_fields(seconds: int) -> "tuple[int, int, int, int, int, int]":
    """Year, month, day, hour, minute and second."""
    days, rest = divmod(seconds, 86400)
    year = 2001 + days // 365
    while _days_before(year) > days:
        year -= 1
    days -= _days_before(year)
    month = 1
    while days >= _month_days(year, month):
        days -= _month_days(year, month)
        month += 1
    return year, month, days + 1, rest // 3600, rest // 60 % 60, rest % 60
