"""A design's cross-section, to scale."""

from imagewg_report.model.design_results import DesignResult
from imagewg_report.report.toolkit import drawing, style, typeset
from imagewg_report.report.toolkit.chart import WIDTH, Canvas, Figure

_FLOOR, _THINNEST = 14.0, 3.0  # in points
_FILLS = {"rod": style.ROD, "layer": style.GLUE}


def design_drawing(name: str, result: DesignResult) -> Figure:
    """A design's cross-section to scale, with its dimensions and their tolerances."""
    design, section = result.design, result.cross_section
    *under, rod = section.outline()
    scale = min(56 / rod.top, 150 / section.width)
    width, height = max(scale * section.width, 1), max(scale * section.height, 1)
    thicknesses = {each.part: max(scale * (each.top - each.bottom), _THINNEST) for each in under}
    left, right = (WIDTH - width) / 2, (WIDTH + width) / 2
    top = _FLOOR + sum(thicknesses.values()) + height
    canvas = Canvas(max(top + 27, 60))
    axes = drawing.drawing_axes(canvas)

    def dimension(parameter: str) -> str:
        nominal, tolerance = section.parameter(parameter), getattr(design.tolerances, parameter)
        spread = f" {typeset.tolerance(*tolerance.deviations(nominal))}" if tolerance else ""
        return typeset.length(nominal) + spread

    def callout(text: str, x: float, y: float, level: float) -> None:
        path = (x, y), (left - 22, level), (left - 30, level)
        drawing.line(axes, *path, colour=style.MUTED, width=0.5)
        axes.text(left - 33, level, text, ha="right", va="center_baseline", parse_math=False)

    drawing.ground_plane(axes, left - 16, right + 60, _FLOOR)
    callout(design.ground.name or "metal", left - 12, _FLOOR - drawing.PLANE / 2, 7)
    base = _FLOOR
    for part, thickness in thicknesses.items():
        drawing.block(axes, left, base, width, thickness, _FILLS[part])
        label = f"{part}, {dimension(f'{part}_thickness')}"
        callout(label, left + min(4, width / 2), base + thickness / 2, base + 16)
        base += thickness
    drawing.block(axes, left, base, width, height, _FILLS[rod.part])
    material = design.material.name if len(design.material.name) < 30 else "rod"
    callout(material, left + min(8, width / 2), base + 0.7 * height, max(base + 0.8 * height, 50))
    across, up = ((left, top + 10), (right, top + 10)), ((right + 12, base), (right + 12, top))
    drawing.dimension_line(axes, *across, f"2$a$ = {dimension('width')}")
    drawing.dimension_line(axes, *up, f"$b$ = {dimension('height')}")

    caption = "The cross-section, to scale."
    if _THINNEST in thicknesses.values():
        caption = "The cross-section, to scale except for the layer."
    size = f"{typeset.length(section.width)} wide and {typeset.length(section.height)} high"
    return canvas.finish(name, caption, f"A rod {size}, on metal.")
