"""A design's rod in metres and hertz: its usable band, nominal and as it may be built."""

from dataclasses import dataclass, replace
from functools import lru_cache

from imagewg_report.physics import vector
from imagewg_report.physics.scaling import frequency_unit
from imagewg_report.spec import Design
from imagewg_report.study.limits import known
from imagewg_report.study.results import Sensitivity, Size, Span, Verdict

PARAMETERS = ("width", "height", "permittivity", "layer_thickness")

_ROUNDING = 1e-7  # a band edge copied from results.json is at the cut-off, not past it

_limit = lru_cache(maxsize=1024)(vector.single_mode_limit)
_frequency_at_index = lru_cache(maxsize=1024)(vector.frequency_at_index)


@dataclass(frozen=True)
class Rod:
    """One cross-section, with exact dimensions in metres."""

    width: float
    height: float
    permittivity: float
    layer_thickness: float
    layer_permittivity: float

    @classmethod
    def of(cls, design: Design, size: Size) -> "Rod":
        """A design's nominal rod at a given size."""
        layer = (design.layer.thickness, design.layer.permittivity) if design.layer else (0.0, 1.0)
        return cls(size.width, size.height, design.material.permittivity, *layer)

    @property
    def guide(self) -> vector.Guide:
        """The shape alone. Ratios are rounded, so that rods of one shape are one problem."""
        ratio = float(f"{self.width / (2 * self.height):.12g}")
        layer = float(f"{self.layer_thickness / self.height:.12g}")
        return vector.Guide(self.permittivity, ratio, layer, self.layer_permittivity)

    @property
    def unit(self) -> float:
        """The frequency at which B is 1."""
        return frequency_unit(self.permittivity, self.height)

    def limit(self) -> float:
        """The single-mode limit in hertz."""
        return _limit(self.guide) * self.unit

    def usable_from(self, min_index: float) -> float | None:
        """The frequency at which the dominant mode reaches an index, if it ever does."""
        return known(_frequency_at_index(self.guide, min_index) * self.unit)

    def moved(self, **changes: float) -> "Rod":
        """The rod with some parameters changed by the given amounts."""
        moved = {name: max(getattr(self, name) + step, 0.0) for name, step in changes.items()}
        return replace(self, **moved)


@dataclass(frozen=True)
class AsBuilt:
    """A rod of a given size, anywhere within its design's tolerances.

    More dielectric lowers every mode's frequency, so the limit is lowest for the widest, tallest,
    densest rod, and the usable band starts latest for the opposite. The layer can act either
    way, so both of its ends are tried: four solves stand for all sixteen corners.
    """

    design: Design
    size: Size
    min_index: float

    @property
    def rod(self) -> Rod:
        return Rod.of(self.design, self.size)

    @property
    def tolerances(self) -> dict[str, float]:
        """The absolute ± of each parameter that has one."""
        given = {name: getattr(self.design.tolerances, name) for name in PARAMETERS}
        absolute = {name: t.of(getattr(self.rod, name)) for name, t in given.items() if t}
        return {name: value for name, value in absolute.items() if value}

    def nominal(self) -> Span:
        return Span(self.rod.usable_from(self.min_index), self.rod.limit())

    def worst_case(self) -> Span:
        """The band that is usable at every corner of the tolerances."""
        return Span(self.worst_usable_from(), self.worst_limit())

    def worst_limit(self) -> float:
        return min(rod.limit() for rod in self._corners(+1))

    def worst_usable_from(self) -> float | None:
        return self._latest_start(self._corners(-1))

    def verdict(self) -> Verdict:
        band = self.design.band
        if _passes(band.high, self.rod.limit()):
            return Verdict.MULTIMODE
        if _falls_short(band.low, self.rod.usable_from(self.min_index)):
            return Verdict.WEAKLY_GUIDED
        if _passes(band.high, self.worst_limit()):
            return Verdict.MARGINAL
        if _falls_short(band.low, self.worst_usable_from()):
            return Verdict.MARGINAL
        return Verdict.SINGLE_MODE

    def sensitivities(self) -> tuple[Sensitivity, ...]:
        """What each tolerance costs alone, the one that narrows the band most first."""
        nominal, found = self.nominal(), []
        for name, tolerance in self.tolerances.items():
            limit = min(rod.limit() for rod in self._corners(+1, only=name))
            start = self._latest_start(self._corners(-1, only=name))
            start_shift = start - nominal.low if start and nominal.low else None
            found.append(Sensitivity(name, tolerance, limit - nominal.high, start_shift))
        return tuple(sorted(found, key=lambda each: each.limit_shift - (each.usable_shift or 0)))

    def _corners(self, sign: int, only: str | None = None) -> list[Rod]:
        """The rod with most (+1) or least (−1) dielectric, at each end of the layer's range."""
        chosen = {name: t for name, t in self.tolerances.items() if only in (None, name)}
        layer = chosen.pop("layer_thickness", 0.0)
        rod = self.rod.moved(**{name: sign * tolerance for name, tolerance in chosen.items()})
        if min(rod.width, rod.height) == 0:
            raise vector.SolverError("a tolerance is as large as the rod that the band calls for")
        return [rod.moved(layer_thickness=end) for end in sorted({-layer, layer})]

    def _latest_start(self, rods: list[Rod]) -> float | None:
        starts = [rod.usable_from(self.min_index) for rod in rods]
        return None if None in starts else max(start for start in starts if start)


def _passes(top: float, limit: float) -> bool:
    return top > limit * (1 + _ROUNDING)


def _falls_short(bottom: float, usable_from: float | None) -> bool:
    return usable_from is None or bottom < usable_from * (1 - _ROUNDING)
