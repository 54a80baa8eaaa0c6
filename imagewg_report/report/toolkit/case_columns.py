"""The columns that the tables of the grid of cases have in common."""

from collections.abc import Callable, Sequence

from imagewg_report.locale import N_, _, html_, sentences
from imagewg_report.model.case_results import Case
from imagewg_report.model.mode_limits import ModeLimits
from imagewg_report.model.results_file import DIGITS
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.csv_file import Value
from imagewg_report.report.toolkit.table import MAX_ROWS, Column, Table, tabulate
from imagewg_report.report.toolkit.typeset import EPSILON, RATIO

MAX_SUMMARY_CASES = 36
"""A larger grid is summarised by material."""

RATIO_NOTE = N_("<i>a</i>/<i>b</i> is half the width over the height.")

Getter = Callable[[Case], Value]


def table(
    name: str, caption: str, columns: list[Column[Case]], cases: Sequence[Case], note: str
) -> Table:
    """A table with a row for each case, and first the columns that say which case it is."""
    named = not all(typeset.is_unnamed(case.material) for case in cases)
    identity: list[Column[Case]] = [
        Column("material", _("Material") if named else None, lambda case: case.material.label),
        Column("permittivity", EPSILON, lambda c: c.material.permittivity, "given", csv_digits=12),
        Column("aspect_ratio", RATIO, lambda case: case.aspect_ratio, "given", csv_digits=12),
    ]
    return tabulate(
        name,
        caption,
        identity + columns,
        cases,
        note=sentences(html_(RATIO_NOTE), note),
        permittivity=lambda case: case.material.permittivity,
        max_rows=MAX_ROWS if len(cases) <= MAX_ROWS else MAX_SUMMARY_CASES,
    )


def frequency(
    key: str, heading: str | None, value: Getter, method: str, group: str
) -> Column[Case]:
    """A normalised frequency B, saved to the digits that its method gives."""
    return Column(key, heading, value, 3, normalised=True, group=group, csv_digits=DIGITS[method])


def vector_cutoff(key: str, heading: str, mode: str, group: str) -> Column[Case]:
    def cutoff(case: Case) -> float | None:
        return case.rigorous.cutoffs[mode] if case.rigorous else None

    return frequency(key, heading, cutoff, "vector", group)


def first_mode(limits: Callable[[Case], ModeLimits | None], group: str = "") -> Column[Case]:
    """The first higher mode. The page also says what it resembles."""
    return Column(
        "first_higher_modes",
        _("First higher mode"),
        lambda case: " ".join(getattr(limits(case), "first_higher_modes", ())),
        show=lambda case: typeset.modes(typeset.first_mode_of(limits(case)) or "—"),
        group=group,
    )


def error(key: str, value: Getter, group: str) -> Column[Case]:
    return Column(key, _("Error, %"), value, 1, percent=True, signed=True, group=group)
