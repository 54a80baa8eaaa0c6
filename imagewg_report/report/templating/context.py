"""What templates can see. It is all plain data, so a study's own templates can reach no file.

docs/reports.md describes every name.
"""

from typing import Any

from imagewg_report.model.results import Results
from imagewg_report.report.toolkit import typeset
from imagewg_report.spec.yaml.comments import public_text
from imagewg_report.version import __version__

_MAX_SPEC_LINES, _MAX_SPEC_CHARACTERS = 150, 20_000


def study_context(results: Results, date: str | None) -> dict[str, Any]:
    """The study's own part of the context."""
    spec = results.spec
    return {
        "study": {
            "title": spec.title,
            "author": spec.author,
            "date": date,
            "revision": spec.revision,
            "notes": spec.notes,
            "footer": spec.report.footer,
            "vector": spec.uses_vector,
            "min_effective_index": typeset.given(spec.min_effective_index),
            "material_count": len(spec.materials),
            "charted_materials": len(results.curves.materials) if results.curves else 0,
            "sha256": spec.sha256,
            "data_files": [{"name": f.name, "sha256": f.sha256} for f in spec.data_files],
            "sources": [_source(source.name, source.text) for source in spec.sources],
        },
        "results": results.to_dict(),
        "version": __version__,
    }


def _source(name: str, text: str) -> dict[str, Any]:
    text = public_text(text)
    lines = text.rstrip("\n").split("\n")
    shown = "\n".join(lines[:_MAX_SPEC_LINES])[:_MAX_SPEC_CHARACTERS]
    # A file outside the spec's folder is named without the path to it, which may be local.
    name = name.rpartition("/")[2] if name.startswith(("..", "/")) or ":" in name else name
    return {"name": name, "text": shown, "cut": len(shown) < len(text.rstrip("\n"))}
