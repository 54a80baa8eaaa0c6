"""One guide as an object for scripts and notebooks, in millimetres and gigahertz."""

import math
import warnings
from collections.abc import Collection
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from imagewg_report.api import guide_media
from imagewg_report.api.guide_fields import GuideFields, guide_fields
from imagewg_report.api.guide_warnings import ONLY_LOSS, outside_band, warn, warn_of
from imagewg_report.api.guides import AccuracyWarning, vector_mode
from imagewg_report.api.studies import solve
from imagewg_report.model.assessment import Assessment, usable_band
from imagewg_report.model.cross_section import CrossSection, Size
from imagewg_report.model.design_results import DesignResult, FrequencyResponse
from imagewg_report.model.inputs import Band
from imagewg_report.model.mode_limits import ModeLimits, UsableBand
from imagewg_report.model.network import Network
from imagewg_report.model.notices import Failure, Notice
from imagewg_report.model.parameters import Tolerances
from imagewg_report.model.quantities import EDGES, Requirements
from imagewg_report.model.route import Route, Straight
from imagewg_report.physics.arrays import FloatArray
from imagewg_report.physics.vector import SolverError, accuracy_warning
from imagewg_report.spec import limits
from imagewg_report.spec.load import load_guide
from imagewg_report.spec.yaml.from_python import plain
from imagewg_report.spec.yaml.key_matching import spelling
from imagewg_report.study.cutoffs import vector_limits
from imagewg_report.study.design.band_edges import guide_of
from imagewg_report.study.design.fed_line import fed_response
from imagewg_report.study.design.notices import on_solver_range, on_the_feeds
from imagewg_report.study.design.response import full_response
from imagewg_report.study.design.tolerance_box import ToleranceBox
from imagewg_report.study.evaluate import Effort, evaluate
from imagewg_report.study.execution.runner import one_blas_thread
from imagewg_report.support.summary import summary


