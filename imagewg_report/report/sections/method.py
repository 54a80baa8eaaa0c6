"""Method and limits. It has no table or figure: its template holds all of it."""

from imagewg_report.model.results import Results

_PARTS = ("sheet", "cover", "trough", "neighbour")


def make_context(results: Results) -> dict[str, object]:
    """The parts that the designs have around their rods. Only these are explained."""
    designs = results.spec.designs
    return {"parts": [part for part in _PARTS if any(getattr(each, part) for each in designs)]}
