"""What the report says about a design, in whole sentences."""

import math
from collections.abc import Iterator

from markupsafe import Markup

from imagewg_report.model.assessment import Verdict
from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.inputs import Band
from imagewg_report.model.mode_limits import UsableBand
from imagewg_report.report.sections.designs.answer import limited
from imagewg_report.report.sections.designs.facts import has_tolerances, size_text
from imagewg_report.report.sections.designs.goal import chosen_size
from imagewg_report.report.sections.designs.pair_sentences import gap_advice
from imagewg_report.report.sections.designs.route import sentences as route_sentences
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.typeset import B, Tone, ghz

_TONES: dict[Verdict | None, Tone] = {Verdict.SINGLE_MODE: "good", Verdict.MARGINAL: "warn"}

# {in_band} and {across_band} are phrases such as "in 76–81 GHz", or for one frequency "at 94 GHz".
_VERDICTS = {
    "failed": "{name} could not be solved.",
    "too_lossy": "{name} is too lossy to have a verdict.",
    "multimode": "{name} is multimode {in_band}: a second mode propagates from {high}.",
    "weak": "{name} is weakly guided {in_band}: its mode is well bound only from {low}.",
    "fades": "{name} is weakly guided {in_band}: its mode is well bound only up to {until}.",
    "weak_and_fades": "{name} is weakly guided {in_band}: its mode is well bound only from {low} "
    "to {until}.",
    "never_bound": "{name} is weakly guided {in_band}: its mode is never well bound.",
    "marginal": "{name} is marginal {in_band}, although the nominal rod is single-mode.",
    "may_be_multimode": "Within its tolerances, a second mode may propagate from {high}.",
    "may_be_weak": "Within its tolerances, it may be weakly guided up to {low}.",
    "may_fade": "Within its tolerances, it may be weakly guided above {until}.",
    "may_never_bind": "Within its tolerances, it may be weakly guided at every frequency.",
    "single_mode": "{name} is single-mode {across_band}, and usable {usable}.",
    "single_mode_toleranced": "{name} is single-mode {across_band}, and usable {usable} "
    "everywhere within its tolerances.",
    "ends_by_fading": "At the upper end, its mode becomes weakly guided.",
    "no_higher_mode": "No higher mode is guided up to {B} = {highest_B:g}, which is about "
    "{highest}.",
}
_HIGHEST_B = 20.0  # where the solver's search for a higher mode ends
# For each requirement: what it asks of a design without tolerances, and of one with them.
_REQUIREMENTS = {
    "single_mode": (
        "Single-mode across the band",
        "Single-mode across the band, everywhere within the tolerances",
    ),
    "max_loss": (
        "Loss at most {limit} across the band: {value}",
        "Loss at most {limit} across the band, for the nominal rod: {value}",
    ),
    "max_worst_case_loss": (
        "Loss at most {limit} across the band: {value}",
        "Loss at most {limit} across the band, everywhere within the tolerances: {value}",
    ),
    "max_crosstalk": (
        "Crosstalk at most {limit} across the band: {value}",
        "Crosstalk at most {limit} across the band, everywhere within the tolerances: {value}",
    ),
}
# For each requirement that has a limit: the quantity that it limits, and the unit.
_LIMITED = {
    "max_loss": ("loss", "dB/m"),
    "max_worst_case_loss": ("worst-case loss", "dB/m"),
    "max_crosstalk": ("worst-case crosstalk", "dB"),
}
# By the code of the hindrance: with one, the size that is offered does not pass everything.
_NEAREST = {
    None: "The nearest size that passes is {size}.",
    "limit_not_reached": "The nearest size that passes in all but crosstalk is {size}.",
}
_NEAREST_OTHERWISE = "The nearest single-mode size is {size}."


def verdict_flag(result: DesignResult) -> Markup:
    absent = "no verdict" if result.notices else "solve failed"
    return typeset.flag(result.verdict or absent, _TONES.get(result.verdict, "bad"))


def verdict(result: DesignResult) -> Markup:
    """A design's verdict in words, with the value that decides it."""
    band, edges = result.design.band, typeset.band(result.design.band)
    codes, usable = _verdict_codes(result)
    values: dict[str, object] = {
        "name": Markup("<b>{}</b>").format(result.design.name),
        "in_band": f"at {edges}" if band.low == band.high else f"in {edges}",
        "across_band": f"at {edges}" if band.low == band.high else f"across {edges}",
    }
    if usable:
        hertz = {"low": usable.low, "high": usable.high, "until": usable.until}
        hertz["highest"] = _HIGHEST_B * result.hz_per_B
        values |= {name: ghz(f, band) for name, f in hertz.items() if f and f < math.inf}
        values |= {"usable": _range(usable, band), "B": B, "highest_B": _HIGHEST_B}
    return Markup(" ".join(_VERDICTS[code] for code in codes)).format(**values)


