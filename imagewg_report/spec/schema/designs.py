"""Designs: real guides, with a size or to be sized."""

from dataclasses import replace
from typing import Annotated, ClassVar

from imagewg_report.model.inputs import Band, Design, Distribution
from imagewg_report.model.quantities import Requirements
from imagewg_report.spec import limits
from imagewg_report.spec.parsing.numbers import has_spaced_digits
from imagewg_report.spec.parsing.quantities import RATIO_MEANING
from imagewg_report.spec.schema import fields
from imagewg_report.spec.schema.base import ListParser, MappingSchema, ParsedList, key, list_key
from imagewg_report.spec.schema.design_parts import COPPER, BandSchema, GroundSchema
from imagewg_report.spec.schema.feed import FeedSchema
from imagewg_report.spec.schema.list_entries import as_frequencies
from imagewg_report.spec.schema.materials import MaterialLookup, MaterialSchema
from imagewg_report.spec.schema.requirements import RequirementsSchema, why_not_required
from imagewg_report.spec.schema.route import SegmentSchema, check_route, read_route
from imagewg_report.spec.schema.sizing import GoalName, Shapes, check_goal, read_shapes
from imagewg_report.spec.schema.surroundings import (
    CoverSchema,
    HousingSchema,
    LayerSchema,
    NeighbourSchema,
    SheetSchema,
    TroughSchema,
    check_surroundings,
)
from imagewg_report.spec.schema.temperature import (
    TemperatureSchema,
    temperature_problems,
    with_metal_coefficients,
)
from imagewg_report.spec.schema.tolerances import TolerancesSchema, with_tolerances
from imagewg_report.spec.schema.uniqueness import unique
from imagewg_report.support.text import quote

_FAR = 2
"""A spot frequency is far from its band beyond this factor from the nearer edge."""


