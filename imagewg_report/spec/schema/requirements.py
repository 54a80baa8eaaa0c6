"""A design's requirements, as `model.quantities` declares them."""

from typing import Any

from pydantic import create_model

from imagewg_report.model.inputs import Design
from imagewg_report.model.quantities import REQUIREMENTS
from imagewg_report.spec.schema import fields
from imagewg_report.spec.schema.base import MappingSchema, key

_NEEDS = {
    "line": "a `length` or a `route`\nAdd one.",
    "reflects": "a `length` or a `route`, and a `feed` with a `waveguide` or a `file`\n"
    "Add them. Without such a feed, the line is taken as matched.",
    "has_tolerances": "`tolerances`\nAdd some. Without them, every unit is the same.",
    "phase_spreads": "`tolerances`, and a `length` or a `route`\nAdd them.",
    "phase_drifts": "a `temperature`, and a `length` or a `route`\nAdd them.",
    "coupled_length": "a `neighbour` with a length\n"
    "Add `neighbour: {gap: 1 mm, length: 20 mm}`, say.",
}

RequirementsSchema: Any = create_model(
    "RequirementsSchema",
    __base__=MappingSchema,
    __doc__="What the design must meet. If it fails, the build exits with status 1.",
    single_mode=(fields.Boolean, key("Single-mode over the band, within the tolerances.", False)),
    **{  # type: ignore[call-overload]
        name: (fields.limit(each.kind, each.example), key(each.description))
        for name, each in REQUIREMENTS.items()
    },
)


def why_not_required(design: Design, name: str) -> str | None:
    """Why a design cannot have a requirement, if it lacks the part that it limits."""
    quantity = REQUIREMENTS[name].rule.quantity
    return None if design.has(quantity) else f"`{name}` needs {_NEEDS[quantity.needs]}"
