"""The modes of one guide, in normalised units, with no spec."""

import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from imagewg_report.model.inputs import Method
from imagewg_report.physics import edc
from imagewg_report.physics.arrays import FloatArray, broadcast_floats
from imagewg_report.physics.modes import EY11, Mode, is_vector_mode
from imagewg_report.study.execution.runner import one_blas_thread

if TYPE_CHECKING:
    from imagewg_report.physics.vector import Guide

Mask = NDArray[np.bool_]


class AccuracyWarning(UserWarning):
    """A guide is outside the range in which the vector solver's accuracy is verified.

    That range is a/b from 0.1 to 10. The value is still returned. An `ImageGuide` also gives this
    warning where its loss is too high for first-order theory, or its metal very rough.

    Example:
        To make it an error:

        >>> import warnings
        >>> import imagewg_report as iw
        >>> with warnings.catch_warnings(action="error", category=iw.AccuracyWarning):
        ...     try:
        ...         iw.cutoff("odd1", 9.8, aspect_ratio=12, method="vector")
        ...     except iw.AccuracyWarning:
        ...         print("not verified")
        not verified
    """


def cutoff(
    mode: str, permittivity: ArrayLike, aspect_ratio: ArrayLike, method: Method = "edc"
) -> FloatArray:
    """A mode's normalised cut-off frequency, B = 4b·√(εr − 1)/λ0, for a rod of height b.

    Args:
        mode: An EDC mode, such as "Ey21" or "Ex11". With `method="vector"`: "even1" (or "Ey11"),
            or a symmetry class with any other rank, such as "odd1" or "even3".
        permittivity: The rod's relative permittivity εr, above 1.
        aspect_ratio: a/b, HALF the rod's width over its height.
        method: "edc", the approximate effective dielectric constant method, or "vector", the
            rigorous solver.

    Returns:
        B, which has no unit, in the broadcast shape of `permittivity` and `aspect_ratio`.
        In hertz, the cut-off is B·c / (4b·√(εr − 1)).

    Raises:
        ValueError: An argument is out of range, or the method has no such mode.
        SolverError: The vector solver cannot solve the guide.

    Example:
        >>> import imagewg_report as iw
        >>> iw.cutoff("Ey21", permittivity=2.25, aspect_ratio=[0.5, 1, 2]).round(3)
        array([2.184, 1.272, 0.829])
    """
    eps, ratio = _checked_guides(permittivity, aspect_ratio)
    if not _is_vector(method):
        return edc.cutoff(_edc_mode(mode), eps, ratio)[()]
    from imagewg_report.physics import vector

    if (name := vector_mode(mode)) == "even1":
        return np.zeros(eps.shape)[()]
    return _for_each_guide(
        eps, ratio, lambda guide, _: vector.cutoffs(guide, [name])[name].frequency
    )


def effective_index(
    mode: str,
    permittivity: ArrayLike,
    aspect_ratio: ArrayLike,
    B: ArrayLike,
    method: Method = "edc",
) -> FloatArray:
    """A mode's effective index, n_eff = β/k0.

    Args:
        mode: A mode's name, as for `cutoff`.
        permittivity: The rod's relative permittivity εr, above 1.
        aspect_ratio: a/b, HALF the rod's width over its height.
        B: The normalised frequency 4b·√(εr − 1)/λ0, 0 or more.
        method: "edc" or "vector", as for `cutoff`.

    Returns:
        n_eff in the broadcast shape of the three numbers, and NaN below the mode's cut-off.
        The vector solver gives 1 where the dominant mode is too weakly bound to resolve.

    Raises:
        ValueError: An argument is out of range, or the method has no such mode.
        SolverError: The vector solver cannot solve the guide.

    Example:
        >>> import imagewg_report as iw
        >>> print(iw.effective_index("Ey11", permittivity=9.8, aspect_ratio=1, B=1.2).round(3))
        1.712
        >>> print(iw.effective_index("Ey21", permittivity=9.8, aspect_ratio=1, B=1.2))
        nan
    """
    eps, ratio, B = broadcast_floats(*_checked_guides(permittivity, aspect_ratio), B)
    _require(B, B >= 0, "B must be 0 or more")
    if not _is_vector(method):
        return edc.effective_index(_edc_mode(mode), eps, ratio, B)[()]
    from imagewg_report.physics import vector

    name = vector_mode(mode)
    return _for_each_guide(
        eps, ratio, lambda guide, where: vector.effective_index(guide, name, B[where])
    )


