"""Key to the terms: those of the topics that this report has."""

from imagewg_report.locale import N_, html_
from imagewg_report.model.results import Results
from imagewg_report.report.sections.method import shows_edc
from imagewg_report.report.toolkit.typeset import modes

# Each term with its meaning, both as HTML, by topic.
_TERMS = {
    "any": {
        N_("Image guide"): N_(
            "An insulating rod that carries a radio signal along a metal plane. It is 2<i>a</i> "
            "wide and <i>b</i> high."
        ),
        N_("Single-mode"): N_(
            "A mode is a pattern in which a wave travels. With only one, the signal stays clean."
        ),
        N_("Usable band"): N_(
            "The frequencies at which the guide is single-mode, and the wave stays close to the "
            "rod."
        ),
        N_("Weakly guided"): N_("Held so loosely that the wave spreads far outside the rod."),
        N_("Permittivity, <i>ε</i><sub>r</sub>"): N_(
            "The dielectric constant. The higher it is, the smaller the rod. That of air is 1."
        ),
        N_("<i>n</i><sub>eff</sub>"): N_(
            "The effective index: how many times slower than light the wave’s crests move."
        ),
        N_("Cut-off, limit"): N_(
            "A higher mode travels only above its cut-off. The first one sets the single-mode "
            "limit."
        ),
        N_("Ey21, Ex11, …"): N_(
            "Field patterns: mainly vertical (<i>y</i>) or horizontal (<i>x</i>). The digits "
            "count the peaks across and up."
        ),
    },
    "grid": {
        N_("Case, bandwidth"): N_(
            "One material with one shape of rod; and its usable band, in per cent of its centre."
        ),
        N_("Tie"): N_("Two modes have the same cut-off."),
    },
    "normalised": {
        N_("<i>a</i>/<i>b</i>, <i>B</i>"): N_(
            "Half the width over the height; and the frequency, scaled so that one value serves "
            "every size."
        ),
    },
    "vector": {
        N_("even1, odd1, …"): N_(
            "The modes, by left–right symmetry and rank. The dominant mode, even1, carries the "
            "signal."
        ),
        N_("≈, hybrid"): N_("≈ gives the patterns that a mode resembles. A hybrid mixes two."),
    },
    "edc": {
        N_("Full vector"): N_("The accurate method, which solves Maxwell’s equations in full."),
        N_("EDC, the paper"): N_(
            "The effective dielectric constant method: a quick approximation, as in Zhou’s "
            "paper of 1986."
        ),
    },
    "design": {
        N_("Loss"): N_(
            "The power lost in each metre, at the band’s worst frequency. 3&nbsp;dB is half the "
            "power."
        ),
        N_("Nominal, worst case"): N_(
            "Exactly as drawn; and the worst that the manufacturing tolerances allow."
        ),
        N_("tan <i>δ</i>"): N_("The loss tangent: how much a material absorbs."),
        N_("Margin"): N_("The room between the required band and each end of the usable band."),
    },
    "line": {
        N_("Insertion loss"): N_(
            "The power lost over the line’s real length, at the worst frequency."
        ),
    },
    "feed": {
        N_("Feed"): N_("The transition from a hollow waveguide to the rod, at each end of a line."),
        N_("Return loss"): N_(
            "How much weaker the reflected wave is than the one sent: 20&nbsp;dB is a hundredth."
        ),
    },
    "pair": {
        N_("Crosstalk"): N_(
            "The most power that crosses to the second rod: −3&nbsp;dB is half, and −30&nbsp;dB "
            "a thousandth."
        ),
        N_("Coupling length"): N_("The length in which all the power crosses to the second rod."),
    },
}
_OF_DESIGNS = ("design", "line", "feed", "pair")


def make_context(results: Results) -> dict[str, object]:
    designs = results.spec.designs
    has = {
        "any": True,
        "design": designs,
        "line": any(design.line for design in designs),
        "feed": any(design.feed for design in designs),
        "pair": any(design.neighbour for design in designs),
        "grid": results.cases,
        "normalised": shows_edc(results) or any(design.sheet for design in designs),
        "vector": results.spec.uses_vector,
        "edc": shows_edc(results),
    }
    key: dict[str, list[dict[str, str]]] = {"summary": [], "designs": []}
    for topic in filter(has.get, _TERMS):
        key["designs" if topic in _OF_DESIGNS else "summary"] += [
            {"term": modes(html_(term)), "meaning": html_(meaning)}
            for term, meaning in _TERMS[topic].items()
        ]
    return {"terms": key}
