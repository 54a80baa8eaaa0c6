"""Where our templates, style sheets and fonts are."""

import base64
import hashlib
from pathlib import Path

from markupsafe import Markup

from imagewg_report.locale import _

_PACKAGE = Path(__file__).parents[2]

TEMPLATES = next(
    folder for folder in (_PACKAGE / "templates", _PACKAGE.parent / "templates") if folder.is_dir()
)
"""Inside the package when it is installed from a wheel; beside it in a checkout."""

SCRIPTS = ("report.js", "reflow.js")
FONT_FAMILY = "Report Sans"
FONTS = {face: TEMPLATES / "fonts" / f"{face}.otf" for face in ("regular", "bold", "italic")}


def font_families() -> str:
    """Our font, then the system's for the current language, as CSS lists them.

    WeasyPrint misreads a quoted name that follows a space in an SVG file.
    """
    return f"'{FONT_FAMILY}', {_('Helvetica, Arial, sans-serif')}".replace(", '", ",'")


def font_urls() -> dict[str, str]:
    """Each face of the font, for a style sheet to embed."""
    return {face: data_url("font/otf", path.read_bytes()) for face, path in FONTS.items()}


def inline_script(source: str) -> dict[str, str]:
    """A page's `script`, and the `script_sha256` by which its security policy lets that run."""
    digest = base64.b64encode(hashlib.sha256(source.encode()).digest()).decode()
    return {"script": Markup(source), "script_sha256": digest}


def data_url(media_type: str, content: bytes) -> str:
    """Content as a URL that needs no file and no network."""
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"
