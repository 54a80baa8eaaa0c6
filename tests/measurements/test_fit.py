"""Fitting a design to measured lines. Most tests put a closed form in the solver's place."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import yaml

import imagewg_report as iw
from imagewg_report.model.data_file import DataFile
from imagewg_report.model.measurements import MeasuredLine, Measurement
from imagewg_report.physics.loss import imaginary_index
from imagewg_report.report.sections.measurements.findings import answer, as_yaml
from imagewg_report.study import measurements
from imagewg_report.study.search import fit
from tests.measurements.simulation import HERTZ, index, line, loss

MM = (6, 11, 23, 50)
BOTH = EPSILON, TANGENT = ("material.permittivity", "material.loss_tangent")
TRUE = {"permittivity": 11.5, "loss_tangent": 8e-4}
DESIGN = {
    "name": "Line",
    "material": {"permittivity": 11.68, "loss_tangent": 1e-4},
    "width": "0.4 mm",
    "height": "0.2 mm",
    "band": "130-160 GHz",
    "ground": "gold",
}


def design_of(**keys):
    return iw.load_spec({"designs": [DESIGN | keys]}).designs[0]


@pytest.fixture
def closed_form(monkeypatch):
    def model(section, hertz):
        rod = section.material
        metal = loss(hertz, 0) * (4.1e7 / section.ground.conductivity) ** 0.5
        total = loss(hertz, np.nan if rod.loss_tangent is None else rod.loss_tangent) - 60 + metal
        return np.array([index(hertz, rod.permittivity, section.height), total, metal])

    monkeypatch.setattr(fit, "index_and_loss", model)


def solved(design, paths=BOTH, true=MM, typed=None, **how):
    def file(mm):
        s = line(mm / 1e3, **{"noise": 1e-3} | how).reshape(-1, 4)
        rows = np.c_[HERTZ, s.view(float)].tobytes()
        return DataFile(str(mm), "", "", Path(), (50, 50), rows)

    lines = tuple(MeasuredLine(a / 1e3, file(b)) for a, b in zip(typed or true, true, strict=True))
    given = Measurement("Lot 1", lines, (145e9,), design, None, paths, design if paths else None)
    return measurements._solve(given, None, 1.05)


def codes(result):
    return {notice.code for notice in result.notices} - {"half_wavelengths"}


def test_the_silicon_lines_give_their_material():
    """Another solver made the files, for εr 11.5 and tan δ 8e-4."""
    spec = iw.load_spec(Path(__file__).parents[2] / "configs/measured.yaml")
    (given,) = spec.measurements
    result = measurements._solve(replace(given, design=design_of(), fit_from=design_of()), None, 1)
    assert result.warnings == []
    assert result.agreement == "differs"
    for path, truth, most in ((EPSILON, 11.5, 0.005), (TANGENT, 8e-4, 8e-5)):
        number = result.fit.numbers[path]
        assert abs(number.value - truth) < 3 * number.uncertainty < most
    points = {key: [each[key] for each in result.points] for key in result.points[0]}
    assert points["n_eff"] == pytest.approx([1.32736, 1.60618, 1.85705], abs=4e-5)
    assert points["loss_db_per_m"] == pytest.approx([84.0, 113.1, 120.1], abs=1)

    fitted = design_of(**yaml.safe_load(as_yaml(result)))
    again = measurements._solve(replace(given, design=fitted, fit=(), fit_from=None), None, 1)
    assert again.agreement == "agrees"


@pytest.mark.usefixtures("closed_form")
class TestWithAClosedForm:
    def test_the_uncertainty_is_the_scatter_over_many_seeds(self):
        design = design_of()
        fits = [solved(design, noise=3e-3, seed=seed).fit.numbers for seed in range(100)]
        for path, truth in zip(BOTH, TRUE.values(), strict=True):
            errors = np.array([each[path].value - truth for each in fits])
            stated = np.median([each[path].uncertainty for each in fits])
            assert np.sqrt(np.mean(errors**2)) == pytest.approx(stated, rel=0.2)

    def test_a_tolerance_is_in_the_uncertainty(self):
        number = solved(design_of(tolerances={"height": "1 um"})).fit.numbers[EPSILON]
        taller = solved(design_of(), n_eff=lambda hertz: index(hertz, height=2.01e-4))
        shift = taller.fit.numbers[EPSILON].value - 11.5
        assert number.shares["height"] == pytest.approx(shift / 3**0.5, rel=0.03)
        assert number.uncertainty == pytest.approx(number.shares["height"], rel=1e-3)

    def test_a_model_that_does_not_fit_is_not_offered(self):
        taller = {"n_eff": lambda hertz: index(hertz, height=2.06e-4)}
        result = solved(design_of(), **taller)
        assert codes(result) == {"misfit"}
        assert (as_yaml(result), "not reliable" in answer(result)) == ("", True)
        assert codes(solved(design_of(tolerances={"height": "8 um"}), **taller)) == {
            "misfit_explained"
        }
        assert codes(solved(design_of(), (TANGENT,))) == {"misfit"}

    def test_a_small_slip_in_the_longest_line_shows_in_the_residuals(self):
        assert codes(solved(design_of(), BOTH, (5, 6, 30), (5, 6, 30.1))) == {"misfit_explained"}

    def test_the_bias_undoes_the_reactance_of_real_metal(self):
        result = solved(design_of(), n_eff=lambda f: index(f) + imaginary_index(f, loss(f, 0)))
        number = result.fit.numbers[EPSILON]
        assert result.fit_is_reliable
        assert number.metal_bias == pytest.approx(number.value - 11.5, rel=0.02)

    def test_a_fitted_loss_may_be_too_high_for_first_order_theory(self):
        result = solved(design_of(), true=(0, 1, 3), db_per_m=lambda f: loss(f, 0.1), noise=1e-5)
        assert codes(result) == {"first_order_error"}

    def test_what_the_lines_cannot_tell_apart_is_named(self):
        result = solved(design_of(), (*BOTH, "ground.conductivity"))
        assert codes(result) == {"correlated"}
        assert "loss tangent from the metal’s conductivity" in result.warnings[0]
        assert design_of(**yaml.safe_load(as_yaml(result))).ground.conductivity == pytest.approx(
            4.1e7, rel=0.05
        )
        assert codes(solved(design_of(), (*BOTH, "width"))) == {"undetermined"}
        assert "fit_at_limit" in codes(solved(design_of(), db_per_m=lambda f: loss(f, -1e-4)))

    @pytest.mark.parametrize(
        ("true", "typed", "code"),
        [
            (MM, (6, 23, 11, 50), "lines_disagree"),
            (MM, (6, 11, 23, 51), "lines_disagree"),
            ((6, 23), (6, 24), "wrong_turn"),
            ((6, 60), (6, 60), "wrong_turn"),
        ],
    )
    def test_a_mistake_gives_no_fit_and_no_verdict(self, true, typed, code):
        result = solved(design_of(material={"permittivity": 12.1}), BOTH, true, typed)
        assert (codes(result), result.fit, result.agreement) == ({code}, None, "no-verdict")

    @pytest.mark.parametrize(
        ("material", "tolerances", "agreement"),
        [
            (TRUE, {}, "agrees"),
            (TRUE | {"permittivity": 11.51}, {}, "differs"),
            (TRUE | {"permittivity": 11.51}, {"permittivity": 0.02}, "agrees"),
            (TRUE | {"permittivity": 11.51}, {"permittivity": "+0.02/-0"}, "differs"),
            (TRUE | {"loss_tangent": 7e-4}, {"permittivity": 0.02}, "differs"),
            (TRUE | {"loss_tangent": 7e-4}, {"loss_tangent": "20 %"}, "agrees"),
            ({"permittivity": 11.5}, {}, "index-agrees"),
            ({"permittivity": 11.6}, {}, "differs"),
        ],
    )
    def test_agreement_is_within_the_tolerances(self, material, tolerances, agreement):
        result = solved(design_of(material=material, tolerances=tolerances), ())
        assert result.agreement == agreement
        assert ("agrees" if "agrees" in agreement else "differs") in answer(result)
