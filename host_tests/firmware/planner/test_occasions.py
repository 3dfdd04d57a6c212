"""Jama'ah times, later Jumats and the Eids; the remarks on them; and that none costs an adzan."""

import json
import struct

import pytest
from hypothesis import HealthCheck, Phase, given
from hypothesis import settings as budget
from hypothesis import strategies as st

from istiwa import BadInput, settings
from istiwa.hisab import rows
from istiwa.settings.schema import REQUIRED, SCHEMA
from istiwa.store.plan import CALL, FINAL_BEEPS, PART_FORMAT, QUIET
from istiwa_tools.planning import iqomahs, remarks_on
from support.hall import Hall
from support.mosque import jakarta, local_time, utc_s
from support.planning import cues, planned

# Jakarta's adzans on this Thursday are at 04:43, 12:00, 15:21, 17:58 and 19:08.
THURSDAY = "2023-08-17"
TABLE = ["2023-08 - 0500" + "M" * 15 + " - - - 1500" + "M" * 15 + " 1756" + "M" * 15 + " -"]


def rule(prayer, **more):
    return {"prayer": prayer} | more


@pytest.mark.parametrize(
    ("date", "changes", "times"),
    [
        (THURSDAY, {}, "04:58 12:10 15:31 18:05 19:18"),
        (
            THURSDAY,
            {
                "iqomah_rules": [
                    rule("subuh", after_min=20, round_min=15),
                    rule("zuhur", at="13:00", weekdays=[5, 6]),
                    rule("zuhur", at="11:30"),  # before the adzan, so the next is tried
                    rule("zuhur", after_min=15, round_min=5),
                    rule("asar", at="16:00", until="2023-08-16"),
                    rule("maghrib", after_min=180),
                    rule(
                        "isya",
                        at="00:15",
                        yearly=True,
                        **{"from": "2020-08-01", "until": "2021-02-01"},
                    ),
                ]
            },
            "05:15 12:15 15:31 19:07 00:15",
        ),
        (
            THURSDAY,
            {"iqomah_table": TABLE, "iqomah_at": {"asar": "15:45"}},
            "05:00 12:10 15:45 18:01 19:18",
        ),
        (THURSDAY, {"iqomah_table": TABLE, "iqomah_rules": [rule("subuh")]}, "04:53"),
        ("2023-09-01", {"iqomah_table": TABLE}, "04:53 - 15:24"),
        # The eve of Ramadan, and its last day.
        (
            "2027-02-07",
            {"ramadan_iqomah_min": {"maghrib": 20, "isya": 30}},
            "04:53 12:20 15:37 18:27 20:02",
        ),
        (
            "2027-03-09",
            {"ramadan_iqomah_min": {"maghrib": 20, "isya": 30}},
            "04:58 12:17 15:19 18:32 19:30",
        ),
    ],
)
def test_the_first_that_fits_of_ramadans_delay_a_rule_and_the_table_gives_the_iqomah(
    date, changes, times
):
    day = utc_s(date + " 12:00") // 86400
    found = iqomahs(jakarta(**changes), range(day, day + 1))[day]
    assert " ".join(local_time(60 * at)[:5] if at else "-" for at in found).startswith(times)


def day_of(start, hours, **changes):
    start_s, seen = utc_s(start), []
    for cue in cues(planned(jakarta(**changes), start_s, 2), start_s, start_s + hours * 3600):
        if not seen or seen[-1][6:] != cue.phase:
            seen.append(f"{local_time(max(start_s, cue.start_s))[:5]} {cue.phase}")
    return ", ".join(seen)


def test_later_jumats_have_a_khutbah_and_a_prayer_but_no_adzan():
    assert day_of("2023-08-18 12:40", 2.7, jumat_later=["15:00", "13:15"]) == (
        "12:40 prayer, 12:49 idle, 13:15 khutbah, 13:45 prayer, 14:00 idle,"
        " 15:00 khutbah, 15:20 adzan"
    )


@pytest.mark.parametrize(
    ("date", "changes", "phases"),
    [
        ("2027-03-10", {}, "06:00 idle, 06:30 eid, 07:15 idle"),
        ("2027-03-10", {"hijri_moves": [{"year": 1448, "month": 10, "days": -1}]}, "06:00 idle"),
        ("2027-05-16", {"hijri_calendar": "umm-al-qura"}, "06:00 idle, 07:00 eid, 07:45 idle"),
    ],
)
def test_the_panel_is_dark_for_an_eid_prayer_by_the_mosques_own_calendar(date, changes, phases):
    eid_at = {"idulfitri": "06:30", "iduladha": "07:00"}
    assert day_of(date + " 06:00", 3, eid_at=eid_at, **changes) == phases


