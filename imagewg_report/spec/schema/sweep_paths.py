"""What a sweep may vary in a design, how its values are read, and which of them are possible."""

from collections.abc import Callable
from dataclasses import replace

from imagewg_report.model.cross_section import largest_rod
from imagewg_report.model.inputs import Design
from imagewg_report.model.route import Bend, Straight, radii
from imagewg_report.model.sweeps import VARIABLES, general_path
from imagewg_report.spec import catalogue, limits
from imagewg_report.spec.parsing import quantities
from imagewg_report.spec.schema.surroundings import misfit
from imagewg_report.spec.schema.tolerances import tolerance_problem
from imagewg_report.spec.yaml import key_matching
from imagewg_report.support.text import quote, suggestion

_ALIASES = {
    "permittivity": "material.permittivity",
    "losstangent": "material.loss_tangent",
    "frequency": "band",
    "radius": "route.radius",
}
_PARSERS: dict[str, Callable[[str], float]] = {
    "material.permittivity": quantities.parse_permittivity,
    "tolerances.permittivity": lambda text: quantities.parse_within(text, (0, 1000)),
    "permittivity": quantities.parse_layer_permittivity,
    "aspect_ratio": quantities.parse_aspect_ratio,
    "loss_tangent": quantities.parse_loss_tangent,
    "resistivity": quantities.parse_resistivity,
    "conductivity": quantities.parse_conductivity,
    "bend": quantities.parse_angle,
    "margin": quantities.parse_proportion,
    "max_insertion_loss": quantities.parse_insertion_loss,
    "max_crosstalk": quantities.parse_crosstalk,
    **dict.fromkeys(("max_loss", "max_worst_case_loss"), quantities.parse_attenuation),
    **dict.fromkeys(("band", "from", "to"), quantities.parse_frequency),
    **dict.fromkeys(("thickness", "roughness", "depth", "gap"), quantities.parse_length_or_zero),
}
"""By a whole path, or by its last key. Every other value is a length."""

_PART_OF_TOLERANCE = {
    "layer_thickness": "layer",
    "sheet_thickness": "sheet",
    "cover_height": "cover",
    "gap": "neighbour",
}


def parse_path(text: str) -> str:
    """A path such as `layer.thickness`, in which each key may be spelt as it may in a design."""
    if "[" in text:
        raise ValueError(
            f"{quote(text)} has brackets\nWrite route.2.radius, counting the segments from 1."
        )
    known = {_spelling(path): path for path in VARIABLES} | _ALIASES
    known |= {
        _spelling(path.replace(".", ".material.")): path
        for path in VARIABLES
        if path.startswith(("layer.", "sheet.")) and not path.endswith("thickness")
    }
    steps = [step.strip() for step in text.split(".")]
    path = known.get(_spelling(general_path(".".join(steps))))
    if not path or (".N." in path and not steps[1].isdecimal()):
        choices = [each.replace("N", "2") for each in VARIABLES]
        raise ValueError(f"a design has no number {quote(text)}\n{suggestion(text, choices)}")
    return path.replace("N", str(int(steps[1]))) if ".N." in path else path


def _spelling(path: str) -> str:
    return ".".join(map(key_matching.spelling, path.split(".")))


def value_parser(path: str, relative: bool) -> Callable[[str], float]:
    """The parser of the same number in a design."""
    if relative:
        return quantities.parse_proportion
    if path.startswith("tolerances."):
        return _PARSERS.get(path, quantities.parse_length_or_zero)
    return _PARSERS.get(path) or _PARSERS.get(path.rpartition(".")[2], quantities.parse_length)


def why_not_varied(design: Design, path: str) -> str | None:
    """Why a design has no such number, if it has none."""
    first, *rest = path.split(".")
    part = _PART_OF_TOLERANCE.get(rest[0]) if first == "tolerances" else first
    if part in ("layer", "sheet", "cover", "trough", "neighbour", "route"):
        if not getattr(design, part):
            return f"the design has no `{part}`\nGive it one, with a size above zero."
        if part == "route":
            return _why_not_in_route(design, rest)
    if path == "width" and not design.width:
        return "the design has no `width`, so the program sizes it\nGive it a width and a height."
    if path in ("aspect_ratio", "margin", "step") and design.width:
        return f"`{path}` is for sizing, and the design has its size\nVary `width` or `height`."
    if path == "band" and design.band.low < design.band.high:
        return "the band has two edges\nVary `band.from` or `band.to`, or give one frequency."
    if path == "length" and design.route:
        return "the design has a route\nVary one segment, as in route.1.straight."
    if path == "requirements.max_insertion_loss" and not design.line:
        return "the design has no `length` and no `route`\nAdd one."
    if path == "requirements.max_crosstalk" and not (design.neighbour and design.neighbour.length):
        return "the design has no `neighbour` with a length\nAdd one."
    return None


def _why_not_in_route(design: Design, steps: list[str]) -> str | None:
    if steps == ["radius"]:
        return None if radii(design.route) else "the route has no bend\nAdd one."
    number, kind = int(steps[0]), Straight if steps[1] == "straight" else Bend
    if 1 <= number <= len(design.route) and isinstance(design.route[number - 1], kind):
        return None
    name = kind.__name__.lower()
    return f"segment {number} of the route is not a {name}\nThe segments are counted from 1."


def base_design(design: Design, path: str) -> Design:
    """A catalogue's tan δ or resistivity is the whole loss, so a swept one takes its place."""
    material = design.material
    losses = {"loss_tangent", "resistivity"}
    swept = path.startswith("material.") and path.partition(".")[2] in losses
    if swept and material.from_catalogue and losses.isdisjoint(material.overridden):
        return replace(design, material=catalogue.without_loss(material))
    return design


def why_impossible(design: Design) -> str | None:
    """Why a design with a swept value could not be written in a spec, if it could not."""
    width, height, neighbour = design.width, design.height, design.neighbour
    if design.band.low > design.band.high:
        return "the band runs from high to low"
    if problem := misfit(design):
        return problem[1]
    if (width or 2 * (height or 0) * (design.aspect_ratio or 0)) > largest_rod(design).width:
        return "a bend's `radius` does not clear the rod"
    if design.trough and min(radii(design.route), default=1e9) <= design.trough.width / 2:
        return "a bend's `radius` does not clear the `trough`"
    low, high = limits.ASPECT_RATIO
    if width and height and not low <= round(width / 2 / height, 12) <= high:
        return f"the aspect ratio is outside {low:g} to {high:g}"
    line = sum(segment.length for segment in design.line)
    if line and neighbour and neighbour.length and neighbour.length > line * (1 + 1e-12):
        return "the `neighbour` is longer than the line"
    values = {"width": width, "height": height, "permittivity": design.material.permittivity}
    for name, nominal in values.items():
        tolerance = getattr(design.tolerances, name)
        if tolerance and (text := tolerance_problem(name, tolerance, nominal)):
            return text.partition("\n")[0]
    return None