class ImageGuide:
    """A straight guide of any cross-section, solved by the vector solver when it is asked.

    The figures are those of the nominal rod's dominant mode, without any neighbour, unless their
    names say otherwise. A method takes a number or an array in GHz, and answers in the same shape.
    An unknown value is NaN. Whatever a report would warn of is a `GuideWarning` or an
    `AccuracyWarning`, and so is a frequency outside the usable band.

    Args:
        **keys: A design's keys, as in a spec: `material`, `width` and `height`, and any of `name`,
            `ground`, `layer`, `sheet`, `cover`, `trough`, `housing`, `neighbour`, `tolerances` and
            `temperature`; also the study's `min_effective_index`. With a `band`, all are taken:
            a rod with no width is then sized, and `result` has the verdict.

    Raises:
        SpecError: A key is not valid, or would have no effect.
        SolverError: Here or from any figure: the guide cannot be solved.

    Example:
        >>> import imagewg_report as iw
        >>> guide = iw.ImageGuide(material="PTFE", width="3 mm", height="1.5 mm", ground="gold")
        >>> guide
        <ImageGuide: 'PTFE', 3 × 1.5 mm, image>
        >>> round(guide.usable_from_ghz, 1), round(guide.single_mode_limit_ghz, 1)
        (39.6, 66.8)
        >>> guide.n_eff([50, 55]).round(3)
        array([1.118, 1.151])
    """

    def __init__(self, **keys: object) -> None:
        self._keys = plain(keys)
        (self._design, self._has_band, self._min_index), remarks = load_guide(self._keys)
        for remark in remarks:
            warn(remark)
        width, height = self._design.width, self._design.height
        self._size = Size(width, height) if width and height else self._chosen_size()
        self._section = CrossSection.of(self._design, self._size)
        if inaccuracy := accuracy_warning(guide_of(self._section)):
            warn(inaccuracy, AccuracyWarning)

    @property
    def width_mm(self) -> float:
        """The rod's full width."""
        return float(f"{1e3 * self._size.width:.12g}")

    @property
    def height_mm(self) -> float:
        """The rod's height."""
        return float(f"{1e3 * self._size.height:.12g}")

    @property
    def single_mode_limit_ghz(self) -> float | None:
        """The first higher mode's cut-off; None if a sheet lets no higher mode be guided."""
        return _ghz(self._usable.high)

    @property
    def usable_from_ghz(self) -> float | None:
        """Where the dominant mode becomes well bound; None if it never does."""
        return _ghz(self._usable.low)

    @property
    def usable_to_ghz(self) -> float | None:
        """Where the dominant mode stops being well bound, as it can on a sheet; otherwise None."""
        return _ghz(self._usable.until)

    @property
    def cutoffs_ghz(self) -> dict[str, float]:
        """The cut-offs of the lowest modes by name, from the lowest. Unhoused, `even1` has 0."""
        ghz_per_B = self._section.hz_per_B / 1e9
        _ = self._usable  # for its warnings
        return {mode: float(B * ghz_per_B) for mode, B in self._limits.in_order.items()}

    @property
    def housing_cutoffs_ghz(self) -> dict[str, float]:
        """Where the lowest modes start to propagate in the housing, damped or not; or empty."""
        ghz_per_B = self._section.hz_per_B / 1e9
        return {mode: float(B * ghz_per_B) for mode, B in self._limits.housing_cutoffs.items()}

    @property
    def worst_case_band_ghz(self) -> tuple[float, float] | None:
        """The band in which every rod within the tolerances is usable, at every temperature.

        It is None if there is none. Its top is infinite if nothing ends it.
        """
        _ = self._usable  # for its warnings
        box = ToleranceBox(self._design, self._size, self._min_index)
        with one_blas_thread():
            worst = usable_band({q: box.worst(q).value for q in EDGES if self._design.has(q)})
        warn_of(each for each in on_solver_range(box) if each.code == "solver_range_at_corner")
        if worst.low is None or worst.low >= worst.top:
            return None
        return float(worst.low / 1e9), float(worst.top / 1e9)

    @cached_property
    def result(self) -> DesignResult:
        """All that a study finds for these keys, such as the `answer`. It needs a `band`."""
        if not self._has_band:
            raise ValueError("a result needs a band. Give the guide one, such as band='76-81 GHz'")
        study_key = spelling("min_effective_index")
        design = {name: value for name, value in self._keys.items() if spelling(name) != study_key}
        study = {"designs": [design], "min_effective_index": self._min_index}
        return solve(study).designs[0]

    def n_eff(self, ghz: ArrayLike) -> FloatArray:
        """The effective index, β/k0."""
        return self._values("n_eff", ghz)

    def group_index(self, ghz: ArrayLike) -> FloatArray:
        """The speed of light over the group velocity."""
        return self._values("group_index", ghz)

    def guide_wavelength_mm(self, ghz: ArrayLike) -> FloatArray:
        """The wavelength along the guide."""
        return 1e3 * self._values("guide_wavelength", ghz)

    def loss_db_per_m(self, ghz: ArrayLike) -> FloatArray:
        """The dielectric and conductor loss together; NaN if a loss tangent is not known."""
        return self._values("total_loss", ghz, unsaid=())

    def coupling_length_mm(self, ghz: ArrayLike) -> FloatArray:
        """The length in which all the power crosses to the `neighbour`."""
        if not self._section.neighbour:
            raise ValueError("a coupling length needs a neighbour, such as {'gap': '1 mm'}")
        return 1e3 * self._values("coupling_length", ghz)

    def crosstalk_db(self, ghz: ArrayLike) -> FloatArray:
        """The share of the power that crosses to the `neighbour` over its length."""
        if not (self._section.neighbour and self._section.neighbour.length):
            raise ValueError("crosstalk needs a neighbour with a gap and a length")
        return self._values("crosstalk", ghz)

    def fields(
        self,
        ghz: float,
        x: ArrayLike | None = None,
        y: ArrayLike | None = None,
        *,
        mode: str = "even1",
    ) -> GuideFields:
        """All six components of a mode's field, in V/m and A/m, for 1 V/m in the rod.

        Args:
            ghz: One frequency.
            x: Distances from the rod's centre, in mm. By default, even steps to where the field
                is 1 % of its peak, or at most four times the rod's larger side beyond it.
            y: Heights above the ground plane or a channel's floor, in mm. The default is as for x.
            mode: A symmetry class and a rank, as in `cutoffs_ghz`.

        Raises:
            SolverError: The mode is not bound at that frequency.
        """
        hertz, name = _hertz(ghz), vector_mode(mode)
        if hertz.size != 1:
            raise ValueError("fields takes one frequency at a time")
        if name == "even1":
            self._response(hertz.ravel(), ONLY_LOSS)  # for its warnings
        else:
            _ = self._usable
        with one_blas_thread():
            return guide_fields(self._section, name, hertz.item(), x, y)

    def media(self, frequency: Any) -> Any:
        """The dominant mode as a scikit-rf `Media`, for a `skrf.Frequency`.

        Its lines are matched, and leave out the transitions at their ends. The impedance of 50 Ω
        is nominal, as in the report's Touchstone file.

        Raises:
            ModuleNotFoundError: scikit-rf, the `rf` extra, is not installed.
            ValueError: The loss is unknown at one of the frequencies.

        Example:
            >>> import imagewg_report as iw, skrf
            >>> guide = iw.ImageGuide(material="PTFE", width="3 mm", height="1.5 mm")
            >>> line = guide.media(skrf.Frequency(50, 55, 11, "GHz")).line(50, "mm")
            >>> print(line.s21.s_db[0, 0, 0].round(2))
            -0.15
        """
        return guide_media.as_media(frequency, self._network(frequency, (Straight(1.0),)))

    def network(self, frequency: Any) -> Any:
        """The design's `length` or `route` as a scikit-rf `Network`, for a `skrf.Frequency`.

        It is the line of the report's Touchstone file: with a `feed`, from flange to flange.

        Raises:
            ModuleNotFoundError: scikit-rf, the `rf` extra, is not installed.
            ValueError: The guide has no line, or its loss is unknown at one of the frequencies.
        """
        if not (line := self._design.line):
            raise ValueError("a network needs a band, and a length or a route")
        network = self._network(frequency, line)
        if self._design.feed:
            with one_blas_thread():
                fed = fed_response(self._design, self._section, tuple(network.frequency.tolist()))
                assert fed.feed and fed.network
                warn_of(on_the_feeds(self._design, self._section, fed.feed, network := fed.network))
        return guide_media.as_network(frequency, network, self._design.name)

    def __repr__(self) -> str:
        material = repr(self._design.material.name)
        return summary(self, material, str(self._size), self._design.kind)

    def _repr_html_(self) -> str:
        from imagewg_report.api.guide_display import guide_html

        rows: dict[str, str] = {}
        try:
            with warnings.catch_warnings(record=True, action="always", category=UserWarning) as log:
                rows = self._band_rows()
            remarks = [str(each.message) for each in log or ()]
            remarks += filter(None, [self._limits.warning])
            if self._has_band:
                remarks += self.result.remarks
        except SolverError as error:
            remarks = [str(error)]
        return guide_html(self._design, self._size, rows, dict.fromkeys(remarks))

    def _band_rows(self) -> dict[str, str]:
        limit = self.single_mode_limit_ghz
        rows = {"Nominal rod": str(self._usable)}
        if self._design.varies:
            worst = self.worst_case_band_ghz or (math.inf, math.inf)
            rows["Within the tolerances"] = str(UsableBand(1e9 * worst[0], 1e9 * worst[1]))
        first = " = ".join(self._limits.first_higher_modes)
        rows["First higher mode"] = f"{first}, from {limit:.4g} GHz" if limit else "none"
        if self._has_band:
            rows["Answer in its band"] = self.result.assessment.brief
            for name, met in self.result.requirements.items():
                rows[name] = "met" if met else "not met"
        return rows

    def _chosen_size(self) -> Size:
        if self.result.size is None:
            assert isinstance(self.result.vector, Failure)
            raise SolverError(self.result.vector.reason)
        if self.result.obstacle:
            warn(self.result.obstacle)
        return self.result.size

    @cached_property
    def _limits(self) -> ModeLimits:
        with one_blas_thread():
            return vector_limits(guide_of(self._section), self._min_index)

    @cached_property
    def _edge_notices(self) -> list[Notice]:
        """Whether high loss or a backward wave puts the band's edges in doubt."""
        span = self._limits.span(self._section.hz_per_B)
        edges = np.array([edge for edge in (span.low, span.top) if edge and edge < math.inf])
        notices = self._assess_at(edges).notices if edges.size else []
        codes = ("first_order_error", "index_error", "backward_wave")
        return [notice for notice in notices if notice.code in codes]

    @property
    def _usable(self) -> UsableBand:
        warn_of(self._edge_notices)
        return self._limits.span(self._section.hz_per_B)

    def _values(self, name: str, ghz: ArrayLike, unsaid: Collection[str] = ONLY_LOSS) -> FloatArray:
        """One quantity of the `FrequencyResponse`, in the shape of `ghz`."""
        hertz = _hertz(ghz)
        if not hertz.size:
            return hertz
        values: FloatArray = getattr(self._response(hertz.ravel(), unsaid), name)
        return values.reshape(hertz.shape).copy()[()]

    def _network(self, frequency: Any, line: Route) -> Network:
        hertz = _hertz(guide_media.frequency_hz(frequency) / 1e9)
        network = self._response(hertz, (), line).network
        assert network is not None
        return network

    def _response(
        self, hertz: FloatArray, unsaid: Collection[str], line: Route = ()
    ) -> FrequencyResponse:
        """The dominant mode, with a warning for each notice whose code is not in `unsaid`."""
        found = self._assess_at(hertz, line if line == self._design.line else ())
        for sentence in outside_band(found):
            warn(sentence)
        warn_of(each for each in found.notices if each.code not in (*unsaid, "no_verdict"))
        with one_blas_thread():
            return full_response(self._section, line, tuple(hertz.tolist()))

    def _assess_at(self, hertz: FloatArray, line: Route = ()) -> Assessment:
        """The nominal rod with no requirement, in the band that some frequencies span."""
        band = Band(float(hertz.min()), float(hertz.max()))
        design = replace(self._design, tolerances=Tolerances(), requirements=Requirements())
        design = replace(design, band=band, frequencies=(), length=None, route=line, feed=None)
        design = replace(design, temperature=None)
        with one_blas_thread():
            found = evaluate(design, self._size, self._min_index, Effort.COARSE)
        if found.failure:
            raise SolverError(found.failure.reason)
        return found


def _hertz(ghz: ArrayLike) -> FloatArray:
    """Frequencies that are within a spec's limits."""
    given = np.asarray(ghz)
    if given.dtype.kind not in "iuf":
        raise ValueError("a frequency must be a real number of GHz, such as 78.5, or an array")
    low, high = (edge / 1e9 for edge in limits.FREQUENCY)
    if (refused := given[~((given >= low) & (given <= high))]).size:
        raise ValueError(f"a frequency is in GHz, from {low:g} to {high:g}; got {refused[0]:g}")
    return np.asarray(1e9 * given.astype(float))


def _ghz(hertz: float | None) -> float | None:
    return None if hertz is None or hertz == math.inf else float(hertz / 1e9)
