"""What several commands take from a person: the place, the method, a settings file, a table."""
