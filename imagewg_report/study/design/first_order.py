"""How far first-order loss theory is from the truth, for one rod in its band.

The effective index N is an analytic function of the permittivities. Let each be ε·(1 + s·tan δ):
the lossy guide is then s = −j, and first-order theory is N(0) − j·N′(0). Lossless solves at real
s give a polynomial for N(s), and its value at s = −j shows what first order leaves out.

A metal's surface reactance equals its resistance, so it raises the real index by the same amount
as it adds to n″. That is left out too.
"""

from collections.abc import Iterable
from functools import lru_cache, reduce
from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval, polyvander

from imagewg_report.model.cross_section import CrossSection
from imagewg_report.model.notices import PARTS, Notice
from imagewg_report.model.quantities import LOSS
from imagewg_report.physics import loss, vector
from imagewg_report.study.design.band_edges import guide_of
from imagewg_report.study.design.frequency_response import MAX_B, loss_tangents, straight_factors
from imagewg_report.study.design.maximum import Point
from imagewg_report.study.design.tolerance_box import FREQUENCY, ToleranceBox

# Errors of 2e-3 and 2 % must never go without a warning, and these are only estimates.
_WARN_INDEX, _WARN_LOSS = 1.8e-3, 0.018
_NOT_A_DIELECTRIC = 0.5

_LOW_LOSS, _CURVATURE = 0.04, 5.0
"""Under this strength, the index's second-order change is at most this × strength × its first."""
_SMALL, _NEGLIGIBLE = 1.4e-3, 1e-4  # errors of the index

_SPACING, _MAX_SAMPLES = 0.03, 25  # of the frequencies that are checked
_LEAST_CHANGE = 4e-3  # of the permittivities, in one step: far above the solver's own error
_STEPS = np.array([-2.0, -1.0, 1.0, 2.0])


class FirstOrderError(NamedTuple):
    """Estimates of the greatest errors, and the part of the guide that causes most of them."""

    part: str = "rod"
    n_eff: float = 0.0
    loss: float = 0.0
    """Relative."""
    frequency: float = 0.0
    """The relative change of frequency that would move the index as much."""

    @property
    def needs_a_warning(self) -> bool:
        return self.n_eff >= _WARN_INDEX or self.loss >= _WARN_LOSS

    def or_worse(self, other: "FirstOrderError") -> "FirstOrderError":
        """The greater of each error. An error of 0.1 in n_eff weighs as 100 % in the loss."""
        part = max(self, other, key=lambda each: max(10 * each.n_eff, each.loss)).part
        return FirstOrderError(part, *map(max, self[1:], other[1:]))


class _Terms(NamedTuple):
    """What each part adds to n″ at first order, and each dielectric's strength."""

    metal: float
    dielectrics: dict[str, float]
    strengths: dict[str, float]

    @property
    def second_order(self) -> float:
        """A generous bound on what the dielectrics add to the index's error, if it `is_weak`."""
        return _CURVATURE * sum(self.strengths[name] * n for name, n in self.dielectrics.items())

    @property
    def is_weak(self) -> bool:
        return max(self.strengths.values()) <= _LOW_LOSS

    @property
    def is_small(self) -> bool:
        """Whether the error needs no warning, as far as can be told without further solves."""
        return self.is_weak and self.metal + self.second_order < _SMALL


def absorber(box: ToleranceBox) -> Notice | None:
    """A notice if the rod or its layer is so lossy that it is no low-loss guide at all."""
    hertz = box.design.band.low
    for part, strength in _strengths(box.section, hertz).items():
        if strength > _NOT_A_DIELECTRIC:
            tangent = _tangents(box.section, hertz)[part]
            return Notice.of("not_a_dielectric", part=PARTS[part], loss_tangent=tangent)
    return None


def worst_error(box: ToleranceBox, decisive: Iterable[Point]) -> FirstOrderError:
    """The greatest errors in the band: of the nominal rod, and of the worst within the tolerances.

    Those are the corner with the most of everything. Unless its error is small, they are also the
    corner whose error promises to be the greatest, and the points that decide the other checks.
    Drafts keep to the solves that the loss has needed, and add the corner only where it may matter.
    """
    band, corners = box.design.band, box.corners(LOSS)

    def at_edges(points: Iterable[Point]) -> list[tuple[CrossSection, float]]:
        return [
            (box.section_at(point), hertz)
            for point in points
            for hertz in {box.values_at(point).get(FREQUENCY, f) for f in (band.low, band.high)}
        ]

    def promise(sample: tuple[CrossSection, float]) -> float:
        return (terms := _terms(*sample)).metal + terms.second_order

    if box.draft:
        error = error_at((box.section, hertz) for hertz in box.in_band.hertz)
        strengths = _strengths(box.section_at(corners[-1]), band.low).values()
        may_matter = error.needs_a_warning or max(strengths) > _LOW_LOSS
        return error.or_worse(error_at(at_edges(corners[-1:]))) if may_matter else error
    samples = at_edges([(), corners[-1]])
    if not all(_terms(*each).is_small for each in samples):
        in_band = np.geomspace(band.low, band.high, band.samples(_SPACING, _MAX_SAMPLES))
        samples += [(box.section, hertz) for hertz in in_band[1:-1].tolist()]
        samples += [max(at_edges(corners), key=promise), *at_edges(decisive)]
    return error_at(samples)


