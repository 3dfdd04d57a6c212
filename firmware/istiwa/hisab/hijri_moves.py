"""Checks a mosque's moved months. Loaded only when settings with moves are validated."""

from istiwa import BadInput

if False:  # types only
    from istiwa.hisab.hijri import Hijri


def check(calendar: "Hijri") -> None:
    previous = None
    for index, first_day in calendar.moved:
        year, month = index // 12, index % 12 + 1
        if index == previous:
            message = "hijri_moves names month %d of %d twice" % (month, year)
            raise BadInput(message, "hijri_move_twice", "hijri_moves", (year, month))
        previous = index
        days = first_day - calendar.start(index - 1)
        if not 29 <= days <= 30:
            message = (
                "hijri_moves: moving month %d of %d would give the month before it %d days;"
                " move that one too, or shift the whole calendar" % (month, year, days)
            )
            raise BadInput(message, "hijri_move", "hijri_moves", (year, month, days))
