"""The phases of the mosque's day. Pure: it imports on CPython too."""
