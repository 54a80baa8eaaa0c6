"""Fitting a design's numbers to a measured index and loss, with a budget of their uncertainty.

The budget is linear, as in the GUM (JCGM 100). What is not fitted stays at its nominal value, and
each tolerance on it counts as a uniform distribution.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.optimize import least_squares, lsq_linear

from imagewg_report.model.cross_section import CrossSection, Size
from imagewg_report.model.inputs import Design
from imagewg_report.model.measurement_results import Extraction, Fit, Fitted
from imagewg_report.model.notices import PARTS, Message, Notice
from imagewg_report.model.parameters import TOLERANCED, parameter
from imagewg_report.model.sweeps import Sweep
from imagewg_report.physics import vector
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.physics.loss import imaginary_index
from imagewg_report.study.design.band_edges import guide_of
from imagewg_report.study.design.first_order import error_at
from imagewg_report.study.design.frequency_response import index_and_loss, loss_tangents

SOLVER_ERROR = np.array([[5e-7], [1e-4]])
"""A standard deviation of the solver's index and of its loss, relative."""
RESOLUTION = np.array([[5e-5], [2e-3]])
"""Relative differences of index and loss that are too small to be held against a model.

That of the index is a micrometre in 20 mm of line.
"""

_SAMPLES, _BLOCKS = 65, 8
_STEP, _MOST_SOLVES = 1e-3, 40
_FAR_OVER, _STRONG = 3, 0.95
_NOT_LINEAR = 0.1  # the share of a tolerance's effect that first order may miss
_LOSSY = 0.005  # a loss tangent under which first-order theory needs no check
_PRIOR = 1e-6  # so weak that a number which the data does not touch gets a vast uncertainty
_RANGES = {
    "permittivity": (1.001, 1.0, 1e3),
    "layer_permittivity": (1.0, 1.001, 1e3),
    "loss_tangent": (0.0, 1e-3, 1.0),
    "resistivity": (1e-4, 10.0, math.inf),
    "length_or_zero": (1e-9, 1e-7, math.inf),
}
"""By kind: the least value, a start for one that is absent or at that least, and the greatest."""


def section_of(design: Design) -> CrossSection:
    """The cross-section of a design that has a size."""
    assert design.width and design.height
    return CrossSection.of(design, Size(design.width, design.height))


def curves(section: CrossSection, hertz: FloatArray) -> FloatArray:
    """Two rows, the index and the loss in dB/m, at any number of rising frequencies."""
    return _sampled(section, hertz)[:2]


def _sampled(section: CrossSection, hertz: FloatArray) -> FloatArray:
    if len(hertz) <= _SAMPLES:
        return index_and_loss(section, hertz)
    samples, rows = np.linspace(hertz[0], hertz[-1], _SAMPLES), np.full((3, len(hertz)), np.nan)
    for row, values in zip(rows, index_and_loss(section, samples), strict=True):
        if (known := np.isfinite(values)).sum() > 1:
            row[:] = CubicSpline(samples[known], values[known], extrapolate=False)(hertz)
    return rows


def tolerance_shifts(
    design: Design, hertz: FloatArray, fitted: Sequence[str] = ()
) -> dict[str, FloatArray]:
    """For each tolerance on what is not fitted: the change of the `curves` at its two ends."""
    section = section_of(design)
    nominal, shifts = curves(section, hertz), {}
    for name, tolerance in design.tolerances.given():
        if TOLERANCED[name] not in fitted and parameter(name).moves != "coupling":
            ends = tolerance.limits(section.parameter(name))
            try:
                moved = [curves(section.with_parameter(name, end), hertz) for end in ends]
            except ValueError:  # a fitted size has left it no room
                raise vector.SolverError(Notice.of("fit_failed")) from None
            shifts[name] = np.nan_to_num(np.array(moved) - nominal)
    return shifts


def block_means(values: FloatArray) -> FloatArray:
    """The means of a few runs along the band, in which noise cancels and a trend does not."""
    return np.array([run.mean() for run in np.array_split(values, min(_BLOCKS, len(values)))])


