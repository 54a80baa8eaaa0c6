"""What the report says of a feed, and its table."""

from collections.abc import Iterator

from imagewg_report.locale import N_, _, sentences
from imagewg_report.model.design_results import Analysis
from imagewg_report.model.inputs import Design
from imagewg_report.model.quantities import INSERTION_LOSS, RETURN_LOSS
from imagewg_report.model.results_file import Json, points
from imagewg_report.report.toolkit.table import Column, Table, tabulate
from imagewg_report.report.toolkit.value_columns import limits_on

_MAX_POINTS = 21
_ONE, _LINE = N_("One feed"), N_("Flange to flange")
_COLUMNS = (
    ("feed_loss_db", N_("Loss, dB"), _ONE, 3, None),
    ("feed_error_db", N_("Error, dB"), _ONE, 3, None),
    ("feed_return_loss_db", N_("Return loss, dB"), _ONE, 1, None),
    ("insertion_loss_db", N_("Insertion loss, dB"), _LINE, 3, INSERTION_LOSS),
    ("ripple_db", N_("Ripple, ± dB"), _LINE, 3, None),
    ("return_loss_db", N_("Return loss, dB"), _LINE, 1, RETURN_LOSS),
    ("delay_ps", N_("Delay, ps"), _LINE, 1, None),
)


def table(name: str, analysis: Analysis) -> Table:
    """One feed, and any line between two, at each of the design's frequencies."""
    rows = points(analysis.points, analysis.design)

    def column(
        key: str, heading: str, group: str, decimals: int, limits: list[float]
    ) -> Column[Json]:
        return Column(
            key,
            _(heading),
            lambda row: row.get(key),
            decimals,
            group=_(group),
            missing=_("unknown"),
            limits=lambda row: limits,
        )

    columns: list[Column[Json]] = [
        Column("frequency_ghz", _("Frequency, GHz"), lambda r: r["frequency_ghz"], "limit"),
        *(
            column(key, heading, group, decimals, limits_on(analysis, limited) if limited else [])
            for key, heading, group, decimals, limited in _COLUMNS
            if any(key in row for row in rows)
        ),
    ]
    note = _("The delay is that of the direct wave, without its echoes.")
    note = note if analysis.design.line else ""
    return tabulate(name, _("The nominal feeds"), columns, rows, note=note, max_rows=_MAX_POINTS)


def description(design: Design) -> str:
    """How the feeds are modelled, and what that leaves out."""
    return sentences(*_model(design))


def _model(design: Design) -> Iterator[str]:
    if not (feed := design.feed):
        return
    if feed.waveguide:
        yield _(
            "Each feed is solved in three dimensions, with its absorption to first order. Its "
            "shape is the nominal one, with the nominal rod, and its port is at the tip’s end."
        )
    elif feed.file:
        yield _(
            "Each feed is the file’s two-port, taken as exact. A file cannot tell radiation from "
            "absorption, so any ripple from stray power is left out."
        )
    else:
        yield _("Each feed is a matched allowance, with no reflection, ripple or delay.")
    if design.joins_all_modes:
        yield _("The line joins the feeds by all the housing’s modes, so it includes their ripple.")
    elif feed.waveguide and design.line:
        yield _(
            "The dominant mode and its echoes join the feeds. What one feed sheds, the other can "
            "pick up: the ripple is a bound on that."
        )
    if design.reflects and design.varies:
        yield _(
            "Wherever a tolerance or the temperature moves the line’s phase, the echo is taken at "
            "its worst phase."
        )
