"""Designs: real guides, with a size or to be sized."""

from typing import Annotated

from imagewg_report.model.inputs import Band, Design, Material, Requirements
from imagewg_report.spec import limits
from imagewg_report.spec.parsing.numbers import has_spaced_digits
from imagewg_report.spec.parsing.quantities import RATIO_MEANING
from imagewg_report.spec.parsing.tolerances import Toleranced
from imagewg_report.spec.schema import fields
from imagewg_report.spec.schema.design_parts import (
    COPPER,
    BandForm,
    GroundForm,
    LayerForm,
    RequirementsForm,
)
from imagewg_report.spec.schema.form import Each, Form, Listed, key
from imagewg_report.spec.schema.list_entries import as_frequencies
from imagewg_report.spec.schema.materials import MaterialForm, MaterialLookup
from imagewg_report.spec.schema.tolerances import Subject, TolerancesForm, read_tolerances
from imagewg_report.spec.schema.uniqueness import unique
from imagewg_report.support.text import quote

_FAR = 2
"""A spot frequency is far from its band beyond this factor from the nearer edge."""


class DesignForm(Form):
    """A real guide. Without a width, the program chooses the size."""

    needs = ("material", "band")

    name: fields.Line = key("What the report calls the design; by default, Design 1 and so on.")
    material: MaterialForm | None = key(
        "The rod's material: a name from `materials` or the catalogue, or one of its own."
    )
    width: fields.Size = key("The rod's full width, 2a, with its unit.")
    height: fields.Size = key("The rod's height, b, with its unit.")
    aspect_ratio: fields.Ratio = key(f"For a rod to be sized: {RATIO_MEANING}.")
    band: BandForm | None = key("The band to cover: WR-10, say, or 76-81 GHz, or one frequency.")
    frequencies: Annotated[
        Listed[Annotated[float, fields.FREQUENCY]],
        Each(limits.MAX_FREQUENCIES, as_frequencies, alongside={"type": "number"}),
    ] = key("Spot frequencies to tabulate; by default, the band's edges and centre.", Listed())
    ground: GroundForm | None = key("The ground plane; by default, smooth copper.")
    layer: LayerForm | None = key("Glue or air under the rod.")
    tolerances: TolerancesForm | None = key("The amounts that give the worst case.")
    length: fields.Length = key("The line's length, for insertion loss, delay and Touchstone.")
    requirements: RequirementsForm | None = key("What the design must meet.")
    margin: fields.Proportion = key(
        "For sizing: single-mode limit / band's top − 1.", Design.margin
    )
    step: fields.Length = key("For sizing: the width and height are multiples of this length.")

    def design(self, name: str, lookup: MaterialLookup) -> Design | None:
        material = self.material.nominal(lookup) if self.material else None
        band = self.band.band() if self.band else None
        layer = self.layer.layer(name) if self.layer else None
        ground = self.ground.ground() if self.ground else COPPER
        tolerances = read_tolerances(self.tolerances, self._subjects(material), self, name)
        self._check_size()
        if not (material and band):
            return None
        self._check_frequencies(band, name)
        spots = tuple(dict.fromkeys(self.frequencies))
        wanted = self.requirements
        return Design(
            name=name,
            material=material,
            width=self.width.nominal if self.width else None,
            height=self.height.nominal if self.height else None,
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
            ratio = self.width.nominal / 2 / self.height.nominal
            if not low <= round(ratio, 12) <= high:
                self.refuse(
                    "width",
                    f"this width and height make {RATIO_MEANING}, {ratio:.3g}\n"
                    f"It must be from {low:g} to {high:g}. Check the two units.",
                )

    def _check_frequencies(self, band: Band, name: str) -> None:
        """Doubt spot frequencies far from the band, and refuse `[100 200 GHz]` as 100 THz."""
        far = []
        for frequency, at in self.frequencies.entries:
            if frequency > 100 * band.high and has_spaced_digits(at.text()):
                self.refuse(
                    at,
                    f"is {quote(at.text())} one frequency, far above the band, or several?\n"
                    "Put commas between several, as in [100, 200 GHz], and no spaces inside one.",
                )
            elif not band.low / _FAR <= frequency <= band.high * _FAR:
                far.append((frequency, at))
        if far:
            frequency, at = far[0]
            edges = "–".join(dict.fromkeys(f"{edge / 1e9:g}" for edge in (band.low, band.high)))
            more = f", and {len(far) - 1:,} more are too" if len(far) > 2 else ""
            more = f", and so is {far[1][0] / 1e9:g} GHz" if len(far) == 2 else more
            message = (
                f"The spot frequency {frequency / 1e9:g} GHz is far outside the band, {edges} GHz"
                f"{more}. Check the number and its unit. The verdict covers only the band."
            )
            self.warn(at, message, name)

    def _subjects(self, material: Material | None) -> dict[str, Subject]:
        """Each value that may have a tolerance, by its key under `tolerances`."""
        permittivity = Subject(
            Toleranced(material.permittivity) if material else None, self.place()
        )
        if self.material and self.material.permittivity:
            permittivity = Subject(self.material.permittivity, self.material.place("permittivity"))
        thickness = Subject(None if self.has("layer") else Toleranced(0), self.place())
        if self.layer:
            thickness = Subject(self.layer.thickness, self.layer.place("thickness"))
        return {
            "width": Subject(self.width, self.place("width")),
            "height": Subject(self.height, self.place("height")),
            "permittivity": permittivity,
            "layer_thickness": thickness,
        }


def read_designs(
    forms: Listed[DesignForm], lookup: MaterialLookup, spec: Form
) -> tuple[Design, ...]:
    """The spec's designs, each with a name of its own."""
    named = [(form.name or f"Design {number}", form) for number, form in enumerate(forms, 1)]
    unique(((name, form.place("name")) for name, form in named), spec, "the design", str)
    return tuple(design for name, form in named if (design := form.design(name, lookup)))
