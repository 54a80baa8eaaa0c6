"""Designs: real guides, with a size or to be sized."""

from typing import Annotated

from .. import kinds, limits
from ..form import Each, Form, Listed, key
from ..quantities import RATIO_MEANING
from ..values import Design, Layer, Material, Requirements, Tolerances
from .materials import MaterialForm, Shelf
from .parts import COPPER, BandForm, GroundForm, LayerForm, RequirementsForm, TolerancesForm
from .repeats import unique


class DesignForm(Form):
    """A real guide. Without a width, the program chooses the size."""

    needs = ("material", "band")

    name: kinds.Line = key("What the report calls the design; by default, Design 1 and so on.")
    material: MaterialForm | None = key(
        "The rod's material: a name from `materials` or the catalogue, or one of its own."
    )
    width: kinds.Length = key("The rod's full width, 2a, with its unit.")
    height: kinds.Length = key("The rod's height, b, with its unit.")
    aspect_ratio: kinds.Ratio = key(f"For a rod to be sized: {RATIO_MEANING}.")
    band: BandForm | None = key("The band to cover: WR-10, say, or {from: 76 GHz, to: 81 GHz}.")
    frequencies: Annotated[
        Listed[Annotated[float, kinds.FREQUENCY]], Each(limits.MAX_FREQUENCIES)
    ] = key("Spot frequencies to tabulate; by default, the band's edges and centre.", Listed())
    ground: GroundForm | None = key("The ground plane; by default, smooth copper.")
    layer: LayerForm | None = key("Glue or air under the rod.")
    tolerances: TolerancesForm | None = key("The ± amounts that give the worst case.")
    length: kinds.Length = key("The line's length, for insertion loss, delay and Touchstone.")
    requirements: RequirementsForm | None = key("What the design must meet.")
    margin: kinds.Proportion = key("For sizing: single-mode limit / band's top − 1.", Design.margin)
    step: kinds.Length = key("For sizing: the width and height are multiples of this length.")

    def design(self, name: str, shelf: Shelf) -> Design | None:
        material = self.material.material(shelf) if self.material else None
        band = self.band.band() if self.band else None
        layer = self.layer.layer() if self.layer else None
        ground = self.ground.ground() if self.ground else COPPER
        tolerances = self._tolerances(material, layer)
        self._check_size()
        if not (material and band):
            return None
        spots = tuple(dict.fromkeys(self.frequencies))
        wanted = self.requirements
        return Design(
            name=name,
            material=material,
            width=self.width,
            height=self.height,
            aspect_ratio=self.aspect_ratio,
            band=band,
            frequencies=spots or band.spot_frequencies,
            ground=ground,
            layer=layer,
            tolerances=tolerances,
            length=self.length,
            requirements=Requirements(**dict(wanted or {})),
            margin=self.margin,
            step=self.step,
        )

    def _check_size(self) -> None:
        if self.has("width") and self.has("aspect_ratio"):
            self.refuse(
                "aspect_ratio",
                "a design cannot have both a width and an aspect ratio\n"
                f"Give the width and the height, or leave out the width and give {RATIO_MEANING}.",
            )
        elif self.has("width") and not self.has("height"):
            self.refuse(
                "width",
                "the design has a width but no height\n"
                "Add the height, or leave out the width to have the rod sized.",
            )
        low, high = limits.ASPECT_RATIO
        if self.width and self.height:
            ratio = self.width / 2 / self.height
            if not low <= round(ratio, 12) <= high:
                self.refuse(
                    "width",
                    f"this width and height make {RATIO_MEANING}, {ratio:.3g}\n"
                    f"It must be from {low:g} to {high:g}. Check the two units.",
                )

    def _tolerances(self, material: Material | None, layer: Layer | None) -> Tolerances:
        """The tolerances, none of which may take its quantity to something impossible."""
        form = self.tolerances
        if form is None:
            return Tolerances()
        sizes = {"width": (form.width, self.width), "height": (form.height, self.height)}
        for name, (tolerance, size) in sizes.items():
            size = size or limits.LENGTH[1]  # still to be chosen
            if tolerance and tolerance.of(size) >= size:
                form.refuse(name, f"the tolerance is as large as the {name}, or larger\n{_SMALLER}")
        if form.permittivity and material:
            lowest = material.permittivity - form.permittivity.of(material.permittivity)
            if round(lowest, 12) < limits.PERMITTIVITY[0]:
                form.refuse(
                    "permittivity",
                    f"the tolerance takes the permittivity down to {lowest:.4g}\n"
                    "It must stay above 1. For a per cent, write the % sign.",
                )
        if (gap := form.layer_thickness) and gap.amount:
            if not self.has("layer") or (self.layer and self.layer.thickness == 0):
                form.refuse("layer_thickness", "the design has no layer\nAdd one, or remove this.")
            elif layer and gap.of(layer.thickness) > layer.thickness:
                message = f"the tolerance is larger than the layer's thickness\n{_SMALLER}"
                form.refuse("layer_thickness", message)
        return Tolerances(**{name: each for name, each in form if each and each.amount})


_SMALLER = "Make it smaller, and check both units."


def read_designs(forms: Listed[DesignForm], shelf: Shelf, spec: Form) -> tuple[Design, ...]:
    """The spec's designs, each with a name of its own."""
    named = [(form.name or f"Design {number}", form) for number, form in enumerate(forms, 1)]
    unique(((name, form.place("name")) for name, form in named), spec, "the design", str)
    return tuple(design for name, form in named if (design := form.design(name, shelf)))
