"""The feed solver against NGSolve's feeds, a published block and closed forms."""

import csv
import math
import pickle
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from imagewg_report.physics import vector
from imagewg_report.physics.feed import (
    MOST_MEGABYTES,
    Ramp,
    Rectangle,
    Spacer,
    Transition,
    picture,
    ripple,
    size,
    solve,
)
from imagewg_report.physics.loss import DECIBELS_PER_NEPER
from imagewg_report.physics.scaling import LIGHT_SPEED, VACUUM_IMPEDANCE, hz_per_B
from imagewg_report.physics.vector import SolverError

WR12 = Rectangle(3.0988e-3, 1.5494e-3)
ROD = Rectangle(0.8e-3, 0.4e-3)
HOUSED = Transition(9.8, ROD, WR12, Ramp(1.5e-3, 0.2e-3, 0.4e-3), housing=WR12)
OPEN = replace(HOUSED, housing=None)


def table(name):
    with (Path(__file__).parents[1] / "data" / name).open() as file:
        return [{key: float(text) for key, text in row.items()} for row in csv.DictReader(file)]


def feed_of(row):
    def part(kind, *names):
        sizes = [row[f"{name}_mm"] / 1e3 for name in names]
        return kind(*sizes) if sizes[0] else None

    return Transition(
        row["permittivity"],
        part(Rectangle, "width", "height"),
        part(Rectangle, "waveguide_width", "waveguide_height"),
        part(Ramp, "tip_length", "tip_end_width", "tip_end_height"),
        part(Ramp, "horn_length", "horn_width", "horn_height"),
        part(Rectangle, "housing_width", "housing_height"),
    )


ROWS = table("feeds.csv")


@cache
def solved(feed):
    """A feed of the table, across all of its rows' frequencies."""
    band = [row["ghz"] * 1e9 for row in ROWS if feed_of(row) == feed]
    return solve(feed, min(band), max(band), shortest=12e-3)


def bounds(solution, frequency, *line):
    return ripple(solution.feed, frequency, solution.scattering(frequency), *line)


def decibels(value):
    return 20 * np.log10(np.abs(value))


def wavenumber(frequency):
    return 2 * np.pi * frequency / LIGHT_SPEED


def check_row(row):
    solution, frequency, length = solved(feed_of(row)), row["ghz"] * 1e9, row["between_mm"] / 1e3
    if length:
        (s,), error = solution.line(frequency, length), solution.line_error(frequency, length)
    else:
        (s,), error = solution.scattering(frequency).s, solution.error(frequency)
    assert abs(decibels(s[1, 0]) - row["s21_db"]) < error.s21_db[0] < 0.05
    assert abs(abs(s[0, 0]) - row["s11"]) < min(error.s11[0], 0.01)
    assert abs(np.angle(s[1, 0] / np.exp(1j * np.radians(row["s21_deg"])), deg=True)) < 3
    assert abs(s[0, 0] - row["s11"] * np.exp(1j * np.radians(row["s11_deg"]))) < 0.01
    assert s[0, 1] == pytest.approx(s[1, 0], abs=1e-6)


def check_open_pair(row):
    solution, frequency, length = solved(OPEN), row["ghz"] * 1e9, row["between_mm"] / 1e3
    (s,), (beta,) = solution.scattering(frequency)
    turn = np.exp(-1j * beta * length)
    s21 = s[1, 0] ** 2 * turn / (1 - (s[1, 1] * turn) ** 2)
    s11 = s[0, 0] + s21 * s[1, 1] * turn
    bound = bounds(solution, frequency, length)
    assert abs(decibels(s21) - row["s21_db"]) < bound.s21_db[0] < math.inf
    assert abs(abs(s11) - row["s11"]) < bound.s11[0] < 1


@pytest.mark.parametrize("feed", dict.fromkeys(map(feed_of, ROWS)))
def test_reference_rows_are_met_and_lie_within_the_estimates(feed):
    for row in (row for row in ROWS if feed_of(row) == feed):
        (check_open_pair if row["between_mm"] and not feed.housing else check_row)(row)


def test_published_block():
    rows, wr75 = table("block.csv"), Rectangle(19.05e-3, 9.525e-3)
    block = Transition(6, Rectangle(8.458e-3, 3.8e-3), wr75, housing=wr75)
    s = solve(block, 8e9, 13e9, shortest=7.62e-3).line([row["ghz"] * 1e9 for row in rows], 7.62e-3)
    assert np.abs(s[:, 0, 0]) == pytest.approx([row["s11"] for row in rows], abs=0.01)


