"""Dispersion: the effective index against B (the paper's figure 2)."""

from collections.abc import Iterator, Sequence
from functools import partial

from markupsafe import Markup

from imagewg_report.locale import _, html_, sentences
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
            note = sentences(note, _(mode_captions.ONLY_THE_FIRST, number=MAX_CHARTED_MODES))
        yield partial(_dispersion, f"dispersion-{slug}", guide, spec.vector_modes, note)


def _dispersion(name: str, guide: Dispersion, listed: Sequence[str], note: Markup) -> Figure:
    """One guide's modes, and beside them the dominant mode of the study's other shapes."""
    shapes, ratio = guide.dominant_by_ratio, typeset.given(guide.aspect_ratio)
    x = Axis("B", _(FREQUENCY_TITLE), 0, guide.top)
    y = Axis("n_eff", _(INDEX_TITLE), 1, guide.material.permittivity**0.5)
    canvas = Canvas(190 if shapes else 235)

    title = _("Modes at $a/b$ = {ratio}", ratio=ratio) if shapes else ""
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
        title = _("Dominant mode for each $a/b$, {method}", method=_(method))
        panel = canvas.panel(x, y, 1, 2, title)
        for place, (each, curve) in enumerate(shapes.items()):
            text = typeset.given(each)
            series = f"Ey11 at a/b {text}, {method}"
            panel.curve(series, curve, series_pen(place), Label(text, 0.45, -1))

    alt = _(
        "Effective index against normalised frequency for {material} at a/b = {ratio}. "
        "Each mode rises from 1 at its cut-off towards {index:.2f}.",
        material=guide.material.label,
        ratio=ratio,
        index=y.high,
    )
    return canvas.finish(name, sentences(*_caption(guide, listed, hidden), note), alt)


def _caption(guide: Dispersion, listed: Sequence[str], hidden: Sequence[str]) -> Iterator[str]:
    material, ratio = typeset.material(guide.material), typeset.given(guide.aspect_ratio)
    if guide.dominant_by_ratio:
        yield html_("Dispersion in {material}.", material=material)
    else:
        yield html_(
            "Dispersion in {material} at <i>a</i>/<i>b</i> = {ratio}.",
            material=material,
            ratio=ratio,
        )
    if not guide.vector:
        yield _("All curves are EDC’s.")
    elif guide.dominant_by_ratio:
        yield _("On the left, solid lines are full-vector results and broken lines are EDC’s.")
    else:
        yield _("Solid lines are full-vector results; broken lines are EDC’s.")
    if guide.beyond:
        yield typeset.modes(_("Not yet propagating here: {modes}.", modes=tuple(guide.beyond)))
    if hidden:
        yield typeset.modes(_("In the figure’s CSV file only: {modes}.", modes=tuple(hidden)))
    if guide.vector:
        yield mode_captions.missing(guide.vector.left_out, listed, guide.vector.modes)
