"""Cut-offs of each case, by each method."""

from collections.abc import Iterator, Sequence

from markupsafe import Markup

from imagewg_report.model.inputs import Spec
from imagewg_report.model.results import Case, Results
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.case_table import (
    case_table,
    error_column,
    frequency_column,
    mode_column,
    vector_cutoff,
)
from imagewg_report.report.toolkit.table import Column, Table
from imagewg_report.report.toolkit.typeset import B

_MAX_MODE_COLUMNS = 9


def make_tables(results: Results) -> Iterator[Table]:
    if results.cases:
        yield _edc_cutoffs(results.spec, results.cases)
        if "vector" in results.spec.methods:
            yield _vector_cutoffs(results.cases)


def _edc_cutoffs(spec: Spec, cases: Sequence[Case]) -> Table:
    def cutoff(place: int, mode: str) -> Column[Case]:
        heading = typeset.modes(mode) if place < _MAX_MODE_COLUMNS else None
        return frequency_column(
            mode, heading, lambda case: case.edc.cutoffs[mode], "edc", "Cut-off"
        )

    columns = [cutoff(place, str(mode)) for place, mode in enumerate(spec.modes)]
    columns.append(mode_column("first_higher_modes", lambda case: case.edc))
    note = "The first higher mode is found among all modes, listed here or not."
    if len(spec.modes) > _MAX_MODE_COLUMNS:
        note += f" The other {typeset.count(len(spec.modes) - _MAX_MODE_COLUMNS, 'mode')}"
        note += " are left to tables/cutoffs-edc.csv."
    return case_table("cutoffs-edc", Markup("Cut-offs {} by EDC").format(B), columns, cases, note)


def _vector_cutoffs(cases: Sequence[Case]) -> Table:
    def character(mode: str) -> list[Column[Case]]:
        def resembles(case: Case) -> str:
            return " + ".join(case.rigorous.character[mode].resembles) if case.rigorous else ""

        return [
            frequency_column(mode, "Cut-off", vector_cutoff(mode), "vector", mode),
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
        frequency_column("edc_usable_from", B, lambda case: case.edc.usable_from, "edc", usable),
        error_column("edc_usable_from_error", lambda case: case.usable_error, usable),
    ]
    note = Markup(
        "“Like” names the paper’s mode that the field resembles at cut-off; two names make a "
        "hybrid. <i>E<sub>x</sub></i> is that component’s share of the transverse electric energy "
        "in the rod."
    )
    caption = Markup("Cut-offs {} by the full-vector solver").format(B)
    return case_table("cutoffs-vector", caption, columns, cases, note)
