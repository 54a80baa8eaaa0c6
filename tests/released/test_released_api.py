"""Scripts written against each release, through every documented function and attribute."""

import json
import math
import runpy
import shutil
from pathlib import Path

import numpy as np
import pytest

import imagewg_report as iw
from imagewg_report.physics import vector

STUDY = """
materials: [9.8]
aspect_ratios: [1]
methods: [edc, vector]
designs:
  - name: Feed
    material: {permittivity: 9.8, loss_tangent: 2e-4}
    width: 0.7 mm
    height: 0.35 mm
    band: 76-81 GHz
    tolerances: {width: 2 %}
    requirements: {single_mode: true, max_loss: 1 dB/m}
"""


def test_the_functions_of_one_guide():
    cutoffs = iw.cutoff(mode="Ey21", permittivity=2.25, aspect_ratio=[0.5, 1, 2], method="edc")
    assert cutoffs[1] == pytest.approx(1.272, abs=1e-3)
    assert iw.effective_index("Ey11", 9.8, 1.0, B=1.2) == pytest.approx(1.712, abs=1e-3)
    assert math.isnan(iw.effective_index("Ey21", 9.8, 1.0, B=1.2))
    assert iw.effective_index("Ey11", 9.8, 1.0, 1.3, "vector") == pytest.approx(1.691807, abs=2e-6)
    assert iw.cutoff("odd1", 9.8, 1.0, method="vector") == pytest.approx(1.4064, rel=3e-4)
    field = iw.main_field("Ey21", 2.25, 1.0, B=2, x=[-0.5, 0.5], y=[0, 0.5, 0.7])
    assert field.shape == (3, 2)
    assert field[:, 0] == pytest.approx(-field[:, 1])


def test_the_errors(write_spec):
    assert issubclass(iw.OutputError, iw.RunError)
    assert issubclass(iw.PdfEngineError, iw.RunError)
    with pytest.raises(ValueError, match="permittivity"):
        iw.cutoff("Ey21", 0.5, 1)
    with pytest.raises(iw.SolverError), pytest.warns(iw.AccuracyWarning):
        iw.cutoff("odd1", 9.8, 1000, method="vector")
    with pytest.warns(iw.AccuracyWarning):
        iw.cutoff("odd1", 9.8, 12, method="vector")
    with pytest.raises(iw.SpecError) as caught:
        iw.load_spec(write_spec("materials: PTFE\naspect_ratios: x"))
    (problem,) = caught.value.problems
    assert (problem.file.name, problem.line) == ("study.yaml", 2)
    assert "'x'" in problem.message


def test_loading_solving_and_building(write_spec, tmp_path):
    spec = iw.load_spec(write_spec(STUDY), allow=[tmp_path])
    results = iw.solve(spec, jobs=1, scheduler=None, cache=True)
    assert isinstance(spec, iw.Spec)
    assert isinstance(results, iw.Results)
    assert (results.failures, results.requirements_met) == ([], False)
    assert results.to_dict()["designs"][0]["verdict"] == "single-mode"

    (case,) = results.cases
    assert (case.material.permittivity, case.aspect_ratio) == (9.8, 1)
    assert case.edc.single_mode_limit == pytest.approx(1.372, abs=1e-3)
    assert case.edc.first_higher_modes == ("Ex11", "Ey21")
    assert case.vector.cutoffs["odd1"] == pytest.approx(1.4064, rel=3e-4)
    assert case.vector.usable_from == pytest.approx(0.9908, rel=2e-4)

    (feed,) = results.designs
    assert (feed.design.name, feed.design.width, feed.size.height) == ("Feed", 0.7e-3, 0.35e-3)
    assert feed.design.tolerances.width.of(1e-3) == pytest.approx(2e-5)
    assert feed.verdict == "single-mode"
    assert feed.requirements == {"single_mode": True, "max_loss": False}
    assert feed.vector.nominal.high == pytest.approx(101.52e9, rel=1e-3)
    assert feed.vector.worst_case.low > feed.vector.nominal.low
    assert feed.vector.worst_loss == feed.vector.across_band.total_loss.max()
    assert all(isinstance(each, str) for each in (*results.warnings, *feed.warnings, feed.obstacle))

    build = iw.build(spec.path, output=tmp_path / "out", formats="json", jobs=1, allow=())
    assert build.results.to_dict() == results.to_dict()
    assert (build.folder, build.files) == (tmp_path / "out", ("results.json",))
    assert list(build.warnings) == results.warnings


def test_the_vector_solver():
    guide = vector.Guide(permittivity=9.8, aspect_ratio=1, layer_thickness=0, layer_permittivity=1)
    assert guide == vector.Guide(9.8, 1, 0, 1)
    assert (vector.VERIFIED_RATIOS, vector.SOLVABLE_RATIOS) == ((0.1, 10), (0.01, 100))
    assert vector.SolverError is iw.SolverError
    assert vector.accuracy_warning(guide=guide) is None
    assert vector.single_mode_limit(guide=guide) == pytest.approx(1.4064, rel=3e-4)
    start = vector.frequency_at_index(guide=guide, n_eff=1.05, draft=True)
    assert start == pytest.approx(0.9908, rel=2e-3)
    index = vector.effective_index(guide=guide, mode="even1", frequencies=1.3, draft=False)
    assert index == pytest.approx(1.691807, abs=2e-6)

    cutoffs = vector.cutoffs(guide=guide, draft=True)
    assert list(cutoffs) == ["odd1", "odd2", "even2"]
    first = cutoffs["odd1"]
    assert isinstance(first, vector.Cutoff)
    assert first.frequency == pytest.approx(1.4064, rel=2e-3)
    assert (first.resembles, first.hybrid) == (("Ex11", "Ey21"), True)
    assert 0.25 < first.ex_share < 0.75

    mode = vector.propagation(guide=guide, frequencies=[1.3], mode="even1")
    assert isinstance(mode, vector.Propagation)
    positive = "n_eff group_index rod_factor conductor_factor power_in_rod ex_share"
    assert all(getattr(mode, name)[0] > 0 for name in positive.split())
    assert min(mode.reach_side[0], mode.reach_top[0]) > 1
    assert np.isfinite(mode.group_index_slope[0])
    assert mode.layer_factor[0] == 0

    field = vector.fields(guide=guide, mode="even1", frequency=1.3, x=[-0.5, 0.5], y=[0.5])
    assert isinstance(field, vector.Fields)
    assert {getattr(field, f"{e}{axis}").shape for e in "eh" for axis in "xyz"} == {(1, 2)}
    assert field.n_eff == pytest.approx(index)


@pytest.mark.parametrize(
    "release", sorted(Path(__file__).parent.glob("*/script.py")), ids=lambda path: path.parent.name
)
def test_a_released_script_gets_the_same_values(release, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(release.parent, tmp_path / "study"))
    names, wrong = runpy.run_path("script.py"), []
    for expression, released in json.loads(Path("script.json").read_bytes()).items():
        try:
            value = json.loads(json.dumps(eval(expression, names), default=lambda v: v.tolist()))
        except Exception as error:
            value = error
        if value != approximately(released):
            wrong.append(f"{expression} is {value!r}, and was {released!r}")
    assert not wrong, "\n".join(wrong)


def approximately(value):
    if isinstance(value, list):
        return list(map(approximately, value))
    return pytest.approx(value, rel=3e-4, nan_ok=True) if isinstance(value, float) else value
