"""From the sources to the files that go on a board."""
