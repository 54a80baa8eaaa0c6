"""Time the pipeline against yardsticks that are measured in the same run.

    python benchmarks/pipeline.py
    python benchmarks/pipeline.py materials retitled   # only these jobs

Run it on an idle machine. Each time is the best of several rounds, and the rounds are interleaved
so that a slow spell hits every job alike. Memory is the peak resident size of the largest process.
Needs Linux or macOS.
"""

import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

ROUNDS = 3
IMPORTS = "import scipy.optimize, matplotlib.figure, jinja2, yaml, weasyprint"
GRID = "materials: [PTFE, Fused quartz, Alumina]\naspect_ratios: [0.5, 1, 2, 4]\n"
MATERIALS = (Path(__file__).parents[1] / "configs" / "materials.yaml").read_text(encoding="utf-8")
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
NO_ADVICE = """
designs:
  - material: PTFE
    width: 2.277 mm
    height: 2.277 mm
    band: 60 GHz
    layer: {thickness: 0.1576 mm}
    sheet: {thickness: 0.9322 mm, material: Fused quartz}
    cover: {height: 10.87 mm}
    tolerances: {layer_thickness: 50 %, width: 1 %}
    route:
      - {straight: 22.77 mm}
      - {bend: 90 deg, radius: 88.88 mm}
      - {bend: -45 deg, radius: 88.88 mm}
    requirements: {single_mode: true, max_insertion_loss: 4 dB, max_worst_case_loss: 300 dB/m}
"""
NO_SIZE = """
designs:
  - material: PTFE
    band: 131.6-140 GHz
    sheet: {thickness: 0.5249 mm, material: Kapton}
    cover: {height: 2.259 mm}
    tolerances: {sheet_thickness: 15 %, cover_height: 8 %, width: 2 %}
    requirements: {single_mode: true, max_worst_case_loss: 300 dB/m}
    optimise: loss
"""
WIDEST_BAND = """
designs:
  - material: Alumina
    band: 76-81 GHz
    sheet: {thickness: 75 um, material: PTFE}
    tolerances: {width: 10 um, height: 10 um}
    optimise: bandwidth
"""
TROUGH = """
designs:
  - material: Alumina
    width: 0.8 mm
    height: 0.4 mm
    band: 76-81 GHz
    trough: {width: 2 mm, depth: 1 mm}
    tolerances: {width: 10 um, height: 10 um, permittivity: 2 %}
    requirements: {max_worst_case_loss: 60 dB/m}
"""
TROUGH_SWEEP = "sweeps: [{vary: trough.width, values: {from: 2.1 mm, to: 2.9 mm, count: 9}}]"
SILICON = """
designs:
  - name: Line
    material: {permittivity: 11.68, loss_tangent: 1e-4}
    width: 0.4 mm
    height: 0.2 mm
    band: 130-160 GHz
    ground: gold
"""
MEASURED = """
measurements:
  - design: Line
    lines:
      - {length: 6 mm, file: POINTS-6.s2p}
      - {length: 11 mm, file: POINTS-11.s2p}
      - {length: 23 mm, file: POINTS-23.s2p}
      - {length: 50 mm, file: POINTS-50.s2p}
    fit: [material.permittivity, material.loss_tangent]
"""
SIMULATE = """
import numpy as np, imagewg_report as iw

guide = iw.ImageGuide(
    material={"permittivity": 11.5, "loss_tangent": 8e-4}, width="0.4 mm", height="0.2 mm",
    ground="gold",
)
for points in (1601, 16001):
    ghz = np.linspace(130, 160, points)
    gamma = guide.loss_db_per_m(ghz) / 8.686 + 2j * np.pi * guide.n_eff(ghz) * ghz / 0.299792458
    for mm in (6, 11, 23, 50):
        wave = np.exp(-gamma * mm / 1e3)
        through = 0.8 * wave / (1 - (0.15 * wave) ** 2)
        echo = 0.1 + 0.15 * wave * through
        rows = np.column_stack([echo, through, through, echo]).view(float)
        rows += np.random.default_rng(mm).normal(0, 1e-3, rows.shape)
        np.savetxt(f"{points}-{mm}.s2p", np.c_[ghz, rows], "%.9e", header="GHz S RI R 50")
"""
"""Writes the files of `MEASURED`: lines between reflecting feeds, with noise."""
STRAIGHT = """
designs:
  - material:
      {permittivity: 9.8, loss_tangent: 2e-4, permittivity_tempco: 120 ppm/K, expansion: 7 ppm/K}
    width: 0.67 mm
    height: 0.335 mm
    band: 76-81 GHz
    ground: {roughness: 0.3 um}
    length: 50 mm
"""
YIELD = """\
    temperature: {from: -40 °C, to: 105 °C}
    tolerances:
      {width: 10 um, height: 10 um, permittivity: 2 %, loss_tangent: 30 %, roughness: 0.1 um}
    requirements: {max_insertion_loss: 1.5 dB, max_phase_drift: 400 deg, min_yield: 95 %}
"""
AS_JSON = "--format=json --no-cache"


