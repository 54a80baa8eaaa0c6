"""Cross-sections: the one that defines the symbols (the paper's figure 1), and a design's own."""

from matplotlib.axes import Axes
from matplotlib.patches import Polygon, Rectangle

from imagewg_report.model.results import DesignResult
from imagewg_report.report.toolkit import style, typeset
from imagewg_report.report.toolkit.chart import WIDTH, Canvas, Figure

_EPSILON = r"$\mathit{ε}_{\mathrm{%s}}$"
_PLANE = 7.0  # the thickness at which the metal plane is drawn, in points


def geometry() -> Figure:
    """The guide, and the two slabs that the EDC method solves in its place."""
    canvas = Canvas(122)
    axes = _drawing_axes(canvas)
    floor, height, half = 32.0, 42.0, 42.0

    centre = 92.0
    _plane(axes, 8, 176, floor)
    _block(axes, centre - half, floor, 2 * half, height, style.ROD)
    _text(axes, centre - 20, floor + height / 2, _EPSILON % "r")
    _dimension(
        axes, (centre - half, floor + height + 12), (centre + half, floor + height + 12), "2$a$"
    )
    _dimension(axes, (centre + half + 12, floor), (centre + half + 12, floor + height), "$b$")
    for tip, name, place in (((24, 0), "$x$", (26, 7)), ((0, 24), "$y$", (7, 27))):
        _arrow(axes, (centre, floor), (centre + tip[0], floor + tip[1]))
        _text(axes, centre + place[0], floor + place[1], name)
    _text(axes, 26, floor + height, "air", colour=style.MUTED)
    _text(axes, centre, 10, "(a) The rod on its metal plane")

    _plane(axes, 200, 330, floor)
    _block(axes, 200, floor, 130, height, style.ROD, outline=False)
    _line(axes, (200, floor + height), (330, floor + height))
    _text(axes, 245, floor + height / 2, _EPSILON % "r")
    _dimension(axes, (300, floor), (300, floor + height), "$b$")
    _text(axes, 265, 10, "(b) First slab: endlessly wide")

    centre = 424.0
    _block(axes, centre - half, floor - _PLANE, 2 * half, 88, style.ROD, outline=False)
    for side in (centre - half, centre + half):
        _line(axes, (side, floor - _PLANE), (side, floor - _PLANE + 88))
    _text(axes, centre, floor + height / 2, _EPSILON % "e")
    _dimension(
        axes, (centre - half, floor + height + 12), (centre + half, floor + height + 12), "2$a$"
    )
    _text(axes, centre, 10, "(c) Second slab: endlessly tall")

    caption = typeset.modes(
        "The image guide, and the two slabs that the EDC method puts in its place for an Eypq "
        "mode. An Expq mode takes them in the other order."
    )
    alt = (
        "A rod of full width 2a and height b on a metal plane, beside a wide slab and a tall slab."
    )
    return canvas.finish("geometry", caption, alt)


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


Point = tuple[float, float]


def _drawing_axes(canvas: Canvas) -> Axes:
    axes = canvas.axes(0, 0, WIDTH, canvas.height)
    axes.set(xlim=(0, WIDTH), ylim=(0, canvas.height))
    return axes


def _block(
    axes: Axes, x: float, y: float, width: float, height: float, fill: str, outline: bool = True
) -> None:
    axes.add_artist(Rectangle((x, y), width, height, fc=fill, ec=style.INK, lw=0.8 * outline))


def _plane(axes: Axes, left: float, right: float, surface: float) -> None:
    _block(axes, left, surface - _PLANE, right - left, _PLANE, style.METAL, outline=False)
    _line(axes, (left, surface), (right, surface))


def _line(axes: Axes, *points: Point, colour: str = style.INK, width: float = 0.8) -> None:
    axes.add_artist(Polygon(points, closed=False, fill=False, ec=colour, lw=width))


def _text(
    axes: Axes, x: float, y: float, text: str, align: str = "center", colour: str = style.INK
) -> None:
    axes.text(x, y - 3, text, ha=align, color=colour)


def _arrow(axes: Axes, start: Point, end: Point) -> None:
    tail, tip = complex(*start), complex(*end)
    back = (tail - tip) / abs(tail - tip) * min(4.5, abs(tail - tip))
    head = [tip, tip + back * (1 + 0.3j), tip + back * (1 - 0.3j)]
    _line(axes, start, end, width=0.5)
    axes.add_artist(Polygon([(z.real, z.imag) for z in head], fc=style.INK, lw=0))


def _dimension(axes: Axes, start: Point, end: Point, text: str) -> None:
    """A dimension line, level or upright, with its witness lines and its text."""
    middle = ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2)
    level = start[1] == end[1]
    for x, y in (start, end):
        _arrow(axes, middle, (x, y))
        witness = ((x, y + 3), (x, y - 8)) if level else ((x + 3, y), (x - 10, y))
        _line(axes, *witness, width=0.4)
    if level:
        _text(axes, middle[0], middle[1] + 9, text)
    else:
        _text(axes, middle[0] + 5, middle[1], text, align="left")
