"""The falak officer's reports: kiblat, hilal and eclipses."""