def filled(frequency, permittivity):
    """The TE10 mode's β in WR-12."""
    return np.sqrt(permittivity * wavenumber(frequency) ** 2 - (np.pi / WR12.width) ** 2)


def test_a_filled_waveguide_reflects_and_absorbs_as_its_closed_form_does():
    frequency, length, half = np.linspace(60e9, 70e9, 5), 2e-3, WR12.height / 2
    feed = Transition(
        2.0,
        Rectangle(WR12.width, half),
        WR12,
        Ramp(length, WR12.width, half),
        None,
        WR12,
        Spacer(2.0, half),
    )
    solution = solve(feed, 60e9, 70e9)
    empty, full = filled(frequency, 1), filled(frequency, 2)
    turn, step = np.exp(-1j * full * length), (empty - full) / (empty + full)
    through = np.sqrt(1 - step**2) * turn
    exact = np.array([[step, through], [through, -step * turn**2]]).T
    assert solution.scattering(frequency).s == pytest.approx(exact, abs=1e-3)

    def s21_db(tan_delta):
        lossy = filled(frequency, 2 - 2j * tan_delta)
        turn = np.exp(-1j * lossy * length)
        entry, leave = (empty - lossy) / (empty + lossy), (lossy - full) / (lossy + full)
        return decibels((1 + entry) * (1 + leave) * turn / (1 + entry * leave * turn**2))

    each_half = (s21_db(0) - s21_db(1e-6)) / 1e-6 / 2
    absorption = solution.absorption(frequency)
    assert absorption.rod == pytest.approx(each_half, rel=2e-3)
    assert absorption.layer == pytest.approx(each_half, rel=2e-3)


def test_the_walls_of_an_empty_waveguide_absorb_as_its_closed_form_does():
    frequency, length = np.linspace(60e9, 90e9, 4), 3e-3
    feed = Transition(1.0, ROD, WR12, Ramp(length, 0, 0), housing=WR12)
    solution = solve(feed, 60e9, 90e9)
    ratio = (LIGHT_SPEED / 2 / WR12.width / frequency) ** 2
    nepers = (1 / WR12.height + 2 * ratio / WR12.width) / VACUUM_IMPEDANCE / np.sqrt(1 - ratio)
    walls = solution.absorption(frequency).walls
    assert walls == pytest.approx(DECIBELS_PER_NEPER * nepers * length, rel=5e-3)
    # The moving grid itself scatters nothing.
    s21 = solution.scattering(frequency).s[:, 1, 0]
    assert s21 == pytest.approx(np.exp(-1j * filled(frequency, 1) * length), abs=2e-3)


def test_a_rod_on_a_layer_has_the_vector_solvers_index():
    feed = Transition(9.8, Rectangle(1e-3, 0.5e-3), WR12, layer=Spacer(2.2, 0.1e-3))
    index = vector.effective_index(
        vector.Guide(9.8, 1, 0.2, 2.2), "even1", 78e9 / hz_per_B(9.8, 0.5e-3)
    )
    (beta,) = solve(feed, 78e9, 78e9).scattering(78e9).beta
    assert beta / wavenumber(78e9) == pytest.approx(index, rel=2e-3)


def test_a_housed_line_loses_only_what_it_is_given():
    solution, frequency = solved(HOUSED), np.linspace(76e9, 81e9, 101)
    power = (np.abs(solution.line(frequency, 0.1)) ** 2).sum(axis=1)
    assert power == pytest.approx(1, abs=2e-3)

    # With the other modes damped away, only the dominant mode's echoes are left.
    s, beta = solution.scattering(frequency)
    gamma = 5 + 1.01j * beta
    turn = np.exp(-gamma * 0.1)
    alone = s[:, 1, 0] ** 2 * turn / (1 - (s[:, 1, 1] * turn) ** 2)
    assert solution.line(frequency, 0.1, gamma, 200)[:, 1, 0] == pytest.approx(alone, abs=1e-6)

    # With the first pass left at a third, the line stays within a damped housing's ripple.
    damped = solution.line(frequency, 0.1, gamma, 11)[:, 1, 0]
    bound = bounds(solution, frequency, 0.1, DECIBELS_PER_NEPER * 0.5).s21_db
    assert 0.1 < np.max(np.abs(decibels(damped / alone)) / bound) < 1


