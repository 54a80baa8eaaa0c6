"""A module for each kind of file that a report is written as."""
