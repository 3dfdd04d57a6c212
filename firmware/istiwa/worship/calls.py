"""Which adzan or imsak alert is to sound now: each once, and never a stale one."""

from istiwa import const

if False:  # types only
    from istiwa.worship.phases import Phase

_STALE_S = const(60)
_WRONG_DATE_S = const(43200)


def is_due(sounded: dict[str, list[int]], phase: "Phase", since_s: int, now_s: int) -> bool:
    """Whether `phase` has just begun, after `since_s`, with its call not in `sounded`.

    A due call is entered there, as its day and its instant.
    """
    if phase.name not in ("adzan", "imsak"):
        return False
    if not max(since_s, now_s - _STALE_S) < phase.start_s <= now_s:
        return False
    # Calls from far ahead were made on a wrong date, and must not silence the real ones.
    if any(call[1] > now_s + _WRONG_DATE_S for call in sounded.values()):
        sounded.clear()
    name = "imsak" if phase.name == "imsak" else phase.prayer.replace("jumat", "zuhur")
    if name in sounded and sounded[name][0] == phase.day:
        return False
    sounded[name] = [phase.day, phase.start_s]
    return True
