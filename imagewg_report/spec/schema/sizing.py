"""What a design asks of sizing: its goal, and the shapes that may be tried."""

from typing import Annotated, get_args

from pydantic import Discriminator, Tag

from imagewg_report.model.inputs import Design, Goal
from imagewg_report.spec.parsing.quantities import RATIO_MEANING
from imagewg_report.spec.schema import fields
from imagewg_report.spec.schema.base import MappingSchema, key
from imagewg_report.spec.schema.ranges import one_or_range

GoalName = Annotated[Goal, fields.choice(get_args(Goal))]


class ShapesSchema(MappingSchema):
    """The aspect ratios that sizing may try, both ends included."""

    required = ("from", "to")

    from_: fields.Ratio = key(f"The lowest aspect ratio: {RATIO_MEANING}.", name="from")
    to: fields.Ratio = key(f"The highest aspect ratio: {RATIO_MEANING}.")


Shapes = Annotated[
    Annotated[float | None, fields.RATIO, Tag("one")] | Annotated[ShapesSchema, Tag("range")],
    Discriminator(one_or_range),
]


def read_shapes(
    given: float | ShapesSchema | None,
) -> tuple[float | None, tuple[float, float] | None]:
    """The fixed aspect ratio and the range of them. A range with equal ends is a fixed ratio."""
    if not isinstance(given, ShapesSchema):
        return given, None
    if not (given.from_ and given.to):
        return None, None
    if given.from_ > given.to:
        given.reject("from", "the range runs from high to low\nMake `from` the lower ratio.")
    return (given.to, None) if given.from_ == given.to else (None, (given.from_, given.to))


def check_goal(design: Design, schema: MappingSchema) -> None:
    """Reject a goal that sizing cannot pursue."""
    if schema.has("optimise") and schema.has("width") and schema.has("height"):
        schema.reject(
            "optimise",
            "there is nothing to optimise, as the design has both a `width` and a `height`\n"
            "Leave out the width to have the rod sized, or remove `optimise`.",
        )
    elif design.optimise == "loss":
        for name, part in design.dielectrics.items():
            if part.loss_tangent is None and not part.resistivity:
                schema.reject(
                    "optimise",
                    f"the loss cannot be optimised, as the {name} has no `loss_tangent`\n"
                    "Give it one, or optimise the bandwidth or the confinement.",
                )
