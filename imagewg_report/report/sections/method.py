"""Method and limits. It has no table or figure: its template holds all of it."""

from imagewg_report.model.results import Results
from imagewg_report.model.route import radii

_PARTS = ("sheet", "cover", "trough", "neighbour")


def make_context(results: Results) -> dict[str, object]:
    """The parts around the designs' rods, and whether they bend. Only these are explained."""
    designs = results.spec.designs
    parts = [part for part in _PARTS if any(getattr(each, part) for each in designs)]
    return {"parts": parts, "has_bends": any(radii(each.route) for each in designs)}
