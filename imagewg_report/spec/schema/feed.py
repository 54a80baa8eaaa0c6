"""A design's feed: a shape to solve, a Touchstone file, or a matched loss."""

import math
from bisect import bisect_left, bisect_right
from dataclasses import replace
from typing import Annotated, ClassVar

from imagewg_report.model.cross_section import CrossSection, Size, largest_rod
from imagewg_report.model.data_file import DataFile
from imagewg_report.model.inputs import Band, Design, Feed, Taper, Waveguide
from imagewg_report.physics.scaling import LIGHT_SPEED
from imagewg_report.spec import catalogue
from imagewg_report.spec.parsing import quantities
from imagewg_report.spec.schema import fields
from imagewg_report.spec.schema.base import MappingSchema, Parser, key
from imagewg_report.spec.yaml.nodes import Node, Scalar, Sequence
from imagewg_report.spec.yaml.problem_log import ProblemLog
from imagewg_report.support.text import quote

_NAMES = fields.suggested(*catalogue.WAVEGUIDES)
_NOISE_DB = 0.05  # the gain that a passive part may show on a network analyser
_ROUNDING = 1 + 1e-9
_OTHER_FEEDS = "Give the feed as a `file` or a `loss`."

_EndSize = Annotated[
    float | None, Parser(quantities.parse_length_or_zero, fields.measure_or_zero("0.1 mm"))
]
_Loss = Annotated[float | None, Parser(quantities.parse_feed_loss, fields.measure("0.4 dB"))]


class WaveguideSchema(MappingSchema):
    """A hollow guide, whose lower broad wall is the ground plane: a name, or these keys."""

    shorthand: ClassVar = _NAMES

    name: Annotated[Waveguide | None, Parser(catalogue.parse_waveguide, _NAMES)] = key(
        "A standard waveguide, such as WR-12, in place of a size."
    )
    width: fields.Length = key("Its inner width, with its unit.")
    height: fields.Length = key("Its inner height, with its unit.")

    @classmethod
    def expand(cls, node: Scalar | Sequence, log: ProblemLog) -> dict[str, Node]:
        return {"name": node}

    def waveguide(self) -> Waveguide | None:
        if [*filter(self.has, ("name", "width", "height"))] not in (["name"], ["width", "height"]):
            self.reject(None, "a waveguide has a name, or a width and a height\nGive one of them.")
        return Waveguide(self.width, self.height) if self.width and self.height else self.name


class TipSchema(MappingSchema):
    """The rod's end inside the waveguide. It grows linearly to the full rod."""

    required = ("length",)

    length: fields.Length = key("The taper's length, with its unit.")
    width: _EndSize = key("The width at its end, with its unit; by default, it keeps its width.")
    height: _EndSize = key("The height at its end; by default, it keeps its height.")

    def taper(self) -> Taper | None:
        if not (self.has("width") or self.has("height")):
            self.reject(None, "the taper's end has no size\nGive its `width`, `height` or both.")
        return Taper(self.length, self.width, self.height) if self.length else None


class HornSchema(TipSchema):
    """A linear taper from the waveguide to the mouth, which may be larger or smaller."""


class FeedSchema(MappingSchema):
    """The transition at each end: a `waveguide` with any tip and horn, a `file`, or a `loss`."""

    waveguide: WaveguideSchema | None = key("The hollow guide: a name such as WR-12, or a size.")
    tip: TipSchema | None = key("The rod's tapered end; by default, it is blunt.")
    horn: HornSchema | None = key("A horn; by default, the mouth is the waveguide's own.")
    file: fields.TouchstoneFile = key("A two-port, with port 1 outside and port 2 on the guide.")
    loss: _Loss = key("One matched feed's loss, with its unit.")

    def feed(self) -> Feed | None:
        kinds = [*filter(self.has, ("waveguide", "file", "loss"))]
        if len(kinds) != 1:
            message = "a feed has one of `waveguide`, `file` and `loss`\nGive exactly one."
            self.reject(kinds[-1] if kinds else None, message)
            return None
        if not self.has("waveguide"):
            for name in filter(self.has, ("tip", "horn")):
                self.reject(name, f"a `{name}` has no effect beside `{kinds[0]}`\nRemove it.")
            return (
                Feed(file=self.file, loss=self.loss) if self.file or self.loss is not None else None
            )
        waveguide = self.waveguide.waveguide() if self.waveguide else None
        tip, horn = (part.taper() if part else None for part in (self.tip, self.horn))
        is_whole = waveguide and (horn or not self.has("horn"))
        return Feed(waveguide, tip, horn) if is_whole else None

    def check(self, design: Design) -> None:
        """Reject a feed that does not suit its design."""
        if problem := feed_problem(design):
            self.reject(*problem)