def test_other_modes_are_those_of_the_housing():
    housing = Rectangle(5e-3, 2.5e-3)
    beta = solve(Transition(1.0, ROD, WR12, housing=housing), 60e9, 80e9).other_modes([60e9, 80e9])
    te11 = math.sqrt(wavenumber(80e9) ** 2 - (math.pi / 5e-3) ** 2 - (math.pi / 2.5e-3) ** 2)
    assert beta == pytest.approx(np.array([[0, 0], [te11, te11]]), rel=1e-3)
    assert solved(OPEN).other_modes(78e9).shape == (1, 0)


def test_the_open_ripple_falls_with_distance_unless_a_second_mode_carries_it():
    touching, near, far = (bounds(solved(OPEN), 78e9, d).s11[0] for d in (1e-3, 0.02, 0.2))
    assert (touching, near) == (math.inf, pytest.approx(10 * far))
    assert bounds(solved(OPEN), 76e9, 0.12).s21_db < 0.1
    wide = solve(Transition(9.8, Rectangle(2.4e-3, 0.5e-3), WR12), 78e9, 78e9)
    assert bounds(wide, 78e9, 0.1).s11 == bounds(wide, 78e9, 1.0).s11


def test_the_picture_of_an_empty_waveguide_is_its_te10_wave():
    field = picture(Transition(1.0, ROD, WR12, Ramp(2e-3, 0, 0), housing=WR12), 70e9)
    assert field.side == pytest.approx(1, abs=0.02)
    assert np.abs(field.top - np.cos(np.pi * field.x / WR12.width)[:, None]).max() < 0.02


def test_the_picture_has_no_field_in_the_flange():
    field = picture(replace(HOUSED, housing=Rectangle(4e-3, 2e-3)), 78e9)
    metal = (field.y[:, None] > WR12.height) & (field.z <= 1.5e-3)
    assert np.array_equal(np.isnan(field.side), metal)


def test_a_solution_crosses_to_another_process():
    copy = pickle.loads(pickle.dumps(solved(HOUSED)))
    assert np.array_equal(copy.scattering(78e9).s, solved(HOUSED).scattering(78e9).s)


@pytest.mark.parametrize(
    ("change", "shortest"),
    [
        ({"tip": Ramp(1e3, 0, 0)}, math.inf),
        ({"housing": Rectangle(1e3, 1e3)}, math.inf),
        ({"housing": None, "horn": Ramp(0.05, 0.04, 0.03)}, math.inf),
        ({}, 1e-5),
    ],
)
def test_a_feed_that_is_too_large_is_refused_unsolved(change, shortest):
    feed = replace(HOUSED, **change)
    assert size(feed, 76e9, 81e9, shortest=shortest) > MOST_MEGABYTES > size(HOUSED, 76e9, 81e9)
    with pytest.raises(SolverError, match="the limit is"):
        solve(feed, 76e9, 81e9, shortest=shortest)


@pytest.mark.parametrize(
    ("feed", "frequency", "message"),
    [(HOUSED, 48e9, "cut-off"), (Transition(2.0, ROD, WR12), 60e9, "does not guide")],
)
def test_a_port_with_no_wave_is_refused(feed, frequency, message):
    with pytest.raises(SolverError, match=message):
        solve(feed, frequency, frequency)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"rod": Rectangle(4e-3, 1e-3)}, "fit in the waveguide"),
        ({"layer": Spacer(2.2, 1.2e-3)}, "fit in the waveguide"),
        ({"tip": Ramp(1e-3, 1e-3, 0)}, "no larger than the rod"),
        ({"horn": Ramp(1e-3, 4e-3, 2e-3)}, "fit in the housing"),
        ({"horn": Ramp(1e-3, 3e-3, 0.3e-3)}, "fit in the horn"),
        ({"tip": Ramp(0, 0, 0)}, "positive"),
    ],
)
def test_parts_must_fit(change, message):
    with pytest.raises(ValueError, match=message):
        replace(HOUSED, **change)


def test_a_solution_answers_only_for_what_was_solved():
    with pytest.raises(ValueError, match="outside the band"):
        solved(HOUSED).scattering(82e9)
    for feed, length in ((HOUSED, 5e-3), (OPEN, 20e-3)):
        with pytest.raises(ValueError, match="needs a housing"):
            solved(feed).line(78e9, length)
