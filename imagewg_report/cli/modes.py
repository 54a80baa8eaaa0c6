"""`modes`: one guide's cut-offs and usable band, with no spec."""

from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from imagewg_report.cli.options import parsed
from imagewg_report.cli.terminal import print_columns, print_line, print_messages
from imagewg_report.errors import RunError
from imagewg_report.physics.modes import DEFAULT_MIN_INDEX, LOWEST_MODES, Mode
from imagewg_report.physics.scaling import hz_per_B
from imagewg_report.spec import parse_aspect_ratio, parse_length, parse_material
from imagewg_report.spec.limits import ASPECT_RATIO
from imagewg_report.spec.parsing.quantities import parse_frequency
from imagewg_report.spec.parsing.strings import parse_any_mode

if TYPE_CHECKING:
    from imagewg_report.model.mode_limits import ModeLimits


class _Method(StrEnum):
    EDC = "edc"
    VECTOR = "vector"


def modes(
    material: Annotated[
        str, typer.Option(metavar="NAME_OR_PERMITTIVITY", help="Such as PTFE, or 9.8.")
    ],
    aspect_ratio: Annotated[
        str | None, typer.Option(metavar="R", help="a/b: HALF the rod's width over its height.")
    ] = None,
    width: Annotated[
        str | None,
        typer.Option(
            metavar="LENGTH", help="The rod's full width, with --height, in place of a ratio."
        ),
    ] = None,
    height: Annotated[
        str | None,
        typer.Option(
            metavar="LENGTH", help="The rod's height, such as 0.35mm, for answers in GHz."
        ),
    ] = None,
    frequency: Annotated[
        list[str] | None,
        typer.Option(
            metavar="F",
            help="Add the index, guide wavelength and loss at F, such as 77GHz. May be repeated.",
        ),
    ] = None,
    method: Annotated[
        _Method | None,
        typer.Option(
            case_sensitive=False,
            help="edc is approximate; vector is rigorous. [default: edc, or vector with --width]",
        ),
    ] = None,
    further: Annotated[
        list[str] | None,
        typer.Option(
            "--mode", metavar="NAME", help="A further mode, such as Ey22 or odd3. May be repeated."
        ),
    ] = None,
) -> None:
    """Print one guide's cut-offs and usable band, and its index and loss at a frequency."""
    rod = parsed("--material", parse_material, material)
    metres = None if height is None else parsed("--height", parse_length, height)
    ratio = _ratio(aspect_ratio, width, metres)
    hertz = [parsed("--frequency", parse_frequency, each) for each in frequency or ()]
    if hertz and not metres:
        raise typer.BadParameter("a frequency needs --height too", param_hint="--frequency")
    method = method or (_Method.EDC if width is None else _Method.VECTOR)
    listed = [parsed("--mode", parse_any_mode, name) for name in further or ()]
    for mode in listed:
        if isinstance(mode, str) != (method is _Method.VECTOR):
            other = _Method.VECTOR if method is _Method.EDC else _Method.EDC
            raise typer.BadParameter(f"{mode} needs --method {other}", param_hint="--mode")
    limits = _solve(rod.permittivity, ratio, method, listed)

    name = f"{rod.name}, εr {rod.permittivity:g}" if rod.from_catalogue else rod.name
    print_line(f"{name}, a/b = {ratio:g} (half the width over the height)")
    if metres:
        print_line(f"Width {2e3 * ratio * metres:g} mm, height {1e3 * metres:g} mm")
    print_line("Method: full vector" if method is _Method.VECTOR else "Method: EDC (approximate)")
    _print_limits(limits, hz_per_B(rod.permittivity, metres) / 1e9 if metres else None)
    warnings = [limits.warning] if limits.warning else []
    if hertz and metres:
        from imagewg_report.cli.mode_points import print_points

        size = 2 * ratio * metres, metres
        warnings += print_points(rod, *size, hertz, by_edc=method is _Method.EDC)
    print_messages("warning", dict.fromkeys(warnings))


def _ratio(aspect_ratio: str | None, width: str | None, height: float | None) -> float:
    """a/b, from whichever of the two options was given."""
    if aspect_ratio is not None and width is None:
        return parsed("--aspect-ratio", parse_aspect_ratio, aspect_ratio)
    if aspect_ratio is not None or width is None:
        raise typer.BadParameter("give either --aspect-ratio, or --width with --height")
    if height is None:
        raise typer.BadParameter("a width needs --height too", param_hint="--width")
    ratio = float(f"{parsed('--width', parse_length, width) / 2 / height:.12g}")
    low, high = ASPECT_RATIO
    if not low <= ratio <= high:
        raise typer.BadParameter(
            f"this width and height make a/b {ratio:.3g}, which must be from {low:g} to {high:g}. "
            "Check the two units.",
            param_hint="--width",
        )
    return ratio


def _print_limits(limits: "ModeLimits", ghz_per_B: float | None) -> None:
    """The cut-offs and the usable band, as B, and also in GHz if the scale is known."""
    from imagewg_report.report.toolkit.typeset import first_mode, significant

    def cells(B: float) -> list[str]:
        return [f"{B:.4f}", significant(B * ghz_per_B)] if ghz_per_B else [f"{B:.4f}"]

    def edge(B: float) -> str:
        return f"B = {B:.4f}, {significant(B * ghz_per_B)} GHz" if ghz_per_B else f"B = {B:.4f}"

    cutoffs = [["Mode", "Cut-off B", "GHz"] if ghz_per_B else ["Mode", "Cut-off B"]]
    for mode, B in limits.in_order.items():
        character = limits.character.get(mode)
        label = first_mode([mode], character.resembles) if character else mode
        cutoffs.append([label, *cells(B)])
    bandwidth = limits.fractional_bandwidth
    first = first_mode(limits.first_higher_modes, limits.resembles)
    band = [
        ["First higher mode", f"{first}, a hybrid" if limits.hybrid else first],
        ["Single-mode limit", edge(limits.single_mode_limit)],
        ["Usable from", edge(limits.usable_from) if limits.usable_from else "never"],
        ["Bandwidth", f"{100 * bandwidth:.1f} %" if bandwidth else "no usable band"],
    ]
    print_line()
    print_columns(cutoffs, numeric=(1, 2))
    print_line()
    print_columns(band)


def _solve(
    permittivity: float, ratio: float, method: _Method, listed: list[Mode | str]
) -> "ModeLimits":
    from functools import partial

    from imagewg_report.model.notices import Failure
    from imagewg_report.study.cutoffs import edc_limits, vector_limits
    from imagewg_report.study.execution.runner import Runner

    if method is _Method.EDC:
        modes = [*LOWEST_MODES, *(mode for mode in listed if isinstance(mode, Mode))]
        return edc_limits([permittivity], [ratio], modes, DEFAULT_MIN_INDEX)[0]
    from imagewg_report.physics.vector import Guide

    task = partial(
        vector_limits, Guide(permittivity, ratio), DEFAULT_MIN_INDEX, [*map(str, listed)]
    )
    (outcome,) = Runner().run("Modes", [task])
    if isinstance(outcome, Failure):
        raise RunError(outcome.reason)
    return outcome
