"""Lines that were made and measured, as a spec gives them."""

from dataclasses import dataclass

from imagewg_report.model.data_file import DataFile
from imagewg_report.model.inputs import Design


@dataclass(frozen=True)
class MeasuredLine:
    """A line's length between its feeds, in metres, and its S-parameters with those feeds."""

    length: float
    file: DataFile


@dataclass(frozen=True)
class Measurement:
    """Lines of one guide, from the shortest, all measured between the same feeds."""

    name: str
    lines: tuple[MeasuredLine, ...]
    frequencies: tuple[float, ...]
    """Those to tabulate, in hertz."""
    design: Design | None = None
    n_eff: float | None = None
    """With no design: roughly, the index in the middle of the band."""
    fit: tuple[str, ...] = ()
    """The paths of the design's numbers that are to be fitted."""
    fit_from: Design | None = None
    """The design, without a catalogue's loss if a fitted one takes its place."""
