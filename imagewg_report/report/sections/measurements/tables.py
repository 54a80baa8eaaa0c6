"""A measurement's tables: its spot frequencies, the fitted numbers, and their uncertainty."""

from functools import partial
from operator import methodcaller

from imagewg_report.locale import N_, _, sentences
from imagewg_report.model.measurement_results import Fit, MeasurementResult
from imagewg_report.model.parameters import TOLERANCED, parameter
from imagewg_report.model.sweeps import Sweep
from imagewg_report.model.units import IN_SI
from imagewg_report.report.sections.measurements.findings import digits
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.table import Column, Table, tabulate

_CAUSES = {
    "noise": N_("Noise"),
    "lines": N_("Differences between the lines"),
    "residuals": N_("Residuals beyond the noise"),
    "solver": N_("The solver"),
}


def points_table(name: str, result: MeasurementResult) -> Table:
    def column(key: str, heading: str, decimals: int, group: str = "") -> Column[dict[str, float]]:
        return Column(key, heading, methodcaller("get", key), decimals, group=group)

    columns = [
        Column("frequency_ghz", _("Frequency, GHz"), methodcaller("get", "frequency_ghz"), "given")
    ]
    for key, group, decimals in (
        ("n_eff", typeset.N_EFF, 6),
        ("loss_db_per_m", _("Loss, dB/m"), 2),
    ):
        columns.append(column(key, _("measured"), decimals, group))
        columns.append(column(f"{key}_uncertainty", "±", decimals, group))
        if result.prediction:
            columns.append(column(f"predicted_{key}", _("predicted"), decimals, group))
    columns.append(column("feed_loss_db", _("One feed, dB"), 2))
    note = _("± is one standard deviation, at that frequency alone. The feeds are averaged.")
    return tabulate(name, _("The guide without its feeds"), columns, result.points, note=note)


def fit_table(name: str, result: MeasurementResult, fit: Fit) -> Table:
    drawn = result.measurement.design
    assert drawn

    def in_unit(path: str, value: float | None) -> float | None:
        return value and value / IN_SI[parameter(path).unit]

    def column(key: str, heading: str) -> Column[str]:
        amounts = {path: getattr(number, key) for path, number in fit.numbers.items()}

        def show(path: str) -> str:
            return digits(path, fit.numbers[path], amounts[path]).replace("-", "−")

        return Column(key, heading, lambda path: in_unit(path, amounts[path]), 0, show=show)

    def own(path: str) -> float | None:
        return in_unit(path, Sweep("", drawn, path, ()).own_value)

    def shown(path: str) -> str:
        return "—" if (value := own(path)) is None else typeset.given(value)

    columns: list[Column[str]] = [
        Column("path", _("Number"), str, show=_heading),
        Column("unit", None, lambda path: parameter(path).unit),
        Column("design", _("Design"), own, 0, show=shown),
        column("value", _("Fitted")),
        column("uncertainty", _("Uncertainty")),
        column("metal_bias", _("Metal’s bias")),
    ]
    sizes = ("width", "height", "layer.thickness")
    exact = tuple(
        _(parameter(path).label) if drawn.layer or "." not in path else _("air gap under the rod")
        for path in sizes
        if path not in fit.numbers and not drawn.tolerances.on(path).amount
    )
    note = sentences(
        _("The uncertainty is one standard deviation."),
        _(
            "It leaves out the {sizes}, on which the design has no tolerance. A micrometre there "
            "can move the fit by far more.",
            sizes=exact,
        )
        if exact
        else None,
        _("With two lines, it also takes their lengths and connections to be exact.")
        if len(result.measurement.lines) == 2
        else None,
        _(
            "The solver leaves out the metal’s surface reactance, which raises the index. For real "
            "hardware, the true value is the fitted one minus the bias."
        ),
    )
    caption = _("The fit") if result.fit_is_reliable else _("The fit, which is not reliable")
    return tabulate(name, caption, columns, list(fit.numbers), note=note)


def budget_table(name: str, fit: Fit) -> Table:
    def cause(code: str) -> str:
        if code in TOLERANCED:
            return _("Tolerance on the {parameter}", parameter=_(parameter(code).label))
        return _(_CAUSES[code])

    def share(path: str, code: str) -> float:
        return (fit.numbers[path].shares[code] / fit.numbers[path].uncertainty) ** 2

    columns: list[Column[str]] = [Column("cause", _("Cause"), str, show=cause)]
    group = _("Share of the variance, %")
    columns += [
        Column(path, _(parameter(path).label), partial(share, path), 1, group=group, percent=True)
        for path in fit.numbers
    ]
    every = next(iter(fit.numbers.values())).shares
    codes = [code for code in every if any(share(path, code) for path in fit.numbers)]
    codes.sort(key=lambda code: -round(sum(share(path, code) for path in fit.numbers), 6))
    note = _("The fit cannot tell a number from a tolerance that has a large share in it.")
    note = note if set(codes) & set(TOLERANCED) else ""
    return tabulate(name, _("Where the uncertainty comes from"), columns, codes, note=note)


def _heading(path: str) -> str:
    label, unit = _(parameter(path).label), parameter(path).unit
    return _("{name}, {unit}", name=label, unit=unit) if unit else label
