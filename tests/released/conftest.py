"""Keeps the frozen scripts from being imported for their docstrings."""

collect_ignore_glob = ["*/script.py"]
