"""Cut-offs of each case, by each method."""

from collections.abc import Iterator
from dataclasses import replace

from markupsafe import Markup

from imagewg_report.locale import _, html_, ngettext, sentences
from imagewg_report.model.case_results import Case
from imagewg_report.model.results import Results
from imagewg_report.physics.modes import VECTOR_MODES
from imagewg_report.report.toolkit import case_columns, typeset
from imagewg_report.report.toolkit.table import Column, Table
from imagewg_report.report.toolkit.typeset import B

_MAX_MODE_COLUMNS = 9
_MAX_LISTED_COLUMNS = 4


def make_tables(results: Results) -> Iterator[Table]:
    if results.cases:
        yield _by_edc(results)
        if "vector" in results.spec.methods:
            yield _by_vector(results)


def _by_edc(results: Results) -> Table:
    def cutoff(place: int, mode: str) -> Column[Case]:
        heading = typeset.modes(mode) if place < _MAX_MODE_COLUMNS else None
        return case_columns.frequency(
            mode, heading, lambda c: c.edc.cutoffs[mode], "edc", _("Cut-off")
        )

    columns = [cutoff(place, str(mode)) for place, mode in enumerate(results.spec.modes)]
    columns.append(case_columns.first_mode(lambda case: case.edc))
    note = sentences(
        _("The first higher mode is found among all modes, listed here or not."),
        _on_the_rest("cutoffs-edc", len(results.spec.modes) - _MAX_MODE_COLUMNS),
    )
    caption = html_("Cut-offs <i>B</i> by EDC")
    return case_columns.table("cutoffs-edc", caption, columns, results.cases, note)


def _by_vector(results: Results) -> Table:
    usable = _("Usable from, EDC")
    columns = [
        *(column for mode in VECTOR_MODES[1:] for column in _mode_columns(mode)),
        case_columns.frequency("edc_usable_from", B, lambda c: c.edc.usable_from, "edc", usable),
        case_columns.error("edc_usable_from_error", lambda case: case.usable_error, usable),
    ]
    listed = [mode for mode in results.spec.vector_modes if mode not in VECTOR_MODES]
    for place, mode in enumerate(listed):
        cutoff, *character = _mode_columns(mode)
        heading = mode if place < _MAX_LISTED_COLUMNS else None
        columns.append(replace(cutoff, heading=heading, group=_("Cut-off")))
        columns += [replace(column, heading=None) for column in character]
    note = html_(
        "“Like” names the paper’s mode that the field resembles at cut-off; two names make a "
        "hybrid. <i>E<sub>x</sub></i> is that component’s share of the transverse electric energy "
        "in the rod."
    )
    note = sentences(note, _on_the_rest("cutoffs-vector", len(listed) - _MAX_LISTED_COLUMNS))
    caption = html_("Cut-offs <i>B</i> by the full-vector solver")
    return case_columns.table("cutoffs-vector", caption, columns, results.cases, note)


def _on_the_rest(table: str, hidden: int) -> str | None:
    if hidden < 1:
        return None
    return ngettext(
        "See {file} for the other mode.",
        "See {file} for the other {count} modes.",
        hidden,
        file=f"tables/{table}.csv",
    )


def _mode_columns(mode: str) -> Iterator[Column[Case]]:
    def resembles(case: Case) -> str | None:
        return " + ".join(case.rigorous.character[mode].resembles) if case.rigorous else None

    def ex_share(case: Case) -> float | None:
        return case.rigorous.character[mode].ex_share if case.rigorous else None

    heading = Markup("<i>E<sub>x</sub></i>, %") if mode == "odd1" else None
    yield case_columns.vector_cutoff(mode, _("Cut-off"), mode, mode)
    yield Column(f"{mode}_resembles", _("Like"), resembles, mode_names=True, group=mode)
    yield Column(f"{mode}_ex_share", heading, ex_share, 0, percent=True, group=mode)
