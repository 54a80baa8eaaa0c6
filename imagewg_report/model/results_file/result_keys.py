"""The keys of results format 1. `docs/results.md` says what each means.

Only the keys that identify an entry, and its main values, are required. The format may gain keys,
so a file may lack newer ones, and the reader drops those that it does not know.
"""

from dataclasses import dataclass
from functools import partial
from types import SimpleNamespace
from typing import Annotated, Any, NamedTuple

from pydantic import Field

import imagewg_report.model.results_file.declaration as types
from imagewg_report.locale import N_
from imagewg_report.model.assessment import Value
from imagewg_report.model.inputs import Design
from imagewg_report.model.notices import Failure
from imagewg_report.model.quantities import INSERTION_LOSS
from imagewg_report.model.results_file.declaration import (
    ALL_DIGITS,
    ByName,
    Column,
    Json,
    Key,
    ListOf,
    OrFailure,
    Record,
)
from imagewg_report.model.results_file.input_keys import INPUTS
from imagewg_report.model.results_file.measurement_keys import MEASUREMENT
from imagewg_report.model.results_file.production_keys import PRODUCTION
from imagewg_report.model.results_file.sweep_keys import SWEEP
from imagewg_report.model.units import IN_SI

FORMAT = 1

_required = partial(Key, required=True)
_text = partial(_required, kind=types.Text)
_positive = partial(_required, kind=types.Positive)
_permittivity = partial(_required, "permittivity", kind=types.Permittivity, origin="input")
_fraction = partial(Key, floor=1)  # it may lie near zero
_integral = partial(Key, factor=3, floor=1e-3)  # of the field; interpolation holds it to 1e-4
_clearance = partial(Key, factor=50, floor=0.01)  # read from samples, so the grid moves it most


# A point


@dataclass
class _Point:
    """One frequency of a `FrequencyResponse`. It has the attributes of that, as single values."""

    response: Any
    index: int
    design: Design

    @property
    def line(self) -> Any:
        """The `Network`, if the design has a length or a route."""
        return self.response.network

    def __getattr__(self, name: str) -> Any:
        values = getattr(self.response, name)
        return None if values is None else values[self.index]


def each_point(response: Any, design: Design) -> list[_Point]:
    """The objects from which `POINT` is written."""
    return [_Point(response, index, design) for index in range(len(response.frequency))]


_propagation = partial(Column, "propagation")
_CLEARANCE = N_("Clearance, mm")
_DIELECTRIC, _CONDUCTOR = N_("Dielectric loss, dB/m"), N_("Conductor loss, dB/m")
_loss = partial(Column, "loss", digits=3, group=N_("Loss, dB/m"), unknown=True)
_coupling = partial(Column, "coupling")
_paired = partial(Key, only_if=lambda each: each.design.neighbour)
_crosstalk = partial(_paired, factor=3, floor=10)


def _loss_in(part: str, heading: str, group: str, needs: str) -> Key:
    """The loss in one part of a guide that has more than a rod and a layer."""
    return _integral(
        f"{part} loss at {{}}",
        "dB/m",
        f"{part}_loss",
        only_if=lambda point: point.design.kind != "image" and getattr(point.design, needs),
        column=Column("breakdown", heading, 3, group, unknown=True),
    )


def _route_loss(cause: str) -> Key:
    """One cause's share of a route's insertion loss."""
    return _bend_loss(
        f"route's {cause} loss at {{}}",
        "dB",
        lambda point: point.line.loss(cause)[point.index],
        only_if=lambda point: point.design.route,
        column=Column("route", cause.capitalize(), 3, "Loss, dB", unknown=True),
    )


def _fed(label: str, source: Any, only_if: Any, unit: str = "dB") -> Key:
    """A point's value from an array of its response."""
    return Key(
        f"{label} at {{}}",
        unit,
        lambda point: source(point.response)[point.index],
        only_if=lambda point: point.design.feed and only_if(point.design),
        factor=10,
        floor=1,
    )


def _is_solved(design: Any) -> bool:
    return bool(design.feed.waveguide)


