"""The paper's model against its tables, its conclusions and roots found at 40 digits."""

import csv
from decimal import Decimal
from itertools import product
from pathlib import Path

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from imagewg_report.physics import edc
from imagewg_report.physics.edc import closed_forms
from imagewg_report.physics.modes import EX11, EY11, EY12, EY21, Mode

TABLES = Path(__file__).parents[1] / "data" / "zhou1986.csv"
ROWS = list(csv.DictReader(TABLES.read_text(encoding="utf-8").splitlines()))
FORMS = {
    "eq17": closed_forms.ey21_simple,
    "eq18": closed_forms.ey21_cubic,
    "eq31": closed_forms.ex11_cubic,
}
MODES = [Mode(*parts) for parts in product(("Ex", "Ey"), (1, 2, 3, 4), (1, 2, 3))]
HIGHER = [mode for mode in MODES if mode != EY11]

permittivities = st.floats(1.001, 1000)
ratios = st.floats(-2, 2).map(lambda exponent: 10**exponent)


def first_higher(permittivity, ratio):
    return min(HIGHER, key=lambda mode: edc.cutoff(mode, permittivity, ratio))


def test_the_tables_are_complete():
    assert len(ROWS) == 144
    assert sum(row["agrees"] == "no" for row in ROWS) == 6


@pytest.mark.parametrize("row", ROWS, ids=lambda row: "-".join(list(row.values())[:5]))
def test_the_papers_tables(row):
    guide = float(row["permittivity"]), float(row["aspect_ratio"])
    if row["formula"] == "exact":
        ours = edc.cutoff(Mode.parse(row["mode"]), *guide)
    else:
        ours = FORMS[row["formula"]](*guide)
    assert ours == pytest.approx(float(row["computed"]), abs=1e-8)
    last_digit = 10.0 ** Decimal(row["printed"]).as_tuple().exponent
    assert (abs(ours - float(row["printed"])) <= last_digit) == (row["agrees"] == "yes")


def precise_cutoff(mode, permittivity, ratio):
    """Eqs 13, 14, 27 and 28 in their tangent form, cleared of poles, at 40 digits."""
    pi, sin, cos = mpmath.pi, mpmath.sin, mpmath.cos
    eps, ratio, p, q = mpmath.mpf(permittivity), mpmath.mpf(ratio), mode.p, mode.q
    if mode.family == "Ey":
        c = (p - 1) * eps * pi / 2 / ratio
        bracket = ((q - 1) * pi, (q - 0.5) * pi)
        t = mpmath.findroot(lambda t: t * sin(t) - c * cos(t), bracket, "bisect", verify=False)
        return mpmath.hypot((p - 1) / ratio, 2 * t / pi)

    def residual(t):
        angle = p * pi / 2 - ratio * t
        return eps * pi * (q - 0.5) * sin(angle) - t * cos(angle)

    bracket = ((p - 1) * pi / 2 / ratio, p * pi / 2 / ratio)
    t = mpmath.findroot(residual, bracket, "bisect", verify=False)
    return mpmath.hypot(2 * q - 1, 2 * t / pi)


@pytest.mark.parametrize("name", ["Ey21", "Ey32", "Ey93", "Ex11", "Ex21", "Ex43"])
def test_cutoffs_hold_ten_digits_over_the_whole_range(name):
    mode = Mode.parse(name)
    for guide in product((1.001, 2.25, 30, 1000), np.geomspace(0.01, 100, 9)):
        with mpmath.workdps(40):
            expected = float(precise_cutoff(mode, *guide))
        assert edc.cutoff(mode, *guide) == pytest.approx(expected, rel=1e-12)


@given(permittivities, ratios, st.floats(0.01, 10))
def test_ey11_is_dominant_and_never_cuts_off(permittivity, ratio, frequency):
    assert edc.cutoff(EY11, permittivity, ratio) == 0
    dominant = edc.effective_index(EY11, permittivity, ratio, frequency)
    assert 1 <= dominant < np.sqrt(permittivity)
    assert all(edc.cutoff(mode, permittivity, ratio) > 0 for mode in HIGHER)
    for mode in (EY21, EY12):
        assert not edc.effective_index(mode, permittivity, ratio, frequency) > dominant


@given(permittivities, st.floats(1.001, 100))
def test_ey21_comes_first_in_a_wide_rod(permittivity, ratio):
    assert first_higher(permittivity, ratio) == EY21


@given(permittivities, st.floats(0.01, 0.99))
def test_ex11_comes_first_between_the_two_critical_ratios(permittivity, share):
    tall = edc.tall_rod_ratio(permittivity)
    assert first_higher(permittivity, tall + share * (1 - tall)) == EX11


@given(permittivities, st.floats(0.05, 0.999))
def test_ey12_comes_first_in_a_tall_rod(permittivity, share):
    ratio = share * edc.tall_rod_ratio(permittivity)
    assert first_higher(permittivity, ratio) == EY12
    assert edc.single_mode_limit(permittivity, ratio) == 2


@given(permittivities)
def test_the_critical_ratio_is_one_for_every_material(permittivity):
    tie = edc.cutoff(EX11, permittivity, 1)
    assert edc.cutoff(EY21, permittivity, 1) == pytest.approx(tie, rel=1e-13)


