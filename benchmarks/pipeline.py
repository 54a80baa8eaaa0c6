"""Time the pipeline against yardsticks that are measured in the same run.

    python benchmarks/pipeline.py

Run it on an idle machine. Each time is the best of several rounds, and the rounds are interleaved
so that a slow spell hits every job alike. Memory is the peak resident size. Needs Linux or macOS.
"""

import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from scipy.optimize import brentq

import imagewg_report as iw

ROUNDS = 3
IMPORTS = "import scipy.optimize, matplotlib.figure, jinja2, yaml, weasyprint"
GRID = "materials: [PTFE, Fused quartz, Alumina]\naspect_ratios: [0.5, 1, 2, 4]\n"
DESIGN = """
designs:
  - name: Feed
    material: {name: Alumina 99.5 %, permittivity: 9.8, loss_tangent: 2e-4}
    width: 0.7 mm
    height: 0.35 mm
    band: {from: 76 GHz, to: 81 GHz}
    layer: {thickness: 5 um, permittivity: 3.0, loss_tangent: 0.02}
    tolerances: {width: 10 um, height: 10 um, permittivity: 2 %, layer_thickness: 2 um}
    length: 50 mm
"""
ROD = """
designs:
  - material: {permittivity: 9.8, loss_tangent: 2e-4}
    width: 0.84 mm
    height: 0.42 mm
    band: 76-81 GHz
"""
ROUTE = """\
    route:
      - {straight: 10 mm}
      - {bend: 45 deg, radius: 8 mm}
      - {bend: -45 deg, radius: 8 mm}
      - {straight: 5 mm}
      - {bend: 180 deg, radius: 5 mm}
      - {straight: 10 mm}
"""
LEAST_LOSS = "designs: [{material: Alumina, band: 57-64 GHz, optimise: loss}]"
SWEEP = """
sweeps: [{vary: layer.thickness, values: {from: 0 um, to: 50 um, count: COUNT}}]
"""
AS_JSON = {
    "least-loss": LEAST_LOSS,
    **{
        f"sweep-{count}": DESIGN
        + "    requirements: {max_loss: 50 dB/m}"
        + SWEEP.replace("COUNT", str(count))
        for count in (21, 210)
    },
}


def grid(materials: int, ratios: int) -> str:
    permittivities = np.linspace(2, 12, materials).round(4).tolist()
    return f"materials: {permittivities}\naspect_ratios: {{from: 0.25, to: 5, count: {ratios}}}\n"


SPECS = {
    "grid": GRID,
    "design": GRID + DESIGN,
    "marginal": GRID + DESIGN.replace("0.7 mm", "0.66 mm").replace("0.35 mm", "0.33 mm"),
    "rod": ROD,
    "route": ROD + ROUTE,
    "100": grid(10, 10),
    "1000": grid(25, 40),
    "10000": grid(100, 100),
}
PROGRAM = ["-m", "imagewg_report"]
JOBS = {
    "imports": ["-c", IMPORTS],
    "json": [*PROGRAM, "build", "grid.yaml", "--format", "json", "-o", "json"],
    **{
        name: [*PROGRAM, "build", f"{name}.yaml", "--format=json", "--no-cache"] for name in AS_JSON
    },
    "check": [*PROGRAM, "check", "grid.yaml"],
    **{name: [*PROGRAM, "build", f"{name}.yaml", "--no-cache"] for name in SPECS},
}


def run(arguments: list[str], folder: str) -> tuple[float, float]:
    """The seconds and the megabytes that a fresh Python takes."""
    start = time.perf_counter()
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen([sys.executable, *arguments], cwd=folder, **quiet)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise SystemExit(f"{arguments} exited with {process.returncode}")
    return time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def time_commands() -> dict[str, tuple[float, float]]:
    with tempfile.TemporaryDirectory() as folder:
        for name, text in (SPECS | AS_JSON).items():
            Path(folder, f"{name}.yaml").write_text(text, encoding="utf-8")
        run([*JOBS["check"], "--update"], folder)
        rounds = [{name: run(job, folder) for name, job in JOBS.items()} for _ in range(ROUNDS)]
    return {name: min(each[name] for each in rounds) for name in JOBS}


def cutoff_by_brentq(permittivity: float, ratio: float) -> float:
    c = permittivity * math.pi / (2 * ratio)
    t = brentq(lambda t: t * math.sin(t) - c * math.cos(t), 0, math.pi / 2, xtol=1e-12)
    return math.hypot(1 / ratio, 2 * t / math.pi)


def time_cutoffs(count: int = 1_000_000) -> tuple[float, float]:
    """The seconds that Ey21's cut-offs take by us, and by a loop over brentq."""
    random = np.random.default_rng(0)
    permittivities, ratios = random.uniform(2, 12, count), random.uniform(0.25, 5, count)
    ours = math.inf
    for _ in range(ROUNDS):
        start = time.perf_counter()
        found = iw.cutoff("Ey21", permittivities, ratios)
        ours = min(ours, time.perf_counter() - start)
    start = time.perf_counter()
    looped = list(map(cutoff_by_brentq, permittivities.tolist(), ratios.tolist()))
    theirs = time.perf_counter() - start
    np.testing.assert_allclose(found, looped, rtol=1e-10)
    return ours, theirs


def main() -> None:
    measured = time_commands()  # first, as a child's peak memory starts from its parent's
    ours, theirs = time_cutoffs()
    unit = measured["imports"][0]

    def row(job: str, name: str, goal: str, less: float = 0.0) -> None:
        seconds, megabytes = measured[name]
        seconds -= less
        print(f"| {job} | {seconds:.2f} s | {seconds / unit:.2f}× | {megabytes:.0f} MB | {goal} |")

    print(
        f"A million cut-offs: {ours:.3f} s, against {theirs:.1f} s: {theirs / ours:.0f}× faster\n"
    )
    print("| job | time | over the imports | memory | goal |\n| --- | --: | --: | --: | --- |")
    row("the imports alone", "imports", "")
    row("3 × 4 cases, `--format json`", "json", "0.6×")
    row("3 × 4 cases, `check`", "check", "no longer than JSON")
    row("3 × 4 cases, every default format", "grid", "5×, 500 MB")
    row("added by a design with a layer and tolerances", "design", "5×", measured["grid"][0])
    row("added if it fails and a size is sought", "marginal", "5×", measured["grid"][0])
    row("a route with two radii, charts included, adds", "route", "4×", measured["rod"][0])
    row("a bare rod sized for the least loss, `--format json`", "least-loss", "4×, 500 MB")
    row("a design with a layer, tolerances and a 21-point sweep, JSON", "sweep-21", "6×, 500 MB")
    row("the same with 210 points", "sweep-210", "10 times the row above")
    row("100 cases", "100", "")
    row("1,000 cases", "1000", "")
    row("10,000 cases", "10000", "15×, 1 GB")


if __name__ == "__main__":
    main()
