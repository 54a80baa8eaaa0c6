"""What the first page says of each design, for a reader who is no RF engineer."""

from collections.abc import Iterator, Sequence

from markupsafe import Markup

from imagewg_report.locale import N_, _
from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.inputs import Design
from imagewg_report.model.parameters import Tolerance
from imagewg_report.report.sections.designs import answer
from imagewg_report.report.sections.designs.facts import (
    dielectric,
    guide_name,
    has_tolerances,
    size_text,
)
from imagewg_report.report.sections.designs.pair_sentences import gap_advice
from imagewg_report.report.sections.designs.sentences import size_advice
from imagewg_report.report.sections.summary.checks import checks
from imagewg_report.report.sections.summary.headline import headlines
from imagewg_report.report.toolkit import typeset

_MAX_NAMED = 6
_TOLERANCES = {
    "width": N_("width {amount}"),
    "height": N_("height {amount}"),
    "permittivity": N_("permittivity {amount}"),
    "layer_thickness": N_("layer thickness {amount}"),
    "sheet_thickness": N_("sheet thickness {amount}"),
    "cover_height": N_("cover height {amount}"),
    "gap": N_("gap {amount}"),
}
_NOT_CAVEATS = (
    "best_on_bound",
    "shape_not_kept",
    "coupling_unresolved",
    "no_touchstone",
    "no_coupler_touchstone",
)
"""The notices that cannot make an answer mislead. Only the design's own page has them."""

_LESS_ACCURATE = "The {part} absorbs so much that the calculation is less accurate than usual."
_IN_PLAIN_WORDS = {
    "leaky_mode": (
        "A second mode is nearly guided in the band. It leaks away, so the verdict does not count "
        "it, but on a short line it can still distort the signal."
    ),
    "loss_passes_only_as_drawn": (
        "The limit on loss is set for the nominal rod only. A rod within the tolerances can be "
        "over it."
    ),
    "no_loss_tangent": "How much {material} absorbs is not given, so the loss is unknown.",
    "part_without_loss_tangent": "The {part}’s absorption is not given, so the loss is unknown.",
    "first_order_error": _LESS_ACCURATE,
    "index_error": _LESS_ACCURATE,
    "bend_too_tight": (
        "No guided wave was found in a bend, so the signal may escape there. It needs a larger "
        "radius."
    ),
    "bend_radiates": "Some power escapes at the bends. The insertion loss includes that.",
    "very_rough": "The metal is so rough that the real loss may be higher.",
}
"""The design's own page has these notices in full."""


def card(result: DesignResult, slug: str, spec_warnings: Sequence[str]) -> dict[str, object]:
    """`spec_warnings` are those that reading the spec gave about this design."""
    word, tone = answer.word_and_tone(result)
    return {
        "name": result.design.name,
        "slug": slug,
        "answer": word,
        "tone": tone,
        "passed": answer.passes(result),
        "verdict": result.verdict,
        "reason": answer.reason(result),
        "remedy": " ".join(_remedies(result)),
        "headlines": [each._asdict() for each in headlines(result)],
        "facts": _facts(result),
        "toleranced": has_tolerances(result.design),
        "checks": [check._asdict() for check in checks(result)],
        "caveats": [*spec_warnings, *_caveats(result)],
    }


def tally(results: Sequence[DesignResult]) -> Markup | None:
    """How many of several designs pass, and which do not."""
    if (total := len(results)) < 2:
        return None
    others = [result.design.name for result in results if not answer.passes(result)]
    if not others:
        every = "Both" if total == 2 else f"All {total}"
        return Markup("<b>{} designs pass.</b>").format(every)
    if (passing := total - len(others)) == 0:
        none = "Neither design" if total == 2 else f"None of the {total} designs"
        return Markup("<b>{} passes.</b>").format(none)
    verb = "passes" if passing == 1 else "pass"
    text = Markup("<b>{} of the {} designs {}.</b>").format(passing, total, verb)
    if len(others) > _MAX_NAMED:
        return text
    return Markup("{} No pass: {}.").format(text, typeset.series(others))


def _facts(result: DesignResult) -> dict[str, str]:
    design = result.design
    facts = {"Kind": guide_name(design), "Rod": dielectric(design.material, design.band)}
    if result.size:
        chosen = not (design.width or (design.height and design.aspect_ratio))
        facts["Size"] = size_text(result.size) + (", sized automatically" if chosen else "")
    facts |= dict(_parts(design))
    if varied := [_tolerance(*each) for each in vars(design.tolerances).items() if each[1]]:
        facts["Tolerances"] = ", ".join(varied)
    return facts | {"Band": typeset.band(design.band)}


def _parts(design: Design) -> Iterator[tuple[str, str]]:
    for name, part in (("Layer", design.layer), ("Sheet", design.sheet)):
        if part:
            yield name, dielectric(part, design.band)
    if design.cover:
        yield "Cover", f"metal, {typeset.length(design.cover.height)} above the plane"
    if trough := design.trough:
        width, depth = typeset.length(trough.width), typeset.length(trough.depth)
        yield "Trough", f"metal, {width} wide by {depth} deep"
    if design.neighbour:
        yield "Gap", f"{typeset.length(design.neighbour.gap)} to an equal rod"


def _tolerance(name: str, tolerance: Tolerance) -> str:
    """A tolerance as the spec gave it, such as "width ±10 µm"."""

    def show(amount: float) -> str:
        if tolerance.relative:
            return f"{typeset.given(100 * amount)}\N{NO-BREAK SPACE}%"
        return typeset.given(amount) if name == "permittivity" else typeset.length(amount)

    return _(_TOLERANCES[name], amount=typeset.tolerance(*tolerance.deviations(1.0), show))


def _remedies(result: DesignResult) -> Iterator[str]:
    if result.requirements.get("max_crosstalk") is False:
        yield from gap_advice(result)
    yield from size_advice(result)


def _caveats(result: DesignResult) -> list[str]:
    if not result.verdict:  # there is no value to qualify
        return []
    sentences = (
        _IN_PLAIN_WORDS[notice.code].format(**notice.values)
        if notice.code in _IN_PLAIN_WORDS
        else str(notice)
        for notice in result.notices
        if notice.code not in _NOT_CAVEATS
    )
    return list(dict.fromkeys(sentences))
