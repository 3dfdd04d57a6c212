"""Examines a stopped clock, and says what to do about each fault."""

import json
from collections.abc import Iterator
from typing import Any, NamedTuple

from istiwa import VERSION
from istiwa_tools.boards.wiring import NO_TIME_SOURCE
from istiwa_tools.build.slots import KEY, STATE
from istiwa_tools.build.tree import manifest_in, read_manifest
from istiwa_tools.device import upkeep
from istiwa_tools.device.link import Link
from istiwa_tools.device.survey import fingerprints
from istiwa_tools.device.upkeep import Moment, span_text, utc_text
from istiwa_tools.options.provision import place_text

MOST_ERROR_MS = 10_000
_SPARE_BYTES = 16 * 1024
_SET_TIME = "run `istiwa doctor --set-time`"


class Finding(NamedTuple):
    label: str
    text: str
    fault: bool = False


def check_files(link: Link) -> Iterator[Finding]:
    present = link.call("fingerprint", manifest_in(link.slot))
    manifest = link.read(manifest_in(link.slot)) if present else b""
    listed = read_manifest(manifest)
    if not listed:
        yield Finding("Files", "their list is missing or damaged: run `istiwa deploy`", True)
        return
    version = json.loads(manifest).get("version")
    other = "" if version == VERSION else f" (`istiwa deploy` would install {VERSION})"
    yield Finding("Version", f"Istiwa {version}{other}")
    found = fingerprints(link, [link.slot + path for path in listed])
    if damaged := [path for path in listed if found[link.slot + path] != listed[path]]:
        names = ", ".join(damaged[:5]) + (" and more" if damaged[5:] else "")
        yield Finding("Files", f"missing or changed: {names}: run `istiwa deploy`", True)
    block_bytes, free = link.call("space")
    free_text = f"{free * block_bytes // 1024} KB of flash free"
    sizes = link.call("sizes", "")
    drafts = sizes.get("plan.bin", 0) + 2 * sizes.get("settings.json", 0)
    if free * block_bytes < drafts + _SPARE_BYTES:
        yield Finding("Files", f"only {free_text}: delete other files with `mpremote rm`", True)
    elif not damaged:
        yield Finding("Files", f"all {len(listed)} intact, {free_text}")


def check_updates(link: Link) -> Iterator[Finding]:
    state = link.read(STATE)[1:] if link.slot else b""
    if state == b"!":
        yield Finding("Updates", "the last one failed its trial, and the clock went back", True)
    elif state:
        yield Finding("Updates", "this release is on trial, until it has run for ten minutes")
    if key := link.call("fingerprint", KEY):
        yield Finding("Key", f"{key}: a phone can install what is signed with it")


def check_settings(
    settings: dict[str, Any], notice: str, board: dict[str, Any]
) -> Iterator[Finding]:
    if notice == "settings_lost":
        yield Finding("Settings", "lost, with their copy: run `istiwa restore`", True)
    elif settings["latitude"] is None:
        yield Finding("Settings", upkeep.no_place_text(board), True)
    else:
        yield Finding("Settings", place_text(settings))
    if board["radio"]:
        network = settings["wifi_ssid"]
        servers = ", ".join(settings["ntp_servers"]) or "no server"
        yield Finding("Wi-Fi", f"set to {network}, time from {servers}" if network else "not set")


def _rtc(status: dict[str, Any], board: dict[str, Any]) -> Finding:
    if "rtc" not in board:
        return Finding("RTC", "none: the time is lost at each restart, this one included")
    kind = board["rtc"]["kind"].upper()
    trouble = {
        "none": f"can't be opened: {upkeep.rtc_advice(board)}",
        "missing": f"doesn't answer: {upkeep.rtc_advice(board)}",
        "garbage": f"answers nonsense: keep its wires short, and {upkeep.rtc_advice(board)}",
    }.get(status["rtc"])
    if not trouble and status["rtc_battery"] == "replace":
        trouble = "has lost the time: replace its battery"
    return Finding("RTC", f"{kind} {trouble or 'found'}", bool(trouble))