class Job(NamedTuple):
    """A spec and a command on it. ROUND in the spec stands for the round's number."""

    description: str
    spec: str
    command: str = "build --no-cache"
    first: str = ""
    """A command that runs once beforehand, and is not timed."""
    less: str = ""
    """The job whose time is taken off this one's."""
    points: int = 1
    """The number by which what remains is divided."""
    status: int = 0
    """The exit status, which is 1 where a requirement fails."""


def grid(materials: int, ratios: int) -> str:
    permittivities = [round(2 + 10 * step / (materials - 1), 4) for step in range(materials)]
    return f"materials: {permittivities}\naspect_ratios: {{from: 0.25, to: 5, count: {ratios}}}\n"


def swept(points: int) -> str:
    return DESIGN + "    requirements: {max_loss: 50 dB/m}" + SWEEP.replace("COUNT", str(points))


def with_lines(points: int) -> str:
    return SILICON + MEASURED.replace("POINTS", str(points))


RETITLED = MATERIALS.replace("title: ", "title: ROUND ")
JOBS = {
    "materials": Job("`configs/materials.yaml`", MATERIALS),
    "retitled": Job("its HTML, after a change of title", RETITLED, "build --format=html", "build"),
    "retitled-pdf": Job("all its formats, after a change of title", RETITLED, "build", "build"),
    "resized": Job(
        "its HTML, after a change to one design's width",
        MATERIALS.replace("0.8 mm", "0.8ROUND mm"),
        "build --format=html",
        "build",
    ),
    "grid": Job("3 × 4 EDC cases", GRID),
    "json": Job("the same as JSON", GRID, f"build {AS_JSON}"),
    "check": Job("`check` on the same", GRID, "check", "check --update"),
    "design": Job("added by a design with a layer and tolerances", GRID + DESIGN, less="grid"),
    "marginal": Job(
        "added if that design fails and a size is sought",
        GRID + DESIGN.replace("0.7 mm", "0.66 mm").replace("0.35 mm", "0.33 mm"),
        less="grid",
    ),
    "rod": Job("one bare rod", ROD),
    "route": Job("added to it by a route with two radii", ROD + ROUTE, less="rod"),
    "straight": Job("a straight guide", STRAIGHT),
    "yield": Job(
        "added to it by a yield over five tolerances and a range of temperature",
        STRAIGHT + YIELD,
        less="straight",
    ),
    "least-loss": Job("a rod sized for the least loss, as JSON", LEAST_LOSS, f"build {AS_JSON}"),
    "sweep-21": Job("a 21-point sweep of a layer, as JSON", swept(21), f"build {AS_JSON}"),
    "sweep-210": Job("the same with 210 points", swept(210), f"build {AS_JSON}"),
    "no-advice": Job(
        "a failing route on a sheet, which no size cures, as JSON",
        NO_ADVICE,
        f"build {AS_JSON}",
        status=1,
    ),
    "no-size": Job(
        "sizing on a sheet, where no size passes, as JSON", NO_SIZE, f"build {AS_JSON}", status=1
    ),
    "widest-band": Job(
        "sizing on a sheet for the widest band, as JSON", WIDEST_BAND, f"build {AS_JSON}"
    ),
    "trough": Job(
        "a rod in a trough, with tolerances, as JSON", TROUGH, f"build {AS_JSON} --jobs=1"
    ),
    "trough-point": Job(
        "added by each point of a sweep of that trough, on one core",
        TROUGH + TROUGH_SWEEP,
        f"build {AS_JSON} --jobs=1",
        less="trough",
        points=9,
    ),
    "silicon": Job("one silicon rod", SILICON),
    "measured": Job(
        "added to it by four files of 1,601 points, with two numbers fitted",
        with_lines(1601),
        less="silicon",
    ),
    "measured-10": Job("the same with 16,001 points", with_lines(16001), less="silicon"),
    "100": Job("100 EDC cases", grid(10, 10)),
    "10000": Job("10,000 EDC cases", grid(100, 100)),
}