class DesignSchema(MappingSchema):
    """A real guide. Without a width, the program chooses the size."""

    required: ClassVar[tuple[str, ...]] = ("material", "band")

    name: fields.Line = key("What the report calls the design; by default, Design 1 and so on.")
    notes: fields.Notes = key("Text for the design's page.")
    material: MaterialSchema | None = key(
        "The rod's material: a name from `materials` or the catalogue, or one of its own."
    )
    width: fields.Size = key("The rod's full width, 2a, with its unit.")
    height: fields.Size = key("The rod's height, b, with its unit.")
    aspect_ratio: Shapes = key(f"For a rod to be sized: {RATIO_MEANING}, or a range of it.")
    band: BandSchema | None = key(
        "The band to cover: a name such as WR-10, 76-81 GHz, or one frequency."
    )
    frequencies: Annotated[
        ParsedList[Annotated[float, fields.FREQUENCY]],
        ListParser(limits.MAX_FREQUENCIES, split=as_frequencies, supplement={"type": "number"}),
    ] = list_key("Spot frequencies to tabulate; by default, the band's edges and centre.")
    ground: GroundSchema | None = key("The ground plane; by default, smooth copper.")
    layer: LayerSchema | None = key("Glue or air under the rod.")
    sheet: SheetSchema | None = key("A dielectric sheet on the whole plane, under any layer.")
    cover: CoverSchema | None = key("A metal plane above the rod.")
    trough: TroughSchema | None = key("A metal trough around the rod.")
    housing: HousingSchema | None = key("A closed metal channel around the rod.")
    neighbour: NeighbourSchema | None = key("An equal rod alongside.")
    tolerances: TolerancesSchema | None = key("The amounts that give the worst case.")
    distribution: Annotated[
        Distribution | None, fields.choice(("normal", "uniform"), {"gaussian": "normal"})
    ] = key("For a yield: each tolerance is ±3σ of a normal distribution, or is uniform.")
    temperature: TemperatureSchema | None = key("The range that every requirement covers.")
    length: fields.Length = key("The line's length, for insertion loss, delay and Touchstone.")
    route: Annotated[
        ParsedList[SegmentSchema], ListParser(limits.MAX_SEGMENTS, may_be_empty=False)
    ] = list_key("Straights and bends in order, in place of a length.")
    feed: FeedSchema | None = key("The transition at each end of the line.")
    requirements: RequirementsSchema | None = key("What the design must meet.")
    optimise: GoalName = key("For sizing: what to make the best of.", Design.optimise)
    margin: fields.Proportion = key("For sizing: f_limit / f_max − 1, at least.", Design.margin)
    step: fields.Length = key("For sizing: the width and height are multiples of this length.")

    def design(self, name: str, lookup: MaterialLookup) -> Design | None:
        material = self.material.nominal(lookup) if self.material else None
        band = self.band.band() if self.band else None
        layer = self.layer.layer(name, lookup) if self.layer else None
        sheet = self.sheet.layer(name, lookup) if self.sheet else None
        route = read_route(self.route)
        neighbour = self.neighbour.neighbour(self.length, route) if self.neighbour else None
        ground = self.ground.ground() if self.ground else COPPER
        self._check_size()
        if not (material and band):
            return None
        self._check_frequencies(band, name)
        spots = tuple(dict.fromkeys(self.frequencies))
        aspect_ratio, aspect_range = read_shapes(self.aspect_ratio)
        design = Design(
            name=name,
            material=material,
            width=self.width.nominal if self.width else None,
            height=self.height.nominal if self.height else None,
            aspect_ratio=aspect_ratio,
            band=band,
            frequencies=spots or band.spot_frequencies,
            ground=ground,
            layer=layer,
            length=self.length,
            requirements=Requirements(**dict(self.requirements or {})),
            margin=self.margin,
            step=self.step,
            sheet=sheet,
            cover=self.cover.cover() if self.cover else None,
            trough=self.trough.trough() if self.trough else None,
            housing=self.housing.housing() if self.housing else None,
            neighbour=neighbour,
            feed=self.feed.feed() if self.feed else None,
            route=route,
            optimise=self.optimise,
            aspect_range=aspect_range,
            distribution=self.distribution,
        )
        design = with_tolerances(design, self, self.tolerances).without_empty_parts()
        design = self._with_temperature(design)
        self._check_requirements(design)
        check_goal(design, self)
        check_surroundings(design, self)
        check_route(design, self.route, self)
        if self.feed:
            self.feed.check(design)
        return design

    def _with_temperature(self, design: Design) -> Design:
        if not (span := self.temperature and self.temperature.temperature()):
            return design
        warmed = with_metal_coefficients(replace(design, temperature=span))
        for problem in (problems := [*temperature_problems(warmed)]):
            self.reject("temperature", problem)
        return design if problems else warmed

    def _check_size(self) -> None:
        if self.has("width") and self.has("aspect_ratio"):
            self.reject(
                "aspect_ratio",
                "a design cannot have both a width and an aspect ratio\n"
                f"Give the width and the height, or leave out the width and give {RATIO_MEANING}.",
            )
        elif self.has("width") and not self.has("height"):
            self.reject(
                "width",
                "the design has a width but no height\n"
                "Add the height, or leave out the width to have the rod sized.",
            )
        low, high = limits.ASPECT_RATIO
        if self.width and self.height:
            ratio = self.width.nominal / 2 / self.height.nominal
            if not low <= round(ratio, 12) <= high:
                self.reject(
                    "width",
                    f"this width and height make {RATIO_MEANING}, {ratio:.3g}\n"
                    f"It must be from {low:g} to {high:g}. Check the two units.",
                )

    def _check_frequencies(self, band: Band, name: str) -> None:
        """Warn of spot frequencies far from the band, and reject `[100 200 GHz]` as 100 THz."""
        far = []
        for frequency, at in self.frequencies.entries:
            if frequency > 100 * band.high and has_spaced_digits(at.text()):
                self.reject(
                    at,
                    f"is {quote(at.text())} one frequency, far above the band, or several?\n"
                    "Put commas between several, as in [100, 200 GHz], and no spaces inside one.",
                )
            elif not band.low / _FAR <= frequency <= band.high * _FAR:
                far.append((frequency, at))
        if far:
            frequency, at = far[0]
            edges = "–".join(dict.fromkeys(f"{edge / 1e9:g}" for edge in (band.low, band.high)))
            more = ""
            if len(far) == 2:
                more = f", and so is {far[1][0] / 1e9:g} GHz"
            elif len(far) > 2:
                more = f", and {len(far) - 1:,} more are too"
            message = (
                f"The spot frequency {frequency / 1e9:g} GHz is far outside the band, {edges} GHz"
                f"{more}. Check the number and its unit. The verdict covers only the band."
            )
            self.warn(at, message, name)

    def _check_requirements(self, design: Design) -> None:
        if (self.has("length") or self.has("route")) and not design.line:
            return  # its problem has been recorded
        if self.has("feed") and not design.feed:
            return
        if self.has("temperature") and not design.temperature:
            return
        if design.distribution and not design.has_tolerances:
            self.reject("distribution", "`distribution` needs `tolerances`\nAdd some.")
        for rule in design.requirements.limits:
            if problem := why_not_required(design, rule.name):
                self.reject("requirements", problem)


def read_designs(
    entries: ParsedList[DesignSchema], lookup: MaterialLookup, spec: MappingSchema
) -> dict[str, Design | None]:
    """The spec's designs by name; None for one whose problem has been recorded."""
    named = _named(entries)
    unique(((name, entry.location("name")) for name, entry in named), spec, "the design", str)
    return {name: entry.design(name, lookup) for name, entry in named}


def read_notes(entries: ParsedList[DesignSchema]) -> tuple[tuple[str, str], ...]:
    """The name and the notes of each design that has some."""
    return tuple((name, entry.notes) for name, entry in _named(entries) if entry.notes)


def _named(entries: ParsedList[DesignSchema]) -> list[tuple[str, DesignSchema]]:
    return [(entry.name or f"Design {number}", entry) for number, entry in enumerate(entries, 1)]