def error_at(samples: Iterable[tuple[CrossSection, float]]) -> FirstOrderError:
    """The greatest errors of some guides, each at a frequency in hertz."""
    return reduce(FirstOrderError.or_worse, (_error(*each) for each in samples), FirstOrderError())


@lru_cache(maxsize=1024)
def _error(section: CrossSection, hertz: float) -> FirstOrderError:
    terms = _terms(section, hertz)
    if terms.is_small:
        return FirstOrderError("metal", terms.metal)
    omitted = 0j
    if terms.dielectrics and not (terms.is_weak and terms.second_order < _NEGLIGIBLE):
        omitted = _higher_orders(section, hertz)
    index = abs(omitted.real) + terms.metal
    loss_error = abs(omitted.imag) / (sum(terms.dielectrics.values()) + terms.metal)
    part = max(terms.dielectrics, key=lambda name: terms.dielectrics[name] * terms.strengths[name])
    here, above = (straight_factors(section, k * hertz, True).n_eff[0] for k in (1, 1.002))
    return FirstOrderError(
        part="metal" if terms.metal > abs(omitted) and loss_error < 0.01 else part,
        n_eff=index,
        loss=loss_error,
        frequency=float(index * 0.002 / max(above - here, 1e-12)),
    )


def _terms(section: CrossSection, hertz: float, draft: bool = True) -> _Terms:
    """There are none where the mode is not bound, or is not followed."""
    mode = straight_factors(section, hertz, draft) if hertz <= MAX_B * section.hz_per_B else None
    if mode is None or np.isnan(mode.rod_factor[0]):
        return _Terms(0.0, {}, {"rod": 0.0})
    at, conductivity = np.array([hertz]), section.ground.conductivity
    smooth = loss.conductor_loss(at, conductivity, 0, mode.conductor_factor, section.height)
    dielectrics = {
        part: float(tangent * getattr(mode, f"{part}_factor")[0])
        for part, tangent in _tangents(section, hertz).items()
    }
    return _Terms(
        float(loss.imaginary_index(at, smooth)[0]), dielectrics, _strengths(section, hertz)
    )


def _tangents(section: CrossSection, hertz: float) -> dict[str, float]:
    return {part: float(t[0]) for part, t in loss_tangents(section, np.array([hertz])).items()}


def _strengths(section: CrossSection, hertz: float) -> dict[str, float]:
    """How much each dielectric's loss changes what guides the wave: tan δ, on ε − 1 for the rod."""
    tangents = _tangents(section, hertz)
    return tangents | {"rod": tangents["rod"] / (1 - 1 / section.material.permittivity)}


def _higher_orders(section: CrossSection, hertz: float) -> complex:
    """N(−j) less its first-order value."""
    tangents, strength = _tangents(section, hertz), max(_strengths(section, hertz).values())
    n_eff = straight_factors(section, hertz, False).n_eff[0]
    slope = sum(_terms(section, hertz, draft=False).dielectrics.values())

    def changed(s: float) -> CrossSection:
        other = section
        for name, part in section.dielectrics.items():
            other = other.with_permittivity(name, part.permittivity * (1 + s * tangents[name]))
        return other

    def solvable(s: float) -> bool:
        permittivities = [part.permittivity for part in changed(s).dielectrics.values()]
        return permittivities[0] >= 1.001 and all(1 <= each <= 1000 for each in permittivities)

    steps = _STEPS * max(0.5, _LEAST_CHANGE / strength)
    if not all(map(solvable, steps)):  # such as lossy air, which has ε = 1
        steps = np.arange(1, 5) * steps[-1] / 4 * (1 if solvable(steps[-1]) else -1)
    indices = [
        vector.effective_index(guide_of(each), "even1", hertz / each.hz_per_B)
        for each in map(changed, steps)
    ]
    remainders = (np.array(indices) - n_eff - slope * steps) / steps**2
    coefficients = np.linalg.solve(polyvander(steps, len(steps) - 1), remainders)
    return complex(-polyval(-1j, coefficients))
