"""The phases that switch the panel off, which a person could take for a fault."""

from istiwa.planner import phases

DARK_PHASES = {
    phases.PRAYER: "during prayer",
    phases.TARAWIH: "during tarawih",
    phases.EID: "during the Eid prayer",
    phases.SLEEP: "in its sleep hours",
}


def why_dark(phase: str) -> str:
    """Empty for a phase that shows something."""
    return f"dark on purpose {DARK_PHASES[phase]}" if phase in DARK_PHASES else ""
