"""What a design is: its kind of guide, each of its parts, and its tolerances."""

from collections.abc import Iterator
from functools import partial
from operator import attrgetter

import numpy as np
from markupsafe import Markup

from imagewg_report.locale import N_, _, html_
from imagewg_report.model.cross_section import Size
from imagewg_report.model.inputs import Band, Design, Feed, Layer, Material
from imagewg_report.model.parameters import TEMPERATURE, TOLERANCE_LABELS, TOLERANCED, parameter
from imagewg_report.model.units import IN_SI
from imagewg_report.physics.loss import conduction_loss_tangent
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.typeset import EPSILON, length

_KINDS = {
    "image": N_("image guide"),
    "insulated": N_("insulated image guide"),
    "rib": N_("rib guide"),
    "strip": N_("strip dielectric guide"),
    "trapped": N_("trapped image guide"),
    "covered": N_("covered image guide"),
    "housed": N_("housed image guide"),
}


def is_lone_rod(design: Design) -> bool:
    """Whether nothing surrounds the rod. It may lie on a layer."""
    return design.kind == "image" and not design.neighbour


def guide_name(design: Design) -> str:
    """The kind of guide in full, such as "covered insulated image guide, with a neighbour"."""
    name = _(_KINDS[design.kind])
    if design.cover and design.sheet:
        name = _("covered {guide}", guide=name)
    if design.housing and design.sheet:
        name = _("housed {guide}", guide=name)
    return _("{guide}, with a neighbour", guide=name) if design.neighbour else name


def size_text(size: Size) -> str:
    return _("{width} wide by {height} high", width=length(size.width), height=length(size.height))


def amount(path: str, value: float) -> str:
    """A value, in SI units, of the parameter at a path or of the one that a tolerance names."""
    if (unit := parameter(path).unit) == "mm":
        return length(value)
    return f"{typeset.given(value / IN_SI[unit])}\N{NO-BREAK SPACE}{unit}".rstrip()


def spread(path: str, deviations: tuple[float, float], nominal: float | None) -> str:
    """A tolerance in its parameter's unit, such as ±10 µm. It cannot take the value under zero."""
    down, up = deviations
    return typeset.tolerance(
        min(down, down if nominal is None else nominal), up, partial(amount, path)
    )


def temperatures(design: Design) -> str:
    """Such as "−40 °C to 105 °C"; empty with none."""
    if not (span := design.temperature):
        return ""
    low, high = (amount(TEMPERATURE, end) for end in (span.low, span.high))
    return low if low == high else _("{first} to {last}", first=low, last=high)


def named(tolerance: str, text: str) -> str:
    """An amount after the name of its tolerance, such as "width ±10 µm"."""
    return _("{parameter}\xa0{amount}", parameter=_(TOLERANCE_LABELS[tolerance]), amount=text)


def facts(design: Design, size: Size | None = None) -> dict[str, str]:
    """The inputs, each under the English name of its part. Templates translate the names."""
    ground, band = design.ground, typeset.band(design.band)
    metal = _(ground.name or N_("metal"))
    plane = N_("{metal}, {conductivity} MS/m, smooth")
    if ground.roughness:
        plane = N_("{metal}, {conductivity} MS/m, roughness {roughness}")
    if design.band.name:
        band = _("{band} ({name})", band=band, name=design.band.name)
    conductivity = typeset.significant(ground.conductivity / 1e6, 3)
    every = {
        N_("Guide"): guide_name(design),
        N_("Material"): _dielectric(design.material, design.band),
        N_("Size"): size_text(size) if size else "",
        N_("Band"): band,
        N_("Plane"): _(
            plane, metal=metal, conductivity=conductivity, roughness=length(ground.roughness)
        ),
        **dict(_parts(design, metal)),
        N_("Route") if design.route else N_("Length"): _line(design),
        N_("Feeds"): typeset.commas(_feed(design.feed)) if design.feed else "",
        N_("Tolerances"): typeset.commas(_tolerances(design)),
        N_("Temperature"): temperatures(design),
    }
    return {name: fact for name, fact in every.items() if fact}


