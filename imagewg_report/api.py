"""The functions that scripts call. They check their arguments, and the layers below trust them."""

import os
import warnings
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from imagewg_report.errors import PdfEngineError
from imagewg_report.model.inputs import Method, Spec
from imagewg_report.model.results import Results
from imagewg_report.physics import edc
from imagewg_report.physics.arrays import FloatArray, broadcast_floats
from imagewg_report.physics.modes import EY11, VECTOR_MODES, Mode
from imagewg_report.pipeline import Build, build_report
from imagewg_report.report.formats.selection import DEFAULT_FORMATS, parse_formats
from imagewg_report.study.execution.runner import Runner, one_blas_thread
from imagewg_report.study.solve import solve_study
from imagewg_report.support.file_access import Allowed

if TYPE_CHECKING:
    from imagewg_report.physics.vector import Guide

StrPath = str | os.PathLike[str]
Mask = NDArray[np.bool_]


class AccuracyWarning(UserWarning):
    """A guide is outside the range in which the vector solver's accuracy is verified."""


def cutoff(
    mode: str, permittivity: ArrayLike, aspect_ratio: ArrayLike, method: Method = "edc"
) -> FloatArray:
    """A mode's normalised cut-off frequency B = 4b·√(εr − 1)/λ0. Arrays broadcast.

    `aspect_ratio` is a/b, half the width over the height. With `method="vector"` the modes are
    Ey11 or even1, even2, odd1 and odd2.
    """
    eps, ratio = _guides(permittivity, aspect_ratio)
    if not _is_vector(method):
        return edc.cutoff(_edc_mode(mode), eps, ratio)[()]
    from imagewg_report.physics import vector

    if (name := _vector_mode(mode)) == "even1":
        return np.zeros(eps.shape)[()]
    return _for_each_guide(eps, ratio, lambda guide, _: vector.cutoffs(guide)[name].frequency)


def effective_index(
    mode: str,
    permittivity: ArrayLike,
    aspect_ratio: ArrayLike,
    B: ArrayLike,
    method: Method = "edc",
) -> FloatArray:
    """A mode's effective index at the normalised frequency B; NaN below its cut-off.

    Arrays broadcast. The vector solver gives 1 where the dominant mode is not bound in practice.
    """
    eps, ratio, frequency = broadcast_floats(*_guides(permittivity, aspect_ratio), B)
    _require(frequency, frequency >= 0, "B must be 0 or more")
    if not _is_vector(method):
        return edc.effective_index(_edc_mode(mode), eps, ratio, frequency)[()]
    from imagewg_report.physics import vector

    name = _vector_mode(mode)
    return _for_each_guide(
        eps, ratio, lambda guide, where: vector.effective_index(guide, name, frequency[where])
    )


def main_field(
    mode: str, permittivity: float, aspect_ratio: float, B: float, x: ArrayLike, y: ArrayLike
) -> FloatArray:
    """An EDC mode's main electric field, of shape (len(y), len(x)); NaN below its cut-off.

    x runs from the rod's centre and y from the metal plane, both in units of the height b.
    """
    if mode.lower() in VECTOR_MODES:
        raise ValueError(
            f"{mode!r} is a mode of the vector solver, and main_field has only EDC's fields. "
            "Name an EDC mode, such as Ey11 (the dominant mode, even1), Ey21 or Ex11"
        )
    _guides(permittivity, aspect_ratio)
    across, up = (np.asarray(axis, dtype=float).ravel() for axis in (x, y))
    return edc.main_field(Mode.parse(mode), permittivity, aspect_ratio, B, across, up)


def solve(
    spec: Spec | StrPath,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    cache: bool = True,
) -> Results:
    """Solve every case and design. One that fails is kept, as a failure with its reason."""
    return solve_study(_loaded(spec), Runner.of(jobs, scheduler, cache))


def build(
    spec: Spec | StrPath,
    output: StrPath | None = None,
    *,
    formats: str | Iterable[str] = DEFAULT_FORMATS,
    jobs: int | None = None,
    scheduler: str | None = None,
    cache: bool = True,
    allow: Allowed = (),
) -> Build:
    """Solve a study and write its report, by default to `output/NAME`.

    Raises PdfEngineError, after writing everything else, where nothing can make the PDF.
    """
    chosen, spec = parse_formats(formats), _loaded(spec, allow)
    folder = None if output is None else Path(output)
    done = build_report(spec, folder, chosen, Runner.of(jobs, scheduler, cache))
    if done.pdf_problem:
        raise PdfEngineError(done.pdf_problem)
    return done


def _loaded(spec: Spec | StrPath, allow: Allowed = ()) -> Spec:
    from imagewg_report.spec import load_spec

    return spec if isinstance(spec, Spec) else load_spec(spec, allow=allow)


def _guides(permittivity: ArrayLike, aspect_ratio: ArrayLike) -> tuple[FloatArray, FloatArray]:
    if np.iscomplexobj(permittivity):
        raise ValueError("the permittivity must be real; loss is worked out for a spec's designs")
    eps, ratio = broadcast_floats(permittivity, aspect_ratio)
    _require(eps, eps > 1, "the permittivity must be above 1")
    _require(ratio, ratio > 0, "the aspect ratio a/b must be above 0")
    return eps, ratio


def _require(values: FloatArray, valid: Mask, rule: str) -> None:
    valid = np.isfinite(values) & valid
    if not valid.all():
        raise ValueError(f"{rule}, and finite; got {values[~valid].flat[0]:g}")


def _is_vector(method: str) -> bool:
    if method not in ("edc", "vector"):
        raise ValueError(f"there is no method {method!r}. Choose 'edc' or 'vector'")
    return method == "vector"


def _edc_mode(name: str) -> Mode:
    if name.lower() in VECTOR_MODES:
        raise ValueError(f"{name!r} is a mode of the vector solver. Pass method='vector'")
    return Mode.parse(name)


def _vector_mode(name: str) -> str:
    if name.lower() in VECTOR_MODES:
        return name.lower()
    with suppress(ValueError):
        if Mode.parse(name) == EY11:
            return "even1"
    raise ValueError(
        f"the vector solver has no mode {name!r}. Its modes mix the paper's, so they go by "
        "symmetry class and rank: choose Ey11 or even1, even2, odd1 or odd2"
    )


def _for_each_guide(
    eps: FloatArray, ratio: FloatArray, solver: Callable[["Guide", Mask], ArrayLike]
) -> FloatArray:
    """Call the solver once for each distinct guide, with a mask of where that guide stands."""
    from imagewg_report.physics import vector

    answers = np.empty(eps.shape)
    for pair in dict.fromkeys(zip(eps.ravel().tolist(), ratio.ravel().tolist(), strict=True)):
        guide, where = vector.Guide(*pair), (eps == pair[0]) & (ratio == pair[1])
        if warning := vector.accuracy_warning(guide):
            warnings.warn(warning, AccuracyWarning, stacklevel=3)
        with one_blas_thread():
            answers[where] = solver(guide, where)
    return answers[()]
