"""Time the full-vector solver beside femwell, both on one thread at an error of 1e-6.

    pip install -e '.[benchmark]'
    python benchmarks/vector_solver.py

It prints a Markdown table. The solver keeps nothing between calls, so every run is a cold one.
"""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from importlib.metadata import version

import numpy as np
from femwell_guide import FemwellGuide
from threadpoolctl import threadpool_limits

from imagewg_report.physics import vector
from imagewg_report.physics.vector.core.branch import branch
from imagewg_report.physics.vector.core.grid import STANDARD

CASES = {
    "PTFE, a/b 1, B 1.3": (vector.Guide(2.08, 1), 1.3),
    "alumina, a/b 1, B 1.3": (vector.Guide(9.8, 1), 1.3),
    "silicon, a/b 0.5, B 1.9": (vector.Guide(11.7, 0.5), 1.9),
}
ERROR = 1e-6
CURVE = np.linspace(0.75, 1.5, 201)
"""The frequencies of a dispersion curve, over the case's own."""

MEMORY_PROBE = """
from pathlib import Path
from imagewg_report.physics.vector import Guide, frequency_at_index, single_mode_limit
single_mode_limit({guide!r}), frequency_at_index({guide!r}, 1.05)
print(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
"""


def seconds(work: Callable[[], object], repeats: int = 7) -> float:
    """The median time of some runs."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def converged(guide: vector.Guide, frequency: float) -> float:
    """n_eff on a grid whose error is hundreds of times smaller than the default's."""
    fine = branch(guide, "even1", STANDARD + 3, frequency)
    return float(np.sqrt(1 + fine.excess(fine.slab(frequency))))


def cheapest_femwell(guide: vector.Guide, frequency: float, exact: float) -> FemwellGuide:
    """The coarsest of a series of meshes that meets the error, even if by luck."""
    for size in 0.4 * 0.95 ** np.arange(50):
        candidate = FemwellGuide(guide, frequency, exact, size)
        if abs(candidate.effective_index(frequency) - exact) <= ERROR:
            return candidate
    raise SystemExit(f"femwell does not come within {ERROR:g} of {exact:.8f} for {guide}")


def peak_megabytes(guide: vector.Guide) -> float:
    """The peak memory of a fresh Python that finds one limit and one usable band (Linux only)."""
    command = [sys.executable, "-c", MEMORY_PROBE.format(guide=guide)]
    return int(subprocess.run(command, capture_output=True, check=True).stdout) * 1024 / 1e6


def measure(guide: vector.Guide, frequency: float) -> dict[str, str]:
    """One case's column of the table."""
    exact, sweep = converged(guide, frequency), frequency * CURVE
    rival = cheapest_femwell(guide, frequency, exact)
    theirs = seconds(lambda: rival.effective_index(frequency))
    point = seconds(lambda: vector.effective_index(guide, "even1", frequency))
    curve = seconds(lambda: vector.effective_index(guide, "even1", sweep))
    band = seconds(
        lambda: (vector.single_mode_limit(guide), vector.frequency_at_index(guide, 1.05))
    )

    error = abs(vector.effective_index(guide, "even1", frequency) - exact)
    checked = vector.effective_index(guide, "even1", sweep)[::5]
    curve_error = max(abs(checked - [converged(guide, point) for point in sweep[::5]]))
    return {
        "femwell: triangles": f"{rival.triangles}",
        "femwell: error": f"{abs(rival.effective_index(frequency) - exact):.0e}",
        "femwell: one index": f"{1e3 * theirs:.0f} ms",
        "one index": f"{1e3 * point:.1f} ms",
        "its error": f"{error:.0e}",
        "**times faster**": f"**{theirs / point:.0f}**",
        f"{len(sweep)}-point curve": f"{1e3 * curve:.0f} ms",
        "its worst error, of every fifth point": f"{curve_error:.0e}",
        "**times faster than point by point**": f"**{len(sweep) * theirs / curve:.0f}**",
        "limit and usable band": f"{1e3 * band:.0f} ms",
        "**in femwell solves**": f"**{band / theirs:.2f}**",
        "peak memory, with Python": f"{peak_megabytes(guide):.0f} MB",
    }


def main() -> None:
    with threadpool_limits(1):
        columns = [measure(*case) for case in CASES.values()]
    print(
        ", ".join(f"{name} {version(name)}" for name in ("femwell", "numpy", "scipy")), end="\n\n"
    )
    print("| |", " | ".join(CASES), "|")
    print("| --- |" + " ---: |" * len(CASES))
    for row in columns[0]:
        print(f"| {row} |", " | ".join(column[row] for column in columns), "|")


if __name__ == "__main__":
    main()
