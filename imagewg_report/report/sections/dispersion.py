"""Dispersion: the effective index against B (the paper's figure 2)."""

from collections.abc import Iterator, Sequence
from functools import partial

from markupsafe import Markup

from imagewg_report.model.chart_data import MAX_CHARTED_MODES, Curves, Dispersion
from imagewg_report.model.results import Results
from imagewg_report.report.output.file_names import guide_slugs
from imagewg_report.report.toolkit import mode_captions, typeset
from imagewg_report.report.toolkit.axis import FREQUENCY_TITLE, INDEX_TITLE, Axis
from imagewg_report.report.toolkit.chart import Canvas
from imagewg_report.report.toolkit.figure import Figure, FigureTask
from imagewg_report.report.toolkit.lettering import Label
from imagewg_report.report.toolkit.selection_captions import selection
from imagewg_report.report.toolkit.style import mode_pen, series_pen


def make_figures(results: Results, curves: Curves) -> Iterator[FigureTask]:
    spec, guides = results.spec, curves.dispersions
    materials = list(dict.fromkeys(guide.material for guide in guides))
    for guide, slug in zip(guides, guide_slugs(guides), strict=True):
        ratios = {each.aspect_ratio for each in guides if each.material == guide.material}
        note = selection(spec, sorted({*ratios, *guide.dominant_by_ratio}), materials)
        if len(spec.modes) > MAX_CHARTED_MODES:
            note += f" Only the first {MAX_CHARTED_MODES} of the listed modes are charted."
        yield partial(_dispersion, f"dispersion-{slug}", guide, spec.vector_modes, note)


def _dispersion(name: str, guide: Dispersion, listed: Sequence[str], note: Markup) -> Figure:
    """One guide's modes, and beside them the dominant mode of the study's other shapes."""
    shapes, ratio = guide.dominant_by_ratio, typeset.given(guide.aspect_ratio)
    x = Axis("B", FREQUENCY_TITLE, 0, guide.top)
    y = Axis("n_eff", INDEX_TITLE, 1, guide.material.permittivity**0.5)
    canvas = Canvas(190 if shapes else 235)

    title = f"Modes at $a/b$ = {ratio}" if shapes else ""
    panel = canvas.panel(x, y, 0, 2 if shapes else 1, title)
    # Half a page has no room for both methods' higher modes.
    crowded = bool(shapes and guide.vector)
    hidden = [mode for mode in guide.edc if crowded and mode not in ("Ey11", "Ey21", "Ex11")]
    for mode, curve in guide.edc.items():
        if mode not in hidden:
            panel.curve(f"EDC {mode}", curve, mode_pen(mode), Label(mode, 0.45, +1))
        else:
            panel.record_undrawn(f"EDC {mode}", curve)
    for mode, curve in guide.vector.modes.items() if guide.vector else ():
        panel.curve(mode, curve, mode_pen(mode), Label(mode, 0.6, -1))

    method = typeset.METHOD_NAMES[guide.dominant_method]
    if shapes:
        panel = canvas.panel(x, y, 1, 2, f"Dominant mode for each $a/b$, {method}")
        for place, (each, curve) in enumerate(shapes.items()):
            text = typeset.given(each)
            series = f"Ey11 at a/b {text}, {method}"
            panel.curve(series, curve, series_pen(place), Label(text, 0.45, -1))

    material = typeset.material(guide.material)
    if shapes:
        caption = Markup("Dispersion in {}.").format(material)
    else:
        caption = Markup("Dispersion in {} at {} = {}.").format(material, typeset.RATIO, ratio)
    if crowded:
        caption += " On the left, solid lines are full-vector results and broken lines are EDC’s."
    elif guide.vector:
        caption += " Solid lines are full-vector results; broken lines are EDC’s."
    else:
        caption += " All curves are EDC’s."
    if guide.beyond:
        caption += typeset.modes(f" Not yet propagating here: {', '.join(guide.beyond)}.")
    if hidden:
        caption += typeset.modes(f" In the figure’s CSV file only: {', '.join(hidden)}.")
    if guide.vector:
        caption += mode_captions.left_out(guide.vector.left_out)
        caption += mode_captions.out_of_range(listed, guide.vector.modes, guide.vector.left_out)
    alt = (
        f"Effective index against normalised frequency for {guide.material.name} at a/b = {ratio}. "
        f"Each mode rises from 1 at its cut-off towards {y.high:.2f}."
    )
    return canvas.finish(name, caption + note, alt)