def _verdict_codes(result: DesignResult) -> tuple[list[str], UsableBand | None]:
    """Which of the sentences apply, and the usable band that they quote."""
    if not (analysis := result.analysis) or not result.verdict:
        return ["too_lossy" if result.notices else "failed"], None
    band, nominal, worst = result.design.band, analysis.nominal, analysis.worst_case
    if result.verdict is Verdict.MULTIMODE:
        return ["multimode"], nominal
    if result.verdict is Verdict.WEAKLY_GUIDED:
        return [_why_weak(nominal, band)], nominal
    if result.verdict is Verdict.SINGLE_MODE:
        codes = ["single_mode_toleranced" if analysis.sensitivities else "single_mode"]
        if worst.until < worst.high:
            codes.append("ends_by_fading")
        if worst.high == math.inf:
            codes.append("no_higher_mode")
        return codes, worst
    codes = ["marginal"]
    if worst.ends_below(band):
        codes.append("may_be_multimode")
    if worst.starts_above(band):
        codes.append("may_be_weak" if worst.low else "may_never_bind")
    if worst.fades_below(band) and worst.low is not None:
        codes.append("may_fade")
    return codes, worst


def _why_weak(usable: UsableBand, band: Band) -> str:
    if usable.low is None:
        return "never_bound"
    if not usable.fades_below(band):
        return "weak"
    return "weak_and_fades" if usable.starts_above(band) else "fades"


def _range(usable: UsableBand, band: Band) -> str:
    """A usable band as "from 60 GHz to 90 GHz". Either end may be open."""
    start = f"from {ghz(usable.low, band)}" if usable.low else "from the lowest frequencies"
    return f"{start} to {ghz(usable.top, band)}" if usable.top < math.inf else f"{start} upwards"


def advice(result: DesignResult, *, with_size: bool = True) -> Iterator[str]:
    """What size the program chose, what gap or size to try instead, or why there is none."""
    if not (result.analysis and result.size):
        return
    if result.design.width is None:
        yield chosen_size(result, size_text(result.size) if with_size else None)
    yield from gap_advice(result)
    yield from size_advice(result)


def size_advice(result: DesignResult) -> Iterator[str]:
    """What size to try instead, or why there is none."""
    if not result.size:
        return
    if result.obstacle:
        yield result.obstacle
    if (widest := result.widest_band) and widest.low is not None and widest.low < widest.top:
        covered = _range(widest, result.design.band).removeprefix("from ")
        yield f"The closest, {size_text(result.size)}, covers {covered} with its margin kept."
    if result.nearest_size:
        code = next((n.code for n in result.notices if n.severity == "obstacle"), None)
        text = _NEAREST.get(code, _NEAREST_OTHERWISE)
        if not result.design.loss_is_known and limited(result.assessment):  # then no size passes
            text = _NEAREST_OTHERWISE
        yield text.format(size=size_text(result.nearest_size))


def unmet(result: DesignResult) -> Iterator[str]:
    """A sentence on each limit that is not met. The verdict and the line cover the rest."""
    for name, (value, limit) in _limited_values(result).items():
        if name not in _LIMITED:
            continue
        quantity, unit = _LIMITED[name]
        if name == "max_crosstalk" and not has_tolerances(result.design):
            quantity = "crosstalk"
        allowed = f"the limit of {typeset.limit(limit)} {unit}"
        if value is None:
            yield f"Its {quantity} is unknown, so it fails {allowed}."
        elif not result.requirements[name]:
            yield f"Its {quantity} reaches {_value(value, limit, unit)}, over {allowed}."


def requirement(result: DesignResult, name: str) -> str:
    """What a requirement asks, what it covers, and the value that it was judged by."""
    if name == "max_insertion_loss":
        return route_sentences.requirement(result)
    plain, toleranced = _REQUIREMENTS[name]
    text = toleranced if has_tolerances(result.design) else plain
    if name not in _LIMITED:
        return text
    _, unit = _LIMITED[name]
    unknown = None, getattr(result.design.requirements, name)
    value, limit = _limited_values(result).get(name, unknown)
    return text.format(limit=f"{typeset.limit(limit)} {unit}", value=_value(value, limit, unit))


def _limited_values(result: DesignResult) -> dict[str, tuple[float | None, float]]:
    analysis = result.analysis if result.verdict else None
    return limited(analysis) if analysis else {}


def _value(value: float | None, limit: float, unit: str) -> str:
    return "unknown" if value is None else f"{typeset.significant(value, 3, [limit])} {unit}"
