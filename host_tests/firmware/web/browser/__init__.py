"""The page in real Chromium at a phone's size, through to the simulated clock."""
