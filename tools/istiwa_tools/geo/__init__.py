"""Places and time zones."""
