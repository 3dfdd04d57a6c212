"""A style: how a clock looks and sounds, without anything that is one mosque's own."""

import json
from collections.abc import Mapping
from typing import Any

from istiwa import BadInput, settings
from istiwa.settings.schema import SCHEMA
from istiwa_tools.boards.sizes import check_fits
from istiwa_tools.notes import say
from istiwa_tools.segments.settings import unused_settings

# Each setting of a style, and the part that it needs. Digits have a list of their own.
STYLE = {
    **dict.fromkeys("pages page_s twelve_hours scroll_speed layout shaf_s".split(), ""),
    **dict.fromkeys("brightness_day brightness_night".split(), ""),
    "theme": "colour",
    "arabic": "tall panel",
    **dict.fromkeys("buzzer final_beeps_s".split(), "buzzer"),
    **dict.fromkeys("volume prayer_volume adzan_track subuh_adzan_track".split(), "audio"),
    **dict.fromkeys("tarhim_track tartil_tracks sahur_track takbiran_track".split(), "audio"),
}
# The rest, by the reason that they stay. Only a test reads this, so that none is overlooked.
OWN = {
    "its words, any of which may name it": """
        language mosque_name announcements officers tarawih_officers cash phrases pictures""",
    "its place and its times": """
        place latitude longitude elevation_m zone zone_rule authority method place_class asar
        subuh_angle_deg isya_angle_deg isya_after_min maghrib_angle_deg sun_hour_ut night_cap
        polar_rule margin_min correction_min imsak_before_min timetable
        hijri_calendar hijri_shift_days hijri_moves""",
    "its practice": """
        istiwa_clock show_pasaran sleep_from sleep_until tartil_min tarhim_min adzan_min
        iqomah_min iqomah_at iqomah_rules iqomah_table prayer_min jumat jumat_at jumat_later
        khutbah_min ramadan imsak_alert iftar_countdown_min tarawih_min ramadan_iqomah_min
        sahur_min takbiran_min eid_at eid_min quiet_min adzan_audio bell_timetable""",
    "what is fitted there": """
        panels_wide panels_high temperature_offset_c card playlists
        relay_bell relay_lead_s relay_hold_s""",
    "its network": "wifi_ssid wifi_password ntp_servers",
}
_PANEL_HAS = {"p10": ("tall panel",), "hub75": ("tall panel", "colour")}


def _why_not(key: str, board: Mapping[str, Any]) -> str:
    parts = {*board, "", *_PANEL_HAS.get(board.get("panel", {}).get("kind"), ())}
    if key in unused_settings(board):
        return "this board's digits have no use for that"
    return "" if STYLE[key] in parts else f"this board has no {STYLE[key]}"


def export(values: Mapping[str, Any], board: Mapping[str, Any]) -> str:
    """Without what does nothing on this board, as nobody has chosen that."""
    kept = {"format": 1} | {key: values[key] for key in STYLE if not _why_not(key, board)}
    lines = (f'  "{key}": {json.dumps(value, ensure_ascii=False)}' for key, value in kept.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def fitted(
    style: Mapping[str, Any], board: Mapping[str, Any], chosen: dict[str, Any]
) -> dict[str, Any]:
    """The changes that `style` makes on this board. Says what it leaves out."""
    changes: dict[str, Any] = {}
    left_out: dict[str, list[str]] = {}
    for key, value in style.items():
        if not (cause := _why_not(key, board)):
            try:
                value = settings.updated({}, {key: value})[key]
                if key == "layout" and "panel" in board:
                    check_fits(board["panel"], chosen | {key: value})
            except BadInput as error:
                cause = str(error)
        if cause:
            left_out.setdefault(cause, []).append(key)
        elif SCHEMA[key][1][0] == "some":  # in place of the clock's, not added to them
            changes[key] = dict.fromkeys(SCHEMA[key][1][1]) | value
        else:
            changes[key] = value
    for cause, keys in left_out.items():
        say("note", f"left out of the style: {', '.join(keys)} ({cause})")
    return changes


def applied(
    style: Mapping[str, Any], board: Mapping[str, Any], chosen: dict[str, Any]
) -> dict[str, Any]:
    """`chosen`, in that style."""
    return dict(settings.updated(chosen, fitted(style, board, chosen), [])) if style else chosen
