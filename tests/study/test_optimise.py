"""Sizing for loss or bandwidth, and within a range of shapes, against grids of every size."""

import math
import random

import numpy as np
import pytest
import yaml

import imagewg_report as iw
from imagewg_report.physics import loss, vector
from imagewg_report.report.sections.designs.sentences import sizing
from imagewg_report.study.search.sizing.peak_search import peak_search

ALUMINA = {"name": "A", "permittivity": 9.8, "loss_tangent": 2e-4}
COPPER = 5.8e7


@pytest.fixture
def solve(write_spec):
    def run(**design):
        design = {"material": ALUMINA, "band": "76-81 GHz"} | design
        spec = iw.load_spec(write_spec(yaml.safe_dump({"designs": [design]})))
        return iw.solve(spec, jobs=1).designs[0]

    return run


def passes(result):
    return result.verdict == "single-mode" and all(result.requirements.values())


def bounds(result):
    sides = {"best_on_lower_bound": "lower", "best_on_upper_bound": "upper"}
    return [sides[each.code] for each in result.notices if each.code in sides]


def brute_force(permittivity, tangent, low, high, ratios):
    """The least loss and the widest band of the bare rods that cover a band with a 5 % margin.

    A bare rod scales, so each shape needs one table of loss factors for all of its sizes.
    """
    least, widest = math.inf, 0
    hertz = np.linspace(low, high, 9)
    for ratio in ratios:
        guide = vector.Guide(permittivity, ratio)
        start = vector.frequency_at_index(guide, 1.05, draft=True)
        limit = vector.single_mode_limit(guide, draft=True)
        if limit / 1.05 / high < start / low:
            continue
        widest = max(widest, 2 * (limit - start) / (limit + start))
        B = np.outer(np.linspace(start / low, limit / 1.05 / high, 30), hertz)
        heights = B[:, 0] * 299_792_458 / (4 * low * math.sqrt(permittivity - 1))
        table = vector.loss_factors(guide, B, draft=True)
        rows = np.arange(B.size).reshape(B.shape)
        for height, row in zip(heights, rows, strict=True):
            in_rod = loss.dielectric_loss(hertz, tangent, table.rod_factor[row])
            in_metal = loss.conductor_loss(hertz, COPPER, 0, table.conductor_factor[row], height)
            least = min(least, (in_rod + in_metal).max())
    return least, widest


def random_case(seed):
    draw = random.Random(seed)
    permittivity, tangent = 2 * 6 ** draw.random(), 10 ** draw.uniform(-4.5, -2.5)
    low = round(draw.uniform(25, 200)) * 1e9
    high = low * round(draw.uniform(1, 1.5), 2)
    design = {
        "material": {"permittivity": permittivity, "loss_tangent": tangent},
        "band": {"from": f"{low / 1e9:g} GHz", "to": f"{high / 1e9:g} GHz"},
        "ground": {"conductivity": COPPER},
    }
    return (permittivity, tangent, low, high), design


@pytest.mark.parametrize("seed", [1, 5])
def test_the_optimum_is_within_two_per_cent_of_a_grid(solve, seed):
    case, design = random_case(seed)
    least, widest = brute_force(*case, np.geomspace(0.25, 4, 13))
    quiet, wide = (solve(**design, optimise=goal) for goal in ("loss", "bandwidth"))
    assert passes(quiet)
    assert passes(wide)
    assert 0.85 * least < quiet.analysis.worst_loss < 1.02 * least  # it may beat a coarse grid
    assert 0.98 * widest < wide.analysis.nominal.fractional_bandwidth < 1.1 * widest


@pytest.mark.parametrize(
    ("low", "high", "side"), [(0.25, 1.1, "lower"), (0.6, 3, "upper")], ids=["fin", "ribbon"]
)
def test_the_better_end_of_a_range_is_found_and_reported(solve, low, high, side):
    material = {"permittivity": 3.8, "loss_tangent": 5e-4}
    result = solve(material=material, optimise="loss", aspect_ratio={"from": low, "to": high})
    assert low <= result.size.aspect_ratio <= high
    assert bounds(result) == [side]
    assert f"{side} bound of the shapes that were tried, a/b from {low} to" in result.warnings[-1]
    assert result.analysis.worst_loss < 1.02 * brute_force(3.8, 5e-4, 76e9, 81e9, [low, high])[0]


def test_the_widest_band_is_centred_and_on_no_bound(solve):
    result = solve(material="PTFE", optimise="bandwidth")
    usable = result.analysis.worst_case
    assert usable.high / 81e9 == pytest.approx(76e9 / usable.low, rel=0.03)
    assert bounds(result) == []


def test_a_range_limits_the_most_confined_rod_too(solve):
    result, square = solve(aspect_ratio={"from": 1, "to": 2}), solve(aspect_ratio=1)
    assert result.size.aspect_ratio >= 1
    assert bounds(result) == ["lower"]
    assert result.analysis.points.n_eff[0] == pytest.approx(square.analysis.points.n_eff[0], 0.01)


