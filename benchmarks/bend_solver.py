"""Time one bend beside tidy3d, both on one thread and within 2 % of the converged radiation.

    pip install -e . tidy3d
    python benchmarks/bend_solver.py

It prints a Markdown table. Times are the process's CPU time.
"""

import itertools
import subprocess
import sys
from importlib.metadata import version

from threadpoolctl import threadpool_limits
from tidy3d_bend import Tidy3dBend
from timing import seconds

from imagewg_report.physics import vector
from imagewg_report.physics.vector.bend.mode import at_resolution
from imagewg_report.physics.vector.bend.paths import Resolution

CASES = {
    "alumina, a/b 1, B 1.3, R 8": (vector.Guide(9.8, 1), 8, 1.3),
    "PTFE, a/b 1, B 1.2, R 32": (vector.Guide(2.08, 1), 32, 1.2),
    "silicon, a/b 0.5, B 1.9, R 3": (vector.Guide(11.7, 0.5), 3, 1.9),
}
ERROR = 0.02
CONVERGED = Resolution(order=7, step=0.2, tolerance=1e-8, nodes=6, headroom=1000)

CELLS_IN_ROD = (6, 8, 11, 16, 22, 32, 45)
MARGINS = (0.5, 1.0)
ABSORBER_CELLS = 30

MEMORY_PROBE = """
from pathlib import Path
from imagewg_report.physics.vector import *
bent_mode{case!r}.junction_db
print(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
"""

_nudges = (1 + 1e-9 * count for count in itertools.count(1))
"""Factors that make a frequency or a radius new to the solver, which keeps its last results."""


def cheapest_tidy3d(exact: vector.BentMode) -> tuple[Tidy3dBend, complex]:
    """The coarsest grid of a series that meets the error, even if by luck, and its index."""
    grids = [
        Tidy3dBend(exact.guide, exact.radius, exact.B, exact.n_eff, cells, margin, ABSORBER_CELLS)
        for cells, margin in itertools.product(CELLS_IN_ROD, MARGINS)
    ]
    for grid in sorted(grids, key=lambda grid: grid.cells):
        index = grid.index()
        if abs(index.imag / exact.n_imaginary - 1) <= ERROR:
            return grid, index
    raise SystemExit(f"tidy3d does not come within {ERROR:.0%} of {exact}")


def peak_megabytes(case: tuple[vector.Guide, float, float]) -> float:
    """The peak memory of a fresh Python that solves a bend and its junction (Linux only)."""
    command = [sys.executable, "-c", MEMORY_PROBE.format(case=case)]
    return int(subprocess.run(command, capture_output=True, check=True).stdout) * 1024 / 1e6


def ours(exact: vector.BentMode, draft: bool, theirs: float) -> dict[str, str]:
    """The rows for one of our two accuracies."""
    guide, radius, B = exact.guide, exact.radius, exact.B

    def solve(new_radius: float = 1, new_B: float = 1) -> vector.BentMode:
        return vector.bent_mode(guide, radius * new_radius, B * new_B, draft=draft)

    first = seconds(lambda: solve(new_B=next(_nudges)))
    whole = seconds(lambda: solve(new_B=next(_nudges)).junction_db)
    further = seconds(lambda: solve(new_radius=next(_nudges)))
    further_whole = seconds(lambda: solve(new_radius=next(_nudges)).junction_db)
    name = "draft" if draft else "default"
    return {
        f"{name}: errors": errors(complex(solve().n_eff, solve().n_imaginary), exact),
        f"{name}: one bend": f"{1e3 * first:.0f} ms",
        f"**{name}: times faster**": f"**{theirs / first:.0f}**",
        f"{name}: a further radius": f"{1e3 * further:.0f} ms",
        f"{name}: both, with the junction and loss factors": (
            f"{1e3 * whole:.0f} ms, {1e3 * further_whole:.0f} ms"
        ),
    }


def errors(index: complex, exact: vector.BentMode) -> str:
    """In the index, and in the radiation."""
    return f"{abs(index.real - exact.n_eff):.0e}, {abs(index.imag / exact.n_imaginary - 1):.2%}"


def measure(case: tuple[vector.Guide, float, float]) -> dict[str, str]:
    """One case's column of the table."""
    exact = at_resolution(*case, CONVERGED)
    rival, index = cheapest_tidy3d(exact)
    theirs = seconds(rival.index, repeats=3)
    return {
        "tidy3d: cells": f"{rival.cells}",
        "tidy3d: errors in index and radiation": errors(index, exact),
        "tidy3d: one bend": f"{1e3 * theirs:.0f} ms",
        **ours(exact, True, theirs),
        **ours(exact, False, theirs),
        "peak memory, with Python": f"{peak_megabytes(case):.0f} MB",
    }


def main() -> None:
    with threadpool_limits(1):
        columns = [measure(case) for case in CASES.values()]
    print(", ".join(f"{name} {version(name)}" for name in ("tidy3d", "numpy", "scipy")), end="\n\n")
    print("| |", " | ".join(CASES), "|")
    print("| --- |" + " ---: |" * len(CASES))
    for row in columns[0]:
        print(f"| {row} |", " | ".join(column[row] for column in columns), "|")


if __name__ == "__main__":
    main()