def _unknown_time(board: dict[str, Any], settings: dict[str, Any]) -> Finding:
    if "rtc" in board:
        return Finding("Time", f"not known, so no adzan will sound: {_SET_TIME}", True)
    if "gps" in board or (board["radio"] and settings["wifi_ssid"] and settings["ntp_servers"]):
        return Finding("Time", "fetched after each start, so it can't be checked here")
    by_hand = "no adzan will sound until a phone sets it, after each start: add Wi-Fi or an RTC"
    return Finding("Time", by_hand if board["radio"] else NO_TIME_SOURCE, True)


def check_time(
    exam: dict[str, Any], moment: Moment, board: dict[str, Any], settings: dict[str, Any]
) -> Iterator[Finding]:
    status = exam["time"]
    yield _rtc(status, board)
    if not status["trusted"]:
        yield _unknown_time(board, settings)
        return
    ahead_ms = status["utc_ms"] - moment.utc_ms_at(exam["ticks_ms"])
    text = (
        f"{utc_text(status['utc_ms'])}, {span_text(ahead_ms)} "
        f"{'ahead of' if ahead_ms > 0 else 'behind'} this computer (±{moment.within_ms} ms)"
    )
    if abs(ahead_ms) > MOST_ERROR_MS:
        yield Finding("Time", f"{text}: if the computer is right, {_SET_TIME}", True)
    elif status["doubtful"]:
        yield Finding("Time", f"{text}, but long unchecked, so the panel warns: {_SET_TIME}", True)
    else:
        yield Finding("Time", text)
    if status["last_sync_s"] is not None:
        since_ms = status["utc_ms"] - status["last_sync_s"] * 1000
        yield Finding("Last set", f"by {status['source']}, {span_text(since_ms)} ago")
    if status["drift_ppb"] is None:
        yield Finding("Drift", "not learned yet: that takes syncs from the network or GPS")
    else:
        ppm = status["drift_ppb"] / 1000
        yield Finding("Drift", f"{ppm:+.2f} ppm ({ppm * 31.56:+.0f} s a year), which is corrected")


def _tracks_in_use(settings: dict[str, Any]) -> list[int]:
    tracks = set()
    if settings["adzan_audio"]:
        tracks |= {settings["adzan_track"], settings["subuh_adzan_track"]}
    if any(settings["tarhim_min"].values()):
        tracks.add(settings["tarhim_track"])
    for prayer, week in settings["tartil_tracks"].items():
        if settings["tartil_min"][prayer]:
            tracks.update(week)
    return sorted(tracks - {0})


def check_card(link: Link, problem: str, settings: dict[str, Any]) -> Finding:
    tracks = [] if problem else _tracks_in_use(settings)
    missing = []
    for track in tracks:
        found = link.call("card.problem", track)
        if found is None:
            return Finding("Card", "found; this module can't be asked silently for its tracks")
        if found == "no_track":
            missing.append(f"/mp3/{track:04}.mp3")
        elif problem := found:
            break
    if problem:
        return Finding("Card", "missing, empty or unreadable: fit a FAT32 microSD card", True)
    if missing:
        advice = "copy them to it, or set those tracks to 0"
        return Finding("Card", f"lacks {', '.join(missing)}: {advice}", True)
    return Finding("Card", f"has all {len(tracks)} tracks that the settings use")


def check_dma(problem: str, board: dict[str, Any]) -> Finding:
    if not problem:
        return Finding("Scan", "by DMA, and read back right on the panel's pins")
    result = (
        "is scanned by a timer, and blinks" if board["panel"]["kind"] == "p10" else "stays dark"
    )
    if "PSRAM" in problem:
        advice = "run `istiwa flash` for the plain image"
    else:
        advice = "unplug the panel and try again: if that cures it, a wire is shorted"
    return Finding("Scan", f"{problem}, so the panel {result}: {advice}", True)


def check_parts(present: dict[str, bool | None], board: dict[str, Any]) -> Iterator[Finding]:
    for part, label, good, bad in (
        (
            "audio",
            "Audio",
            "DFPlayer found",
            "the DFPlayer doesn't answer: check its supply, its RX on pin {tx} and its TX on "
            "pin {rx}. If none is fitted, delete [audio] from a copy of the board file",
        ),
        (
            "gps",
            "GPS",
            "receiver heard",
            "nothing heard at {baud} baud: check its supply, and its TX on pin {rx}",
        ),
        ("button", "Button", "released", "reads as pressed: check for a short on pin {pin}"),
    ):
        if part in board:
            found = bool(present.get(part))
            yield Finding(label, good if found else bad.format(**board[part]), not found)