def data_notes(design: Design) -> list[str]:
    """What a reader should know of the materials' data, though it needs no action."""
    parts = design.dielectrics.values()
    materials = (part if isinstance(part, Material) else part.material for part in parts)
    undated = (m.label for m in materials if m and m.from_catalogue and m.measured_at is None)
    return [
        _("The catalogue does not say at what frequency {material} was measured.", material=name)
        for name in dict.fromkeys(undated)
    ]


def _parts(design: Design, metal: str) -> Iterator[tuple[str, str]]:
    for name, part in ((N_("Layer"), design.layer), (N_("Sheet"), design.sheet)):
        if part:
            text = N_("{material}, {thickness} thick")
            text = text if part.thickness else N_("{material}, none as drawn")
            material = _dielectric(part, design.band)
            yield name, html_(text, material=material, thickness=length(part.thickness))
    if cover := design.cover:
        text = _("{metal}, {height} above the plane", metal=metal, height=length(cover.height))
        yield N_("Cover"), text
    if trough := design.trough:
        text = N_("{metal}, {width} wide by {depth} deep")
        text = text if trough.depth else N_("{metal}, {width} wide, no depth as drawn")
        width, depth = length(trough.width), length(trough.depth)
        yield N_("Trough"), _(text, metal=metal, width=width, depth=depth)
    if housing := design.housing:
        text = N_("{metal}, {width} wide by {height} high, with absorber")
        text = text if housing.damped else N_("{metal}, {width} wide by {height} high")
        width, height = length(housing.width), length(housing.height)
        yield N_("Housing"), _(text, metal=metal, width=width, height=height)
    if pair := design.neighbour:
        text = N_("{gap} to an equal rod, over {length}")
        text = text if pair.length else N_("{gap} to an equal rod")
        yield N_("Neighbour"), _(text, gap=length(pair.gap), length=length(pair.length or 0))


def _feed(feed: Feed) -> Iterator[str]:
    if hollow := feed.waveguide:
        yield hollow.name or size_text(Size(hollow.width, hollow.height))
        yield _("tip {length}", length=length(feed.tip.length)) if feed.tip else _("blunt end")
        if feed.horn:
            yield _("horn {length}", length=length(feed.horn.length))
    elif feed.file:
        yield feed.file.name
    else:
        yield _("{loss} each, matched", loss=amount("feed.loss", feed.loss or 0))


def _line(design: Design) -> str:
    if not design.route:
        return length(design.length) if design.length else ""
    text = N_("{length}, tightest radius {radius}") if design.radii else "{length}"
    return _(text, length=length(design.line_length), radius=length(min(design.radii, default=0)))


def _tolerances(design: Design) -> Iterator[str]:
    """Each as the spec gave it: in per cent, or in its parameter's unit."""
    for name, each in design.tolerances.given():
        sides = each.deviations(1.0)
        if each.relative:
            text = typeset.tolerance(*sides, lambda x: f"{typeset.given(100 * x)}\xa0%")
        else:
            text = spread(name, sides, attrgetter(TOLERANCED[name])(design))
        yield named(name, text)


def _dielectric(part: Material | Layer, band: Band) -> Markup:
    """A material with its εr, and its tan δ: as given, from the resistivity, or both."""
    source = part if isinstance(part, Material) else part.material
    unnamed = EPSILON + f" = {typeset.given(part.permittivity)}"
    tangent = _("not given") if part.loss_tangent is None else typeset.given(part.loss_tangent)
    if part.resistivity:
        edges = np.array([band.low, band.high])
        tangents = conduction_loss_tangent(edges, part.permittivity, part.resistivity)
        text = N_("{given} plus {range} in the band, from resistivity {resistivity} Ω·cm")
        if part.loss_tangent is None:
            text = N_("{range} in the band, from resistivity {resistivity} Ω·cm")
        span, resistivity = (
            typeset.extent(tangents[0], tangents[1], 2),
            typeset.given(100 * part.resistivity),
        )
        tangent = _(text, given=tangent, range=span, resistivity=resistivity)
    material = typeset.material(source) if source else unnamed
    return html_("{material}, tan\xa0δ\xa0{tangent}", material=material, tangent=tangent)
