"""Judges a finished soak."""

from istiwa_tools.sim.soak.record import Record, Verdict
from istiwa_tools.sim.soak.sound_checks import SoundChecks
from istiwa_tools.sim.soak.storage_checks import StorageChecks
from istiwa_tools.sim.soak.update_checks import UpdateChecks


def judge(record: Record) -> Verdict:
    verdict = Verdict()
    for checks in SoundChecks, UpdateChecks, StorageChecks:
        checks(record, verdict).run()
    return verdict