_bend_loss = partial(Key, factor=30, floor=1e-3)  # radiation is exponential in the index
_BEND = Record(
    radius_mm=_positive("radius", "mm", "response.radius"),
    n_eff=Key("effective index in the {}"),
    radiation_db_per_90=_bend_loss("radiation of the {}", "dB", "radiation"),
    radiation_is_bound=Key(source=lambda bend: bool(bend.radiation_is_upper_limit), kind=bool),
    junction_db=_bend_loss("junction loss of the {}", "dB", "junction"),
)

POINT = Record(
    frequency_ghz=_positive("frequency", "GHz", "frequency"),
    n_eff=_required("effective index at {}", column=_propagation("n_eff", 5, position=1)),
    group_index=Key("group index at {}", column=_propagation(N_("Group index"), 4)),
    guide_wavelength_mm=Key(
        "guide wavelength at {}",
        "mm",
        "guide_wavelength",
        column=_propagation(N_("Guide wavelength, mm"), 4, position=2),
    ),
    group_delay_ns_per_m=Key(
        "group delay at {}", "ns/m", "group_delay", column=_propagation(N_("Group delay, ns/m"), 4)
    ),
    dispersion_ps_per_ghz_m=Key(
        "dispersion at {}",
        "ps/(GHz·m)",
        "dispersion",
        floor=lambda at: 4e4 / at["frequency_ghz"],  # f·dn_g/df = 12; it passes through zero
        column=_propagation(N_("Dispersion, ps/(GHz·m)"), 3),
    ),
    power_in_rod=_integral(
        "share of power in the rod at {}",
        column=_propagation(N_("Power in rod, %"), 3, percent=True),
    ),
    clearance_side_mm=_clearance(
        "side clearance at {}",
        "mm",
        "clearance_side",
        column=_propagation(N_("Side"), 3, _CLEARANCE),
    ),
    clearance_top_mm=_clearance(
        "top clearance at {}", "mm", "clearance_top", column=_propagation(N_("Top"), 3, _CLEARANCE)
    ),
    dielectric_loss_db_per_m=_integral(
        "dielectric loss at {}", "dB/m", "dielectric_loss", column=_loss(N_("Dielectric"))
    ),
    conductor_loss_db_per_m=_integral(
        "conductor loss at {}", "dB/m", "conductor_loss", column=_loss(N_("Conductor"))
    ),
    total_loss_db_per_m=_integral(
        "total loss at {}", "dB/m", "total_loss", column=_loss(N_("Total"))
    ),
    insertion_loss_db=_integral(
        "insertion loss at {}",
        "dB",
        lambda point: point.line and point.line.insertion_loss[point.index],
        optional=True,
        floor=1e-5,
        topic="loss",
        column=_loss(N_("Loss, dB"), group=N_("Over {length}")),
    ),
    delay_ps=Key(
        "delay at {}",
        "ps",
        lambda point: point.line and point.line.delay[point.index],
        optional=True,
        column=Column("loss", N_("Delay, ps"), 4, N_("Over {length}")),
    ),
    return_loss_db=_fed("return loss", lambda r: r.network.return_loss, lambda d: d.reflects),
    ripple_db=_fed("ripple", lambda r: r.network.ripple[0], lambda d: d.line and _is_solved(d)),
    feed_loss_db=_fed("feed's loss", lambda r: r.feed.insertion_loss, bool),
    feed_return_loss_db=_fed(
        "feed's return loss", lambda r: r.feed.return_loss, lambda d: d.feed.loss is None
    ),
    feed_error_db=_fed("error of the feed's loss", lambda r: r.feed.error[0], _is_solved),
    feed_error_s11=_fed("error of the feed's |S11|", lambda r: r.feed.error[1], _is_solved, ""),
    surface_index=Key("surface wave's index at {}", column=_propagation("n_s", 5)),
    rod_loss_db_per_m=_loss_in("rod", N_("Rod"), _DIELECTRIC, needs="material"),
    layer_loss_db_per_m=_loss_in("layer", N_("Layer"), _DIELECTRIC, needs="layer"),
    sheet_loss_db_per_m=_loss_in("sheet", N_("Sheet"), _DIELECTRIC, needs="sheet"),
    ground_loss_db_per_m=_loss_in("ground", N_("Ground"), _CONDUCTOR, needs="ground"),
    cover_loss_db_per_m=_loss_in("cover", N_("Cover"), _CONDUCTOR, needs="lid"),
    wall_loss_db_per_m=_loss_in("wall", N_("Wall"), _CONDUCTOR, needs="channel"),
    n_even=_paired(
        "even mode's index at {}", column=_coupling(N_("Even"), 6, N_("Effective index"))
    ),
    n_odd=_paired("odd mode's index at {}", column=_coupling(N_("Odd"), 6, N_("Effective index"))),
    coupling_length_mm=_paired(
        "coupling length at {}",
        "mm",
        "coupling_length",
        factor=3,
        column=_coupling(N_("Coupling length, mm"), 4),
    ),
    crosstalk_db=_crosstalk(
        "crosstalk at {}", "dB", "crosstalk", column=_coupling(N_("Crosstalk, dB"), 3)
    ),
    route_dielectric_db=_route_loss("dielectric"),
    route_conductor_db=_route_loss("conductor"),
    route_radiation_db=_route_loss("radiation"),
    route_junction_db=_route_loss("junction"),
    bends=Key(
        "{}",
        source=lambda p: [_Point(bend, p.index, p.design) for bend in p.line.bends],
        kind=ListOf(_BEND, "bend of {radius_mm:.8g} mm", identity=("radius_mm",)),
        only_if=lambda point: point.design.route,
    ),
)


