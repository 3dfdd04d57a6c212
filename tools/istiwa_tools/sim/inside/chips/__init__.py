"""Chips as their pins see them. They share no code with the drivers, and import on CPython too.

Times are true microseconds since 2000-01-01 00:00 UTC, and are always passed in.
"""
