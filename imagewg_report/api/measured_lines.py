"""A guide's index and loss from measured lines, for scripts."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from imagewg_report.api.guide_warnings import warn_of
from imagewg_report.model.measurement_results import Extraction
from imagewg_report.spec import limits
from imagewg_report.spec.parsing.quantities import parse_length_or_zero, parse_within
from imagewg_report.spec.touchstone import parse_touchstone
from imagewg_report.study import extraction
from imagewg_report.support.file_access import read_file


def extract(lines: Mapping[str, Any], *, n_eff: float) -> Extraction:
    """The index and the loss of a guide, from lines of several lengths between the same feeds.

    Args:
        lines: By length with its unit, such as "23 mm": the path of a two-port Touchstone file, or
            a scikit-rf `Network`. The frequencies may differ from line to line.
        n_eff: Roughly, the index in the middle of the band. It decides the whole turns of phase.

    Returns:
        The arrays `frequency_ghz`, `n_eff`, `loss_db_per_m`, `feed_loss_db` and `uncertainty`.

    Raises:
        ValueError: A length or a network is not valid, or the lines do not belong together.
        SpecError: A file is damaged. The error has its line and the cause.
        OSError: A file cannot be read, or is over the size limit.

    Warns:
        GuideWarning: The lines disagree, or the whole turns are in doubt.

    Example:
        >>> import imagewg_report as iw
        >>> hertz = np.linspace(1e9, 2e9, 11)
        >>> for mm in (10, 40):
        ...     lag = -360 * 1.5 * hertz * mm / 299_792_458e3
        ...     rows = [f"{f} 0 0 1 {a} 1 {a} 0 0\\n" for f, a in zip(hertz, lag)]
        ...     _ = Path(f"{mm}.s2p").write_text("# Hz S MA R 50\\n" + "".join(rows))
        >>> print(iw.extract({"10 mm": "10.s2p", "40 mm": "40.s2p"}, n_eff=1.4).n_eff[0].round(6))
        1.5
    """
    if not isinstance(lines, Mapping):
        raise TypeError('lines must be a dict, such as {"6 mm": "a.s2p", "23 mm": "b.s2p"}')
    read = [_line(parse_length_or_zero(str(length)), each) for length, each in lines.items()]
    if len({line.length for line, _ in read}) < 2:
        raise ValueError("it takes lines of two different lengths, or more")
    if not all(np.allclose(reference, read[0][1]) for _, reference in read):
        raise ValueError("the lines have different reference impedances")
    rough = parse_within(str(n_eff), limits.ROUGH_INDEX)
    found = extraction.extract([line for line, _ in read], rough)
    warn_of(found.notices)
    return found


def _line(length: float, source: Any) -> tuple[extraction.Line, Any]:
    """A line, and its ports' reference impedances."""
    if isinstance(source, str | os.PathLike):
        path = Path(source)
        file = parse_touchstone(read_file(path, limits.MAX_DATA_BYTES), path, path.name)
        return extraction.Line(length, *file.arrays()), file.reference
    if not all(hasattr(source, name) for name in ("f", "s", "z0")):
        raise TypeError(f"a line is a path or a skrf.Network; got {type(source).__name__}")
    hertz, places = np.unique(source.f, return_index=True)
    if not len(hertz) or source.s.shape != (len(hertz), 2, 2) or not np.isfinite(source.s).all():
        raise ValueError("a line must be a two-port, with finite values and no repeated frequency")
    return extraction.Line(length, hertz, source.s[places]), source.z0[0]