# One method's limits


class _Solution(NamedTuple):
    """A `ModeLimits`. In a design it comes with the `DesignResult`, its `Design` and `Analysis`."""

    limits: Any
    result: Any = None
    design: Any = None
    analysis: Any = None

    def frequency(self, B: float | None) -> float | None:
        """B itself in a case, and hertz in a design."""
        return B * self.result.hz_per_B if B and self.result else B

    def cutoffs(self, name: str = "cutoffs") -> Json:
        return {mode: self.frequency(B) for mode, B in getattr(self.limits, name).items()}


def _solution(outcome: Any, result: Any = None) -> Any:
    """A `ModeLimits` or an `Analysis` as a _Solution. None and a `Failure` stay as they are."""
    if outcome is None or isinstance(outcome, Failure):
        return outcome
    limits = getattr(outcome, "limits", outcome)
    return (
        _Solution(limits, result, result.design, result.analysis) if result else _Solution(limits)
    )


_CHARACTER = Record(
    resembles=Key("{} resembles", kind=types.Texts),
    ex_share=_fraction("Ex share of {}"),
    hybrid=Key("{} is a hybrid", kind=bool),
)


def _limits(unit: str, suffix: str) -> dict[str, Key]:
    """The keys that a case has in B, and a design in GHz."""
    edge = partial(_required, unit=unit, kind=Annotated[float, Field(ge=0, le=1e30)] | None)
    cutoffs = ByName(Key("cut-off of {}", unit, kind=types.Number))
    character = ByName(Key("character of {}", kind=_CHARACTER))
    return {
        "status": types.status("ok"),
        f"cutoffs{suffix}": _required(source=_Solution.cutoffs, kind=cutoffs),
        "first_higher_modes": _required(
            "first higher mode",
            source="limits.first_higher_modes",
            kind=types.Texts,
            conclusion="outcome",
            text=lambda modes: " = ".join(sorted(modes)),
        ),
        "character": Key(
            "", "", lambda s: s.limits.character or None, kind=character, optional=True
        ),
        f"single_mode_limit{suffix}": edge(
            "single-mode limit",
            source=lambda s: s.frequency(s.limits.single_mode_limit),
            topic="top",
        ),
        f"usable_from{suffix}": edge(
            "usable from", source=lambda s: s.frequency(s.limits.usable_from), topic="bottom"
        ),
        "fractional_bandwidth": _fraction(
            "fractional bandwidth", "", "limits.fractional_bandwidth"
        ),
        "warning": Key(source="limits.warning", kind=types.Text, optional=True),
    }


