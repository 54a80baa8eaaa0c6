"""Sweeps: a design at many values of one of its numbers."""
