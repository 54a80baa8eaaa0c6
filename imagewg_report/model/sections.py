"""The sections of a report, in their order.

The section NAME is made by `report/sections/NAME.py` and laid out by
`templates/sections/NAME.html`. A spec's `add` and `omit` take the same NAME.
"""

from typing import Literal, NamedTuple


class Section(NamedTuple):
    """A section, with the names of all the tables and figures that it can make.

    A `usual` section can be omitted; an `extra` one must be added. A `partial` one can be omitted,
    or added to have all of it. In a name, `*` stands for the part that comes from the spec, such as
    a design's name.
    """

    presence: Literal["always", "usual", "partial", "extra"]
    tables: str = ""
    """The names, with spaces between them; `figures` likewise."""
    figures: str = ""
    context: bool = False
    """Whether it gives names to the templates."""
    on_request: str = ""
    """What our own page may leave out. Files, markers and users' templates still have it."""


SECTIONS = {
    "summary": Section(
        "always",
        tables="summary summary-by-material designs pairs lines",
        context=True,
        on_request="designs pairs lines",
    ),
    "designs": Section(
        "always",
        tables="checks-* band-* modes-* tolerances-* propagation-* loss-* breakdown-* coupling-* "
        "budget-* route-* bends-* feed-* temperatures-* yield-*",
        figures="drawing-* ruler-* operating-line-* across-band-* gap-* fields-* "
        "plan-* radius-* bent-field-* transition-* s-parameters-* feed-field-* histogram-*",
        context=True,
    ),
    "design_map": Section("partial", figures="design-map-*", context=True),
    "ranking": Section(
        "usual", tables="ranking-*", figures="ranking-*", context=True, on_request="ranking-*"
    ),
    "sweeps": Section("always", tables="sweep-*", figures="sweep-*", context=True),
    "measurements": Section(
        "always",
        tables="measured-* fit-* uncertainty-*",
        figures="measured-* residuals-* raw-*",
        context=True,
    ),
    "geometry": Section("usual", figures="geometry", on_request="geometry"),
    "conclusions": Section("extra", tables="conclusions"),
    "error_map": Section("extra", figures="edc-error-map"),
    "mode_charts": Section("usual", figures="mode-chart-*"),
    "cutoffs": Section("usual", tables="cutoffs-edc cutoffs-vector"),
    "comparisons": Section("always", tables="comparison-*"),
    "dispersion": Section("usual", figures="dispersion-*"),
    "patterns": Section("usual", figures="mode-patterns"),
    "permittivity": Section("usual", figures="limit-against-permittivity"),
    "cutoff_curves": Section("extra", figures="ex11-cutoff"),
    "graphical_solution": Section("extra", figures="graphical-solution"),
    "closed_forms": Section("extra", figures="closed-form-errors"),
    "method": Section("usual", context=True),
    "provenance": Section("usual", tables="materials"),
    "key_to_terms": Section("usual", context=True),
}


def _having(*presence: str) -> tuple[str, ...]:
    return tuple(name for name, each in SECTIONS.items() if each.presence in presence)


USUAL_SECTIONS = _having("usual", "partial")
ADDABLE_SECTIONS = _having("extra", "partial")
EXTRA_SECTIONS = _having("extra")

EDC_COMPARISON = "edc_comparison"
"""A further name for `add`. It has no section of its own: it adds to each design's page."""