# A case

_edc = partial(_required, "results", method="edc")
_vector = partial(Key, "results", method="vector")

CASE = Record(
    material=_text("material", "", "material.name", origin="input"),
    permittivity=_permittivity("", "material.permittivity", digits=ALL_DIGITS),
    aspect_ratio=_positive("a/b"),
    edc=_edc("", lambda case: _solution(case.edc), kind=Record(**_limits("B", ""))),
    vector=_vector(
        "", lambda case: _solution(case.vector), kind=OrFailure(**_limits("B", "")), nullable=True
    ),
)


# A design


def _shift_floor(at: Json) -> float:
    """A shift is a small difference of two frequencies, so its floor is 2 % of the limit."""
    return 0.02 * float(at["single_mode_limit_ghz"] or at["band_ghz"]["to"])


def _lower_bound(solution: _Solution) -> float | None:
    value = solution.analysis.values.get(INSERTION_LOSS, Value())
    return float(value.number) if value.bound == ">" else None


_SHIFTS = Record(
    limit_shift_ghz=Key("shift of the limit by {}", "GHz", "limit_shift", floor=_shift_floor),
    usable_from_shift_ghz=Key(
        "shift of the lower edge by {}", "GHz", "usable_shift", floor=_shift_floor
    ),
)
_WIDEST_BAND = Record(
    from_ghz=Key("lower edge of the widest band", "GHz", "low"),
    to_ghz=Key("upper edge of the widest band", "GHz", "high"),
    fractional_bandwidth=_fraction("bandwidth of the widest band"),
)
_radius = partial(Key, factor=100, only_if=lambda s: s.design.radii)  # found by a search
_return_loss = partial(Key, factor=10, floor=1, topic="match", only_if=lambda s: s.design.reflects)
VECTOR = OrFailure(
    **_limits("GHz", "_ghz"),
    housing_cutoffs_ghz=Key(
        source=lambda s: s.cutoffs("housing_cutoffs"),
        kind=ByName(Key("cut-off of {} in the housing", "GHz", kind=types.Number)),
        only_if=lambda s: s.design.housing,
    ),
    upper_margin=_fraction(
        "upper margin", "", lambda s: s.analysis.nominal.upper_margin(s.design.band)
    ),
    lower_margin=_fraction(
        "lower margin", "", lambda s: s.analysis.nominal.lower_margin(s.design.band)
    ),
    worst_case_limit_ghz=Key("worst-case limit", "GHz", "analysis.worst_case.high", topic="top"),
    worst_case_usable_from_ghz=Key(
        "worst-case usable from", "GHz", "analysis.worst_case.low", topic="bottom"
    ),
    worst_loss_db_per_m=_integral("worst loss", "dB/m", "analysis.worst_loss", topic="loss"),
    worst_case_loss_db_per_m=_integral(
        "worst-case loss", "dB/m", "analysis.worst_case_loss", topic="loss"
    ),
    usable_to_ghz=Key("usable to", "GHz", "analysis.nominal.until", topic="top"),
    worst_case_usable_to_ghz=Key(
        "worst-case usable to", "GHz", "analysis.worst_case.until", only_if=lambda s: s.design.sheet
    ),
    worst_crosstalk_db=_crosstalk(
        "worst crosstalk", "dB", "analysis.worst_crosstalk", topic="pair"
    ),
    worst_case_crosstalk_db=_crosstalk(
        "worst-case crosstalk", "dB", "analysis.worst_case_crosstalk", topic="pair"
    ),
    min_gap_mm=Key(
        "least gap",
        "mm",
        "analysis.min_gap",
        factor=3,
        only_if=lambda s: s.design.requirements.max_crosstalk,
    ),
    worst_insertion_loss_db=_integral(
        "worst insertion loss", "dB", "analysis.worst_insertion_loss", factor=10, topic="line"
    ),
    worst_case_insertion_loss_db=_integral(
        "worst-case insertion loss",
        "dB",
        "analysis.worst_case_insertion_loss",
        factor=10,
        topic="line",
    ),
    insertion_loss_lower_bound_db=_integral(
        "lower bound on the insertion loss", "dB", _lower_bound, factor=30, topic="line"
    ),
    worst_return_loss_db=_return_loss("worst return loss", "dB", "analysis.worst_return_loss"),
    worst_case_return_loss_db=_return_loss(
        "worst-case return loss", "dB", "analysis.worst_case_return_loss"
    ),
    min_bend_radius_mm=_radius("least bend radius", "mm", "analysis.min_bend_radius"),
    best_bend_radius_mm=_radius("best bend radius", "mm", "analysis.best_bend_radius"),
    widest_band=Key("widest band", "", "result.widest_band", kind=_WIDEST_BAND, nullable=True),
    tolerances=Key(
        source=lambda s: {each.parameter: each for each in s.analysis.edge_sensitivities},
        kind=ByName(Key("tolerance on {}", kind=_SHIFTS)),
    ),
    **PRODUCTION,
    points=_required(
        "values at {}",
        source=lambda s: each_point(s.analysis.points, s.design),
        kind=ListOf(POINT, "{frequency_ghz:.8g} GHz", identity=("frequency_ghz",)),
    ),
)
"""A design's `vector`, written from a _Solution."""

