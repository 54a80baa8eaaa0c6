"""What the report says that sizing optimised."""

from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.inputs import Design


def chosen_size(result: DesignResult, size: str | None = None) -> str:
    """A sentence on what the program chose the size for, and on the size if that is given."""
    design, ending = result.design, f": {size}." if size else "."
    if design.height and design.aspect_ratio:
        return f"Its height and shape fix its size, so nothing was optimised{ending}"
    if result.widest_band:
        return f"The program sought a size for {_goal(design)}."
    if result.obstacle and result.verdict:
        closest = size or "the one shown"
        return f"The program sought a size for {_goal(design)}, and the closest is {closest}."
    return f"The program chose its size for {_goal(design)}{ending}"


def _goal(design: Design) -> str:
    toleranced = any(vars(design.tolerances).values())
    if design.optimise == "confinement":
        return "the tightest confinement"
    if design.optimise == "bandwidth":
        return "the widest usable band" + (" within its tolerances" if toleranced else "")
    if design.route:
        return f"the least {'worst-case ' if toleranced else ''}insertion loss of its route"
    return "the least loss" + (" of the nominal rod" if toleranced else "")
