"""A line between two equal feeds, flange to flange, and its worst values across the band.

The echo between the feeds ripples faster than anything else changes. So the line itself is solved
at a few frequencies, and is joined to its feeds at many.
"""

import math
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
from scipy.interpolate import PchipInterpolator

from imagewg_report.model.assessment import Value
from imagewg_report.model.cross_section import CrossSection
from imagewg_report.model.design_results import FrequencyResponse
from imagewg_report.model.inputs import Band, Design
from imagewg_report.model.network import FEED_OUT, Network, in_decibels
from imagewg_report.model.quantities import INSERTION_LOSS, Quantity
from imagewg_report.model.route import centre_line
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.physics.loss import DECIBELS_PER_NEPER, surface_resistance
from imagewg_report.physics.scaling import LIGHT_SPEED, VACUUM_IMPEDANCE
from imagewg_report.physics.vector import SolverError
from imagewg_report.study.design import feed
from imagewg_report.study.design.feed import Samples
from imagewg_report.study.design.response import across_band, full_response

_PER_RIPPLE, _MIN_POINTS, _MAX_POINTS = 48, 201, 100_001
_GUIDED = 1.02  # outside its band, an open feed is solved only where the index is above this


def fed_response(design: Design, rod: CrossSection, hertz: tuple[float, ...]) -> FrequencyResponse:
    """`full_response` with any feeds. Outside the band, those that cannot be solved are NaN."""
    response = full_response(rod, design.line, hertz)
    if not design.feed:
        return response
    known, band = feed.samples(design, rod), design.band
    if hollow := design.feed.waveguide:
        is_guided = response.n_eff > (0 if design.housing else _GUIDED)
        spots = response.frequency[
            is_guided & (response.frequency > LIGHT_SPEED / hollow.width / 2)
        ]
        span = Band(float(min([band.low, *spots])), float(max([band.high, *spots])))
        with suppress(SolverError):
            wider = feed.samples(replace(design, band=span), rod)
            known = known if wider.failure else wider
    line = response.network and _with_all_modes(design, known, rod, response.network)
    return replace(response, network=line, feed=feed.one_feed(known, rod, response.frequency))


def feed_across_band(design: Design, rod: CrossSection) -> Network:
    """One feed on a matched guide."""
    known = feed.samples(design, rod)
    return feed.one_feed(known, rod, _frequencies(design.band, 0, known.detail))


@lru_cache(maxsize=8)
def flange_to_flange(design: Design, rod: CrossSection) -> Network | None:
    """The nominal line, with every ripple and resonance; None if its loss is unknown anywhere."""
    known, bare = feed.samples(design, rod), across_band(design, rod).network
    if known.failure or bare is None or not bare.is_complete:
        return None
    band, one = design.band, feed_across_band(design, rod)
    delay = np.nan_to_num(bare.delay.max()) + 2 * np.median(abs(np.nan_to_num(one.delay)))
    ripples, detail = 2 * delay * (band.high - band.low), known.detail
    if known.problem and design.joins_all_modes and band.low < band.high:
        solved = feed.solution(known.problem)
        detail = np.append(
            detail,
            feed.resonances(
                lambda hertz: solved.line(hertz, *_straight(design, bare.at(hertz))),
                _frequencies(band, ripples / 4, detail),
            ),
        )
    hertz = _frequencies(band, ripples, detail)
    line = _with_all_modes(design, known, rod, bare.at(hertz))
    # Between two samples the echo may be a little nearer to its worst phase.
    missed = 1 - math.cos(math.pi * min(ripples / len(hertz), 1))
    through, back, trip = _echo(line)
    swing = np.array([DECIBELS_PER_NEPER * abs(back) ** 2, abs(through * back)]) * trip
    return replace(line, error=missed * swing + (0 if line.error is None else line.error))


def worst(
    quantity: Quantity,
    design: Design,
    rod: CrossSection,
    built: tuple[CrossSection, Network] | None = None,
    any_phase: bool = False,
) -> Value:
    """The greatest insertion loss or the least return loss in the band, with its uncertainty.

    Args:
        quantity: One of those two.
        design: With a feed and a line.
        rod: The nominal guide, for which the feed is solved.
        built: Another guide, with its bare line at a few frequencies. Its losses are taken.
        any_phase: Whether its phase differs too. The echo is then taken at its worst.
    """
    if not (line := flange_to_flange(design, rod)) or (built and not built[1].is_complete):
        return Value()
    hertz, known = line.frequency, feed.samples(design, rod)
    if built:
        (section, few), between = built, line.elements[1]
        ratio = few.insertion_loss / np.interp(few.frequency, hertz, between.loss)
        ratio = PchipInterpolator(few.frequency, ratio)(hertz) if len(ratio) > 1 else ratio
        bare = Network(hertz, (replace(between, losses={"total": between.loss * ratio}),))
        joined = _between_feeds(design, known, section, bare)
        is_bounded = line.other_modes is None or (any_phase and known.is_overmoded)
        line = replace(line, elements=joined.elements, ripple=joined.ripple if is_bounded else None)
    loss, s11 = _at_worst_phase(line) if any_phase else (line.insertion_loss, abs(line.s[:, 0, 0]))
    if quantity == INSERTION_LOSS:
        doubt, index = line.uncertainty[0], loss.argmax()
        low, number, high = (loss - doubt).max(), loss[index], (loss + doubt).max()
    else:
        doubt, index = line.uncertainty[1], s11.argmax()
        sizes = np.array([(s11 + doubt).max(), s11[index], (s11 - doubt).max()])
        low, number, high = in_decibels(np.minimum(sizes, max(s11[index], 1)))
    spread = float(number - low), float(high - number)
    return Value(float(number), "", {"frequency": float(hertz[index])}, spread)


