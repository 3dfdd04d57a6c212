"""Seven-segment boards: their groups of digits, the firmware's table, and how they look."""
