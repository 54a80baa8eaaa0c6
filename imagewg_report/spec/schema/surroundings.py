"""What lies around a rod: a layer, a sheet, a cover, a trough, a housing and a neighbour."""

from dataclasses import replace

from imagewg_report.model.cross_section import largest_rod
from imagewg_report.model.inputs import Cover, Design, Housing, Layer, Neighbour, Trough
from imagewg_report.model.parameters import Tolerances
from imagewg_report.model.route import Route
from imagewg_report.spec.schema import fields
from imagewg_report.spec.schema.base import MappingSchema, key
from imagewg_report.spec.schema.materials import MaterialLookup, MaterialSchema
from imagewg_report.support.nested import value_at
from imagewg_report.support.text import listing

_TROUGH_TAKES = "Remove one. A trough combines only with a `layer`."
_NOT_SOLVED = {
    ("trough", "sheet"): _TROUGH_TAKES,
    ("trough", "cover"): "For a channel with a lid, give a `housing` in place of both.",
    ("trough", "neighbour"): _TROUGH_TAKES,
    ("housing", "cover"): "Remove the cover. The housing has its own lid.",
    ("housing", "trough"): "Remove the trough. The housing has its own walls.",
    (
        "housing",
        "neighbour",
    ): "Remove one. A housing holds one rod, and keeps out any other's field.",
}
"""The remedy for each pair of parts that a design cannot have."""


class LayerSchema(MappingSchema):
    """Glue or air under the rod, with the same width as the rod."""

    required = ("thickness",)

    thickness: fields.Thickness = key("Its thickness, with its unit.")
    permittivity: fields.LayerPermittivity = key("Its relative permittivity; 1 is air.", 1.0)
    loss_tangent: fields.LossTangent = key("Its tan δ. If not given: 0 for air, or else unknown.")
    permittivity_tempco: fields.Coefficient = key("For `temperature`: εr's relative change per K.")
    expansion: fields.Coefficient = key("For `temperature`: its sizes' relative change per K.")
    material: MaterialSchema | None = key("A material, in place of permittivity and loss_tangent.")

    def layer(self, design: str, lookup: MaterialLookup) -> Layer | None:
        material = self.material.material(lookup) if self.material else None
        if self.has("material"):
            for name in filter(self.has, ("permittivity", "loss_tangent")):
                self.reject(
                    name,
                    f"`material` and `{name}` are both given\n"
                    f"Keep one, or change the material as in {{name: NAME, {name}: VALUE}}.",
                )
        elif not self.has("permittivity"):
            self._without_permittivity(design)
        if not self.thickness:
            return None
        thickness = self.thickness.nominal
        names = ("permittivity_tempco", "expansion")
        thermal = {n: value_at(self if self.has(n) else material, n) for n in names}
        if material:
            losses = material.loss_tangent, material.resistivity
            return Layer(thickness, material.permittivity, *losses, material, **thermal)
        air = self.permittivity == 1 and self.loss_tangent is None
        return Layer(thickness, self.permittivity, 0.0 if air else self.loss_tangent, **thermal)

    def _without_permittivity(self, design: str) -> None:
        if self.loss_tangent and self.thickness and self.thickness.nominal:
            message = (
                "The layer has a loss_tangent but no permittivity, so it is solved as lossy air. "
                "If it is glue, give its permittivity."
            )
            self.warn(self.location("loss_tangent"), message, design)


class SheetSchema(LayerSchema):
    """A dielectric sheet on the whole plane, under any layer, such as a laminate."""

    def _without_permittivity(self, design: str) -> None:
        self.reject(None, "the sheet has no permittivity\nGive a `permittivity` or a `material`.")


class CoverSchema(MappingSchema):
    """A second plane of the ground's metal, above the rod."""

    required = ("height",)

    height: fields.Size = key("Its height above the ground plane, with its unit.")

    def cover(self) -> Cover | None:
        return Cover(self.height.nominal) if self.height else None


class TroughSchema(MappingSchema):
    """A trough in the ground's metal, with the rod in the middle of its floor."""

    required = ("width", "depth")

    width: fields.Size = key("Its full width, with its unit.")
    depth: fields.Thickness = key("From its floor to its rim, with its unit.")

    def trough(self) -> Trough | None:
        return Trough(self.width.nominal, self.depth.nominal) if self.width and self.depth else None


class HousingSchema(MappingSchema):
    """A closed channel of the ground's metal, with the rod in the middle of its floor."""

    required = ("width", "height")

    width: fields.Size = key("Its full inner width, with its unit.")
    height: fields.Size = key("From its floor to its lid, with its unit.")
    damped: fields.Boolean = key("Whether absorber takes care of the housing's own modes.", False)

    def housing(self) -> Housing | None:
        if not (self.width and self.height):
            return None
        return Housing(self.width.nominal, self.height.nominal, self.damped)


class NeighbourSchema(MappingSchema):
    """An equal rod alongside."""

    required = ("gap",)

    gap: fields.Thickness = key("The distance between the rods' faces, with its unit.")
    length: fields.Length = key("How far the rods run side by side; by default, the design's.")

    def neighbour(self, length: float | None, route: Route) -> Neighbour | None:
        """The neighbour of a design that has this length or this route."""
        line_length = length or sum(segment.length for segment in route)
        if self.length and line_length and self.length > line_length * (1 + 1e-12):
            self.reject(
                "length",
                "the `neighbour`'s length is greater than the design's `length` or `route`\n"
                "The rods cannot run side by side for longer than the line. Check both units.",
            )
        follows = not self.length
        return Neighbour(self.gap.nominal, self.length or length, follows) if self.gap else None


def check_surroundings(design: Design, schema: MappingSchema) -> None:
    """Reject parts that are not solved together, or that leave no room for the rod."""
    for (part, other), remedy in _NOT_SOLVED.items():
        if getattr(design, part) and getattr(design, other):
            schema.reject(other, f"a `{part}` together with a `{other}` is not solved\n{remedy}")
    if design.housing and (design.cover or design.trough):
        return
    if problem := misfit(replace(design, tolerances=Tolerances(), temperature=None)):
        part, message = problem
        schema.reject(part, f"{message}\nMake the {part} larger, and check the units.")
    elif problem := misfit(replace(design, temperature=None)):
        part, message = problem
        schema.reject(
            part,
            f"the nominal rod fits, but at a corner of the `tolerances` {message}\n"
            f"Make the {part} larger, or the tolerances smaller.",
        )
    elif problem := misfit(design):
        part, message = problem
        schema.reject(part, f"at an end of the `temperature`, {message}\nMake the {part} larger.")


def misfit(design: Design) -> tuple[str, str] | None:
    """The part that is too small for the rod, and by how much. A size still to be chosen is 0."""
    room, height = largest_rod(replace(design, route=(), feed=None)), design.height or 0.0
    width = design.width or 2 * height * (design.aspect_ratio or 0.0)
    if height > room.height or room.height <= 0:
        under = [f"the `{name}`" for name in ("layer", "sheet") if getattr(design, name)]
        stack = listing(["the rod's `height`", *under], "and")
        part, excess = design.lid_key, 1e3 * (height - room.height)
        return part, f"the `{part}` is too low for {stack}, by {excess:.3g} mm"
    if width > room.width or room.width <= 0:
        part, excess = design.channel_key, 1e3 * (width - room.width)
        return part, f"the `{part}` is too narrow for the rod's `width`, by {excess:.3g} mm"
    return None