def main_field(
    mode: str, permittivity: float, aspect_ratio: float, B: float, x: ArrayLike, y: ArrayLike
) -> FloatArray:
    """The main component of an EDC mode's electric field: Ey for an Ey mode, Ex for an Ex mode.

    Args:
        mode: An EDC mode, such as "Ey11".
        permittivity: The rod's relative permittivity εr, above 1.
        aspect_ratio: a/b, HALF the rod's width over its height.
        B: The normalised frequency 4b·√(εr − 1)/λ0.
        x: Distances from the rod's centre, in units of its height b.
        y: Heights above the ground plane, in units of b.

    Returns:
        The field, of shape (len(y), len(x)), scaled to a peak of 1 inside the rod. It is NaN
        below the mode's cut-off.

    Raises:
        ValueError: The guide is out of range, or the mode is not an EDC mode.

    Example:
        >>> import imagewg_report as iw
        >>> iw.main_field("Ey11", 9.8, aspect_ratio=1, B=1.2, x=[0, 1, 2], y=[0]).round(2)
        array([[1.  , 0.68, 0.28]])
    """
    if is_vector_mode(mode.lower()):
        raise ValueError(
            f"{mode!r} is a mode of the vector solver, and main_field has only EDC's fields. "
            "Name an EDC mode, such as Ey11 (the dominant mode, even1), Ey21 or Ex11"
        )
    _checked_guides(permittivity, aspect_ratio)
    across, up = (np.asarray(axis, dtype=float).ravel() for axis in (x, y))
    return edc.main_field(Mode.parse(mode), permittivity, aspect_ratio, B, across, up)


def _checked_guides(
    permittivity: ArrayLike, aspect_ratio: ArrayLike
) -> tuple[FloatArray, FloatArray]:
    if np.iscomplexobj(permittivity):
        raise ValueError("the permittivity must be real; loss is computed for a spec's designs")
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
    if is_vector_mode(name.lower()):
        raise ValueError(f"{name!r} is a mode of the vector solver. Pass method='vector'")
    return Mode.parse(name)


def vector_mode(name: str) -> str:
    """A mode's name as the vector solver spells it."""
    if is_vector_mode(name.lower()):
        return name.lower()
    with suppress(ValueError):
        if Mode.parse(name) == EY11:
            return "even1"
    raise ValueError(
        f"the vector solver has no mode {name!r}. Its modes mix the paper's, so they go by "
        "symmetry class and rank: choose Ey11 or even1, odd1, even2, odd2, odd3 and so on"
    )


def _for_each_guide(
    eps: FloatArray, ratio: FloatArray, solver: Callable[["Guide", Mask], ArrayLike]
) -> FloatArray:
    """Call the solver once for each distinct guide, with a mask of the elements that have it."""
    from imagewg_report.physics import vector

    answers = np.empty(eps.shape)
    for pair in dict.fromkeys(zip(eps.ravel().tolist(), ratio.ravel().tolist(), strict=True)):
        guide, where = vector.Guide(*pair), (eps == pair[0]) & (ratio == pair[1])
        if warning := vector.accuracy_warning(guide):
            warnings.warn(warning, AccuracyWarning, stacklevel=3)
        with one_blas_thread():
            answers[where] = solver(guide, where)
    return answers[()]