def test_a_bend_calls_for_a_larger_rod_and_it_loses_less_than_its_neighbours(solve):
    design = {"band": "77 GHz", "aspect_ratio": 1, "optimise": "loss"}
    route = [{"straight": "100 mm"}, {"bend": "90 deg", "radius": "20 mm"}]
    straight, bent = solve(**design), solve(**design, route=route)
    assert bent.size.height > 1.03 * straight.size.height
    for factor in (0.992, 1.02):
        sides = {side: f"{factor * length} m" for side, length in vars(bent.size).items()}
        other = solve(band="77 GHz", route=route, **sides)
        assert other.analysis.worst_insertion_loss > bent.analysis.worst_insertion_loss


def test_a_route_is_sized_for_its_worst_case(solve):
    route = [{"straight": "300 mm"}, {"bend": "90 deg", "radius": "20 mm"}]
    design = {"band": "77 GHz", "aspect_ratio": 1, "optimise": "loss", "route": route}
    result = solve(**design, tolerances={"height": "3 %"})
    assert result.analysis.worst_case_insertion_loss is not None


def test_tolerances_a_stock_height_and_the_steps_hold(solve):
    design = {"height": "0.381 mm", "tolerances": {"width": "20 um", "height": "10 um"}}
    result = solve(**design, band="77 GHz", optimise="loss", step="10 um")
    assert passes(result)
    assert result.size.height == 0.381e-3
    assert result.size.width / 1e-5 == pytest.approx(round(result.size.width / 1e-5))
    assert 0 <= result.analysis.worst_case.lower_margin(result.design.band) < 0.01


def test_a_limit_on_loss_holds_against_the_widest_band(solve):
    design = {"optimise": "bandwidth", "aspect_ratio": 1}
    limit = 0.8 * solve(**design).analysis.worst_loss
    result = solve(**design, requirements={"max_loss": f"{limit} dB/m"})
    assert passes(result)
    assert result.analysis.worst_loss > 0.97 * limit  # no further off centre than it must be


def test_coarse_steps_give_the_best_of_all_their_sizes(solve):
    sides = [(2 * w, 2 * h) for w in range(1, 13) for h in range(1, 5) if 0.5 <= w / h <= 8]
    losses = {}
    for width, height in sides:
        guide, B = vector.Guide(9.8, width / height / 2), height * 1e-4 * 4 * 8.8**0.5 / 0.299792458
        start = vector.frequency_at_index(guide, 1.05, draft=True)
        if start <= 77 * B and vector.single_mode_limit(guide, draft=True) >= 1.05 * 77 * B:
            factors, hertz = vector.loss_factors(guide, [77 * B], draft=True), np.array([77e9])
            in_metal = loss.conductor_loss(hertz, COPPER, 0, factors.conductor_factor, height / 1e4)
            losses[width, height] = in_metal + loss.dielectric_loss(hertz, 2e-4, factors.rod_factor)
    size = solve(band="77 GHz", optimise="loss", step="0.2 mm").size
    assert (size.width * 1e4, size.height * 1e4) == pytest.approx(min(losses, key=losses.get))


def test_a_rod_is_kept_inside_its_trough(solve):
    trough = {"width": "1.2 mm", "depth": "0.3 mm"}
    result = solve(band="77 GHz", optimise="loss", height="0.4 mm", trough=trough)
    assert passes(result)
    assert result.size.width <= 1.2e-3


def test_a_range_in_which_no_rod_covers_the_band_is_named(solve):
    result = solve(band="60-90 GHz", optimise="loss", aspect_ratio={"from": 3, "to": 4})
    assert not passes(result)
    assert "No rod of this material and range of a/b (3 to 4) covers" in result.obstacle


def test_a_range_that_the_steps_miss_is_a_failure_with_a_reason(solve):
    result = solve(height="0.4 mm", step="0.4 mm", aspect_ratio={"from": 1.1, "to": 1.2})
    assert "has a/b from 1.1 to 1.2" in result.vector.reason


def test_the_search_finds_a_narrow_peak_beside_a_broad_one_and_the_edge_of_what_passes():
    def two_peaks(n):
        x = math.log(n)
        return 3, math.exp(max(-((x - 5) ** 2) / 10, 0.1 - 2 * abs(x - 8.3)))

    assert next(iter(peak_search(two_peaks, 100, 10_000, 7, 0.003))) == pytest.approx(
        4024, rel=0.01
    )
    cut_short = peak_search(lambda n: (3, n) if n <= 777 else (2, 0.5), 100, 10_000, 7, 0.003)
    assert 774 <= next(iter(cut_short)) <= 777


@pytest.mark.parametrize(
    ("design", "words"),
    [
        ({}, "chose its size for the tightest confinement."),
        ({"optimise": "loss"}, "chose its size for the least loss."),
        ({"optimise": "bandwidth", "step": "1 mm"}, "sought a size for the widest usable"),
        ({"optimise": "loss", "height": "0.4 mm"}, "nothing was optimised"),
    ],
)
def test_the_report_says_what_was_optimised(solve, design, words):
    assert words in next(sizing(solve(**{"aspect_ratio": 1, "band": "77 GHz"} | design)))
