"""What the mosque hears."""
