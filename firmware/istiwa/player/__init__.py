"""What stays in RAM to run the mosque's day. It knows cues, not prayers."""
