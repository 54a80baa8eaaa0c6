"""A report's checks, for a rod that is asked about some frequencies and not judged in a band."""

from dataclasses import replace

import numpy as np

from imagewg_report.model.cross_section import Size
from imagewg_report.model.design_results import Analysis, FrequencyResponse
from imagewg_report.model.inputs import Band, Design, Requirements, Tolerances
from imagewg_report.model.mode_limits import ModeLimits
from imagewg_report.model.notices import Notice
from imagewg_report.model.sweep_results import Outcome
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.study.design import assumptions
from imagewg_report.study.design.tolerances import ToleranceBox


def nominal_box(design: Design, size: Size, min_index: float, hertz: FloatArray) -> ToleranceBox:
    """The nominal rod, in the band that some frequencies span."""
    spots = tuple(np.unique(hertz).tolist())
    nominal = replace(design, tolerances=Tolerances(), requirements=Requirements())
    nominal = replace(nominal, band=Band(spots[0], spots[-1]), frequencies=spots)
    return ToleranceBox(nominal, size, min_index)


def spot_notices(box: ToleranceBox, limits: ModeLimits, points: FrequencyResponse) -> list[Notice]:
    """What a report would warn of in the box's band, where the mode has these values."""
    span = limits.span(box.section.hz_per_B)
    analysis = Analysis(limits, span, span, (), points, points, None, None)
    outcome = Outcome(box.design, box.size, analysis.verdict(box.design.band), span, span)
    notices = [
        *assumptions.first_order_notices(box, outcome, box.decisive_points()),
        *assumptions.range_notices(box, analysis),
        *assumptions.mode_notices(box, analysis),
        *assumptions.input_notices(box),
    ]
    return [notice for notice in notices if notice.code != "no_verdict"]