def feed_problem(design: Design) -> tuple[str, str] | None:
    """The feed's key that does not suit a design, and the cause with a remedy on its next line."""
    if not (feed := design.feed) or design.band.low > design.band.high:
        return None
    if feed.file:
        return ("file", text) if (text := _file_problem(feed.file, design.band)) else None
    if not feed.waveguide:
        return None
    for part in ("sheet", "cover", "trough", "neighbour"):
        if getattr(design, part):
            return "waveguide", f"a feed's shape is not solved with a `{part}`\n{_OTHER_FEEDS}"
    if design.band.low <= (cutoff := LIGHT_SPEED / (2 * feed.waveguide.width)):
        text = f"the band starts under the waveguide's cut-off, {cutoff / 1e9:.4g} GHz"
        return "waveguide", f"{text}\nUse a wider waveguide, and check the units."
    return _misfit(design, feed) or _too_large(design, feed)


def _misfit(design: Design, feed: Feed) -> tuple[str, str] | None:
    """Each part must fit in the next. A size that is still to be chosen is 0."""
    height = design.height or 0.0
    width = design.width or 2 * height * (design.aspect_ratio or 0.0)
    for part, own in (("waveguide", replace(feed, horn=None)), ("horn", feed)):
        room = largest_rod(replace(design, route=(), housing=None, feed=own))
        if width > room.width or height > room.height or min(room.width, room.height) <= 0:
            return part, (
                f"the rod does not fit in the `{part}`, with any layer and tolerances\n"
                f"Make the {part} larger, and check the units."
            )
    end = feed.tip.end(0, 0) if feed.tip else (0, 0)
    if end[0] > (width or math.inf) * _ROUNDING or end[1] > (height or math.inf) * _ROUNDING:
        return "tip", "the end of the `tip` is larger than the rod\nMake it smaller."
    if design.housing and not feed.fits_in(design.housing):
        part, mouth = "horn" if feed.horn else "waveguide", Size(*feed.mouth)
        return part, (
            f"the mouth of the `{part}`, {mouth}, is larger than the `housing`\n"
            "Make the housing larger, or give a `horn` that narrows to fit in it."
        )
    return None


def _too_large(design: Design, feed: Feed) -> tuple[str, str] | None:
    if not (design.width and design.height):
        return None
    from imagewg_report.physics import feed as solver  # only such a spec loads NumPy

    section = CrossSection.of(design, Size(design.width, design.height))
    shape = solver.Transition.of(**section.transition(feed))
    needed = solver.size(shape, design.band.low, design.band.high)
    if needed <= solver.MOST_MEGABYTES:
        return None
    return "waveguide", (
        f"the feed is too large to solve: it needs {needed:,.0f} MB, and the limit is "
        f"{solver.MOST_MEGABYTES:,} MB\nMake its tip, horn or housing smaller, or give a `file`."
    )


def _file_problem(file: DataFile, band: Band) -> str | None:
    """The file must cover the band, and be passive in the rows that the band reads."""
    low, high = file.span
    if low > band.low * _ROUNDING or high < band.high / _ROUNDING:
        return (
            f"{quote(file.name)} does not cover the band: it has "
            f"{low / 1e9:g} to {high / 1e9:g} GHz\nUse a file that does, or narrow the band."
        )
    import numpy as np

    hertz, s = file.arrays()
    first = max(bisect_right(hertz, band.low * _ROUNDING) - 1, 0)
    rows = slice(first, bisect_left(hertz, band.high / _ROUNDING) + 1)
    gains = np.linalg.norm(s[rows], 2, axis=(1, 2))
    if gains.size and (gain := 20 * math.log10(max(gains.max(), 1))) > _NOISE_DB:
        return (
            f"{quote(file.name)} has a gain of {gain:.2g} dB at "
            f"{hertz[rows][gains.argmax()] / 1e9:g} GHz\nA feed is passive. Check the calibration."
        )
    return None
