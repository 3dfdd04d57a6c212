"""The world around a simulated board: what can be varied, and how it is unless told otherwise."""

from typing import Any

WIFI = {"wifi_ssid": "Masjid Simulasi", "wifi_password": "bismillah"}

USUAL: dict[str, Any] = WIFI | {
    "wifi": True,
    "internet": True,
    "link_dead": False,
    "dns": True,
    "phone_to": "",
    "delay_ms": 20,
    "ntp": "ok",
    "ntp_error_s": 0,
    "i2c": "ok",
    "i2c_noise": 0.0,
    "rtc_ppm": 0.0,
    "rtc_ppm_per_c": 0.0,
    "temperature_c": 25,
    "rtc_battery": True,
    "gps": "fix",
    "audio": "ok",
    "audio_start_s": 3,
    "track_s": 180,
    "missing_tracks": [],
    "button": False,
    "flash": "ok",
    "flash_room": 0,
    "dma": "ok",
}

_MODES = {
    "ntp": ("ok", "silent", "kiss", "unsynchronised", "wrong_origin", "garbage"),
    "i2c": ("ok", "missing", "garbage", "stuck"),
    "flash": ("ok", "full", "failing", "garbling"),
    "dma": ("ok", "dead", "starved", "scrambled", "other_edge", "shorted", "psram"),
    "gps": ("fix", "no_fix", "missing", "rollover"),
    "audio": ("ok", "missing", "no_card", "no_ack", "no_reply", "no_checksum", "clone"),
}


def checked(changes: dict[str, Any]) -> dict[str, Any]:
    """A misspelt fault must not pass for a fault that the firmware survived."""
    for name, value in changes.items():
        if name not in USUAL:
            raise TypeError(f"no condition is called {name}; there are {', '.join(USUAL)}")
        for mode in value.values() if isinstance(value, dict) else [value]:
            if mode not in _MODES.get(name, [mode]):
                raise ValueError(f"{name} is one of {', '.join(_MODES[name])}, not {mode!r}")
    return changes


def provisioned(**changes: Any) -> dict[str, Any]:
    """Settings for a clock in Jakarta that knows the simulated Wi-Fi."""
    from argparse import ArgumentParser

    from istiwa_tools.options.where import add_where, where_changes

    parser = ArgumentParser()
    add_where(parser)
    return dict(where_changes(parser.parse_args([]), default="Jakarta")) | WIFI | changes
