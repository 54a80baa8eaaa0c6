"""What a sweep may vary in a design, how its values are read, and which of them are possible."""

from collections.abc import Callable
from dataclasses import replace

from imagewg_report.model.inputs import Design
from imagewg_report.model.parameters import (
    COEFFICIENTS,
    PATHS,
    TEMPERATURE,
    TOLERANCED,
    general_path,
    parameter,
)
from imagewg_report.model.route import Bend, Straight
from imagewg_report.spec import catalogue, limits
from imagewg_report.spec.parsing import quantities
from imagewg_report.spec.schema.feed import feed_problem
from imagewg_report.spec.schema.requirements import why_not_required
from imagewg_report.spec.schema.route import why_too_tight
from imagewg_report.spec.schema.surroundings import misfit
from imagewg_report.spec.schema.temperature import temperature_problems, with_metal_coefficients
from imagewg_report.spec.schema.tolerances import tolerance_problem
from imagewg_report.spec.yaml import key_matching
from imagewg_report.support.text import quote, suggestion

_ALIASES = {
    "permittivity": "material.permittivity",
    "losstangent": "material.loss_tangent",
    "frequency": "band",
    "radius": "route.radius",
}


def parse_path(text: str) -> str:
    """A path such as `layer.thickness`, in which each key may be spelt as it may in a design."""
    if "[" in text:
        raise ValueError(
            f"{quote(text)} has brackets\nWrite route.2.radius, counting the segments from 1."
        )
    known = {_spelling(path): path for path in PATHS} | _ALIASES
    known |= {
        _spelling(path.replace(".", ".material.")): path
        for path in PATHS
        if path.startswith(("layer.", "sheet.")) and not path.endswith("thickness")
    }
    steps = [step.strip() for step in text.split(".")]
    path = known.get(_spelling(general_path(".".join(steps))))
    if not path or (".N." in path and not steps[1].isdecimal()):
        choices = [each.replace("N", "2") for each in PATHS]
        raise ValueError(f"a design has no number {quote(text)}\n{suggestion(text, choices)}")
    return path.replace("N", str(int(steps[1]))) if ".N." in path else path


def _spelling(path: str) -> str:
    return ".".join(map(key_matching.spelling, path.split(".")))


def value_parser(path: str, relative: bool) -> Callable[[str], float]:
    """The parser of the same number in a design."""
    if relative:
        return quantities.parse_proportion
    if not path.startswith("tolerances."):
        return quantities.parser_of(parameter(path).kind)
    if parameter(path).unit == "mm":
        return quantities.parse_length_or_zero
    return lambda text: quantities.parse_within(text, (0, limits.PERMITTIVITY[1]))


def why_not_varied(design: Design, path: str) -> str | None:
    """Why a design has no such number, if it has none."""
    first, *rest = path.split(".")
    if first == "requirements":
        return why_not_required(design, rest[0])
    part, dot, _ = (TOLERANCED[rest[0]] if first == "tolerances" else path).partition(".")
    if dot and not getattr(design, part):
        return f"the design has no `{part}`\nGive it one, with a size above zero."
    if path in COEFFICIENTS and not design.temperature:
        return f"`{path}` has no effect without a `temperature`\nGive the design one."
    if first == "feed" and getattr(design.feed, rest[0]) is None:
        return f"the `feed` has no `{rest[0]}`\nGive it one."
    if first == "route":
        return _why_not_in_route(design, rest)
    if path == "width" and not design.width:
        return "the design has no `width`, so the program sizes it\nGive it a width and a height."
    if path in ("aspect_ratio", "margin", "step") and design.width:
        return f"`{path}` is for sizing, and the design has its size\nVary `width` or `height`."
    if path == "band" and design.band.low < design.band.high:
        return "the band has two edges\nVary `band.from` or `band.to`, or give one frequency."
    if path == "length" and design.route:
        return "the design has a route\nVary one segment, as in route.1.straight."
    return None


def _why_not_in_route(design: Design, steps: list[str]) -> str | None:
    if steps == ["radius"]:
        return None if design.radii else "the route has no bend\nAdd one."
    number, kind = int(steps[0]), Straight if steps[1] == "straight" else Bend
    if 1 <= number <= len(design.route) and isinstance(design.route[number - 1], kind):
        return None
    name = kind.__name__.lower()
    return f"segment {number} of the route is not a {name}\nThe segments are counted from 1."


def base_design(design: Design, path: str) -> Design:
    """A catalogue's tan δ or resistivity is the whole loss, so a swept one takes its place."""
    if path == TEMPERATURE:
        return with_metal_coefficients(design)
    material = design.material
    losses = {"loss_tangent", "resistivity"}
    swept = path.startswith("material.") and path.partition(".")[2] in losses
    if swept and material.from_catalogue and losses.isdisjoint(material.overridden):
        return replace(design, material=catalogue.without_loss(material))
    return design


def why_impossible(design: Design) -> str | None:
    """Why a design with a swept value could not be written in a spec, if it could not."""
    width, height = design.width, design.height
    if design.band.low > design.band.high:
        return "the band runs from high to low"
    for message in temperature_problems(design):
        return message.partition("\n")[0]
    if problem := misfit(design):
        return problem[1]
    if problem := feed_problem(design):
        return problem[1].partition("\n")[0]
    if design.radii and (cause := why_too_tight(design, design.radii[0])):
        return f"a bend's `radius` {cause}"
    low, high = limits.ASPECT_RATIO
    if width and height and not low <= round(width / 2 / height, 12) <= high:
        return f"the aspect ratio is outside {low:g} to {high:g}"
    if design.line and (design.coupled_length or 0) > design.line_length * (1 + 1e-12):
        return "the `neighbour` is longer than the line"
    for name, _ in design.tolerances.given():
        may_be_zero = parameter(name).kind in ("length_or_zero", "loss_tangent")
        is_unknown = name == "loss_tangent" and design.material.loss_tangent is None
        if (is_unknown or not may_be_zero) and (text := tolerance_problem(design, name)):
            return text.partition("\n")[0]
    return None