def test_each_clash_is_pointed_out_once_with_its_entries():
    changes = {
        "bell_timetable": [
            {"at": "07:00"},
            {"at": "12:05"},
            {"at": "07:00", "weekdays": [2]},
            {"at": "07:00", "sound": "track", "track": 5},
            {"base": "isya", "after_min": 45},  # only tarawih reaches it
            {"at": "09:00", "sound": "relay"},
        ],
        "iqomah_rules": [
            rule("asar", at="15:15"),
            rule("isya"),
            rule("isya", weekdays=[0]),
            rule("subuh", until="2020-01-01"),
            rule("subuh", at="04:00", **{"from": "2024-02-03", "until": "2024-02-03"}),
            rule("subuh", **{"from": "2030-01-01"}),
        ],
        "iqomah_table": ["2023-09 - - - - -1130 - - -"],
        "jumat_later": ["12:30", "16:00"],
        "eid_at": {"idulfitri": "05:30", "iduladha": "06:30"},
        "playlists": [{"first": 9, "last": 12}],
    }
    found = remarks_on(jakarta(**changes), list(changes), utc_s(THURSDAY + " 12:00"))
    assert [(r["field"], r["error"], *r["values"]) for r in found] == [
        ("bell_timetable.5", "bell_no_relay"),
        ("playlists.0", "playlist_idle"),
        ("bell_timetable.1", "over_prayer", "2023-08-17", 2, 5),
        ("bell_timetable.2", "same_as_bell", "2023-09-06", 3),
        ("eid_at.idulfitri", "outside_morning", "2024-04-10"),
        ("iqomah_rules.0", "outside_prayer", "2023-08-16", 1, 5),
        ("iqomah_rules.2", "rule_unused", "2023-08-17", 3, 4),
        ("iqomah_table.zuhur", "outside_prayer", "2023-09-02"),
        ("jumat_later.0", "cut_by_prayer", "2023-08-18", 1),
        ("jumat_later.1", "outside_prayer", "2023-08-18", 2),
    ]
    assert remarks_on(jakarta(**changes), ["volume"], utc_s(THURSDAY + " 12:00")) == []


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"bell_timetable": [{"text": "Masuk"}]}, "bell_timetable.0.at"),
        ({"bell_timetable": [{"at": "07:00", "sound": "track"}]}, "bell_timetable.0.track"),
        ({"playlists": [{"first": 9, "last": 8}]}, "playlists.0.last"),
        ({"playlists": [{"first": 9, "last": 9}] * 2}, "playlists.1.first"),
        ({"card": ["Al-Fatihah"]}, "card.0"),
        ({"card": ["1 45 A||50 C"]}, "card.0"),
        ({"iqomah_table": ["January"]}, "iqomah_table.0"),
        ({"iqomah_table": ["2027-01 - 05x0 - - - - - -"]}, "iqomah_table.0"),
        ({"bell_timetable": [{"at": "07:00"}] * 40, "card": ["1 1 " + "x" * 230] * 40}, ""),
    ],
)
def test_an_entry_that_can_never_work_is_refused_by_name(changes, field):
    with pytest.raises(BadInput) as refusal:
        jakarta(**changes)
    assert refusal.value.field == field


TIMES = st.integers(0, 1439).map(lambda minute: "{:02}:{:02}".format(*divmod(minute, 60)))
# These say when the adzan is, or whether it has a sound. Every other setting is a feature.
NO_FEATURES = {*rows.row("inputs", ""), "latitude", "longitude", "zone", "zone_rule", "timetable"}
NO_FEATURES |= {"jumat_at", "buzzer", "adzan_audio", "adzan_track", "subuh_adzan_track"}


