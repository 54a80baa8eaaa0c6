"""The one place that holds the version number."""

__version__ = "2.0.0"