def fit(design: Design, paths: Sequence[str], found: Extraction) -> Fit:
    """The design's numbers at `paths`, by weighted least squares on the index and the loss."""
    problem = _Problem(design, paths, found)
    solution = least_squares(
        problem.residuals,
        np.ones(len(paths)),
        problem.jacobian,
        bounds=(problem.least / problem.start, problem.greatest / problem.start),
        method="dogbox",
        x_scale="jac",
        ftol=1e-5,
        xtol=1e-7,
        max_nfev=_MOST_SOLVES,
    )
    best = problem.design_at(solution.x)
    shifts = {
        name: problem.weighed(ends)
        for name, ends in tolerance_shifts(best, found.frequency, paths).items()
    }
    # A metal's surface reactance equals its resistance, so it raises β by about the metal's α.
    metal = imaginary_index(found.frequency, _sampled(section_of(best), found.frequency)[2])
    reactance = problem.weighed(np.nan_to_num([metal, 0 * metal]))

    covariance = np.linalg.inv(solution.jac.T @ solution.jac + _PRIOR * np.eye(len(paths)))
    gain = problem.start[:, None] * covariance @ solution.jac.T
    budget = problem.budget(gain, solution.fun, shifts)
    unseen = problem.start * np.linalg.norm(covariance, axis=1) * math.sqrt(_PRIOR)
    budget["noise"] = np.hypot(budget["noise"], unseen)
    values, biases = (solution.x * problem.start).tolist(), (gain @ reactance).tolist()
    numbers = {
        path: Fitted(values[i], {cause: float(x[i]) for cause, x in budget.items()}, biases[i])
        for i, path in enumerate(paths)
    }
    causes = [reactance, *(end for ends in shifts.values() for end in ends)]
    notices = [
        *([] if solution.success else [Notice.of("fit_failed")]),
        *problem.misfit(solution.fun, solution.jac, causes),
        *_undetermined(numbers, solution.active_mask, covariance),
        *_on_accuracy(section_of(best), found.frequency[found.used][[0, -1]]),
    ]
    return Fit(best, numbers, curves(section_of(best), found.frequency), tuple(notices))


