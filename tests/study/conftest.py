"""Solving one design, given as the keys that differ from a plain alumina feed."""

import pytest
import yaml

import imagewg_report as iw
from imagewg_report.study.execution.runner import one_blas_thread
from imagewg_report.study.solve_design import StudySettings, solve_design

FEED = {
    "material": {"name": "A", "permittivity": 9.8, "loss_tangent": 2e-4},
    "width": "0.7 mm",
    "height": "0.35 mm",
    "band": "76-81 GHz",
}


@pytest.fixture
def load(write_spec):
    return lambda **design: iw.load_spec(write_spec(yaml.safe_dump({"designs": [FEED | design]})))


@pytest.fixture
def solve(load):
    return lambda **design: iw.solve(load(**design), jobs=1).to_dict()["designs"][0]


@pytest.fixture
def analyse(load):
    """A design's results as it is, without the search for a better size."""

    def run(**keys):
        spec = load(**keys)
        (design,) = spec.designs
        with one_blas_thread():
            result = solve_design(design, StudySettings.of(spec))
        return iw.Results(spec, (), (result,)).to_dict()["designs"][0]

    return run