def _frequencies(band: Band, ripples: float, detail: FloatArray) -> FloatArray:
    count = min(max(100 * math.ceil(_PER_RIPPLE * ripples / 100) + 1, _MIN_POINTS), _MAX_POINTS)
    inside = detail[(band.low < detail) & (detail < band.high)]
    return feed.distinct(np.linspace(band.low, band.high, count), inside)


def _between_feeds(design: Design, known: Samples, section: CrossSection, bare: Network) -> Network:
    """The cascade of the dominant mode, with a bound on what the feeds' stray power adds."""
    hertz = bare.frequency
    one = feed.one_feed(known, section, hertz)
    (first,) = one.elements
    assert first.reflections is not None
    last = replace(first, segment=FEED_OUT, reflections=first.reflections[::-1])
    line = replace(bare, elements=(first, *bare.elements, last))
    if not known.problem or one.error is None:
        return replace(line, error=one.error, ripple=one.error)  # none, or unknown
    from imagewg_report.physics.feed import Scattering, ripple

    # In the open, stray waves take the shortest way from mouth to mouth.
    apart = design.line_length if design.housing else abs(centre_line(design.line)[-1].position)
    lossless = Scattering(known.s_at(hertz), known.at(hertz, known.rows[5:])[0])
    stray = ripple(known.problem.shape, hertz, lossless, apart, bare.insertion_loss)
    through, back, trip = _echo(line)
    loop, (decibels, reflection) = abs(1 - abs(back) ** 2 * trip), one.error
    error = [
        2 * decibels + 2 * DECIBELS_PER_NEPER * abs(back) * trip * reflection / loop,
        reflection * (1 + abs(through) * trip / loop**2),
    ]
    return replace(line, error=np.array(error), ripple=np.array(stray))


def _with_all_modes(design: Design, known: Samples, rod: CrossSection, bare: Network) -> Network:
    """Where the line is straight and undamped, the other modes take the place of the bound."""
    line = _between_feeds(design, known, rod, bare)
    if not (known.problem and design.joins_all_modes):
        return line
    solved, found = feed.solution(known.problem), np.isfinite(line.insertion_loss)
    other, error = np.full((2, len(found)), np.nan, complex), np.zeros((2, len(found)))
    if found.any():
        length, gamma, attenuation = _straight(design, bare)
        arguments = line.frequency[found], length, gamma[found], attenuation[found]
        every, s = solved.line(*arguments), known.s_at(line.frequency[found])
        wave = np.exp(-gamma[found] * length)
        s21 = s[:, 1, 0] ** 2 * wave / (1 - (s[:, 1, 1] * wave) ** 2)
        other[:, found] = (
            every[:, 0, 0] - s[:, 0, 0] - s21 * s[:, 1, 1] * wave,
            every[:, 1, 0] / s21,
        )
        error[:, found] = solved.line_error(*arguments)
    error = np.maximum(error, line.error if line.error is not None else 0)
    return replace(line, other_modes=other, error=error, ripple=np.zeros_like(error))


def _straight(design: Design, bare: Network) -> tuple[float, Any, FloatArray]:
    """The length, the dominant mode's α + jβ, and the other modes' α.

    The last is that of the floor and the lid alone. It is low, which makes a resonance deep.
    """
    assert design.housing is not None
    length, metal = design.line_length, design.ground
    gamma = (bare.insertion_loss / DECIBELS_PER_NEPER + 2j * math.pi * bare.wavelengths) / length
    resistance = surface_resistance(bare.frequency, metal.conductivity, metal.roughness)
    return length, gamma, resistance / (VACUUM_IMPEDANCE * design.housing.height)


def _echo(line: Network) -> tuple[Any, Any, Any]:
    """One feed's S21·S12 and its S22, and the amplitude that is left after a round trip."""
    first, *between, _last = line.elements
    one = Network(line.frequency, (first,)).s
    return one[:, 1, 0] ** 2, one[:, 1, 1], 10 ** (-sum(each.loss for each in between) / 10)


def _at_worst_phase(line: Network) -> tuple[FloatArray, FloatArray]:
    """The insertion loss and |S11|. As the line's phase turns, S11 runs round a circle."""
    through, back, trip = _echo(line)
    loop, first = abs(back) ** 2 * trip, line.elements[0].reflections
    assert first is not None
    radius = trip / abs(1 - loop**2)
    s11 = abs(first[0] + through * back.conj() * loop * radius) + abs(through * back) * radius
    loss = sum(each.loss for each in line.elements) + 20 * np.log10(1 + loop)
    added, factor = (0, 1) if line.other_modes is None else abs(line.other_modes)
    return loss + abs(20 * np.log10(factor)), np.minimum(s11 + added, 1)
