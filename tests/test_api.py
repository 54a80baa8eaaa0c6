"""The functions that scripts call."""

import re

import numpy as np
import pytest
from scipy import constants

import imagewg_report as iw
from imagewg_report.physics import scaling


def test_scalars_give_floats_and_arrays_broadcast():
    assert isinstance(iw.cutoff("Ey21", 2.25, 1), float)
    table = iw.cutoff("E^y_21", [[2.25], [9]], [0.5, 1, 2])
    printed = [[2.18400, 1.27195, 0.82926], [2.22102, 1.36845, 1.00988]]
    assert table == pytest.approx(np.array(printed), abs=1e-5)


def test_an_index_is_nan_below_cutoff():
    indices = iw.effective_index("Ey21", 2.25, [[1], [2]], [0, 1, 2])
    assert np.isnan(indices).tolist() == [[True, True, False], [True, False, False]]


def test_the_vector_method_broadcasts_too():
    indices = iw.effective_index("Ey11", [2.08, 9.8, 2.08], 1, [0.9, 1.2, 1.3], method="vector")
    assert indices == pytest.approx([1.074656, 1.434343, 1.197345], abs=2e-6)
    assert iw.cutoff("odd1", 9.8, [1, 2], method="vector") == pytest.approx([1.4064, 1.0763], 1e-3)
    assert iw.cutoff("Ey11", 9.8, 1, method="vector") == 0
    assert np.isnan(iw.effective_index("odd1", 9.8, 1, 1.3, method="vector"))
    assert isinstance(iw.effective_index("even1", 9.8, 1, 1.3, method="vector"), float)


def test_a_guide_outside_the_verified_range_warns():
    with pytest.warns(iw.AccuracyWarning, match="aspect ratio"):
        iw.cutoff("odd1", 4, 50, method="vector")


def test_the_main_field_peaks_at_the_plane():
    field = iw.main_field("Ey11", 4, 1, 2, x=[-1, 0, 1], y=[0, 0.5])
    assert field.shape == (2, 3)
    assert field[0, 1] == field.max() == 1


@pytest.mark.parametrize("mode", ["even1", "Odd2"])
def test_the_main_field_advises_modes_that_it_takes(mode):
    with pytest.raises(ValueError, match="vector solver") as raised:
        iw.main_field(mode, 4, 1, 3, x=[0.5], y=[0.5])
    assert "method=" not in str(raised.value)
    advised = re.findall(r"E[xy]\d\d", str(raised.value))
    assert advised == ["Ey11", "Ey21", "Ex11"]
    assert all(np.isfinite(iw.main_field(each, 4, 1, 3, x=[0.5], y=[0.5])) for each in advised)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("Ey21", 1, 1), "permittivity must be above 1"),
        (("Ey21", [2, np.nan], 1), "got nan"),
        (("Ey21", 2 - 0.1j, 1), "must be real"),
        (("Ey21", 2, 0), "aspect ratio"),
        (("TE10", 2, 1), "nearest is Ey11"),
        (("odd1", 2, 1), "method='vector'"),
        (("Ey21", 2, 1, "vector"), "odd1"),
        (("Ey21", 2, 1, "fem"), "no method 'fem'"),
    ],
)
def test_bad_arguments_say_what_is_wrong(arguments, words):
    with pytest.raises(ValueError, match=words):
        iw.cutoff(*arguments)


def test_a_bad_spec_raises_a_spec_error(write_spec):
    with pytest.raises(iw.SpecError, match="permittivity"):
        iw.build(str(write_spec("materials: [0.5]\naspect_ratios: 1")))


def test_every_public_name_exists():
    assert all(getattr(iw, name) for name in iw.__all__)


def test_our_constants_are_scipys():
    assert constants.c == scaling.LIGHT_SPEED
    assert pytest.approx(constants.mu_0, rel=1e-9) == scaling.VACUUM_PERMEABILITY


def test_one_allowed_path_allows_only_that_path(write_spec, tmp_path):
    base = write_spec("materials: PTFE\naspect_ratios: 1", "base.yaml")
    spec = write_spec("extends: ../base.yaml", "study/study.yaml")
    with pytest.raises(iw.SpecError, match="outside"):
        iw.load_spec(spec, allow=str(tmp_path / "unrelated"))
    assert (
        len(iw.solve(iw.load_spec(spec, allow=str(base))).cases) == len(iw.solve(base).cases) == 1
    )
