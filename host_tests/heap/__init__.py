"""`make heap`: the shipped build in a board's heap. docs/performance.md has the method."""
