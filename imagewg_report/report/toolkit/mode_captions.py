"""What a chart's caption says of the vector modes that it does not show."""

from collections.abc import Collection, Iterable
from itertools import groupby

from imagewg_report.locale import N_, _, sentences
from imagewg_report.model.chart_data import LeftOut
from imagewg_report.physics.modes import parse_vector_mode

ONLY_THE_FIRST = N_("Only the first {number} of the listed modes are charted.")


def missing(left_out: LeftOut, asked_for: Iterable[str] = (), drawn: Collection[str] = ()) -> str:
    """Sentences on the modes that are guided but `left_out`, or `asked_for` but not guided."""
    if left_out is None:
        return _("Any vector modes of higher rank are left out.")
    absent = sorted(set(asked_for) - {"even1", *drawn, *left_out}, key=parse_vector_mode)
    notes = [
        (N_("Also guided in this range, but left out: {modes}."), left_out),
        (N_("Not guided in this range: {modes}."), absent),
    ]
    return sentences(*(_(text, modes=_runs(modes)) for text, modes in notes if modes))


def _runs(modes: Iterable[str]) -> tuple[str, ...]:
    """Names in order of rank, with three or more in a row as `odd3 to odd7`."""

    def run_of(item: tuple[int, str]) -> tuple[str, int]:
        symmetry, rank = parse_vector_mode(item[1])
        return symmetry, rank - item[0]

    parts = []
    for _key, run in groupby(enumerate(modes), run_of):
        names = [name for _place, name in run]
        span = _("{first} to {last}", first=names[0], last=names[-1])
        parts += [span] if len(names) > 2 else names
    return tuple(parts)
