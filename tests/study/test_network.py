"""A line as one network: its cascade against scikit-rf's, and how close junctions add."""

import math

import numpy as np
import pytest
import skrf
from scipy import constants

import imagewg_report as iw
from imagewg_report.model.network import Element, Network
from imagewg_report.model.route import Bend, Straight
from imagewg_report.study.design import route_spacing

ROD = {"width": "0.8 mm", "height": "0.4 mm", "band": "79 GHz"}


def reflecting_line(hertz):
    random, ones = np.random.default_rng(3), np.ones(len(hertz))
    elements = []
    for number in range(5):
        delay, reflections = random.uniform(1e-11, 1e-10), None
        if number % 2 == 0:
            turns = np.outer(random.uniform(0, 2e-11, 2), hertz)
            reflections = random.uniform(0.1, 0.3, (2, 1)) * np.exp(-2j * np.pi * turns)
        losses = {"dielectric": random.uniform(0.5, 1) * ones}
        elements.append(Element(number, losses, delay * hertz, delay * ones, reflections))
    return Network(hertz, tuple(elements))


def by_scikit_rf(line):
    def two_port(element):
        s21 = 10 ** (-element.losses["dielectric"] / 20) * np.exp(-2j * np.pi * element.wavelengths)
        s11, s22 = (0 * s21, 0 * s21) if element.reflections is None else element.reflections
        s = np.array([[s11, s21], [s21, s22]]).transpose(2, 0, 1)
        return skrf.Network(frequency=skrf.Frequency.from_f(line.frequency, unit="Hz"), s=s)

    return skrf.network.cascade_list([*map(two_port, line.elements)])


def test_reflecting_elements_cascade_as_scikit_rf_has_it():
    line = reflecting_line(np.linspace(76e9, 81e9, 21))
    expected = by_scikit_rf(line)
    assert line.s == pytest.approx(expected.s, abs=1e-12)
    assert line.insertion_loss == pytest.approx(-expected.s_db[:, 1, 0])
    assert np.ptp(line.insertion_loss) > 0.5


def test_a_ripple_that_is_finer_than_the_samples_is_kept():
    fine = np.linspace(76e9, 81e9, 301)
    resampled = reflecting_line(np.linspace(76e9, 81e9, 9)).at(fine)
    assert resampled.s == pytest.approx(by_scikit_rf(reflecting_line(fine)).s, abs=1e-5)


def test_the_guides_network_and_medium_are_the_reports_touchstone_file(write_spec, tmp_path):
    keys = {"material": "Alumina", **ROD, "band": "76-81 GHz"}
    route = [{"straight": "9 mm"}, {"bend": "90 deg", "radius": "8 mm"}]
    designs = [keys | {"name": "Bent", "route": route}, keys | {"name": "Flat", "length": "5 cm"}]
    iw.build({"designs": designs}, tmp_path, formats="csv", jobs=1)
    bent, flat = (skrf.Network(tmp_path / f"touchstone/{name}.s2p") for name in ("bent", "flat"))
    guide = iw.ImageGuide(**keys, route=route)
    assert guide.network(bent.frequency).s == pytest.approx(bent.s, abs=1e-4)
    assert guide.media(flat.frequency).line(50, "mm").s == pytest.approx(flat.s, abs=1e-4)
    with pytest.raises(ValueError, match="a length or a route"):
        iw.ImageGuide(**keys).network(flat.frequency)


def junction_loss(analyse, degrees, radius=5):
    route = [{"bend": f"{degrees} deg", "radius": f"{radius} mm"}]
    (point,) = analyse(**ROD, route=route)["vector"]["points"]
    return point["route_junction_db"], point["bends"][0]["junction_db"]


def test_a_very_short_bend_loses_what_a_tilt_does(analyse):
    # Two straight guides that meet at a small angle θ lose (β·θ)²·⟨x²⟩ of the power.
    guide = iw.ImageGuide(material=9.8, width="0.8 mm", height="0.4 mm")
    x, y = np.linspace(-3.995, 3.995, 800), np.linspace(0.005, 3.995, 400)
    field = guide.fields(79, x, y)
    power = (field.ex * field.hy.conj() - field.ey * field.hx.conj()).real.sum(axis=0)
    beta = 2 * math.pi * 79e6 / constants.c * field.n_eff
    tilt = 10 / math.log(10) * (beta * math.radians(1)) ** 2 * (power @ x**2) / power.sum()
    both, one = junction_loss(analyse, 1)
    # The model gives all scattered waves their mean phase, and so up to a third less.
    assert 2 / 3 * tilt < both < tilt
    assert both < one / 20


def test_the_loss_of_a_growing_bend_runs_into_that_of_two_junctions(analyse):
    losses = [junction_loss(analyse, degrees) for degrees in (4, 8, 12, 16, 20, 90)]
    shares = [both / one for both, one in losses]
    assert shares == sorted(shares)
    assert max(np.diff(shares)) < 1
    assert shares[-1] == pytest.approx(2)


def test_junctions_that_may_add_up_get_a_warning(analyse):
    def warnings(degrees):
        route = [{"bend": f"{degrees} deg", "radius": "5 mm"}]
        return " ".join(analyse(**ROD, route=route)["warnings"])

    assert "interfere" in warnings(35)  # half a beat length
    assert "interfere" not in warnings(180)


def test_the_work_on_a_route_of_circles_does_not_grow_with_their_number(monkeypatch):
    compared, between = [], route_spacing._between
    monkeypatch.setattr(route_spacing, "_between", lambda *a: compared.append(a) or between(*a))
    circles = (Bend(2 * math.pi, 0.05), Straight(0.01)) * 100
    assert route_spacing.closest_approach(circles) == (pytest.approx(0, abs=1e-12), 1, 1)
    assert len(compared) == 1
