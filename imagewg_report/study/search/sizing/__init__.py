"""Choosing a size for a design."""
