"""The one way in which the solver fails."""

from collections.abc import Iterator
from contextlib import contextmanager


class SolverError(Exception):
    """A problem that could not be solved. The message is a plain sentence that says why."""


@contextmanager
def linear_algebra() -> Iterator[None]:
    """Report a factorisation that breaks down, or meets a NaN, as a SolverError."""
    try:
        yield
    except ValueError as error:  # LinAlgError is one.
        raise SolverError("The full-vector solver's linear algebra broke down.") from error
