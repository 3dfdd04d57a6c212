"""Settings that are accepted but will not apply, or not on every day, so that a person is told."""

from istiwa import const
from istiwa.hisab import PRAYERS, rows
from istiwa.hisab.civil import iso_date, weekday

if False:  # types only
    from collections.abc import Generator, Iterable
    from typing import Any

_YEAR_DAYS = const(364)
_FRIDAY = const(4)
_MOST_SPANS = const(8)  # the last takes in any more
# A setting, and one that must be on for it to do anything.
_SWITCHED = const(
    "khutbah_min=jumat imsak_alert=ramadan imsak_alert=imsak_before_min iftar_countdown_min=ramadan"
    " tarawih_min=ramadan final_beeps_s=buzzer adzan_track=adzan_audio"
    " subuh_adzan_track=adzan_audio"
    " wifi_password=wifi_ssid officers=jumat tarawih_officers=ramadan"
    " jumat_later=jumat sahur_min=ramadan"
    " ramadan_iqomah_min=ramadan sahur_track=sahur_min takbiran_track=takbiran_min"
)


def _remark(code: str, field: str, message: str, values: "Iterable[object]" = ()) -> object:
    return {"error": code, "field": field, "values": list(values), "message": field + " " + message}


def steps(
    settings: "dict[str, Any]", keys: list[str], found: "Any", texts: "list[Any]"
) -> "Generator[None, None, list[Any]]":
    """Each is shaped as the HTTP API's errors. Only the changed `keys` are looked at.

    `found` is as misses.py left it, and `texts` is from unshown.py and unheard.py.
    """
    remarks = [_remark(entry[1], entry[0], entry[2], entry[3:]) for entry in texts]
    texts.clear()
    for (
        key
    ) in "announcements cash officers tarawih_officers mosque_name temperature_offset_c".split():
        name = "temperature" if "temperature" in key else key
        if key in keys and settings[key] and name not in settings["pages"]:
            remarks.append(_remark("page_is_off", key, "is not shown, as pages lacks " + name))
    start = settings["sleep_from"]
    if start and start == settings["sleep_until"] and any(key[:6] == "sleep_" for key in keys):
        remarks.append(_remark("empty_span", "sleep_until", "equals sleep_from: it never sleeps"))
    yield
    method = rows.row("methods", settings["method"])
    for key, needs in rows.row("inputs", "").items():
        if key in keys:
            name, _, value = needs.partition(":")
            if name and not (name in method and value in method[name]):
                if settings[key] not in (None, 0, "lowland"):
                    message = "is kept, but changes no time under method " + settings["method"]
                    remarks.append(_remark("unused", key, message, ["method"]))
            elif settings["timetable"] and "timetable" not in keys:
                message = "moves only the times that the table lacks"
                remarks.append(_remark("table_first", key, message))
    yield
    for pair in _SWITCHED.split():
        key, name = pair.split("=")
        if key in keys and settings[key] and not settings[name]:
            if name != "imsak_before_min" or not settings["timetable"]:  # which may list an imsak
                remarks.append(_remark("unused", key, "does nothing without " + name, [name]))
    for name in PRAYERS if "iqomah_min" in keys or "adzan_min" in keys else ():
        if 0 < settings["iqomah_min"][name] < settings["adzan_min"][name]:
            message = "is less than adzan_min, so the iqomah waits for the adzan's end"
            remarks.append(_remark("during_adzan", "iqomah_min." + name, message))
    if settings["jumat_at"] and not settings["jumat"] and ("jumat_at" in keys or "jumat" in keys):
        remarks.append(_remark("never_applies", "jumat_at", "never applies while jumat is off"))
    for index, name in enumerate(PRAYERS + ("jumat",) if found else ()):
        yield
        field, step = ("jumat_at", 7) if name == "jumat" else ("iqomah_at." + name, 1)
        first, count = found[0], 0
        spans: list[int] = []
        for at in range((_FRIDAY - weekday(first)) % step, _YEAR_DAYS, step):
            if found[1][at] >> index & 1 and (step == 1 or settings["jumat"]):
                count += 1
                if not spans or (at - spans[-1] > step and len(spans) < 2 * _MOST_SPANS):
                    spans += at, at
                spans[-1] = at
        message = str(settings["iqomah_at"].get(name, settings["jumat_at"]))
        message += " is outside the prayer's time on "
        if count == _YEAR_DAYS // step:
            remarks.append(_remark("never_applies", field, message + "every day"))
        elif count:
            dates: list[Any] = [iso_date(first + at) for at in spans]
            message += f"{count} days of the coming year, when it won't apply: "
            message += ", ".join([" to ".join(dates[n : n + 2]) for n in range(0, len(dates), 2)])
            remarks.append(_remark("not_always", field, message, [count] + dates))
    return remarks
