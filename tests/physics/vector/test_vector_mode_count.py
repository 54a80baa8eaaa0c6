"""Modes of any rank, modes that come and go, and modes that leak."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from imagewg_report.physics import vector
from imagewg_report.physics.vector import Guide

STRIP = Guide(2.3, 1.2, sheet_thickness=0.7, sheet_permittivity=3)


def between_planes(permittivity, half_width, B):
    """n_eff² of each mode of a rod that touches both planes, by class, from the highest.

    With j half waves between the planes, each is a slab's mode with no Ex or with no Hx.
    """
    k0 = Guide(permittivity, half_width).wavenumber(B)
    most = math.pi * B / 2

    def phase(kx, ratio, p):
        return (
            kx * half_width - math.atan2(ratio * math.sqrt(most**2 - kx**2), kx) - p * math.pi / 2
        )

    modes = {"even": [], "odd": []}
    for p in range(math.ceil(B * half_width)):
        for ratio, first_j in ((1, 0), (permittivity, 1)):
            kx = brentq(phase, 0, most, args=(ratio, p), xtol=1e-14)
            j = np.arange(first_j, 100)
            squares = permittivity - (kx**2 + (j * math.pi) ** 2) / k0**2
            modes["odd" if (p + first_j) % 2 else "even"] += list(squares)
    return {symmetry: np.sort(squares)[::-1] for symmetry, squares in modes.items()}


@pytest.mark.parametrize("B", [0.3, 2.6, 7.3, 19.1])
def test_a_touching_cover_gives_the_slabs_count(B):
    exact = {name: sum(squares > 1) for name, squares in between_planes(9.8, 0.8, B).items()}
    assert vector.count_modes(Guide(9.8, 0.8, cover_height=1), B) == exact


@pytest.mark.parametrize(("symmetry", "rank"), [("even", 1), ("odd", 2), ("odd", 3), ("even", 17)])
def test_a_touching_cover_gives_the_slabs_indices_and_cutoffs(symmetry, rank):
    guide, mode = Guide(9.8, 0.8, cover_height=1), f"{symmetry}{rank}"
    exact = math.sqrt(between_planes(9.8, 0.8, 9)[symmetry][rank - 1])
    assert vector.effective_index(guide, mode, 9) == pytest.approx(exact, abs=1e-7, rel=0)
    if mode == "even1":
        assert vector.cutoffs(guide, [mode]) == {}
    else:
        cutoff = vector.cutoffs(guide, [mode])[mode].frequency
        assert between_planes(9.8, 0.8, cutoff)[symmetry][rank - 1] == pytest.approx(1, abs=1e-5)


def test_the_count_rises_by_one_at_each_cutoff():
    guide = Guide(9.8, 1, 0.1, 3)
    for mode, cutoff in vector.cutoffs(guide, ["odd3", "even7"]).items():
        symmetry, rank = mode[:-1], int(mode[-1])
        counts = [vector.count_modes(guide, cutoff.frequency * f) for f in (0.9999, 1.0001)]
        assert [count[symmetry] for count in counts] == [rank - 1, rank]
        assert vector.guided_ranges(guide, mode, 9) == [pytest.approx((cutoff.frequency, 9), 1e-5)]
        assert vector.guided_ranges(guide, mode, 2) == []


def test_a_strip_guides_odd_mode_comes_and_goes():
    B = [1, 1.3, 1.6, 2.5]
    assert [vector.count_modes(STRIP, each)["odd"] for each in B] == [0, 1, 1, 0]
    assert list(np.isfinite(vector.effective_index(STRIP, "odd1", B))) == [0, 1, 1, 0]
    [(start, stop)] = vector.guided_ranges(STRIP, "odd1", 20)
    assert 1 < start < 1.3 < 1.6 < stop < 2.5
    assert vector.single_mode_limit(STRIP) == start == vector.cutoffs(STRIP)["odd1"].frequency

    B = np.linspace(0, 3, 101)
    excess = vector.effective_index(STRIP, "odd1", B) - vector.surface_index(STRIP, B)
    assert list(excess >= 0) == list((start < B) & (stop > B))


def test_a_narrower_strip_never_has_a_higher_mode():
    narrow = replace(STRIP, aspect_ratio=0.8)
    assert vector.single_mode_limit(narrow) == math.inf
    assert vector.cutoffs(narrow, draft=True) == {}


def test_a_window_far_narrower_than_the_scans_step_is_found():
    """The strip is made just wide enough for odd1 at the frequency where that is easiest."""

    def least_width(B):
        def is_guided(width):
            return vector.count_modes(replace(STRIP, aspect_ratio=width), B)["odd"] - 0.5

        return brentq(is_guided, 1.1, 1.2, xtol=1e-6)

    B = 1.4
    strip = replace(STRIP, aspect_ratio=least_width(B) + 2e-6)
    [(start, stop)] = vector.guided_ranges(strip, "odd1", 4)
    assert start < B < stop < 1.04 * start


def test_the_usable_range_can_be_empty_or_start_at_zero():
    assert math.isnan(vector.usable_range(STRIP, 1.5)[0])
    assert math.isnan(vector.usable_range(Guide(1.1, 1), 1.05)[0])
    assert vector.usable_range(Guide(9.8, 1, cover_height=1), 1.000001) == (0, math.inf)


def test_modes_under_a_touching_cover_with_an_index_under_one_do_not_leak():
    guide, B = Guide(2.08, 0.3, cover_height=1), 3.0
    second_plate_mode = 1 - (math.pi / guide.wavenumber(B)) ** 2
    exact = sorted(
        (math.sqrt(square), symmetry)
        for symmetry, squares in between_planes(2.08, 0.3, B).items()
        for square in squares
        if second_plate_mode < square < 1
    )
    found = vector.leaky_modes(guide, B)[::-1]
    assert len(found) == len(exact) > 0
    for mode, (index, symmetry) in zip(found, exact, strict=True):
        assert (mode.symmetry, mode.n_eff) == (symmetry, pytest.approx(index, abs=1e-4))
        assert mode.leakage < 1e-6


def test_an_ex_mode_goes_on_under_its_cutoff_as_a_slowly_leaking_one():
    guide = Guide(3.8, 0.5, sheet_thickness=0.6, sheet_permittivity=2.5)
    cutoff = vector.cutoffs(guide, ["odd1"])["odd1"]
    assert cutoff.resembles == ("Ex11",)
    B = cutoff.frequency * np.array([0.94, 1.06, 1.12, 1.18])
    guided = vector.effective_index(guide, "odd1", B[1:])
    [mode] = [mode for mode in vector.leaky_modes(guide, B[0]) if mode.symmetry == "odd"]
    # The coupling that makes it leak shifts its index too, by less than the imaginary part.
    imaginary_part = mode.leakage / (40 * math.pi * math.log10(math.e))
    extrapolated = np.polyval(np.polyfit(B[1:], guided, 2), B[0])
    assert mode.n_eff == pytest.approx(extrapolated, abs=imaginary_part)
    assert 1 < mode.n_eff < vector.surface_index(guide, B[0])
    assert 0 < mode.leakage < vector.SLOW_LEAKAGE


def test_the_leakage_is_that_of_a_slab_under_its_cutoff():
    """Between touching planes, Ey31 is a slab's leaky TE mode: kx·tan(kx·a) = j·kx outside."""
    guide, B = Guide(9.8, 8, cover_height=1), 0.97
    k0, kx = guide.wavenumber(B), 4 * math.pi / 8 + 0j
    for _ in range(200):
        kx = (4 * math.pi + np.arctan(1j * np.sqrt(kx**2 - 8.8 * k0**2) / kx)) / 8
    index = np.sqrt(9.8 - kx**2 / k0**2)
    leakage = 20 * math.log10(math.e) * 2 * math.pi * abs(index.imag)
    [mode] = [m for m in vector.leaky_modes(guide, B, max_leakage=20) if m.symmetry == "even"]
    assert (mode.n_eff, mode.leakage) == pytest.approx((index.real, leakage), rel=1e-6)


def test_an_open_guide_with_no_sheet_has_no_slowly_leaking_mode():
    assert vector.leaky_modes(Guide(9.8, 1), 1.4) == []
    assert vector.leaky_modes(Guide(9.8, 1, sheet_thickness=0.2), 1.4) == []
