"""The one way in which the solver fails."""


class SolverError(Exception):
    """The vector solver cannot solve a guide. The message says why.

    `cutoff` and `effective_index` raise it. In a study, it is recorded as a failure instead.

    Example:
        >>> import warnings
        >>> import imagewg_report as iw
        >>> with warnings.catch_warnings(action="ignore", category=iw.AccuracyWarning):
        ...     try:
        ...         iw.cutoff("odd1", 9.8, aspect_ratio=1000, method="vector")
        ...     except iw.SolverError:
        ...         print("too wide to solve")
        too wide to solve
    """


class NoBentMode(SolverError):
    """A bend that is too tight to have a mode."""
