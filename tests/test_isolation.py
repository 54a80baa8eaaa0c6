"""Nothing that a caller does reaches a cache or another result, and its own state is kept."""

import subprocess
import sys
from dataclasses import is_dataclass

import numpy as np
import pytest

import imagewg_report as iw
from imagewg_report.physics import vector

ROD = {"material": "Alumina", "width": "0.8 mm", "height": "0.4 mm", "band": "76-81 GHz"}
STUDY = {"designs": [ROD | {"name": name, "length": "5 mm"} for name in "AB"]}
GUIDE = vector.Guide(9.8, 1)


def arrays(value):
    if isinstance(value, np.ndarray):
        return [value]
    value = vars(value) if is_dataclass(value) else value
    parts = value.values() if isinstance(value, dict) else value
    return (
        [a for part in parts for a in arrays(part)]
        if isinstance(value, dict | tuple | list)
        else []
    )


def through_a_guide():
    guide = iw.ImageGuide(**ROD)
    return guide.result, guide.n_eff([76, 81]), guide.fields(78.5, [0, 0.1], [0.1])


def through_the_solver():
    return (
        vector.effective_index(GUIDE, "even1", [1.3]),
        vector.surface_index(GUIDE, [1.3]),
        vector.pair_indices(GUIDE, 1, [1.3]),
        vector.propagation(GUIDE, [1.3]),
        vector.loss_factors(GUIDE, [1.3]),
        vector.fields(GUIDE, "even1", 1.3, [0], [0.5]),
        vector.bent_fields(GUIDE, 8, 1.3, [0], [0.5]),
    )


def through_check():
    iw.check("study.yaml", update=True)
    return iw.check("study.yaml").results


@pytest.mark.parametrize(
    "call",
    [
        lambda: iw.solve(STUDY, cache=False),
        lambda: iw.build(STUDY, formats="json", cache=False).results,
        through_check,
        through_a_guide,
        through_the_solver,
    ],
    ids=["solve", "build", "check", "guide", "solver"],
)
def test_editing_an_array_changes_no_other(call, write_spec, monkeypatch):
    monkeypatch.chdir(write_spec(repr(STUDY)).parent)
    first = arrays(call())
    kept = [array.copy() for array in first]
    assert len(first) > 20
    for array, before in zip(first, kept, strict=True):
        np.testing.assert_array_equal(array, before)
        array[...] = 7
    np.testing.assert_equal(arrays(call()), kept)


IN_THREADS = """
from concurrent.futures import ThreadPoolExecutor
import matplotlib, scipy.linalg, sys, threadpoolctl
import imagewg_report as iw

def build(folder):
    built = iw.build("study.yaml", folder, formats="md", jobs=1, cache=False)
    return {name: (built.folder / name).read_bytes() for name in built.files}

def state():
    return matplotlib.rcParams.copy().items(), threadpoolctl.threadpool_info()

threadpoolctl.threadpool_limits(2)
matplotlib.rcParams.update({"backend": "agg", "lines.linewidth": 9})

before = state()
with ThreadPoolExecutor(2) as threads:
    first, second = threads.map(build, "ab")
assert state() == before
assert first == second
"""


def test_two_builds_in_threads_give_the_same_bytes_and_restore_the_settings(write_spec):
    spec = write_spec(
        "{materials: PTFE, aspect_ratios: 1, methods: vector, report: {omit: [patterns]}}"
    )
    subprocess.run([sys.executable, "-c", IN_THREADS], cwd=spec.parent, check=True, timeout=280)
