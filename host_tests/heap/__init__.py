"""`make heap`: the shipped build in a board's heap. docs/memory.md has the method."""
