"""The languages that there are words for.

Each file in assets/lang is one. The tools add them here, and the build writes the board's copy.
"""

LANGUAGES = ["id"]