_EDC = Record(
    **_limits("GHz", "_ghz"),
    ignores_layer=Key("ignores a layer", "", lambda s: s.design.layer is not None, kind=bool),
    ignores_surroundings=Key(
        "ignores the surroundings",
        "",
        lambda s: s.design.kind != "image" or None,
        kind=bool,
        optional=True,
    ),
)
_BAND = {
    "from": _positive("band's bottom", "GHz", "low"),
    "to": _positive("band's top", "GHz", "high"),
}
_REQUIREMENT = Key(
    "requirement {}",
    kind=Record(passed=_required(source=bool, kind=bool)),
    conclusion="outcome",
    text=lambda outcome: "met" if outcome["passed"] else "not met",
    whole=True,
)
_CHECK = Record(
    name=_text(),
    status=_text(source="status.value"),
    value=Key(source=lambda check: check.value.number / IN_SI[check.rule.quantity.unit]),
    bound=Key(source=lambda check: check.value.bound or None, kind=types.Text, optional=True),
    at_worst=Key(
        source=lambda check: (
            check.value.extreme(check.rule.quantity.sense) / IN_SI[check.rule.quantity.unit]
        ),
        only_if=lambda check: any(check.value.uncertainty),
    ),
    limit=Key(source=lambda check: check.limit / IN_SI[check.rule.quantity.unit]),
    unit=Key(source="rule.quantity.unit", kind=types.Text),
)
_NEAREST_SIZE = Record(
    width_mm=_positive("nearest passing width", "mm", "size.width"),
    height_mm=_positive("nearest passing height", "mm", "size.height"),
    answer=Key(source="answer.value", kind=types.Text),
)
_size = partial(_required, kind=types.Positive | None, origin="spec", result_if="sized")

