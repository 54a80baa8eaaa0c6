"""Time the full-vector solver beside femwell, both on one thread at an error of 1e-6.

    pip install -e '.[benchmark]'
    python benchmarks/vector_solver.py

It prints a Markdown table. The solver keeps nothing between calls, so every run is a cold one.
"""

import subprocess
import sys
from dataclasses import replace
from importlib.metadata import version

import numpy as np
from femwell_guide import FemwellGuide, Problem
from threadpoolctl import threadpool_limits
from timing import seconds

from imagewg_report.physics import vector
from imagewg_report.physics.vector.core.branch import branch
from imagewg_report.physics.vector.core.grid import STANDARD
from imagewg_report.physics.vector.pair import Pair

INSULATED = vector.Guide(9.8, 1, sheet_thickness=0.2, sheet_permittivity=2.2)
CASES = {
    "PTFE, a/b 1, B 1.3": Problem(vector.Guide(2.08, 1), 1.3),
    "alumina, a/b 1, B 1.3": Problem(vector.Guide(9.8, 1), 1.3),
    "silicon, a/b 0.5, B 1.9": Problem(vector.Guide(11.7, 0.5), 1.9),
    "that alumina on 0.2·b of εr 2.2": Problem(INSULATED, 1.3),
    "two of that alumina, gap b": Problem(vector.Guide(9.8, 1), 1.3, gap=1),
}
ERROR = 1e-6
CURVE = np.linspace(0.75, 1.5, 201)
"""The frequencies of a dispersion curve, over the case's own."""

MEMORY_PROBE = """
from pathlib import Path
from imagewg_report.physics.vector import *
guide, gap, B = {case.guide!r}, {case.gap}, {case.B}
single_mode_limit(guide), usable_range(guide, 1.05)
effective_index(guide, "even1", B) if gap is None else pair_indices(guide, gap, B)
print(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
"""


def converged(problem: Problem) -> float:
    """n_eff on a grid whose error is hundreds of times smaller than the default's."""
    mode = branch(problem.guide, "even1", STANDARD + 3, problem.B)
    if problem.gap is not None:
        pair = Pair(mode, problem.gap)
        mode = pair.odd if problem.odd else pair.even
    return mode.index(problem.B)


def cheapest_femwell(problem: Problem, exact: float) -> FemwellGuide:
    """The coarsest mesh that meets the error, even if by luck, of three series of meshes."""
    best = None
    for corner_refinement in (320, 80, 20):
        for size in 0.4 * 0.95 ** np.arange(50):
            candidate = FemwellGuide(problem, exact, size, size / corner_refinement)
            if best and candidate.triangles >= best.triangles:
                break
            if abs(candidate.effective_index() - exact) <= ERROR:
                best = candidate
                break
    if not best:
        raise SystemExit(f"femwell does not come within {ERROR:g} of {exact:.8f} for {problem}")
    return best


def indices(case: Problem, B: np.ndarray) -> np.ndarray:
    """Our solver's answer: a row for one rod, or a row for each mode of a pair."""
    if case.gap is None:
        return vector.effective_index(case.guide, "even1", B)[None]
    return np.array(vector.pair_indices(case.guide, case.gap, B))


def peak_megabytes(case: Problem) -> float:
    """The peak memory of a fresh Python that finds a band and an index (Linux only)."""
    command = [sys.executable, "-c", MEMORY_PROBE.format(case=case)]
    return int(subprocess.run(command, capture_output=True, check=True).stdout) * 1024 / 1e6


def measure(case: Problem) -> dict[str, str]:
    """One case's column of the table. For a pair, both solvers find both modes."""
    problems = [case] if case.gap is None else [case, replace(case, odd=True)]
    exact, sweep = np.array([converged(problem) for problem in problems]), case.B * CURVE
    rivals = [cheapest_femwell(*known) for known in zip(problems, exact, strict=True)]
    theirs = seconds(lambda: [rival.effective_index() for rival in rivals])
    point = seconds(lambda: indices(case, np.array(case.B)))
    curve = seconds(lambda: indices(case, sweep))
    band = seconds(
        lambda: (vector.single_mode_limit(case.guide), vector.usable_range(case.guide, 1.05))
    )

    their_error = max(abs([rival.effective_index() for rival in rivals] - exact))
    error = max(abs(indices(case, np.array(case.B)) - exact))
    curve_error = max(
        abs(found - converged(replace(problem, B=B)))
        for problem, row in zip(problems, indices(case, sweep), strict=True)
        for B, found in zip(sweep[::5], row[::5], strict=True)
        if not np.isnan(found)
    )
    return {
        "femwell: triangles": " + ".join(f"{rival.triangles}" for rival in rivals),
        "femwell: error": f"{their_error:.0e}",
        "femwell: one frequency": f"{1e3 * theirs:.0f} ms",
        "one frequency": f"{1e3 * point:.1f} ms",
        "its error": f"{error:.0e}",
        "**times faster**": f"**{theirs / point:.0f}**",
        f"{len(sweep)}-point curve": f"{1e3 * curve:.0f} ms",
        "its worst error, of every fifth point": f"{curve_error:.0e}",
        "**times faster than point by point**": f"**{len(sweep) * theirs / curve:.0f}**",
        "one rod's limit and usable band": f"{1e3 * band:.0f} ms",
        "**in femwell solves**": f"**{len(problems) * band / theirs:.2f}**",
        "peak memory, with Python": f"{peak_megabytes(case):.0f} MB",
    }


def main() -> None:
    with threadpool_limits(1):
        columns = [measure(case) for case in CASES.values()]
    print(
        ", ".join(f"{name} {version(name)}" for name in ("femwell", "numpy", "scipy")), end="\n\n"
    )
    print("| |", " | ".join(CASES), "|")
    print("| --- |" + " ---: |" * len(CASES))
    for row in columns[0]:
        print(f"| {row} |", " | ".join(column[row] for column in columns), "|")


if __name__ == "__main__":
    main()
