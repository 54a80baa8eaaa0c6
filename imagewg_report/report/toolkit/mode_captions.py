"""What a chart's caption says of the vector modes that it does not show."""

from collections.abc import Collection, Iterable
from itertools import groupby

from imagewg_report.model.chart_data import LeftOut
from imagewg_report.physics.modes import parse_vector_mode
from imagewg_report.support.text import listing


def left_out(modes: LeftOut) -> str:
    """A sentence to add to a caption, if any mode falls inside the chart and is not drawn."""
    if modes is None:
        return " Any vector modes of higher rank are left out."
    return f" Also guided in this range, but left out: {_runs(modes)}." if modes else ""


def out_of_range(listed: Iterable[str], accounted_for: Collection[str], others: LeftOut) -> str:
    """A sentence to add, if the spec lists modes that do not fall inside the chart."""
    known = {"even1", *accounted_for, *(others or ())}
    missing = sorted((mode for mode in listed if mode not in known), key=parse_vector_mode)
    return f" Not guided in this range: {_runs(missing)}." if missing and others is not None else ""


def _runs(modes: Iterable[str]) -> str:
    """Names in order of rank, with three or more in a row as `odd3 to odd7`."""

    def run_of(item: tuple[int, str]) -> tuple[str, int]:
        symmetry, rank = parse_vector_mode(item[1])
        return symmetry, rank - item[0]

    parts = []
    for _, run in groupby(enumerate(modes), run_of):
        names = [name for _, name in run]
        parts += [f"{names[0]} to {names[-1]}"] if len(names) > 2 else names
    return listing(parts, "and")
