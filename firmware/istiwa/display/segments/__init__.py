"""Seven-segment boards."""
