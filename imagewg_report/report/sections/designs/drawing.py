"""A design's cross-section, to scale."""

from imagewg_report.model.results import DesignResult
from imagewg_report.report.toolkit import style, typeset
from imagewg_report.report.toolkit.chart import WIDTH, Canvas, Figure
from imagewg_report.report.toolkit.drawing import PLANE as _PLANE
from imagewg_report.report.toolkit.drawing import block as _block
from imagewg_report.report.toolkit.drawing import dimension_line as _dimension
from imagewg_report.report.toolkit.drawing import drawing_axes as _drawing_axes
from imagewg_report.report.toolkit.drawing import ground_plane as _plane
from imagewg_report.report.toolkit.drawing import line as _line


def design_drawing(name: str, result: DesignResult) -> Figure:
    """A design's cross-section to scale, with its dimensions and their tolerances."""
    design, size = result.design, result.size
    assert size is not None
    thickness = design.layer.thickness if design.layer else 0.0
    scale = min(56 / (size.height + thickness), 150 / size.width)
    width, height = max(scale * size.width, 1), max(scale * size.height, 1)
    layer = max(scale * thickness, 3) if design.layer else 0
    centre, floor = WIDTH / 2, 14.0
    left, right, base = centre - width / 2, centre + width / 2, floor + layer
    canvas = Canvas(max(base + height + 27, 60))
    axes = _drawing_axes(canvas)

    def dimension(nominal: float, parameter: str) -> str:
        tolerance = getattr(design.tolerances, parameter)
        spread = f" {typeset.tolerance(*tolerance.deviations(nominal))}" if tolerance else ""
        return typeset.length(nominal) + spread

    def callout(text: str, x: float, y: float, level: float) -> None:
        _line(axes, (x, y), (left - 22, level), (left - 30, level), colour=style.MUTED, width=0.5)
        axes.text(left - 33, level, text, ha="right", va="center_baseline", parse_math=False)

    _plane(axes, left - 16, right + 60, floor)
    _block(axes, left, base, width, height, style.ROD)
    top = base + height
    _dimension(
        axes, (left, top + 10), (right, top + 10), f"2$a$ = {dimension(size.width, 'width')}"
    )
    _dimension(
        axes, (right + 12, base), (right + 12, top), f"$b$ = {dimension(size.height, 'height')}"
    )
    material = design.material.name if len(design.material.name) < 30 else "rod"
    callout(material, left + min(8, width / 2), base + 0.7 * height, max(base + 0.8 * height, 50))
    callout(design.ground.name or "metal", left - 12, floor - _PLANE / 2, 7)
    if design.layer:
        _block(axes, left, floor, width, layer, style.GLUE)
        callout(
            f"layer, {dimension(thickness, 'layer_thickness')}",
            left + min(4, width / 2),
            floor + layer / 2,
            30,
        )

    thickened = layer > scale * thickness
    caption = "The cross-section, to scale" + " but for the layer" * thickened + "."
    alt = (
        f"A rod {typeset.length(size.width)} wide and {typeset.length(size.height)} high, on metal."
    )
    return canvas.finish(name, caption, alt)
