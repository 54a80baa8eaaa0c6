"""How Jinja is set up, for the report and for the diff."""

from typing import Any

from jinja2 import StrictUndefined

JINJA_OPTIONS: dict[str, Any] = {
    "autoescape": True,
    "undefined": StrictUndefined,
    "trim_blocks": True,
    "lstrip_blocks": True,
}