def values(rule):
    kind, *rest = rule
    if kind in ("each", "some"):
        return st.dictionaries(st.sampled_from(rest[0]), values(rest[1]), min_size=1)
    if kind == "record":
        fields = {name: values(inner) for name, (_, inner) in rest[0].items()}
        needed = {
            name for name in fields if rest[0][name][0] is REQUIRED or name in ("at", "track")
        }
        others = {name: fields.pop(name) for name in list(fields) if name not in needed}
        return st.fixed_dictionaries(fields, optional=others)
    if kind == "list":
        return st.lists(
            values(rest[2]), min_size=max(rest[0], 1), max_size=max(rest[0], min(rest[1], 6))
        )
    if kind in ("int", "number"):
        return st.integers(*rest)
    if kind == "choice":
        return st.sampled_from(rest[0])
    plain = {
        "bool": st.booleans(),
        "time": TIMES,
        "date": st.sampled_from(["2027-01-01", "2027-03-10"]),
    }
    return plain.get(kind, st.just("Kajian"))


FEATURES = {key: values(rule) for key, (_, rule) in SCHEMA.items() if key not in NO_FEATURES}
FEATURES["playlists"] = st.just([{"first": 4, "last": 9}])
FEATURES["pages"] = st.permutations(SCHEMA["pages"][1][3][1]).map(list)
FEATURES["officers"] = FEATURES["tarawih_officers"] = st.just([["2", "Ahmad"], ["", "Umar"]])
FEATURES["announcements"] = st.tuples(TIMES, FEATURES["announcements"]).map(
    lambda drawn: [
        {"text": "Duka", "urgent": True, "until": "2027-12-31", "until_time": drawn[0]},
        *({key: entry[key] for key in entry if key != "urgent"} for entry in drawn[1][:1]),
    ]
)
FEATURES["card"] = st.sampled_from([[], ["4 100 A|45 B|900 C|20 D|60 E|300 F"]])
FEATURES["iqomah_table"] = TIMES.map(lambda t: ["0000-03" + f" {t[:2]}{t[3:]}{'M' * 15}" * 8])
PLACES = [{}, {"latitude": 59.9, "longitude": 10.7, "zone_rule": "CET-1CEST,M3.5.0,M10.5.0/3"}]


def adzans(plan, start_s):
    found = cues(plan, start_s, start_s + 86400)
    return [c for c in found if c.flags & CALL and c.call != "imsak" and c.start_s == c.call_s]


# Shrinking so many settings takes minutes.
@budget(
    max_examples=20,
    phases=[Phase.reuse, Phase.generate],
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
@given(
    changes=st.fixed_dictionaries(FEATURES),
    # The last of Ramadan, Idulfitri, a Friday, a change of the clocks, Iduladha, midsummer.
    date=st.sampled_from("03-09 03-10 03-12 03-28 05-16 06-21".split()),
    place=st.sampled_from(PLACES),
    which=st.integers(0, 3),
)
def test_no_feature_moves_doubles_or_hides_an_adzan(tmp_path_factory, changes, date, place, which):
    plain = jakarta(**place)
    while True:  # without whatever the clock would refuse
        try:
            chosen = settings.updated(plain, changes)
            break
        except BadInput as error:
            del changes[error.field.split(".")[0]]
    start_s = utc_s(f"2027-{date} 07:00")
    plan = planned(chosen, start_s)
    called, usual = adzans(plan, start_s), adzans(planned(plain, start_s), start_s)
    facts = [
        [(cue.call_s, cue.call, cue.track, cue.beeps) for cue in each] for each in (called, usual)
    ]
    assert facts[0] == facts[1] and len(called) >= 4
    first, records, _ = json.loads(plan.read(plan.head["bells"]))
    for day, address in enumerate(records, first):
        for value, _ in struct.iter_unpack(PART_FORMAT, plan.read(address) if address else b""):
            if not value & 2 and (cue := plan.cue_at(day * 86400 + (value >> 2))):
                assert not cue.flags & (QUIET | FINAL_BEEPS)

    call = called[which]
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path_factory.mktemp("flash"))
        hall = Hall(100)
        hall.settings, hall.view.plan = chosen, plan
        hall.player.configure(chosen)
        hall.player.wake_s = 1
        hall.at(*range(call.call_s - 90, call.call_s - 1))
        hall.heard.clear()
        hall.at(*range(call.call_s - 1, call.call_s + 59))
    heard = [line for line in hall.heard if line[9:] not in ("closed", "open")]
    assert heard == [f"{local_time(call.call_s)} play {call.track}"]
    (page,) = hall.view.round()
    assert hall.view.phase == "adzan" and page[1] in ("adzan", "call")  # in the mosque's own word
