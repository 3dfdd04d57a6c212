"""One driver for each part, and the board that they make up."""
