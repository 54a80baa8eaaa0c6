"""What a design is: its kind of guide, and each of its parts."""

import numpy as np
from markupsafe import Markup, escape

from imagewg_report.model.cross_section import Size
from imagewg_report.model.inputs import Band, Design, Layer, Material
from imagewg_report.physics.loss import conduction_loss_tangent
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.typeset import EPSILON

_KINDS = {
    "image": "image guide",
    "insulated": "insulated image guide",
    "rib": "rib guide",
    "strip": "strip dielectric guide",
    "trapped": "trapped image guide",
    "covered": "covered image guide",
}


def is_lone_rod(design: Design) -> bool:
    """Whether nothing surrounds the rod. It may lie on a layer."""
    return design.kind == "image" and not design.neighbour


def has_tolerances(design: Design) -> bool:
    return any(vars(design.tolerances).values())


def guide_name(design: Design) -> str:
    """The kind of guide in full, such as "covered insulated image guide, with a neighbour"."""
    name = _KINDS[design.kind]
    if design.cover and design.sheet:
        name = f"covered {name}"
    return f"{name}, with a neighbour" if design.neighbour else name


def size_text(size: Size) -> str:
    return f"{typeset.length(size.width)} wide by {typeset.length(size.height)} high"


def facts(design: Design, size: Size | None = None) -> dict[str, str]:
    """The inputs, each under the name of its part."""
    ground, metal = design.ground, design.ground.name or "metal"
    finish = f"roughness {typeset.length(ground.roughness)}" if ground.roughness else "smooth"
    conductivity = typeset.significant(ground.conductivity / 1e6, 3)
    band_name = f" ({design.band.name})" if design.band.name else ""
    facts = {
        "Guide": guide_name(design),
        "Material": dielectric(design.material, design.band),
        **({"Size": size_text(size)} if size else {}),
        "Band": typeset.band(design.band) + band_name,
        "Plane": f"{metal}, {conductivity} MS/m, {finish}",
    }
    for name, part in (("Layer", design.layer), ("Sheet", design.sheet)):
        if part:
            facts[name] = dielectric(part, design.band)
    if design.cover:
        facts["Cover"] = f"{metal}, {typeset.length(design.cover.height)} above the plane"
    if trough := design.trough:
        width, depth = typeset.length(trough.width), typeset.length(trough.depth)
        facts["Trough"] = f"{metal}, {width} wide by {depth} deep"
    if neighbour := design.neighbour:
        shared = f", over {typeset.length(neighbour.length)}" if neighbour.length else ""
        facts["Neighbour"] = f"an equal rod at a gap of {typeset.length(neighbour.gap)}{shared}"
    return facts


def data_notes(design: Design) -> list[str]:
    """What a reader should know of the materials' data, though it needs no action."""
    parts = design.dielectrics.values()
    materials = (part if isinstance(part, Material) else part.material for part in parts)
    undated = (m.name for m in materials if m and m.from_catalogue and m.measured_at is None)
    return [
        f"The catalogue does not say at what frequency {name} was measured."
        for name in dict.fromkeys(undated)
    ]


def dielectric(part: Material | Layer, band: Band) -> Markup:
    """A rod's or a layer's material, with its εr and tan δ, and a layer's thickness."""
    if isinstance(part, Material):
        return typeset.material(part) + f", {_losses(part, band)}"
    unnamed = EPSILON + f" = {typeset.given(part.permittivity)}"
    material = typeset.material(part.material) if part.material else unnamed
    return material + escape(f", {_losses(part, band)}, {typeset.length(part.thickness)} thick")


def _losses(part: Material | Layer, band: Band) -> str:
    """The loss tangent: as given, from the resistivity at the band's edges, or both."""
    terms = []
    if part.loss_tangent is not None:
        terms.append(typeset.given(part.loss_tangent))
    if part.resistivity:
        edges = np.array([band.low, band.high])
        tangents = conduction_loss_tangent(edges, part.permittivity, part.resistivity)
        span = " to ".join(dict.fromkeys(typeset.significant(each, 2) for each in tangents))
        resistivity = f"{typeset.given(100 * part.resistivity)} Ω·cm"
        terms.append(f"{span} in the band, from resistivity {resistivity}")
    return f"tan\N{NO-BREAK SPACE}δ\N{NO-BREAK SPACE}{' plus '.join(terms) or 'not given'}"
