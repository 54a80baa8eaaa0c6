"""What the report says about a design, in whole sentences."""

from collections.abc import Iterator

from markupsafe import Markup

from imagewg_report.model.cross_section import Size
from imagewg_report.model.design_results import DesignResult, Verdict
from imagewg_report.model.inputs import Design
from imagewg_report.model.mode_limits import UsableBand
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.typeset import EPSILON, Tone, ghz

_TONES: dict[Verdict | None, Tone] = {Verdict.SINGLE_MODE: "good", Verdict.MARGINAL: "warn"}

# {in_band} and {across_band} are phrases such as "in 76–81 GHz", or for one frequency "at 94 GHz".
_VERDICTS = {
    "failed": "{name} could not be solved.",
    "too_lossy": "{name} is too lossy to have a verdict.",
    "multimode": "{name} is multimode {in_band}: a second mode propagates from {high}.",
    "weak": "{name} is weakly guided {in_band}: its mode is well bound only from {low}.",
    "never_bound": "{name} is weakly guided {in_band}: its mode is never well bound.",
    "marginal": "{name} is marginal {in_band}, although the nominal rod is single-mode.",
    "may_be_multimode": "Within its tolerances, a second mode may propagate from {high}.",
    "may_be_weak": "Within its tolerances, it may be weakly guided up to {low}.",
    "may_never_bind": "Within its tolerances, it may be weakly guided at every frequency.",
    "single_mode": "{name} is single-mode {across_band}, and usable from {low} to {high}.",
    "single_mode_toleranced": "{name} is single-mode {across_band}, and usable from {low} to "
    "{high} everywhere within its tolerances.",
}
# For each requirement: what it asks of a design without tolerances, and of one with them.
_REQUIREMENTS = {
    "single_mode": (
        "Single-mode across the band",
        "Single-mode across the band, everywhere within the tolerances",
    ),
    "max_loss": (
        "Loss at most {limit} dB/m across the band: {loss}",
        "Loss at most {limit} dB/m across the band, for the nominal rod: {loss}",
    ),
    "max_worst_case_loss": (
        "Loss at most {limit} dB/m across the band: {loss}",
        "Loss at most {limit} dB/m across the band, everywhere within the tolerances: {loss}",
    ),
}
_LOSS_NAMES = {"max_loss": "loss", "max_worst_case_loss": "worst-case loss"}


def verdict_flag(result: DesignResult) -> Markup:
    absent = "no verdict" if result.notices else "solve failed"
    return typeset.flag(result.verdict or absent, _TONES.get(result.verdict, "bad"))


def verdict(result: DesignResult) -> Markup:
    """A design's verdict in words, with the value that decides it."""
    band, edges = result.design.band, typeset.band(result.design.band)
    codes, usable = _verdict_codes(result)
    return Markup(" ".join(_VERDICTS[code] for code in codes)).format(
        name=Markup("<b>{}</b>").format(result.design.name),
        in_band=f"at {edges}" if band.low == band.high else f"in {edges}",
        across_band=f"at {edges}" if band.low == band.high else f"across {edges}",
        low=usable and usable.low and ghz(usable.low, band),
        high=usable and ghz(usable.high, band),
    )


def _verdict_codes(result: DesignResult) -> tuple[list[str], UsableBand | None]:
    """Which of the sentences apply, and the usable band that they quote."""
    if not (analysis := result.analysis) or not result.verdict:
        return ["too_lossy" if result.notices else "failed"], None
    nominal, worst = analysis.nominal, analysis.worst_case
    if result.verdict is Verdict.MULTIMODE:
        return ["multimode"], nominal
    if result.verdict is Verdict.WEAKLY_GUIDED:
        return ["weak" if nominal.low else "never_bound"], nominal
    if result.verdict is Verdict.SINGLE_MODE:
        return ["single_mode_toleranced" if analysis.sensitivities else "single_mode"], worst
    codes = ["marginal"]
    if worst.ends_below(result.design.band):
        codes.append("may_be_multimode")
    if worst.starts_above(result.design.band):
        codes.append("may_be_weak" if worst.low else "may_never_bind")
    return codes, worst


def advice(result: DesignResult) -> Iterator[str]:
    """What size the program chose, what size to try instead, or why there is none."""
    if not (result.analysis and result.size):
        return
    if result.design.width is None and not result.widest_band:
        yield f"The program chose its size: {_size(result.size)}."
    if result.obstacle:
        yield result.obstacle
    if (widest := result.widest_band) and widest.low and widest.low < widest.high:
        low, high = ghz(widest.low, result.design.band), ghz(widest.high, result.design.band)
        yield f"The closest, {_size(result.size)}, covers {low} to {high} with its margin kept."
    if result.nearest_size and result.obstacle:
        yield f"The nearest single-mode size is {_size(result.nearest_size)}."
    elif result.nearest_size:
        yield f"The nearest size that passes is {_size(result.nearest_size)}."


def unmet(result: DesignResult) -> Iterator[str]:
    """A sentence on each limit on loss that is not met. The verdict covers the rest."""
    for name, (loss, limit) in _limited_losses(result).items():
        quantity, allowed = _LOSS_NAMES[name], typeset.limit(limit)
        if loss is None:
            yield f"Its {quantity} is unknown, so it fails the limit of {allowed} dB/m."
        elif not result.requirements[name]:
            yield f"Its {quantity} reaches {_loss(loss, limit)}, over the limit of {allowed} dB/m."


def requirement(result: DesignResult, name: str) -> str:
    """What a requirement asks, what it covers, and the value that it was judged by."""
    plain, toleranced = _REQUIREMENTS[name]
    text = toleranced if any(vars(result.design.tolerances).values()) else plain
    if name not in _LOSS_NAMES:
        return text
    unknown = None, getattr(result.design.requirements, name)
    loss, limit = _limited_losses(result).get(name, unknown)
    return text.format(limit=typeset.limit(limit), loss=_loss(loss, limit))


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
        facts["Layer"] = EPSILON + f" = {typeset.given(layer.permittivity)}, tan δ {tangent}"
    return facts


def _limited_losses(result: DesignResult) -> dict[str, tuple[float | None, float]]:
    analysis = result.analysis if result.verdict else None
    return analysis.limited_losses(result.design.requirements) if analysis else {}


def _loss(loss: float | None, limit: float) -> str:
    return "unknown" if loss is None else f"{typeset.significant(loss, 3, [limit])} dB/m"


def _size(size: Size) -> str:
    return f"{typeset.length(size.width)} wide by {typeset.length(size.height)} high"
