"""The one way in which the solver fails."""


class SolverError(Exception):
    """A problem that could not be solved. The message is a plain sentence that says why."""
