"""From the settings and a date to that day's cues and pages. Pure: the host tools import it."""