class _Problem:
    """The unknowns are multiples of their starts. A residual is in units of its uncertainty."""

    def __init__(self, design: Design, paths: Sequence[str], found: Extraction) -> None:
        self.design, self.paths, self.found = design, paths, found
        ranges = [_RANGES.get(parameter(path).kind, (0.0, 0.0, math.inf)) for path in paths]
        self.least, usual, self.greatest = np.transpose(ranges)
        own = np.array([Sweep("", design, path, ()).own_value or 0.0 for path in paths])
        self.start = np.where(own > self.least, own, np.maximum(usual, self.least))
        start = curves(section_of(self.design_at(np.ones(len(paths)))), found.frequency)
        self.used = found.used & np.isfinite(start)
        if not self.used.any():
            raise vector.SolverError(Notice.of("fit_failed"))
        self.sigma = np.hypot(found.uncertainty, SOLVER_ERROR * found.values) + 1e-12
        self.rows = [np.nonzero(self.used)[0] == row for row in (0, 1)]
        """Which residuals are of the index, and which of the loss."""

    def design_at(self, x: FloatArray) -> Design:
        design = self.design
        for path, value in zip(self.paths, (x * self.start).tolist(), strict=True):
            design = Sweep("", design, path, ()).design_at(value)
        return design

    def weighed(self, values: FloatArray) -> FloatArray:
        return np.asarray((values / self.sigma)[..., self.used])

    def residuals(self, x: FloatArray) -> FloatArray:
        """NaN for a guide that cannot be built or solved, from which the search steps back."""
        with suppress(ValueError, ZeroDivisionError, vector.SolverError):
            model = curves(section_of(self.design_at(x)), self.found.frequency)
            return self.weighed(model - self.found.values)
        return np.full(self.used.sum(), np.nan)

    def jacobian(self, x: FloatArray) -> FloatArray:
        here, columns = self.residuals(x), []
        for step in np.diag(_STEP * np.maximum(x, 1)):
            slopes = ((self.residuals(x + way * step) - here) * way / step.sum() for way in (1, -1))
            columns.append(next((each for each in slopes if np.isfinite(each).all()), 0 * here))
        return np.transpose(columns)

    def budget(
        self, gain: FloatArray, residuals: FloatArray, shifts: dict[str, FloatArray]
    ) -> dict[str, FloatArray]:
        """Each unknown's standard deviation by cause. `gain` is its slope with each residual."""
        found, noise = self.found, self.weighed(self.found.noise)
        excess = np.zeros(len(residuals))
        for row in (row for row in self.rows if row.any()):
            means = block_means(residuals[row])
            seen, expected = means @ means / max(len(means) - 1, 1), np.mean(noise[row] ** 2)
            if seen > 2.5 * (expected := expected * len(means) / row.sum()):
                excess[row] = math.sqrt(seen - expected)

        def together(errors: FloatArray) -> FloatArray:
            """The effect of an error that does not average out, whatever its course in the band."""
            return np.asarray(np.hypot(*(abs(gain) @ abs(errors * row) for row in self.rows)))

        budget = {
            "noise": np.linalg.norm(gain * noise, axis=1),
            "lines": together(self.weighed(found.repeatability)),
            "residuals": together(excess),
            "solver": together(self.weighed(SOLVER_ERROR * found.values)),
        }
        for name, ends in shifts.items():
            down, up = ends @ gain.T
            budget[name] = np.sqrt((down**2 + down * up + up**2) / 3)
        return budget

    def misfit(
        self, residuals: FloatArray, jacobian: FloatArray, causes: list[FloatArray]
    ) -> Iterator[Notice]:
        """A notice if the residuals are far over the noise; a doubt, unless `causes` are why."""
        noise = self.weighed(self.found.noise + 1e-12)
        finest = self.weighed(RESOLUTION * self.found.values)
        allowed = np.hypot(1, finest)  # with the lines' own disagreement

        def rms(errors: FloatArray) -> FloatArray:
            return np.sqrt([np.mean(errors[row] ** 2) for row in self.rows if row.any()])

        if rms(residuals / np.hypot(noise, finest)).max() > _FAR_OVER:
            before = rms(residuals / allowed)
            columns = np.column_stack([jacobian, *causes])
            free = np.arange(columns.shape[1]) < jacobian.shape[1]
            bounds = np.where(free, -np.inf, 0), np.where(free, np.inf, 1)
            rest = lsq_linear(columns / allowed[:, None], -residuals / allowed, bounds, "bvls").fun
            is_explained = (rms(rest) <= _FAR_OVER + _NOT_LINEAR * before).all()
            times = rms(residuals / noise).max()
            yield Notice.of("misfit_explained" if is_explained else "misfit", times=times)


def _on_accuracy(section: CrossSection, edges: FloatArray) -> Iterator[Notice]:
    """The fitted guide may lie where the drawn one did not: beyond the solver, or too lossy."""
    if warning := vector.accuracy_warning(guide_of(section)):
        yield Notice.of("solver_range", warning=warning)
    if np.max([*loss_tangents(section, edges).values()]) > _LOSSY:
        error = error_at((section, hertz) for hertz in edges.tolist())
        if error.needs_a_warning and error.part != "metal":
            errors = {"index_error": error.n_eff, "loss_error": error.loss}
            yield Notice.of("first_order_error", part=PARTS[error.part], **errors)


def _undetermined(
    numbers: dict[str, Fitted], at_limit: FloatArray, covariance: FloatArray
) -> Iterator[Notice]:
    labels = [Message(parameter(path).label) for path in numbers]
    for label, number, is_at_limit in zip(labels, numbers.values(), at_limit, strict=True):
        if is_at_limit or not number.uncertainty < number.value / 2:
            yield Notice.of("fit_at_limit" if is_at_limit else "undetermined", parameter=label)
    for i, j in combinations(range(len(labels)), 2):
        correlation = covariance[i, j] / math.sqrt(abs(covariance[i, i] * covariance[j, j]))
        if abs(correlation) > _STRONG:
            yield Notice.of("correlated", first=labels[i], second=labels[j], value=correlation)
