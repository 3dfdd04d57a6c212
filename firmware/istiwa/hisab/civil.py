"""The Gregorian calendar as whole days since 2000-01-01, so no port's epoch matters."""

from istiwa import const

_MARCH_0000 = const(730425)  # days from 0000-03-01 to 2000-01-01
_ERA_DAYS = const(146097)  # in 400 years


def day_number(year: int, month: int, day: int) -> int:
    # Years start in March here, which puts the leap day last.
    year -= month < 3
    into_year = (153 * ((month + 9) % 12) + 2) // 5 + day - 1
    return year * 365 + year // 4 - year // 100 + year // 400 + into_year - _MARCH_0000


def civil_date(day: int) -> tuple[int, int, int]:
    """Year, month and day of the month."""
    quarter_days = 4 * (day + _MARCH_0000) + 3
    in_century = quarter_days % _ERA_DAYS | 3
    fifths = 5 * (in_century % 1461 // 4) + 2
    month = (fifths // 153 + 2) % 12 + 1
    year = quarter_days // _ERA_DAYS * 100 + in_century // 1461 + (month < 3)
    return year, month, fifths % 153 // 5 + 1


def is_date(year: int, month: int, day: int) -> bool:
    return civil_date(day_number(year, month, day)) == (year, month, day)


def weekday(day: int) -> int:
    """0 is Monday and 4 is Friday."""
    return (day + 5) % 7


def iso_date(day: int) -> str:
    return "{}-{:02}-{:02}".format(*civil_date(day))