def test_the_tall_rod_ratios():
    expected = [0.32213, 0.33622, 0.42016, 0.51305, 0.52466]
    assert edc.tall_rod_ratio([2.08, 2.25, 3.8, 9.8, 12]) == pytest.approx(expected, abs=5e-6)


@given(permittivities, ratios)
def test_the_limit_is_the_lowest_of_all_higher_modes(permittivity, ratio):
    lowest = edc.cutoff(first_higher(permittivity, ratio), permittivity, ratio)
    assert edc.single_mode_limit(permittivity, ratio) == lowest


@given(st.sampled_from([m for m in MODES if m.family == "Ey" and m.p > 1]), permittivities, ratios)
def test_ey_cutoffs_fall_with_width_and_rise_slowly_with_permittivity(mode, permittivity, ratio):
    here = edc.cutoff(mode, permittivity, ratio)
    assert edc.cutoff(mode, permittivity, 1.1 * ratio) < here
    rise = edc.cutoff(mode, 1.1 * permittivity, ratio) / here
    assert 1 < rise < np.sqrt((1.1 * permittivity - 1) / (permittivity - 1))


@given(permittivities, permittivities, st.floats(2.5, 100))
def test_ex11_hardly_depends_on_the_material_in_a_wide_rod(one, other, ratio):
    assert edc.cutoff(EX11, one, ratio) / edc.cutoff(EX11, other, ratio) < 1.026


@given(st.sampled_from(HIGHER), permittivities, ratios)
def test_the_index_falls_to_one_at_the_cutoff(mode, permittivity, ratio):
    at = edc.cutoff(mode, permittivity, ratio)
    frequencies = at * np.array([0, 1 - 1e-9, 1, 1.05])
    zero, below, here, above = edc.effective_index(mode, permittivity, ratio, frequencies)
    assert np.isnan([zero, below]).all()
    assert here == pytest.approx(1, abs=1e-12)
    assert above > 1


def test_known_indices():
    assert edc.effective_index(EY11, 9.8, 1, 1.2) == pytest.approx(1.712, abs=5e-4)
    assert edc.effective_index(EY11, 11.7, 0.5, 1.3) == pytest.approx(1.597, abs=5e-4)
    grounded_slab = 1.7248336
    assert edc.effective_index(EY11, 9.8, 1e6, 1) == pytest.approx(grounded_slab, abs=1e-7)


def test_an_ex_index_solves_the_papers_tangent_equations():
    eps, a, frequency = 3.8, 1.5, 2.0
    v = frequency * np.pi / 2
    kx = brentq(lambda k: eps * np.sqrt(v**2 - k**2) - k * np.tan(k * a), 0, np.pi / 2 / a - 1e-9)
    rest = v**2 - kx**2
    ky = brentq(lambda k: k * np.cos(k) + np.sqrt(rest - k**2) * np.sin(k), 1.6, rest**0.5 - 1e-9)
    expected = np.sqrt(eps - (kx**2 + ky**2) * (eps - 1) / v**2)
    assert edc.effective_index(EX11, eps, a, frequency) == pytest.approx(expected, rel=1e-11)


@given(st.floats(1.11, 1000), ratios)
def test_the_usable_band_starts_where_the_index_is_reached(permittivity, ratio):
    start = edc.frequency_at_index(permittivity, ratio, 1.05)
    assert edc.effective_index(EY11, permittivity, ratio, start) == pytest.approx(1.05, rel=1e-10)


def test_usable_bands_that_are_known_empty_or_never_reached():
    assert edc.frequency_at_index(9.8, 1, 1.05) == pytest.approx(0.838628250589, rel=1e-11)
    assert edc.frequency_at_index(1.3, 0.3, 1.05) > edc.single_mode_limit(1.3, 0.3)
    assert np.isnan(edc.frequency_at_index([1.05, 1.1025], 1, 1.05)).all()


@pytest.mark.parametrize("mode", MODES, ids=str)
def test_a_pattern_has_p_by_q_peaks_and_jumps_across_the_normal_face(mode):
    frequency = 1.5 * edc.cutoff(mode, 4, 1.5) + 1

    def field(x, y):
        return edc.main_field(mode, 4, 1.5, frequency, np.array(x), np.array(y))

    inside = field(np.linspace(-1.5, 1.5, 200), np.linspace(0.001, 1, 200))
    assert np.count_nonzero(np.diff(np.sign(inside[0]))) == mode.p - 1
    assert np.count_nonzero(np.diff(np.sign(inside[:, 0]))) == mode.q - 1
    side = field([1.5, 1.5 + 1e-10], [0.1])[0]
    top = field([0.1], [1, 1 + 1e-10])[:, 0]
    jumps = (side[1] / side[0], top[1] / top[0])
    assert jumps == pytest.approx((1, 4) if mode.family == "Ey" else (4, 1))


def test_there_is_no_pattern_below_cutoff():
    assert np.isnan(edc.main_field(EY21, 4, 1, 0.5, np.zeros(2), np.zeros(3))).all()
