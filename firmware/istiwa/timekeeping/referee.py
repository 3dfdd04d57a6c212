"""Decides which of the sources to believe, when any of them may be lying. Pure.

It keeps in the keeper's record:
- `heard`: each source's last word. One that backed the clock goes on doing so while it is silent.
- `support`: how many polls have agreed with the clock. A lone source must insist for longer.
- `claim`: what is being insisted on, and for how many polls so far.
- `wary`: it rises each time that the sources overrule their own time, and sinks as they keep to it.
- `split`: the clock keeps to the middle of sources that differ a little, and so backs none of them.
- `agree`: a source has been believed since reset. Until then a step may be the RTC's fault.
"""

from istiwa import const

if False:  # types only
    from typing import Any

    Sample = list[Any]  # error in ms, offset from the clock in ms, who said so, and when

_SLACK_MS = const(100)
_HARMLESS_MS = const(500)
_LEAP_MS = const(2000)  # a smaller step may only undo a drift that was wrongly learned
_POLLS_UNOPPOSED = const(3)  # time for a silent source to speak up
_POLLS_AFTER_CONFLICT = const(6)
_CONFIRMED = const(32)  # the support of two independent witnesses: about a day of polls
_WARY = const(200)  # about a week of polls
_RECENT_S = const(7200)
_SILENT_S = const(10800)
_REMEMBERED_S = const(172_800)
# Weights. Servers are reached by one road, so no number of them weighs more than two.
_ONE = const(2)
_GPS = const(3)
_PAIR = const(4)


def agree(sample: "Sample", second: "Sample") -> bool:
    return bool(abs(sample[1] - second[1]) <= sample[0] + second[0] + _SLACK_MS)


def _weight(heard: "list[Sample]") -> int:
    gps = any(sample[2] == "gps" for sample in heard)
    return min(_PAIR, _ONE * (len(heard) - gps)) + _GPS * gps


def _middle(samples: "list[Sample]") -> "Sample | None":
    """Of sources that differ too little to matter, since a clock with no time calls no adzan."""
    offsets_ms = [sample[1] for sample in samples]
    span_ms = max(offsets_ms) - min(offsets_ms)
    if not 0 < span_ms <= _LEAP_MS:
        return None
    return [max(samples)[0] + span_ms // 2, min(offsets_ms) + span_ms // 2] + samples[0][2:]


def judge(
    record: "dict[str, Any]", now_ms: int, error_ms: int, samples: "list[Sample]", complete: bool
) -> "Sample | None":
    """The sample to sync to, or None while another poll is needed.

    `error_ms` is the clock's own, and negative while it is untrusted. `complete` is false if a
    source that could have contradicted these was silent.
    """
    now_s, trusted, own = now_ms // 1000, error_ms >= 0, [2 * error_ms, 0]
    support, wary = record.get("support", 0), record.get("wary", 0)
    claim, polls = record.pop("claim", (None, 0))
    heard = sorted(samples)
    likely = [
        sample
        for sample in heard
        if (agree(sample, own) if trusted else now_ms + sample[1] >= (record["good_s"] - 2) * 1000)
    ]
    names = [sample[2] for sample in samples]
    for other in record.get("heard", ()) if trusted else [claim[:3] + [now_s]] if claim else ():
        if other[2] not in names and abs(now_s - other[3]) < _REMEMBERED_S:
            heard.append(other)
    record["heard"] = heard

    weight = 0
    for one in likely + heard[: len(samples)]:  # so that a tie goes to the clock's side
        side = _weight([it for it in heard if agree(one, it) and now_s - it[3] < _RECENT_S])
        if side > weight:
            weight, sample = side, one
    if weight < _PAIR and likely:
        sample = likely[0]
    split = trusted and record.get("split")
    if weight < _PAIR and (split or not trusted) and (middle := _middle(likely or samples)):
        record.update(split=True, support=0)
        return middle
    # Who still backs the clock against it. The RTC may have drifted since an old word.
    held = _weight(
        [
            it
            for it in heard
            if trusted
            and abs(it[1]) < _HARMLESS_MS
            and not agree(it, sample)
            and (sample not in likely or now_s - it[3] < _RECENT_S)
        ]
    )
    if 0 < held < _PAIR and (support == _CONFIRMED or (held == _GPS and support > 2)):
        held += _ONE  # the RTC has kept that source's time, so it is a second witness

    polls = polls + 1 if not claim or agree(sample, claim) else 1
    if weight >= _PAIR:
        sure = complete or weight > _PAIR or sample in likely or not trusted
        needed = polls if sure else _POLLS_UNOPPOSED
    elif len(likely or samples) > 1:  # nothing tells which is lying
        needed, polls = 1, -_POLLS_AFTER_CONFLICT
    elif weight == _GPS and (held or (likely and not trusted)) and record.get("suspect") != "gps":
        needed = polls
    else:
        needed = _POLLS_UNOPPOSED if not complete else 1 if likely and not trusted else 2
        if not likely or sample[2] == record.get("suspect"):
            needed = max(needed, support + 1)
    overrules = trusted and sample not in likely and abs(sample[1]) > _LEAP_MS
    if overrules and wary > _WARY:
        needed = _CONFIRMED + 1
    believed = polls >= needed and weight > held

    if trusted and not split and not (believed and weight >= _PAIR):
        for one in likely:
            if abs(one[1]) < _HARMLESS_MS:
                if not support or one[2] != record["witness"]:
                    support = _CONFIRMED
                support += support < _CONFIRMED - 1
                record.update(support=support, witness=one[2], wary=max(0, wary - 1), agree=True)
                return one
    if not believed:
        record["claim"] = None if polls == -_POLLS_AFTER_CONFLICT else sample, polls
        return None
    if overrules and support in (0, _CONFIRMED):  # a source not yet heard may side with it
        record["heard"] = [it for it in heard if it[2] != "rtc"] + [[error_ms, 0, "rtc", now_s]]
    fickle = overrules and support and record.get("agree")
    record.update(
        support=_CONFIRMED if weight >= _PAIR else 1,
        witness=sample[2],
        wary=min(wary, _WARY) + _WARY if fickle else max(0, wary - 1),
        agree=True,
        split=False,
    )
    return sample


def doubt(record: "dict[str, Any]", now_ms: int, error_ms: int) -> int:
    """How far off, in ms, the sources say that a trusted clock is, unless they are outweighed."""
    heard = [it for it in record["heard"] if it[2] != "rtc"]
    against = [it for it in heard if not agree(it, [error_ms, 0])]
    backed = len(against) < len(heard) and now_ms // 1000 - record["sync_s"] < _SILENT_S
    if not against or (backed and record.get("support") == _CONFIRMED and _weight(against) == _ONE):
        return 0
    return int(min(abs(it[1]) for it in against))
