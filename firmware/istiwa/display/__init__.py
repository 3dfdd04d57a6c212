"""What is shown, and one folder for each family of displays."""
