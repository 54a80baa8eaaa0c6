"""What measured lines give. A pair of rows holds the effective index, then the loss in dB/m."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from imagewg_report.model.inputs import Design
from imagewg_report.model.measurements import Measurement
from imagewg_report.model.network import Network
from imagewg_report.model.notices import Failure, Notice
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.support.summary import counted, summary

Agreement = Literal["agrees", "index-agrees", "differs", "no-verdict"]
"""With `index-agrees`, the design's loss is unknown."""


@dataclass(frozen=True)
class Extraction:
    """The guide alone, without its feeds, at each frequency that all the lines cover.

    Attributes:
        frequency: In hertz. `frequency_ghz` has the same in GHz.
        values: The rows `n_eff` and `loss_db_per_m`.
        noise: Their standard deviations from one frequency to the next; NaN under 8 points.
        repeatability: Those from the lines' disagreement, which takes three lines to see.
        feed_loss_db: The mean of the two feeds' losses, each on a matched guide.
        used: The frequencies that a fit or a comparison rests on.
        ambiguity: The least change of index with which the lines would agree as well.
        notices: What needs care.
    """

    frequency: FloatArray
    values: FloatArray
    noise: FloatArray
    repeatability: FloatArray
    feed_loss_db: FloatArray
    used: NDArray[np.bool_]
    ambiguity: float
    notices: tuple[Notice, ...]

    def __repr__(self) -> str:
        points, warnings = len(self.frequency), len(self.notices)
        return summary(self, counted(points, "point"), counted(warnings, "warning"))

    @property
    def frequency_ghz(self) -> FloatArray:
        return self.frequency / 1e9

    @property
    def n_eff(self) -> FloatArray:
        return np.asarray(self.values[0])

    @property
    def loss_db_per_m(self) -> FloatArray:
        return np.asarray(self.values[1])

    @property
    def uncertainty(self) -> FloatArray:
        """Two rows: one standard deviation of `n_eff`, and of `loss_db_per_m`."""
        return np.asarray(np.hypot(self.noise, self.repeatability))


class Fitted(NamedTuple):
    """A fitted number, in SI units."""

    value: float
    shares: dict[str, float]
    """The standard deviation by cause: `noise`, `lines`, `residuals`, `solver` or a tolerance."""
    metal_bias: float
    """How much too high the value is on real metal, whose surface reactance the solver lacks."""

    @property
    def uncertainty(self) -> float:
        return float(np.linalg.norm([*self.shares.values()]))


@dataclass(frozen=True)
class Fit:
    """The design that best matches the lines, with its `curves` at their frequencies."""

    design: Design
    numbers: dict[str, Fitted]
    curves: FloatArray
    notices: tuple[Notice, ...]


class Prediction(NamedTuple):
    """The design as drawn, and the least and the most that its tolerances allow to first order."""

    frequency: FloatArray
    nominal: FloatArray
    least: FloatArray
    most: FloatArray


@dataclass(frozen=True)
class MeasurementResult:
    """A measurement beside its design. One line alone has a predicted `network`, and no more."""

    measurement: Measurement
    extraction: Extraction | None = None
    prediction: Prediction | None = None
    network: Network | None = None
    fit: Fit | None = None
    agreement: Agreement = "no-verdict"
    deviations: tuple[float, ...] = ()
    """How far the mean index and the mean loss are above the prediction, as fractions."""
    notices: tuple[Notice, ...] = ()
    failure: Failure | None = None

    def __repr__(self) -> str:
        warnings = counted(len(self.notices), "warning")
        return summary(self, repr(self.measurement.name), self.agreement, warnings)

    @property
    def brief(self) -> str:
        """A few words for the terminal."""
        if self.agreement == "no-verdict":
            return "no verdict" if self.measurement.design or in_doubt(self.notices) else "read"
        words = {"agrees": "agrees with", "index-agrees": "its index agrees with"}
        return f"{words.get(self.agreement, 'differs from')} its design"

    @property
    def warnings(self) -> list[str]:
        return [str(notice) for notice in self.notices]

    @property
    def fit_is_reliable(self) -> bool:
        return self.fit is not None and not in_doubt(self.notices)

    @property
    def points(self) -> list[dict[str, float]]:
        """The values at each tabulated frequency, by their keys in results.json; NaN if unknown."""
        hertz = np.array(self.measurement.frequencies)
        columns = {"frequency_ghz": hertz / 1e9}

        def add(key: str, known: FloatArray, rows: FloatArray) -> None:
            for name, row in zip(("n_eff", "loss_db_per_m"), rows, strict=True):
                columns[key.format(name)] = np.interp(hertz, known, row)

        if found := self.extraction:
            add("{}", found.frequency, found.values)
            add("{}_uncertainty", found.frequency, found.uncertainty)
            columns["feed_loss_db"] = np.interp(hertz, found.frequency, found.feed_loss_db)
        if self.prediction:
            add("predicted_{}", self.prediction.frequency, self.prediction.nominal)
        rows = np.transpose([*columns.values()]).tolist()
        return [dict(zip(columns, row, strict=True)) for row in rows]


def in_doubt(notices: tuple[Notice, ...]) -> bool:
    """Whether one of the notices forbids a conclusion."""
    return any(notice.severity == "doubt" for notice in notices)
