"""Tables of the grid of cases."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from markupsafe import Markup

from imagewg_report.model.inputs import Spec
from imagewg_report.model.results import Case, ModeLimits, Results
from imagewg_report.model.results_file import DIGITS
from imagewg_report.report.formats.csv_file import Value
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.table import MAX_ROWS, Column, Table, tabulate
from imagewg_report.report.toolkit.typeset import EPSILON, RATIO, B, Tone

MAX_SUMMARY_CASES = 36
"""A larger grid is summarised by material."""

_MAX_MODE_COLUMNS = 9
_RATIO_NOTE = Markup("{} is half the width over the height.").format(RATIO)


def case_tables(results: Results) -> Iterator[Table]:
    """The summary, and the cut-offs by each method."""
    spec, cases = results.spec, results.cases
    if not cases:
        return
    yield _summary(spec, cases)
    if len(cases) > MAX_SUMMARY_CASES:
        yield _by_material(spec, cases)
    yield _edc_cutoffs(spec, cases)
    if "vector" in spec.methods:
        yield _vector_cutoffs(cases)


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


def first_mode(limits: ModeLimits | None) -> str | None:
    return typeset.first_mode(limits.first_higher_modes, limits.resembles) if limits else None


def first_mode_cell(limits: ModeLimits | None) -> str:
    return typeset.modes(first_mode(limits) or "—")


def _table(
    name: str, caption: str, columns: list[Column[Case]], cases: Sequence[Case], note: str
) -> Table:
    named = not all(typeset.is_unnamed(case.material) for case in cases)
    identity: list[Column[Case]] = [
        Column("material", "Material" if named else None, lambda case: case.material.name),
        Column("permittivity", EPSILON, lambda c: c.material.permittivity, "given", csv_digits=12),
        Column("aspect_ratio", RATIO, lambda case: case.aspect_ratio, "given", csv_digits=12),
    ]
    return tabulate(
        name,
        caption,
        identity + columns,
        cases,
        note=Markup("{} {}").format(_RATIO_NOTE, note),
        permittivity=lambda case: case.material.permittivity,
        max_rows=MAX_ROWS if len(cases) <= MAX_ROWS else MAX_SUMMARY_CASES,
    )


def _frequency(
    key: str, heading: str | None, value: Callable[[Case], Value], method: str, group: str = ""
) -> Column[Case]:
    return Column(key, heading, value, 3, normalised=True, group=group, csv_digits=DIGITS[method])


def _headline(name: str) -> Callable[[Case], Value]:
    return lambda case: getattr(case.headline, name, None)


def _rigorous_cutoff(mode: str) -> Callable[[Case], Value]:
    return lambda case: case.rigorous.cutoffs[mode] if case.rigorous else None


def _mode_column(
    key: str, limits: Callable[[Case], ModeLimits | None], group: str = ""
) -> Column[Case]:
    return Column(
        key,
        "First higher mode",
        lambda case: " ".join(getattr(limits(case), "first_higher_modes", ())),
        show=lambda case: first_mode_cell(limits(case)),
        group=group,
    )


def _summary(spec: Spec, cases: Sequence[Case]) -> Table:
    method = spec.headline_method
    group = "Full vector" if method == "vector" else "EDC, approximate"
    columns: list[Column[Case]] = [
        Column("method", None, lambda _: method),
        _mode_column("first_higher_modes", lambda case: case.headline, group),
        _frequency("usable_from", "Usable from", _headline("usable_from"), method, group),
        _frequency(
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
            _frequency("even2_cutoff", "even2 cut-off", _rigorous_cutoff("even2"), method, group),
            _frequency("edc_limit", "Limit", lambda case: case.edc.single_mode_limit, "edc", "EDC"),
            _error("edc_limit_error", lambda case: case.limit_error, "EDC"),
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
    return _table("summary", "First higher mode and usable band of each case", columns, cases, note)


def _error(key: str, value: Callable[[Case], Value], group: str) -> Column[Case]:
    return Column(key, "Error, %", value, 1, percent=True, signed=True, group=group)


def _edc_cutoffs(spec: Spec, cases: Sequence[Case]) -> Table:
    def cutoff(place: int, mode: str) -> Column[Case]:
        heading = typeset.modes(mode) if place < _MAX_MODE_COLUMNS else None
        return _frequency(mode, heading, lambda case: case.edc.cutoffs[mode], "edc", "Cut-off")

    columns = [cutoff(place, str(mode)) for place, mode in enumerate(spec.modes)]
    columns.append(_mode_column("first_higher_modes", lambda case: case.edc))
    note = "The first higher mode is found among all modes, listed here or not."
    if len(spec.modes) > _MAX_MODE_COLUMNS:
        note += f" The other {typeset.count(len(spec.modes) - _MAX_MODE_COLUMNS, 'mode')}"
        note += " are left to tables/cutoffs-edc.csv."
    return _table("cutoffs-edc", Markup("Cut-offs {} by EDC").format(B), columns, cases, note)


def _vector_cutoffs(cases: Sequence[Case]) -> Table:
    def character(mode: str) -> list[Column[Case]]:
        def resembles(case: Case) -> str:
            return " + ".join(case.rigorous.character[mode].resembles) if case.rigorous else ""

        return [
            _frequency(mode, "Cut-off", _rigorous_cutoff(mode), "vector", mode),
            Column(
                f"{mode}_resembles",
                "Like",
                resembles,
                show=lambda case: typeset.modes(resembles(case) or "—"),
                group=mode,
            ),
            Column(
                f"{mode}_ex_share",
                Markup("<i>E<sub>x</sub></i>, %") if mode == "odd1" else None,
                lambda case: case.rigorous.character[mode].ex_share if case.rigorous else None,
                0,
                percent=True,
                group=mode,
            ),
        ]

    usable = "Usable from, EDC"
    columns = [
        *(column for mode in ("odd1", "odd2", "even2") for column in character(mode)),
        _frequency("edc_usable_from", B, lambda case: case.edc.usable_from, "edc", usable),
        _error("edc_usable_from_error", lambda case: case.usable_error, usable),
    ]
    note = Markup(
        "“Like” names the paper’s mode that the field resembles at cut-off; two names make a "
        "hybrid. <i>E<sub>x</sub></i> is that component’s share of the transverse electric energy "
        "in the rod."
    )
    caption = Markup("Cut-offs {} by the full-vector solver").format(B)
    return _table("cutoffs-vector", caption, columns, cases, note)


def _by_material(spec: Spec, cases: Sequence[Case]) -> Table:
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
            _RATIO_NOTE, B, "tables/summary.csv"
        ),
        permittivity=lambda group: group[0].material.permittivity,
        max_rows=20,
    )


def widest_band(cases: Sequence[Case]) -> Case | None:
    """The case with the largest fractional bandwidth, if any has a usable band."""
    widths = [(case.headline and case.headline.fractional_bandwidth) or 0 for case in cases]
    return cases[widths.index(max(widths))] if any(widths) else None
