"""Run the solver as its callers do, on one thread."""

import pytest
import scipy.linalg  # noqa: F401 - loads the BLAS that is to be capped
from threadpoolctl import threadpool_limits


@pytest.fixture(scope="module", autouse=True)
def _one_thread():
    with threadpool_limits(1):
        yield
