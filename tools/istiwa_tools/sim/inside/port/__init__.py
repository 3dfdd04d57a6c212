"""Stand-ins for the modules that the esp32 and rp2 ports provide."""