def run(arguments: list[str], folder: Path, expected: int = 0) -> tuple[float, float]:
    """The seconds and the megabytes that a fresh Python takes."""
    environment = os.environ | {"IMAGEWG_REPORT_CACHE": str(folder / "cache")}
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, *arguments], cwd=folder, env=environment, **quiet)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != expected:
        raise SystemExit(f"{arguments} exited with {process.returncode}")
    return time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def run_job(name: str, command: str, round_number: int, folder: Path) -> tuple[float, float]:
    spec = JOBS[name].spec.replace("ROUND", str(round_number))
    (folder / f"{name}.yaml").write_text(spec, encoding="utf-8")
    return run(
        ["-m", "imagewg_report", *command.split(), f"{name}.yaml"], folder, JOBS[name].status
    )


def time_jobs(names: list[str], folder: Path) -> dict[str, tuple[float, float]]:
    if any(name.startswith("measured") for name in names):
        run(["-c", SIMULATE], folder)
    for name in names:
        if JOBS[name].first:
            run_job(name, JOBS[name].first, 0, folder)
    rounds = [
        {"imports": run(["-c", IMPORTS], folder)}
        | {name: run_job(name, JOBS[name].command, number, folder) for name in names}
        for number in range(1, ROUNDS + 1)
    ]
    return {name: min(each[name] for each in rounds) for name in rounds[0]}


def time_cutoffs(count: int = 1_000_000) -> tuple[float, float]:
    """The seconds that Ey21's cut-offs take by us, and by a loop over brentq."""
    # Imported only now, as a child's peak memory starts from its parent's.
    import numpy as np
    from scipy.optimize import brentq

    import imagewg_report as iw

    def by_brentq(permittivity: float, ratio: float) -> float:
        c = permittivity * math.pi / (2 * ratio)
        t = brentq(lambda t: t * math.sin(t) - c * math.cos(t), 0, math.pi / 2, xtol=1e-12)
        return math.hypot(1 / ratio, 2 * t / math.pi)

    random = np.random.default_rng(0)
    permittivities, ratios = random.uniform(2, 12, count), random.uniform(0.25, 5, count)
    ours = math.inf
    for _ in range(ROUNDS):
        start = time.perf_counter()
        found = iw.cutoff("Ey21", permittivities, ratios)
        ours = min(ours, time.perf_counter() - start)
    start = time.perf_counter()
    looped = list(map(by_brentq, permittivities.tolist(), ratios.tolist()))
    theirs = time.perf_counter() - start
    np.testing.assert_allclose(found, looped, rtol=1e-10)
    return ours, theirs


def main(chosen: list[str]) -> None:
    if not set(chosen) <= set(JOBS):
        raise SystemExit(f"the jobs are {', '.join(JOBS)}")
    needed = {*chosen, *(JOBS[name].less for name in chosen)}
    with tempfile.TemporaryDirectory() as folder:
        measured = time_jobs([name for name in JOBS if name in needed or not chosen], Path(folder))
    unit = measured["imports"][0]
    print("| job | time | over the imports | peak memory |\n| --- | --: | --: | --: |")
    for name, (seconds, megabytes) in measured.items():
        job = JOBS.get(name, Job("the imports alone", ""))
        seconds = (seconds - (measured[job.less][0] if job.less else 0)) / job.points
        print(
            f"| {job.description} | {seconds:.2f} s | {seconds / unit:.2f}× | {megabytes:.0f} MB |"
        )
    if not chosen:
        ours, theirs = time_cutoffs()
        print(f"\nA million cut-offs: {ours:.3f} s, {theirs / ours:.0f}× as fast as brentq")


if __name__ == "__main__":
    main(sys.argv[1:])
