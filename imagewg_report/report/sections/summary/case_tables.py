"""The summary of the grid of cases: by case, and for a large grid by material."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import groupby
from typing import Any

from markupsafe import Markup

from imagewg_report.locale import N_, _, html_, nhtml_, sentences
from imagewg_report.model.case_results import Case
from imagewg_report.model.results_file import DIGITS
from imagewg_report.model.study_spec import Spec
from imagewg_report.report.toolkit import case_columns, typeset
from imagewg_report.report.toolkit.csv_file import Value
from imagewg_report.report.toolkit.table import Column, Table, tabulate
from imagewg_report.report.toolkit.typeset import EPSILON, Tone

_ByMaterial = Column[list[Case]]
_IN_B = N_("Frequencies are the normalised <i>B</i>.")


def by_case(spec: Spec, cases: Sequence[Case]) -> Table:
    method = spec.headline_method
    group = _("Full vector") if method == "vector" else _("EDC, approximate")
    frequency = partial(case_columns.frequency, method=method, group=group)
    percentage = partial(Column[Case], decimals=1, percent=True, csv_digits=DIGITS[method])
    columns: list[Column[Case]] = [
        Column("method", None, lambda case: method),
        case_columns.first_mode(lambda case: case.headline, group),
        frequency("usable_from", _("Usable from"), _usable_from),
        frequency("single_mode_limit", _("Single-mode limit"), _limit),
        percentage("fractional_bandwidth", _("Bandwidth, %"), _bandwidth, group=group),
    ]
    note = html_(_IN_B)
    if method == "vector":
        even2 = html_('even2 <span class="whole">cut-off</span>')
        columns += [
            case_columns.vector_cutoff("even2_cutoff", even2, "even2", group),
            frequency(
                "edc_limit",
                _("Limit"),
                lambda case: case.edc.single_mode_limit,
                method="edc",
                group=_("EDC"),
            ),
            case_columns.error("edc_limit_error", lambda case: case.limit_error, _("EDC")),
        ]
        further = _(
            "A symmetric feed excites no odd mode, and so can work up to the even2 cut-off. "
            "“EDC differs” means that it names another mode as the first."
        )
        note = sentences(note, further)
    heading = _("Flags") if any(map(_flags, cases)) else None
    columns.append(Column("flags", heading, lambda case: ", ".join(_flags(case)), show=_badges))
    caption = _("First higher mode and usable band of each case")
    return case_columns.table("summary", caption, columns, cases, note)


def by_material(spec: Spec, cases: Sequence[Case]) -> Table:
    def over_limits(pick: Callable[..., float | None]) -> Callable[[list[Case]], Value]:
        return lambda group: pick(filter(None, map(_limit, group)), default=None)

    def widest(key: str, heading: str, value: Callable[[Case], Value], **look: Any) -> _ByMaterial:
        def of_widest(group: list[Case]) -> Value:
            return value(case) if (case := widest_band(group)) else None

        return Column(key, heading, of_widest, group=_("Widest usable band"), **look)

    limit = partial(_ByMaterial, decimals=3, normalised=True, group=_("Single-mode limit"))
    columns: list[_ByMaterial] = [
        Column("material", _("Material"), lambda group: group[0].material.label),
        Column("permittivity", EPSILON, lambda group: group[0].material.permittivity, "given"),
        limit("lowest_limit", _("Lowest"), over_limits(min)),
        limit("highest_limit", _("Highest"), over_limits(max)),
        widest(
            "widest_at",
            html_("At <i>a</i>/<i>b</i>"),
            lambda case: case.aspect_ratio,
            decimals="given",
        ),
        widest("usable_from", _("From"), _usable_from, decimals=3, normalised=True),
        widest("single_mode_limit", _("To"), _limit, decimals=3, normalised=True),
        widest("fractional_bandwidth", _("Bandwidth, %"), _bandwidth, decimals=1, percent=True),
        widest("first_higher_modes", _("First higher mode"), _first_mode, mode_names=True),
    ]
    caption = nhtml_(
        "Each material at its aspect ratio ({method})",
        "Each material over its {count:,} aspect ratios ({method})",
        len(spec.aspect_ratios),
        method=_(typeset.METHOD_NAMES[spec.headline_method]),
    )
    see = _("For every case, see {file}.", file="tables/summary.csv")
    return tabulate(
        "summary-by-material",
        caption,
        columns,
        [list(run) for _name, run in groupby(cases, lambda case: case.material.name)],
        note=sentences(html_(case_columns.RATIO_NOTE), html_(_IN_B), see),
        permittivity=lambda group: group[0].material.permittivity,
        max_rows=20,
    )


def widest_band(cases: Sequence[Case]) -> Case | None:
    """The case with the largest fractional bandwidth, if any has a usable band."""
    return max(filter(_bandwidth, cases), key=lambda case: _bandwidth(case) or 0, default=None)


def _usable_from(case: Case) -> float | None:
    return case.headline.usable_from if case.headline else None


def _limit(case: Case) -> float | None:
    return case.headline.single_mode_limit if case.headline else None


def _bandwidth(case: Case) -> float | None:
    return case.headline.fractional_bandwidth if case.headline else None


def _first_mode(case: Case) -> str | None:
    return typeset.first_mode_of(case.headline)


def _flags(case: Case) -> dict[str, Tone]:
    """What a reader should know about a case's values."""
    if not (limits := case.headline):
        return {_("solve failed"): "bad"}
    raised: list[tuple[bool, str, Tone]] = [
        (limits.fractional_bandwidth is None, _("no usable band"), "bad"),
        (limits.warning is not None, _("outside verified range"), "warn"),
        (case.methods_disagree, _("EDC differs"), "warn"),
        (limits.hybrid, _("hybrid"), "info"),
        (len(limits.first_higher_modes) > 1, _("tie"), "info"),
    ]
    return {words: tone for applies, words, tone in raised if applies}


def _badges(case: Case) -> Markup:
    return Markup(" ").join(typeset.flag(*each) for each in _flags(case).items())
