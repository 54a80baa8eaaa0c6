"""How the solvers' benchmarks time one call."""

import statistics
import time
from collections.abc import Callable

from imagewg_report.physics.vector import forget_grids


def seconds(work: Callable[[], object], repeats: int = 7) -> float:
    """The median CPU time of some runs, each of which builds its own grids."""
    times = []
    for _ in range(repeats):
        forget_grids()
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return statistics.median(times)
