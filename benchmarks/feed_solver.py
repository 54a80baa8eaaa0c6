"""Time two feeds beside NGSolve, both on one thread and within the same error of the reference.

    pip install -e . ngsolve
    python benchmarks/feed_solver.py

It prints a Markdown table. Times are the process's CPU time.
"""

import csv
import itertools
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import ngsolve
import numpy as np
from ngsolve_feed import NgsolveFeed
from threadpoolctl import threadpool_limits
from timing import seconds

from imagewg_report.physics.feed import Ramp, Rectangle, Transition, solve

CASES = {
    "alumina, 4 mm tip, 70–81 GHz": Transition(
        9.8, Rectangle(0.8e-3, 0.4e-3), Rectangle(3.0988e-3, 1.5494e-3), Ramp(4e-3, 0, 0.4e-3)
    ),
    "PTFE, tip and horn, 57–64 GHz": Transition(
        2.07,
        Rectangle(3e-3, 1.5e-3),
        Rectangle(3.7592e-3, 1.8796e-3),
        Ramp(8e-3, 0, 1.5e-3),
        Ramp(10e-3, 7e-3, 4.5e-3),
    ),
}
ERRORS = 0.05, 0.01, 3.0
"""In the dB of S21, in |S11|, and in the degrees of S21."""

GRIDS = (2, 4, 2), (2, 3, 2), (2, 2.4, 2), (2, 4, 3), (2, 3, 3), (2, 2, 2), (3, 5, 2), (3, 4, 3)
"""NGSolve's order, longest cell and cells of absorber, from the cheapest."""
STRETCHES = 1 - 2j, 1 - 1.5j, 0.5 - 2j

MEMORY_PROBE = """
from pathlib import Path
from imagewg_report.physics.feed import *
solve({feed!r}, {low}, {high})
print(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
"""

Row = dict[str, float]


def reference(feed: Transition) -> list[Row]:
    """The feed's rows of the table, which its tip and its horn tell from the others."""
    with (Path(__file__).parents[1] / "tests/data/feeds.csv").open() as file:
        rows = [{key: float(text) for key, text in row.items()} for row in csv.DictReader(file)]
    keys = "tip_length_mm", "tip_end_width_mm", "horn_length_mm"
    wanted = feed.tip.length, feed.tip.width, feed.horn.length if feed.horn else 0
    return [row for row in rows if np.allclose([row[key] / 1e3 for key in keys], wanted)]


def errors(row: Row, s11: complex, s21: complex) -> np.ndarray:
    ratio = s21 / (10 ** (row["s21_db"] / 20) * np.exp(1j * np.radians(row["s21_deg"])))
    return np.abs([20 * np.log10(abs(ratio)), abs(s11) - row["s11"], np.angle(ratio, deg=True)])


def cheapest_ngsolve(feed: Transition, rows: list[Row]) -> tuple[list[NgsolveFeed], np.ndarray]:
    """The first settings that meet the errors on every row, even if by luck, and its errors."""
    for grid, stretch in itertools.product(GRIDS, STRETCHES):
        rivals, worst = [], np.zeros(3)
        for row in rows:
            rivals.append(NgsolveFeed(feed, row["ghz"] * 1e9, *grid, stretch))
            worst = np.maximum(worst, errors(row, *rivals[-1].solve()))
            if np.any(worst > ERRORS):
                break
        else:
            return rivals, worst
    raise SystemExit(f"NGSolve does not meet the errors for {feed}")


def measure(feed: Transition) -> dict[str, str]:
    """One case's column of the table."""
    rows = reference(feed)
    frequencies = [row["ghz"] * 1e9 for row in rows]
    low, high = min(frequencies), max(frequencies)
    rivals, their_errors = cheapest_ngsolve(feed, rows)

    def sweep() -> None:
        solution, band = solve(feed, low, high), np.linspace(low, high, 21)
        solution.scattering(band)
        solution.error(band)

    theirs = seconds(lambda: [rival.solve() for rival in rivals], repeats=3) / len(rivals)
    ours = seconds(sweep, repeats=3)
    solution = solve(feed, low, high)
    further = seconds(lambda: solution.scattering(np.linspace(low, high, 1000)), repeats=3)
    s = solution.scattering(frequencies).s
    our_errors = np.max([errors(row, *one[:, 0]) for row, one in zip(rows, s, strict=True)], axis=0)
    probe = [sys.executable, "-c", MEMORY_PROBE.format(feed=feed, low=low, high=high)]
    kilobytes = int(subprocess.run(probe, capture_output=True, check=True).stdout)
    shown = "{:.3f} dB, {:.4f}, {:.1f}°".format
    return {
        "NGSolve: order, unknowns": f"{rivals[-1].order}, {rivals[-1].unknowns}",
        "NGSolve: errors": shown(*their_errors),
        "NGSolve: one frequency": f"{theirs:.2f} s",
        "ours: errors": shown(*our_errors),
        "ours: 21 frequencies, with the error estimate": f"{ours:.2f} s",
        "**that in NGSolve's frequencies**": f"**{ours / theirs:.1f}**",
        "ours: 1000 more frequencies": f"{further:.2f} s",
        "ours: peak memory, with Python": f"{kilobytes * 1024 / 1e6:.0f} MB",
    }


def main() -> None:
    ngsolve.SetNumThreads(1)
    with threadpool_limits(1):
        columns = [measure(feed) for feed in CASES.values()]
    print(
        ", ".join(f"{name} {version(name)}" for name in ("ngsolve", "numpy", "scipy")), end="\n\n"
    )
    print("| |", " | ".join(CASES), "|")
    print("| --- |" + " ---: |" * len(CASES))
    for row in columns[0]:
        print(f"| {row} |", " | ".join(column[row] for column in columns), "|")


if __name__ == "__main__":
    main()
