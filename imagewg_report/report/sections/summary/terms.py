"""The keys to the report's terms. Each has only those that this report uses."""

from collections.abc import Iterator

from markupsafe import Markup

from imagewg_report.model.results import Results
from imagewg_report.report.sections.designs.facts import has_tolerances
from imagewg_report.report.toolkit import typeset

# For each name: the term, and its meaning. Both are HTML.
_TERMS = {
    "guide": (
        "Image guide",
        "An insulating rod that carries a radio signal along a metal plane. It is 2<i>a</i> wide "
        "and <i>b</i> high.",
    ),
    "single_mode": (
        "Single-mode",
        "A mode is a pattern in which a wave travels. With only one, the signal stays clean.",
    ),
    "usable": (
        "Usable band",
        "The frequencies at which the guide is single-mode, and the wave stays close to the rod.",
    ),
    "weak": ("Weakly guided", "Held so loosely that the wave spreads far outside the rod."),
    "loss": (
        "Loss",
        "The power lost in each metre, at the band’s worst frequency. 3&nbsp;dB is half the power.",
    ),
    "line": (
        "Insertion loss",
        "The power lost over the line’s real length, at the worst frequency.",
    ),
    "crosstalk": (
        "Crosstalk",
        "The most power that crosses to the second rod: −3&nbsp;dB is half, and −30&nbsp;dB a "
        "thousandth.",
    ),
    "coupling": ("Coupling length", "The length in which all the power crosses to the second rod."),
    "worst_case": (
        "Nominal, worst case",
        "Exactly as drawn; and the worst that the manufacturing tolerances allow.",
    ),
    "case": (
        "Case, bandwidth",
        "One material with one shape of rod; and its usable band, in per cent of its centre.",
    ),
    "permittivity": (
        "Permittivity, <i>ε</i><sub>r</sub>",
        "The dielectric constant. The higher it is, the smaller the rod. That of air is 1.",
    ),
    "loss_tangent": ("tan <i>δ</i>", "The loss tangent: how much a material absorbs."),
    "index": (
        "<i>n</i><sub>eff</sub>",
        "The effective index: how many times slower than light the wave’s crests move.",
    ),
    "B": (
        "<i>a</i>/<i>b</i>, <i>B</i>",
        "Half the width over the height; and the frequency, scaled so that one value serves every "
        "size.",
    ),
    "cutoff": (
        "Cut-off, limit",
        "A higher mode travels only above its cut-off. The first one sets the single-mode limit.",
    ),
    "margin": ("Margin", "The room between the required band and each end of the usable band."),
    "vector_modes": (
        "even1, odd1, …",
        "The modes, by left–right symmetry and rank. The dominant mode, even1, carries the signal.",
    ),
    "paper_modes": (
        "{Ey21}, {Ex11}, …",
        "Field patterns: mainly vertical (<i>y</i>) or horizontal (<i>x</i>). The digits count "
        "the peaks across and up.",
    ),
    "hybrid": ("≈, hybrid", "≈ gives the patterns that a mode resembles. A hybrid mixes two."),
    "tie": ("Tie", "Two modes have the same cut-off."),
    "vector": ("Full vector", "The accurate method, which solves Maxwell’s equations in full."),
    "edc": (
        "EDC, the paper",
        "The effective dielectric constant method: a quick approximation, as in Zhou’s paper of "
        "1986.",
    ),
}


def keys(results: Results) -> dict[str, list[dict[str, Markup]]]:
    """The summary's key, and one for the further terms on the designs' own pages."""
    first = {*_in_the_cards(results), *_in_the_grid(results)}
    later = set(_in_the_designs(results)) - first
    return {"summary": _key(first), "designs": _key(later)}


def _key(names: set[str]) -> list[dict[str, Markup]]:
    modes = {mode: typeset.modes(mode) for mode in ("Ey21", "Ex11")}
    return [
        {"term": Markup(term).format(**modes), "meaning": Markup(meaning)}
        for name, (term, meaning) in _TERMS.items()
        if name in names
    ]


def _in_the_cards(results: Results) -> Iterator[str]:
    if results.sweeps:
        yield "weak"
    for design in results.spec.designs:
        yield from ("guide", "single_mode", "usable", "loss")
        if design.line:
            yield "line"
        if design.neighbour and design.neighbour.length:
            yield "crosstalk"
        if design.neighbour and not design.requirements.max_crosstalk:
            yield "coupling"
        if has_tolerances(design):
            yield "worst_case"
        unnamed_part = any(part and not part.material for part in (design.layer, design.sheet))
        if unnamed_part or typeset.is_unnamed(design.material):
            yield "permittivity"


def _in_the_grid(results: Results) -> Iterator[str]:
    if not results.cases:
        return
    yield from ("guide", "single_mode", "usable", "permittivity", "B", "cutoff")
    yield from ("case", "paper_modes", "edc")
    if "vector" in results.spec.methods:
        yield from ("vector", "vector_modes", "hybrid")
    if any(len(case.headline.first_higher_modes) > 1 for case in results.cases if case.headline):
        yield "tie"


def _in_the_designs(results: Results) -> Iterator[str]:
    if not results.designs:
        return
    yield from ("permittivity", "loss_tangent", "index", "weak", "cutoff", "margin")
    yield from ("vector_modes", "paper_modes", "hybrid")
    if any(design.sheet for design in results.spec.designs):
        yield "B"
    if results.spec.report.compares_edc:
        yield from ("vector", "edc")
