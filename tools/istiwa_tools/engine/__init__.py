"""The full engine, and the other sun models that run only on the host."""
