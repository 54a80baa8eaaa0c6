"""A design's route: straights and bends, in order."""

from dataclasses import replace

from imagewg_report.model.cross_section import channel_widths, largest_rod
from imagewg_report.model.inputs import Design
from imagewg_report.model.route import Bend, Route, Segment, Straight
from imagewg_report.spec import limits
from imagewg_report.spec.schema import fields
from imagewg_report.spec.schema.base import MappingSchema, ParsedList, key

_EITHER = "Write {straight: 20 mm} or {bend: 90 deg, radius: 4 mm}."


class SegmentSchema(MappingSchema):
    """One part of a route: a straight, or a bend with its radius."""

    straight: fields.Length = key("The length of a straight, with its unit.")
    bend: fields.Angle = key("The angle of a bend, such as 90 deg. A negative one turns right.")
    radius: fields.Length = key("The bend's radius to the rod's centre, with its unit.")

    def segment(self) -> Segment | None:
        if self.has("straight"):
            for other in filter(self.has, ("bend", "radius")):
                self.reject(other, f"a segment has both `straight` and `{other}`\n{_EITHER}")
            return Straight(self.straight) if self.straight else None
        if not self.has("bend"):
            self.reject(None, f"this segment has no `straight` and no `bend`\n{_EITHER}")
        elif not self.has("radius"):
            self.reject("bend", f"this bend has no `radius`\n{_EITHER}")
        return Bend(self.bend, self.radius) if self.bend and self.radius else None


def read_route(entries: ParsedList[SegmentSchema]) -> Route:
    return tuple(segment for entry in entries if (segment := entry.segment()))


def check_route(design: Design, entries: ParsedList[SegmentSchema], schema: MappingSchema) -> None:
    """Reject a route beside a length, a bend that does not clear the rod, and too many radii."""
    if schema.has("route") and schema.has("length"):
        schema.reject(
            "length",
            "a design cannot have both a `route` and a `length`\n"
            "Remove the length. The route has its own.",
        )
    if (count := len(design.radii)) > limits.MAX_RADII:
        message = f"the route has {count} different radii, over the limit of {limits.MAX_RADII}"
        schema.reject("route", f"{message}\nUse fewer. A radius that repeats counts once.")

    for entry in entries:
        if entry.radius and (cause := why_too_tight(design, entry.radius)):
            entry.reject("radius", f"this `radius` {cause}\nIt is measured to the rod's centre.")


def why_too_tight(design: Design, radius: float) -> str | None:
    """What a bend's radius does not clear, if anything."""
    width = design.width or 2 * (design.height or 0.0) * (design.aspect_ratio or 0.0)
    if 2 * radius <= channel_widths(design)[1]:
        part = design.channel_key
        return f"does not clear the `{part}`: it must be over half of the {part}'s greatest width"
    if 2 * radius <= width:
        return "does not clear the rod: it must be over half of the rod's `width`"
    if (
        width
        > largest_rod(replace(design, route=(Bend(1, radius),), trough=None, housing=None)).width
    ):
        return "clears the nominal rod, but not the widest one within the `tolerances`"
    return None
