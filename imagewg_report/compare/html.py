"""A difference as one offline page, with the old and new curves overlaid."""

from jinja2 import Environment, FileSystemLoader
from markupsafe import Markup

from imagewg_report.compare import sentences
from imagewg_report.compare.difference import Difference
from imagewg_report.compare.overlay_charts import by_material, design_overlay, material_overlay
from imagewg_report.report.templating.options import JINJA_OPTIONS
from imagewg_report.report.toolkit.resources import (
    TEMPLATES,
    font_families,
    font_urls,
    inline_script,
)
from imagewg_report.report.toolkit.style import house_style

_MAX_CHARTS = 8
"""Of designs, and again of materials."""
_MAX_TABLES = 60
_MAX_ROWS = 200


def to_html(difference: Difference, old_name: str, new_name: str) -> str:
    """The headlines, the charts, and then the values that moved."""
    designs = [entry for entry in difference.entries if entry.kind == "design"]
    materials = by_material(difference.entries)
    with house_style():
        charts = [
            design_overlay(f"design-{number}", entry)
            for number, entry in enumerate(designs[:_MAX_CHARTS])
        ] + [
            material_overlay(f"material-{number}", cases, difference)
            for number, cases in enumerate(materials[:_MAX_CHARTS])
        ]
    changed = [entry for entry in difference.entries if entry.changes]
    jinja = Environment(
        loader=FileSystemLoader(TEMPLATES), keep_trailing_newline=True, **JINJA_OPTIONS
    )
    return jinja.get_template("diff.html").render(
        old_name=old_name,
        new_name=new_name,
        headlines=sentences.headlines(difference),
        summary=sentences.summary(difference),
        charts=list(filter(None, charts)),
        charts_left=sum(len(group[_MAX_CHARTS:]) for group in (designs, materials)),
        headings=sentences.HEADINGS,
        tables=[(entry.title, sentences.rows(entry)) for entry in changed[:_MAX_TABLES]],
        tables_left=len(changed[_MAX_TABLES:]),
        max_rows=_MAX_ROWS,
        fonts=font_urls(),
        font_families=Markup(font_families()),
        **inline_script((TEMPLATES / "reflow.js").read_text(encoding="utf-8")),
    )
