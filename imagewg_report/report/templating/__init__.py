"""Jinja, and the checks on a study's own templates."""
