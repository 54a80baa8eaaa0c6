"""The functions that scripts call. They check their arguments, and the layers below trust them."""

from imagewg_report.api.guides import AccuracyWarning, cutoff, effective_index, main_field
from imagewg_report.api.studies import build, solve
from imagewg_report.model.results import Results
from imagewg_report.pipeline import Build

__all__ = [
    "AccuracyWarning",
    "Build",
    "Results",
    "build",
    "cutoff",
    "effective_index",
    "main_field",
    "solve",
]
