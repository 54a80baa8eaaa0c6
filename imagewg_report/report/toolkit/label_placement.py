"""Finding room for labels. Everything here is in points on the page."""

import numpy as np

from imagewg_report.physics.arrays import FloatArray

_SPACING = 2.0  # between the points that stand for a line
_GAP = 2.0  # between a label and its line
_COMFORT = 7.0  # nearer than this to another line, a label could be taken for that line's
_TRIALS = 41


class Placer:
    """What a panel already holds, and where the next label fits best."""

    def __init__(self, low: FloatArray, high: FloatArray) -> None:
        self._low, self._high = low, high
        self._taken: list[FloatArray] = []

    def add_line(self, path: FloatArray) -> FloatArray:
        """Keep labels off a line; give its visible part, as evenly spaced points."""
        pieces = np.split(path, np.flatnonzero(~np.isfinite(path).all(axis=1)))
        path = np.concatenate([self._evenly_spaced(piece) for piece in pieces])
        visible: FloatArray = path[
            ((path >= self._low - 0.01) & (path <= self._high + 0.01)).all(1)
        ]
        self._taken.append(visible)
        return visible

    def _evenly_spaced(self, path: FloatArray) -> FloatArray:
        path = path[np.isfinite(path).all(axis=1)]
        if len(path) < 2:
            return path
        span = self._high - self._low
        path = np.clip(path, self._low - 20 * span, self._high + 20 * span)
        along = np.append(0, np.cumsum(np.hypot(*np.diff(path, axis=0).T)))
        steps = np.arange(0, along[-1] + _SPACING / 2, _SPACING)
        return np.column_stack([np.interp(steps, along, column) for column in path.T])

    def add_box(self, centre: FloatArray, size: FloatArray) -> None:
        """Keep labels off a rectangle."""
        across, up = (np.linspace(-side / 2, side / 2, int(side / 4) + 2) for side in size)
        self._taken.append(centre + np.stack(np.meshgrid(across, up), axis=-1).reshape(-1, 2))

    def beside(
        self, line: FloatArray, size: FloatArray, at: float, side: int = 0
    ) -> FloatArray | None:
        """The centre for a label beside a line, near the share `at` of its length, if one fits.

        `side` is +1 to prefer above the line, −1 for below.
        """
        shares = np.linspace(0, 1, _TRIALS)
        places = (shares * (len(line) - 1)).round().astype(int)
        tangent = line[np.minimum(places + 3, len(line) - 1)] - line[np.maximum(places - 3, 0)]
        angle = np.arctan2(tangent[:, 1], tangent[:, 0])
        normal = np.column_stack([-np.sin(angle), np.cos(angle)])
        offset = normal * (np.abs(normal) @ (size / 2) + _GAP)[:, None]
        centres = np.concatenate([line[places] + offset, line[places] - offset])
        clear = self._inside(centres, size) & (self._clearance(centres, size, self._taken) > 0)
        if not clear.any():
            return None
        wrong_side = np.repeat([side < 0, side > 0], _TRIALS)
        return self._best(centres, size, np.tile(np.abs(shares - at), 2) + 1.5 * wrong_side, line)

    def around(self, point: FloatArray, size: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The centre for a label near a point, and where a line from the point should meet it."""
        reach, angle = (
            each.ravel() for each in np.meshgrid(np.arange(8, 70, 5), np.arange(16) * np.pi / 8)
        )
        direction = np.column_stack([np.cos(angle), np.sin(angle)])
        centres = point + direction * (reach[:, None] + size / 2)
        centre = self._best(centres, size, reach / 25, np.empty((0, 2)))
        edge = np.clip(point, centre - size / 2 - 1, centre + size / 2 + 1)
        self.add_line(np.array([point, edge]))
        return centre, edge

    def among(self, centres: FloatArray, size: FloatArray) -> FloatArray | None:
        """The first of some centres that leaves a label clear of everything, if one does."""
        clear = self._inside(centres, size) & (self._clearance(centres, size, self._taken) > _GAP)
        if not clear.any():
            return None
        centre: FloatArray = centres[clear.argmax()]
        self.add_box(centre, size)
        return centre

    def _best(
        self, centres: FloatArray, size: FloatArray, cost: FloatArray, own: FloatArray
    ) -> FloatArray:
        cost = cost + 100 * ~self._inside(centres, size)
        centres = np.clip(centres, self._low + size / 2, self._high - size / 2)
        taken = np.concatenate([np.empty((0, 2)), *self._taken])
        clearance = self._clearance(centres, size, [taken[~_within(taken, own)]])
        cost = cost + 2 * np.maximum(1 - clearance / _COMFORT, 0)
        cost += 10 * np.maximum(1 - np.minimum(clearance, self._clearance(centres, size, [own])), 0)
        centre: FloatArray = centres[np.argmin(cost)]
        self.add_box(centre, size)
        return centre

    def _inside(self, centres: FloatArray, size: FloatArray) -> np.typing.NDArray[np.bool_]:
        fits = (centres - size / 2 > self._low + 1) & (centres + size / 2 < self._high + 1)
        return np.asarray(fits.all(axis=1))

    @staticmethod
    def _clearance(centres: FloatArray, size: FloatArray, things: list[FloatArray]) -> FloatArray:
        """Each box's distance from the nearest point; negative where one lies inside it."""
        x, y = np.concatenate([np.full((1, 2), np.inf), *things]).T
        across = np.abs(centres[:, :1] - x) - size[0] / 2
        return np.asarray(np.maximum(across, np.abs(centres[:, 1:] - y) - size[1] / 2).min(axis=1))


def _within(points: FloatArray, line: FloatArray) -> np.typing.NDArray[np.bool_]:
    """Which points are the line's own."""
    return np.isin(points @ (1, 1j), line @ (1, 1j))
