"""The summary of the grid of cases: by case, and for a large grid by material."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import groupby

from markupsafe import Markup

from imagewg_report.model.inputs import Spec
from imagewg_report.model.results import Case
from imagewg_report.model.results_file import DIGITS
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.case_table import (
    RATIO_NOTE,
    case_table,
    error_column,
    first_mode,
    frequency_column,
    mode_column,
    vector_cutoff,
)
from imagewg_report.report.toolkit.csv_file import Value
from imagewg_report.report.toolkit.table import Column, Table, tabulate
from imagewg_report.report.toolkit.typeset import EPSILON, RATIO, B, Tone


def flags(case: Case) -> list[tuple[str, Tone]]:
    """What a reader should know about a case's headline figures."""
    limits = case.headline
    if limits is None:
        return [("solve failed", "bad")]
    raised: list[tuple[bool, str, Tone]] = [
        (limits.fractional_bandwidth is None, "no usable band", "bad"),
        (limits.warning is not None, "outside verified range", "warn"),
        (case.methods_disagree, "EDC differs", "warn"),
        (limits.hybrid, "hybrid", "info"),
        (len(limits.first_higher_modes) > 1, "tie", "info"),
    ]
    return [(words, tone) for applies, words, tone in raised if applies]


def _headline(name: str) -> Callable[[Case], Value]:
    return lambda case: getattr(case.headline, name, None)


def by_case(spec: Spec, cases: Sequence[Case]) -> Table:
    method = spec.headline_method
    group = "Full vector" if method == "vector" else "EDC, approximate"
    columns: list[Column[Case]] = [
        Column("method", None, lambda _: method),
        mode_column("first_higher_modes", lambda case: case.headline, group),
        frequency_column("usable_from", "Usable from", _headline("usable_from"), method, group),
        frequency_column(
            "single_mode_limit", "Single-mode limit", _headline("single_mode_limit"), method, group
        ),
        Column(
            "fractional_bandwidth",
            "Width, %",
            _headline("fractional_bandwidth"),
            1,
            percent=True,
            group=group,
            csv_digits=DIGITS[method],
        ),
    ]
    note = Markup("Frequencies are the normalised {}.").format(B)
    if method == "vector":
        columns += [
            frequency_column(
                "even2_cutoff", "even2 cut-off", vector_cutoff("even2"), method, group
            ),
            frequency_column(
                "edc_limit", "Limit", lambda case: case.edc.single_mode_limit, "edc", "EDC"
            ),
            error_column("edc_limit_error", lambda case: case.limit_error, "EDC"),
        ]
        note += (
            " A symmetric feed excites no odd mode, and so can work up to the even2 cut-off. "
            "“EDC differs” means that it names another mode as the first."
        )
    columns.append(
        Column(
            "flags",
            "Flags",
            lambda case: ", ".join(words for words, _ in flags(case)),
            show=lambda case: Markup(" ").join(typeset.flag(*each) for each in flags(case)),
        )
    )
    if not any(map(flags, cases)):
        columns[-1] = replace(columns[-1], heading=None)
    return case_table(
        "summary", "First higher mode and usable band of each case", columns, cases, note
    )


def by_material(spec: Spec, cases: Sequence[Case]) -> Table:
    groups = [list(run) for _, run in groupby(cases, lambda case: case.material.name)]

    def over_limits(pick: Callable[..., float | None]) -> Callable[[list[Case]], Value]:
        return lambda group: pick(
            (case.headline.single_mode_limit for case in group if case.headline), default=None
        )

    def best(value: Callable[[Case], Value]) -> Callable[[list[Case]], Value]:
        return lambda group: value(case) if (case := widest_band(group)) else None

    widest, limit = "Widest usable band", "Single-mode limit"
    columns: list[Column[list[Case]]] = [
        Column("material", "Material", lambda group: group[0].material.name),
        Column("permittivity", EPSILON, lambda group: group[0].material.permittivity, "given"),
        Column("lowest_limit", "Lowest", over_limits(min), 3, normalised=True, group=limit),
        Column("highest_limit", "Highest", over_limits(max), 3, normalised=True, group=limit),
        Column(
            "widest_at",
            Markup("At {}").format(RATIO),
            best(lambda c: c.aspect_ratio),
            "given",
            group=widest,
        ),
        Column(
            "usable_from", "From", best(_headline("usable_from")), 3, normalised=True, group=widest
        ),
        Column(
            "single_mode_limit",
            "To",
            best(_headline("single_mode_limit")),
            3,
            normalised=True,
            group=widest,
        ),
        Column(
            "fractional_bandwidth",
            "Width, %",
            best(_headline("fractional_bandwidth")),
            1,
            percent=True,
            group=widest,
        ),
        Column(
            "first_higher_modes",
            "First higher mode",
            name := best(lambda case: first_mode(case.headline)),
            show=lambda group: typeset.modes(str(name(group) or "—")),
            group=widest,
        ),
    ]
    ratios = typeset.count(len(spec.aspect_ratios), "aspect ratio")
    method = typeset.METHOD_NAMES[spec.headline_method]
    return tabulate(
        "summary-by-material",
        f"Each material over its {ratios} ({method})",
        columns,
        groups,
        note=Markup("{} Frequencies are the normalised {}. Each single case is left to {}.").format(
            RATIO_NOTE, B, "tables/summary.csv"
        ),
        permittivity=lambda group: group[0].material.permittivity,
        max_rows=20,
    )


def widest_band(cases: Sequence[Case]) -> Case | None:
    """The case with the largest fractional bandwidth, if any has a usable band."""
    widths = [(case.headline and case.headline.fractional_bandwidth) or 0 for case in cases]
    return cases[widths.index(max(widths))] if any(widths) else None
