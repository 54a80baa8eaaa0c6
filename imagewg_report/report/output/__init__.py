"""The output folder and the names of its files."""
