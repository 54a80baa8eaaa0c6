"""What the report says about a design, in whole sentences."""

from collections.abc import Iterator

from markupsafe import Markup, escape

from imagewg_report.model.cross_section import Size
from imagewg_report.model.inputs import Design
from imagewg_report.model.results import Analysis, DesignResult, Verdict
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.typeset import Tone, ghz

_VERDICT_TONES: dict[Verdict | None, Tone] = {
    Verdict.SINGLE_MODE: "good",
    Verdict.MARGINAL: "warn",
    Verdict.WEAKLY_GUIDED: "bad",
    Verdict.MULTIMODE: "bad",
    None: "bad",
}


def verdict_flag(result: DesignResult) -> Markup:
    absent = "no verdict" if result.notices else "solve failed"
    return typeset.flag(result.verdict or absent, _VERDICT_TONES[result.verdict])


def verdict(result: DesignResult) -> Markup:
    """A design's verdict in a sentence, with the figure that decides it."""
    name = Markup("<b>{}</b>").format(result.design.name)
    edges = result.design.band
    band = f"{'at' if edges.low == edges.high else 'in'} {typeset.band(edges)}"
    if not (analysis := result.analysis) or not result.verdict:
        why = "is too lossy to have a verdict" if result.notices else "could not be solved"
    elif result.verdict is Verdict.MULTIMODE:
        limit = ghz(analysis.nominal.high, edges)
        why = f"is multimode {band}: a second mode propagates from {limit}"
    elif result.verdict is Verdict.WEAKLY_GUIDED:
        start = analysis.nominal.low
        bound = f"is well bound only from {ghz(start, edges)}" if start else "is never well bound"
        why = f"is weakly guided {band}: its mode {bound}"
    elif result.verdict is Verdict.MARGINAL:
        why = (
            f"is marginal {band}: single-mode as drawn, but {_within_tolerances(result, analysis)}"
        )
    else:
        worst = analysis.worst_case
        assert worst.low is not None
        usable = f"{ghz(worst.low, edges)} to {ghz(worst.high, edges)}"
        held = " everywhere within its tolerances" if analysis.sensitivities else ""
        why = f"is single-mode {band.replace('in', 'across', 1)}, and usable from {usable}{held}"
    return Markup("{} {}.").format(name, why)


def _within_tolerances(result: DesignResult, analysis: Analysis) -> str:
    worst, band, faults = analysis.worst_case, result.design.band, []
    if worst.ends_below(band):
        faults.append(f"a second mode may propagate from {ghz(worst.high, band)}")
    if worst.starts_above(band):
        until = f" up to {ghz(worst.low, band)}" if worst.low else ""
        faults.append(f"it may be weakly guided{until}")
    return f"within its tolerances {' and '.join(faults)}"


def advice(result: DesignResult) -> Iterator[Markup]:
    """What size the program chose, what size to try instead, or why there is none."""
    if not (result.analysis and result.size):
        return
    if result.design.width is None and not result.widest_band:
        yield escape(f"The program chose its size: {_size(result.size)}.")
    if result.obstacle:
        yield escape(result.obstacle)
    if (widest := result.widest_band) and widest.low and widest.low < widest.high:
        covered = f"{ghz(widest.low, result.design.band)} to {ghz(widest.high, result.design.band)}"
        yield escape(f"The closest, {_size(result.size)}, covers {covered} with its margin kept.")
    if result.nearest_size:
        kind = "single-mode size" if result.obstacle else "size that passes"
        yield escape(f"The nearest {kind} is {_size(result.nearest_size)}.")


def unmet(result: DesignResult) -> Iterator[Markup]:
    """A sentence on each limit on loss that is not met; the verdict speaks for the rest."""
    if not (result.analysis and result.verdict):
        return
    for name, (loss, limit) in result.analysis.limited_losses(result.design.requirements).items():
        if not result.requirements[name]:
            found = (
                "is unknown, so it fails" if loss is None else f"reaches {_loss(loss, limit)}, over"
            )
            subject = "Its loss" if name == "max_loss" else "Its worst-case loss"
            yield escape(f"{subject} {found} the limit of {typeset.limit(limit)} dB/m.")


def loss_only_as_drawn(result: DesignResult) -> Iterator[Markup]:
    """The warning that belongs beside a pass on loss, if there is one."""
    return (escape(str(n)) for n in result.notices if n.code == "loss_passes_only_as_drawn")


def requirement(result: DesignResult, name: str) -> str:
    """What a requirement asks, what it covers, and the value that it was judged by."""
    wanted, analysis = result.design.requirements, result.analysis if result.verdict else None
    toleranced = any(vars(result.design.tolerances).values())
    everywhere = ", everywhere within the tolerances" if toleranced else ""
    if name == "single_mode":
        return f"Single-mode across the band{everywhere}"
    limit = getattr(wanted, name)
    covers = ", for the nominal rod" if name == "max_loss" and toleranced else everywhere
    asked = f"Loss at most {typeset.limit(limit)} dB/m across the band{covers}"
    loss = analysis.limited_losses(wanted)[name][0] if analysis else None
    return f"{asked}: {'unknown' if loss is None else _loss(loss, limit)}"


def _loss(loss: float, limit: float) -> str:
    return f"{typeset.significant(loss, 3, [limit])} dB/m"


def _size(size: Size) -> str:
    return f"{typeset.length(size.width)} wide by {typeset.length(size.height)} high"


def facts(design: Design) -> dict[str, str]:
    """The inputs that the drawing does not show."""
    ground, layer = design.ground, design.layer
    finish = f"roughness {typeset.length(ground.roughness)}" if ground.roughness else "smooth"
    conductivity = typeset.significant(ground.conductivity / 1e6, 3)
    name = f" ({design.band.name})" if design.band.name else ""
    facts = {
        "Material": typeset.material(design.material),
        "Band": typeset.band(design.band) + name,
        "Plane": f"{ground.name or 'metal'}, {conductivity} MS/m, {finish}",
    }
    if layer:
        tangent = "not given" if layer.loss_tangent is None else typeset.given(layer.loss_tangent)
        facts["Layer"] = (
            typeset.EPSILON + f" = {typeset.given(layer.permittivity)}, tan δ {tangent}"
        )
    return facts
