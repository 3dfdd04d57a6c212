"""Checking a mosque's existing timetable, or readings from its clock."""
