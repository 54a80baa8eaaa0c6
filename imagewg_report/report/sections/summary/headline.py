"""A card's two headline values: the single-mode bandwidth, and the first higher mode."""

import math
from typing import NamedTuple

from imagewg_report.locale import _
from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.mode_limits import UsableBand
from imagewg_report.report.sections.designs.facts import has_tolerances
from imagewg_report.report.toolkit import typeset


class Headline(NamedTuple):
    """A quantity's nominal value, and a phrase on its worst case if the design has tolerances."""

    quantity: str
    value: str
    worst_case: str = ""


def headlines(result: DesignResult) -> list[Headline]:
    """Both values. A design without a verdict has neither."""
    bandwidth, mode = _("Single-mode bandwidth"), _("First higher mode")
    if not (result.verdict and (analysis := result.analysis)):
        missing = _("not reliable") if result.analysis else _("unknown")
        return [Headline(bandwidth, missing), Headline(mode, missing)]
    nominal, worst, band = analysis.nominal, analysis.worst_case, result.design.band
    first = _("none found")
    if nominal.high < math.inf:
        name, cutoff = typeset.first_mode_of(analysis.limits), typeset.ghz(nominal.high, band)
        first = typeset.modes(_("{mode}, cut-off {cutoff}", mode=name, cutoff=cutoff))
    worst_width = worst_cutoff = ""
    if has_tolerances(result.design):
        worst_width = _("worst case: {bandwidth}", bandwidth=_bandwidth(worst))
        if worst.high < math.inf:
            worst_cutoff = _("worst case: cut-off {cutoff}", cutoff=typeset.ghz(worst.high, band))
    return [
        Headline(bandwidth, _bandwidth(nominal), worst_width),
        Headline(mode, first, worst_cutoff),
    ]


def _bandwidth(usable: UsableBand) -> str:
    """The usable band's width, in GHz and as a share of its centre frequency."""
    if usable.low is None or usable.low >= usable.top:
        return _("none")
    if (fraction := usable.fractional_bandwidth) is None:
        return _("no upper limit found")
    width = typeset.ghz(usable.top - usable.low)
    return _("{width} ({share})", width=width, share=typeset.percent(fraction))