DESIGN = Record(
    name=_text("name", "", "design.name", origin="name"),
    material=Key("material", "", "design.material.name", kind=types.Text, origin="input"),
    permittivity=_permittivity("", "design.material.permittivity"),
    kind=Key("kind of guide", "", "design.kind", kind=types.Text),
    width_mm=_size("width", "mm", lambda r: r.size and r.size.width, topic="width"),
    height_mm=_size("height", "mm", lambda r: r.size and r.size.height, topic="height"),
    aspect_ratio=Key("a/b", "", lambda r: r.size and r.size.aspect_ratio),
    sized=Key("sized by the program", "", lambda r: not r.design.width, kind=bool, origin="spec"),
    band_ghz=_required(source="design.band", kind=Record(**_BAND), origin="input"),
    inputs=Key(source="design", kind=INPUTS, origin="input"),
    answer=Key("answer", "", "answer.value", kind=types.Text, conclusion="outcome"),
    verdict=_required(
        "verdict",
        "",
        lambda r: r.verdict and r.verdict.value,
        kind=types.Text | None,
        conclusion="verdict",
    ),
    requirements=_required(kind=ByName(_REQUIREMENT)),
    checks=Key(kind=ListOf(_CHECK, "{name}", identity=("name",)), method="vector"),
    nearest_size=Key(
        "nearest passing size",
        source="offer",
        kind=_NEAREST_SIZE,
        nullable=True,
        text="{0[width_mm]:g} × {0[height_mm]:g} mm".format,
    ),
    edc=_edc("", lambda r: _solution(r.edc, r), kind=_EDC, nullable=True),
    vector=_vector("", lambda r: _solution(r.vector, r), kind=VECTOR, required=True),
    warnings=Key(
        source=lambda r: [*r.remarks, *r.spec.warnings_for(r.design.name)], kind=types.Texts
    ),
)


@dataclass
class _InStudy:
    """A `DesignResult` that also has its study's `spec`."""

    result: Any
    spec: Any

    def __getattr__(self, name: str) -> Any:
        return getattr(self.result, name)


# A comparison with a published table


def _published(table: Any) -> list[SimpleNamespace]:
    return [
        SimpleNamespace(row=row, formula=formula, value=value)
        for row in table.rows
        for formula, value in row.figures.items()
    ]


_PUBLISHED = ListOf(
    Record(
        mode=_text(source=lambda each: str(each.row.mode)),
        permittivity=_permittivity("", "row.permittivity"),
        aspect_ratio=_positive(source="row.aspect_ratio"),
        formula=_text(),
        printed=_text("printed {}", "", lambda each: str(each.value.printed), origin="spec"),
        computed=_required("computed {}", "B", "value.computed", kind=types.Number),
        agrees=_required("agreement of {}", "", "value.agrees", kind=bool),
    ),
    "{mode} ({formula}, εr {permittivity:g}, a/b = {aspect_ratio:g})",
    identity=("mode", "permittivity", "aspect_ratio", "formula"),
)
COMPARISON = Record(
    title=_text(), figures=_required("value for {}", "", _published, kind=_PUBLISHED)
)

DATA_FILE = Record(
    name=_text(),
    sha256=_text(),
    text_sha256=_text("content", origin="spec", text=lambda digest: digest[:12]),
)


FILE = Record(
    format=_required(source=lambda _: FORMAT, kind=Annotated[int, Field(ge=1, le=FORMAT)]),
    spec_sha256=_text(source="spec.sha256"),
    own_sha256=Key(source="spec.own_sha256", kind=types.Text),
    min_effective_index=Key(
        "least effective index",
        source="spec.min_effective_index",
        kind=Annotated[float, Field(gt=1, le=1e3)],
        digits=ALL_DIGITS,
        origin="spec",
    ),
    cases=_required(kind=ListOf(CASE, "{material}, a/b = {aspect_ratio:g}", noun="case")),
    designs=_required(
        source=lambda results: [_InStudy(each, results.spec) for each in results.designs],
        kind=ListOf(DESIGN, "{name}", noun="design"),
    ),
    sweeps=Key(
        source=lambda results: results.sweeps or None,
        kind=ListOf(SWEEP, "{name} ({quantity})", identity=("name", "quantity"), noun="sweep"),
        optional=True,
    ),
    comparisons=Key(
        source=lambda results: results.comparisons or None,
        kind=ListOf(COMPARISON, "{title}", identity=("title",), noun="comparison"),
        optional=True,
    ),
    measurements=Key(
        source=lambda results: results.measurements or None,
        kind=ListOf(MEASUREMENT, "{name}", identity=("name",), noun="measurement"),
        optional=True,
    ),
    data_files=Key(
        source=lambda results: results.spec.data_files or None,
        kind=ListOf(DATA_FILE, "{name}", identity=("name",), noun="data file"),
        optional=True,
    ),
)
"""The whole file, written from a `Results`."""
