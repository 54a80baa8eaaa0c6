"""Searches: loops over a design's parameters, around `evaluate`."""
