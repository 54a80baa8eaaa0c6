"""Measurements: lines of several lengths, each with its Touchstone file."""

import dataclasses
from collections.abc import Mapping
from functools import reduce
from typing import Annotated

from imagewg_report.model.cross_section import CrossSection
from imagewg_report.model.inputs import Band, Design
from imagewg_report.model.measurements import MeasuredLine, Measurement
from imagewg_report.model.parameters import PARAMETERS
from imagewg_report.spec import limits
from imagewg_report.spec.parsing import quantities
from imagewg_report.spec.schema import fields, sweep_paths
from imagewg_report.spec.schema.base import (
    ListParser,
    MappingSchema,
    ParsedList,
    Parser,
    key,
    list_key,
)
from imagewg_report.spec.schema.list_entries import as_frequencies
from imagewg_report.spec.schema.sweeps import named_design
from imagewg_report.spec.schema.uniqueness import unique
from imagewg_report.support.text import listing, quote

_FITTED = [
    path
    for path, each in PARAMETERS.items()
    if path.partition(".")[0] in {part.name for part in dataclasses.fields(CrossSection)}
    and each.moves != "coupling"
    and each.kind != "coefficient"
]
"""The numbers on which a straight line's index or loss depends."""


def _parse_fitted(text: str) -> str:
    if (path := sweep_paths.parse_path(text)) not in _FITTED:
        raise ValueError(
            f"{quote(text)} changes neither the index nor the loss of a straight line\n"
            f"Choose from {listing(_FITTED)}."
        )
    return path


_ROUGH_INDEX = Parser(
    lambda text: quantities.parse_within(text, limits.ROUGH_INDEX),
    fields.number(*limits.ROUGH_INDEX),
)


class LineSchema(MappingSchema):
    """One measured line."""

    required = ("length", "file")

    length: Annotated[
        float | None, Parser(quantities.parse_length_or_zero, fields.measure_or_zero("23 mm"))
    ] = key("The guide's length between the feeds, with its unit.")
    file: fields.TouchstoneFile = key("Its two-port Touchstone file, relative to this one.")


class MeasurementSchema(MappingSchema):
    """Lines of one guide that differ only in length, measured between the same feeds."""

    required = ("lines",)

    name: fields.Line = key("What the report calls it; by default, Measurement 1 and so on.")
    design: fields.Line = key("The name of the design that the lines were made to.")
    n_eff: Annotated[float | None, _ROUGH_INDEX] = key(
        "With no design: roughly, the effective index in the middle of the band."
    )
    lines: Annotated[ParsedList[LineSchema], ListParser(limits.MAX_LINES, may_be_empty=False)] = (
        list_key("Each line's length and file. It takes two lengths to find the index and loss.")
    )
    frequencies: Annotated[
        ParsedList[Annotated[float, fields.FREQUENCY]],
        ListParser(limits.MAX_FREQUENCIES, split=as_frequencies, supplement={"type": "number"}),
    ] = list_key("Spot frequencies to tabulate; by default, the design's.")
    fit: Annotated[
        ParsedList[Annotated[str, Parser(_parse_fitted, fields.suggested(*_FITTED))]],
        ListParser(limits.MAX_FITTED),
    ] = list_key("The paths of the design's numbers to fit, such as material.permittivity.")

    def measurement(self, name: str, designs: Mapping[str, Design | None]) -> Measurement | None:
        design = named_design(self, self.design, designs) if self.design else None
        self._check_keys(design)
        lines = [
            MeasuredLine(e.length, e.file) for e in self.lines if e.file and e.length is not None
        ]
        if len(lines) != self.lines.given_count or not (span := self._span(lines)):
            return None
        self._check_lines(lines)
        paths = tuple(dict.fromkeys(self.fit))
        return Measurement(
            name,
            tuple(sorted(lines, key=lambda line: line.length)),
            self._frequencies(span, design),
            design,
            self.n_eff,
            paths,
            reduce(sweep_paths.base_design, paths, design) if design and paths else None,
        )

    def _check_keys(self, design: Design | None) -> None:
        if self.has("design") and self.has("n_eff"):
            self.reject("n_eff", "the design already gives the index\nRemove `n_eff` or `design`.")
        elif self.fit.given_count and not self.has("design"):
            self.reject("fit", "a fit needs a design to start from\nName one with `design`.")
        elif self.lines.given_count == 1 and self.fit.given_count:
            self.reject("fit", "one line cannot be told from its feeds\nAdd another length.")
        elif (self.lines.given_count or 0) > 1 and not (self.has("design") or self.has("n_eff")):
            remedy = "Name the lines' `design`, or give a rough `n_eff`."
            self.reject(None, f"the whole turns of phase cannot be counted\n{remedy}")
        for path, at in self.fit.entries:
            if design and "." in path and (problem := sweep_paths.why_not_varied(design, path)):
                self.reject(at, problem)

    def _check_lines(self, lines: list[MeasuredLine]) -> None:
        for place, (line, entry) in enumerate(zip(lines, self.lines, strict=True)):
            file, first = line.file, lines[0].file
            if same := [each for each in lines[:place] if each.file.rows == file.rows]:
                message = f"this has the same data as {quote(same[0].file.name)}"
                entry.reject("file", f"{message}\nName each line's own file.")
            elif file.reference != first.reference:
                message = f"this has another reference resistance than {quote(first.name)}"
                entry.reject("file", f"{message}\nSave every line with the same settings.")
        if len(lines) > 1 and len({line.length for line in lines}) == 1:
            self.reject("lines", "the lines all have one length\nIt takes two different lengths.")

    def _span(self, lines: list[MeasuredLine]) -> Band | None:
        """The frequencies that every file covers."""
        spans = [line.file.span for line in lines]
        low, high = max(span[0] for span in spans), min(span[1] for span in spans)
        if low <= high > 0:
            return Band(low, high)
        ranges = listing(dict.fromkeys(_ghz(Band(*span)) for span in spans), "and")
        self.reject("lines", f"the files share no frequency: {ranges}\nCheck their units.")
        return None

    def _frequencies(self, span: Band, design: Design | None) -> tuple[float, ...]:
        def covered(low: float, high: float) -> bool:
            return span.low * (1 - 1e-9) <= high and low <= span.high * (1 + 1e-9)

        outside = f"outside the frequencies that the files share, {_ghz(span)}"
        if design and not covered(design.band.low, design.band.high):
            remedy = "Check the design's name, and the unit in the files' option lines."
            self.reject("design", f"the design's band is {outside}\n{remedy}")
        for hertz, at in self.frequencies.entries:
            if not covered(hertz, hertz):
                self.reject(at, f"{hertz / 1e9:g} GHz is {outside}\nRemove it.")
        wanted = [*self.frequencies] or (design.frequencies if design else ())
        inside = (hertz for hertz in wanted if covered(hertz, hertz))
        return tuple(dict.fromkeys(inside)) or tuple(filter(None, span.spot_frequencies))


def _ghz(band: Band) -> str:
    return f"{band.low / 1e9:g}–{band.high / 1e9:g} GHz"


def read_measurements(
    entries: ParsedList[MeasurementSchema],
    designs: Mapping[str, Design | None],
    spec: MappingSchema,
) -> tuple[Measurement, ...]:
    """The spec's measurements, each with a name of its own."""
    read = [
        (measurement, entry.location("name"))
        for number, entry in enumerate(entries, start=1)
        if (measurement := entry.measurement(entry.name or f"Measurement {number}", designs))
    ]
    return unique(read, spec, "the measurement", lambda measurement: measurement.name)
