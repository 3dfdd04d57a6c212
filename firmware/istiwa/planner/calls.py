"""Which adzan or imsak alert is to sound now: each once, and never a stale one.

`sounded` holds the latest call of each kind, as its day and its instant.
"""

from istiwa import const

if False:  # types only
    from istiwa.planner.phases import Phase

_STALE_S = const(60)
_WRONG_DATE_S = const(43200)


def forget_wrong_date(sounded: dict[str, list[int]], reached_s: int, now_s: int) -> bool:
    """Calls from far ahead were made on a wrong date, and must not silence the real ones."""
    for _, at_s in sounded.values():
        reached_s = max(reached_s, at_s)
    wrong = reached_s > now_s + _WRONG_DATE_S
    if wrong:
        sounded.clear()
    return wrong


def _name(phase: "Phase") -> str:
    return "imsak" if phase.name == "imsak" else phase.prayer.replace("jumat", "zuhur")


def called_s(sounded: dict[str, list[int]], phase: "Phase") -> int:
    """When the prayer or alert that `phase` belongs to was called, or 0."""
    day, at_s = sounded.get(_name(phase), (0, 0))
    return at_s if day == phase.day else 0


def is_due(sounded: dict[str, list[int]], phase: "Phase", since_s: int, now_s: int) -> bool:
    """Whether `phase` has just begun, after `since_s`, and is uncalled. If so it is entered."""
    if phase.name not in ("adzan", "imsak") or called_s(sounded, phase):
        return False
    if not max(since_s, now_s - _STALE_S) < phase.start_s <= now_s:
        return False
    if now_s - since_s > _WRONG_DATE_S:  # it may just have been called, under another date
        return False
    sounded[_name(phase)] = [phase.day, phase.start_s]
    return True
