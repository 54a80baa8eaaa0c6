"""What a chart shows, and how that differs from what it showed. Matplotlib has no say in it."""

import csv
import io
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from imagewg_report.report.toolkit.figure import Figure
from imagewg_report.support.text import quote

_DIGITS = 6  # as in a chart's CSV
_ROUNDING = 10.0 ** (1 - _DIGITS)
_ZERO = 1e-12
_MOST_SAMPLES = 100
_NUMBER = re.compile(r"-?\d+(\.\d+)?(e[-+]\d+)?", re.ASCII)
_DECIMAL = re.compile(r"(\d+\.\d+)", re.ASCII)


@dataclass(frozen=True)
class Coordinate:
    """One coordinate of a curve. `samples` has all its values, or else a digest of them."""

    count: int
    samples: tuple[float, ...]

    @classmethod
    def of(cls, values: Sequence[float]) -> "Coordinate":
        samples = values[:: math.ceil(len(values) / _MOST_SAMPLES)]
        if len(samples) < len(values):
            mean_size = math.fsum(map(abs, values)) / len(values)
            samples = [*samples, min(values), max(values), mean_size]
        return cls(len(values), tuple(float(f"{each:.{_DIGITS}g}") for each in samples))


@dataclass(frozen=True)
class ChartRecord:
    """A chart's words and numbers. `study` is the path of its spec, from the chart's folder."""

    study: str
    figure: str
    alt: str
    labels: tuple[str, ...]
    curves: dict[str, dict[str, Coordinate]]

    @classmethod
    def of(cls, figure: Figure, study: str) -> "ChartRecord":
        numbers: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
        for curve, key, value in _numbers(figure):
            numbers[curve][key].append(value)
        curves = {
            curve: {key: Coordinate.of(values) for key, values in columns.items()}
            for curve, columns in numbers.items()
        }
        return cls(study, figure.name, figure.alt, figure.labels, curves)


def differences(old: ChartRecord, new: ChartRecord, tolerance: float) -> list[str]:
    """A phrase for each thing that has moved. `tolerance` is a share of a curve's peak."""
    moved = [*_curve_changes(old, new, tolerance)]
    # Numbers that have shifted within the tolerance can tip the last digit of a label.
    shifted = old.curves != new.curves and not moved
    labels = [*_label_changes(old.labels, new.labels, shifted)]
    if old.alt != new.alt and not (moved or labels or (shifted and _tipped(old.alt, new.alt))):
        return ["its alt text has changed"]
    return labels + moved


def _numbers(figure: Figure) -> Iterator[tuple[str, str, float]]:
    """Each number that a figure shows, with the names of its curve and its column."""
    for row in csv.DictReader(io.StringIO(figure.csv.removeprefix("\ufeff"))):
        if row.get("series") in figure.undrawn:
            continue
        numeric = [key for key, cell in row.items() if key != "series" and _NUMBER.fullmatch(cell)]
        name = ", ".join(cell for key, cell in row.items() if cell and key not in numeric)
        for key in numeric:
            yield f"'{name}'" if name else "the data", key, float(row[key])
    for mark in figure.marks:
        for key, values in (("x", mark.x), ("y", mark.y)):
            yield from ((mark.name, key, value) for value in values if math.isfinite(value))


def _curve_changes(old: ChartRecord, new: ChartRecord, tolerance: float) -> Iterator[str]:
    yield from (f"{name} is gone" for name in old.curves if name not in new.curves)
    for name, columns in new.curves.items():
        if name not in old.curves:
            yield f"{name} is new"
        elif change := next(_column_changes(old.curves[name], columns, tolerance), None):
            yield f"{name} {change}"


def _column_changes(
    old: dict[str, Coordinate], new: dict[str, Coordinate], tolerance: float
) -> Iterator[str]:
    for key in old | new:
        before, after = (each.get(key, Coordinate(0, ())) for each in (old, new))
        if (before.count, len(before.samples)) != (after.count, len(after.samples)):
            yield f"has {after.count:,} values of {key}, not {before.count:,}"
            continue
        pairs = zip(before.samples, after.samples, strict=True)
        was, now = max(pairs, key=lambda pair: abs(pair[0] - pair[1]))
        if abs(now - was) > _allowed(key, max(map(abs, before.samples)), tolerance):
            yield f"has moved in {key}, {was:g} → {now:g}"


def _allowed(key: str, largest: float, tolerance: float) -> float:
    """As for a baseline: an error may lie near zero, and a loss is less exact than the rest."""
    scale = max(largest, 1) if "error" in key else 3 * largest if "db" in key else largest
    return tolerance * scale + _ROUNDING * largest + _ZERO


def _label_changes(old: Sequence[str], new: Sequence[str], may_tip: bool) -> Iterator[str]:
    if len(old) == len(new):
        for was, now in zip(old, new, strict=True):
            if was != now and not (may_tip and _tipped(was, now)):
                yield f"the label {quote(was)} is now {quote(now)}"
    else:
        yield from (f"the label {quote(each)} is gone" for each in Counter(old) - Counter(new))
        yield from (f"the label {quote(each)} is new" for each in Counter(new) - Counter(old))


def _tipped(old: str, new: str) -> bool:
    """Whether two texts differ only by one in the last digits of their decimal numbers."""
    before, after = _DECIMAL.split(old), _DECIMAL.split(new)
    return before[::2] == after[::2] and all(
        abs(Decimal(was) - Decimal(now)).scaleb(len(was.partition(".")[2])) <= 1
        for was, now in zip(before[1::2], after[1::2], strict=True)
    )
