"""An `ImageGuide` as a notebook shows it."""

import base64
from collections.abc import Iterable, Mapping

from markupsafe import Markup

from imagewg_report.model.cross_section import Size
from imagewg_report.model.inputs import Design
from imagewg_report.report.sections.designs.drawing import design_drawing
from imagewg_report.report.sections.designs.facts import guide_name
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.style import house_style

# The drawing is an image, so that its ids cannot clash with another's on the same page. Classes
# keep MathJax from reading users' dollar signs.
_CARD = Markup(
    '<div class="tex2jax_ignore mathjax_ignore"><p><b>{name}</b>: {material}, {kind}</p>'
    '<img src="data:image/svg+xml;base64,{svg}" alt="{alt}" style="background: white">'
    "<p><small>{caption}</small></p><table>{rows}</table>{warnings}</div>"
)
_ROW = Markup(
    '<tr><th style="text-align: left; padding-right: 1em">{}</th>'
    '<td style="text-align: left">{}</td></tr>'
)


def guide_html(design: Design, size: Size, rows: Mapping[str, str], warnings: Iterable[str]) -> str:
    """The drawing, with some labelled figures and any warnings under it."""
    with house_style():
        figure = design_drawing("guide", design, size)
    card = _CARD.format(
        name=design.name,
        material=typeset.material(design.material),
        kind=guide_name(design),
        svg=base64.b64encode(figure.svg.encode()).decode(),
        alt=figure.alt,
        caption=figure.caption,
        rows=Markup().join(_ROW.format(*row) for row in rows.items()),
        warnings=Markup().join(map(Markup("<p><b>Warning:</b> {}</p>").format, warnings)),
    )
    return str(card)
