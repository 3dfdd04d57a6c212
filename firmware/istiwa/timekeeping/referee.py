"""Decides which of the sources to believe, when any one of them may be lying.

The clock itself is a witness. `support`, in the keeper's record, is the number of polls that have
agreed with it, and a lone source must insist for longer than that to overrule it.
"""

from istiwa import const

if False:  # types only
    from istiwa.timekeeping.keeper import Timekeeper

    Sample = tuple[int, int, str]  # error in ms, offset from the clock in ms, who said so

_SLACK_MS = const(100)
_HARMLESS_MS = const(500)
_POLLS_UNOPPOSED = const(3)  # time for a silent source to speak up
_POLLS_AFTER_CONFLICT = const(6)
_CONFIRMED = const(32)  # the support of two independent witnesses: about a day of polls


def _agree(one: "Sample", other: "Sample") -> bool:
    return abs(one[1] - other[1]) <= one[0] + other[0] + _SLACK_MS


def judge(keeper: "Timekeeper", samples: "list[Sample]", all_heard: bool) -> "Sample | None":
    """The sample to sync to, or None while another poll is needed.

    `all_heard` is false if a source that could have contradicted these was silent.
    """
    clock, record = keeper.clock, keeper.record
    support = record.get("support", 0)
    claim, polls = record.pop("claim", (None, 0))
    samples = sorted(samples)

    for sample in samples:
        for other in samples + ([claim] if claim else []):
            if other[2] != sample[2] and _agree(sample, other):
                record.update(support=_CONFIRMED, witness=sample[2])
                return sample

    if clock.trusted:
        own = 2 * keeper.error_ms(), 0, ""
        likely = [sample for sample in samples if _agree(sample, own)]
        for sample in likely:
            if abs(sample[1]) < _HARMLESS_MS:
                if not support or sample[2] != record["witness"]:
                    support = _CONFIRMED
                record.update(support=support + (support < _CONFIRMED - 1), witness=sample[2])
                return sample
    else:
        earliest_ms = (record["good_s"] - 2) * 1000 - clock.now_ms()
        likely = [sample for sample in samples if sample[1] >= earliest_ms]

    if len(likely or samples) > 1:  # nothing tells which is lying
        record["claim"] = None, -_POLLS_AFTER_CONFLICT
        return None
    sample = (likely or samples)[0]
    polls = polls + 1 if not claim or _agree(sample, claim) else 1
    if not all_heard:
        needed = _POLLS_UNOPPOSED
    else:
        needed = 1 if likely and not clock.trusted else 2
    if not likely or sample[2] == record.get("suspect"):
        needed = max(needed, support + 1)
    if polls < needed:
        record["claim"] = sample, polls
        return None
    record.update(support=1, witness=sample[2])
    return sample


def offer(keeper: "Timekeeper", source: str, samples: "list[Sample]", all_heard: bool) -> bool:
    """Sync the clock if the samples can be believed, and say whether they were."""
    from istiwa.timekeeping.discipline import sync  # `judge` stays pure

    chosen = judge(keeper, samples, all_heard)
    others = [sample for sample in samples if not (chosen and _agree(sample, chosen))]
    record = keeper.record
    for sample in samples:
        if sample in others:
            keeper.note("sync", "not believed: " + sample[2])
            if keeper.clock.trusted and abs(sample[1]) > 2 * keeper.error_ms():
                record["suspect"] = sample[2]  # and still so if a power cut takes the time
        elif sample[2] == record.get("suspect"):
            del record["suspect"]
    if chosen:
        error_ms, offset_ms, _ = chosen
        if keeper.clock.trusted and max(abs(offset_ms), keeper.error_ms()) < error_ms:
            error_ms, offset_ms = keeper.error_ms(), 0  # the clock is better than the sample
        sync(keeper, offset_ms, error_ms, source)
    else:
        offset_ms = 0
    insistent = not chosen and not 0 < record["claim"][1] < _POLLS_UNOPPOSED
    if others and (insistent or record.get("support") != _CONFIRMED):
        keeper.disputed_ms = min(abs(sample[1] - offset_ms) for sample in others)
        keeper.assess()
    return chosen is not None
