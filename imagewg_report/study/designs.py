"""A design from end to end: its size, its verdict, its band and what to watch out for."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from imagewg_report.physics.modes import Mode
from imagewg_report.physics.vector import SolverError
from imagewg_report.spec import Design, Requirements
from imagewg_report.spec.text import listing
from imagewg_report.study.limits import edc_limits, vector_limits
from imagewg_report.study.results import Analysis, DesignResult, Failure, Size, Span, Verdict
from imagewg_report.study.rod import AsBuilt
from imagewg_report.study.sizing import Sizer
from imagewg_report.study.sweep import MAX_FREQUENCY, sweep, sweep_band, worst_loss

_FAR = 2.0  # data measured more than this factor away from the band gets a warning
_SLIP = 10.0  # a limit this factor away from the band suggests a slip of units


def solve_design(design: Design, modes: tuple[Mode, ...], min_index: float) -> DesignResult:
    """Solve a design, choosing its size if it has none."""
    sizer = Sizer(design, min_index)
    size = Size(design.width, design.height) if design.width and design.height else sizer.best()
    built = AsBuilt(design, size, min_index)
    (edc,) = edc_limits([built.rod.permittivity], [built.rod.guide.aspect_ratio], modes, min_index)
    try:
        result = DesignResult(design, size, edc, _analyse(built), built.verdict())
    except SolverError as error:
        return DesignResult(design, size, edc, Failure(str(error)), verdict=None)

    result = replace(result, warnings=tuple(_warnings(result)))
    if design.width is None and (covered := sizer.shortfall(size)):
        return replace(result, widest_band=covered, obstacle=_why_none_fits(sizer, covered))
    return _with_advice(result, sizer, size) if result.needs_another_size else result


def _why_none_fits(sizer: Sizer, covered: Span) -> str:
    design = sizer.design
    if covered.low is None:
        return _never_binds(sizer)
    finely = replace(sizer, design=replace(design, step=None))
    if design.step and finely.shortfall(finely.best()) is None:
        return "No rod in steps of this size covers the band, but with a finer step one does."
    fixed = {"height": design.height, "shape": design.aspect_ratio}
    rod = listing(["material", *filter(fixed.get, fixed)], "and")
    return f"No rod of this {rod} covers the band with a margin of {100 * design.margin:g} %."


def _with_advice(result: DesignResult, sizer: Sizer, size: Size) -> DesignResult:
    """A failing result with the nearest size that passes, or with the reason that none does."""
    design = result.design
    if result.analysis and result.analysis.worst_case.low is None:
        return replace(result, obstacle=_never_binds(sizer))
    if nearest := _nearest(sizer, size):
        return replace(result, nearest_size=nearest)
    too_lossy = replace(
        result, obstacle="No single-mode size was found that meets the limit on loss."
    )
    if result.verdict is Verdict.SINGLE_MODE:
        return too_lossy
    any_loss = replace(sizer, design=replace(design, requirements=Requirements()))
    if design.requirements.max_loss and (nearest := _nearest(any_loss, size)):
        return replace(too_lossy, nearest_size=nearest)
    return replace(result, obstacle="No single-mode size was found for this material and band.")


def _nearest(sizer: Sizer, size: Size) -> Size | None:
    with suppress(SolverError):  # the search left the solver's range
        return sizer.nearest_passing(size)
    return None


def _never_binds(sizer: Sizer) -> str:
    return (
        "No size can pass: the permittivity is too low for the effective index ever to reach "
        f"{sizer.min_index:g}, the study’s min_effective_index."
    )


def _analyse(built: AsBuilt) -> Analysis:
    design, guide = built.design, built.rod.guide
    limits = vector_limits(
        guide.permittivity,
        guide.aspect_ratio,
        built.min_index,
        guide.layer_thickness,
        guide.layer_permittivity,
    )
    across_band = sweep_band(design, built.size)
    return Analysis(
        limits,
        built.nominal(),
        built.worst_case(),
        built.sensitivities(),
        sweep(design, built.size, design.frequencies),
        across_band,
        worst_loss(across_band),
    )


def _warnings(result: DesignResult) -> Iterator[str]:
    design, analysis = result.design, result.analysis
    assert analysis is not None
    band, material = design.band, design.material
    if analysis.limits.warning:
        yield analysis.limits.warning
    if not 1 / _SLIP < (excess := band.high / analysis.nominal.high) < _SLIP:
        how = (
            f"{excess:,.0f} times too large" if excess > 1 else f"{1 / excess:,.0f} times too small"
        )
        yield f"The rod is about {how} for its band. Check the units of its size and of the band."
    elif band.high > MAX_FREQUENCY * result.unit:
        yield "The rod has too many modes at the band’s top for the dominant one to be followed."
    elif analysis.across_band.n_eff[0] == 1:
        yield "At the band’s bottom the mode is not bound in practice, and has no loss figure."
    if material.loss_tangent is None and material.resistivity is None:
        yield f"{material.name} has no loss_tangent, so the dielectric loss is unknown."
    if design.layer and design.layer.loss_tangent is None:
        yield "The layer has no loss_tangent, so the dielectric loss is unknown."
    yield from _data_warnings(design)
    if design.length and not result.has_line:
        yield "There is no Touchstone file, since the loss is not known across the whole band."


def _data_warnings(design: Design) -> Iterator[str]:
    material, band = design.material, design.band
    if (measured := material.measured_at) is None:
        if material.from_catalogue:
            yield f"The catalogue does not say at what frequency {material.name} was measured."
    elif band.low > _FAR * measured[1] or band.high < measured[0] / _FAR:
        where = "–".join(dict.fromkeys(f"{edge / 1e9:g}" for edge in measured))
        yield f"The data for {material.name} was measured at {where} GHz, far from this band."
