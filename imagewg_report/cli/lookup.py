"""`modes` and `materials`: quick answers, with no spec."""

from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from imagewg_report.cli.options import parsed
from imagewg_report.cli.terminal import print_columns, print_line, print_messages
from imagewg_report.errors import RunError
from imagewg_report.model.inputs import Material
from imagewg_report.physics.modes import DEFAULT_MIN_INDEX, LOWEST_MODES
from imagewg_report.physics.scaling import hz_per_B
from imagewg_report.spec import ALIASES, CATALOGUE, parse_aspect_ratio, parse_length, parse_material

if TYPE_CHECKING:
    from imagewg_report.model.results import ModeLimits


class _Method(StrEnum):
    EDC = "edc"
    VECTOR = "vector"


def modes(
    material: Annotated[
        str, typer.Option(metavar="NAME_OR_PERMITTIVITY", help="Such as PTFE, or 9.8.")
    ],
    aspect_ratio: Annotated[
        str, typer.Option(metavar="R", help="a/b: HALF the rod's width over its height.")
    ],
    height: Annotated[
        str | None,
        typer.Option(
            metavar="LENGTH", help="The rod's height, such as 0.35mm, for answers in GHz."
        ),
    ] = None,
    method: Annotated[
        _Method,
        typer.Option(case_sensitive=False, help="edc is approximate; vector is rigorous."),
    ] = _Method.EDC,
) -> None:
    """Print one guide's cut-offs and usable band."""
    from imagewg_report.report.toolkit import typeset

    rod = parsed("--material", parse_material, material)
    ratio = parsed("--aspect-ratio", parse_aspect_ratio, aspect_ratio)
    metres = None if height is None else parsed("--height", parse_length, height)
    limits = _solve(rod.permittivity, ratio, method)

    def frequency(normalised: float) -> list[str]:
        if metres is None:
            return [f"{normalised:.4f}"]
        ghz = normalised * hz_per_B(rod.permittivity, metres) / 1e9
        return [f"{normalised:.4f}", f"{ghz:.2f}"]

    def edge(normalised: float) -> str:
        return ("B = {}" if metres is None else "B = {}, {} GHz").format(*frequency(normalised))

    name = f"{rod.name}, εr {rod.permittivity:g}" if rod.from_catalogue else rod.name
    print_line(f"{name}, a/b = {ratio:g} (half the width over the height)")
    if metres:
        print_line(f"Width {2e3 * ratio * metres:g} mm, height {1e3 * metres:g} mm")
    print_line(
        "Method: full vector" if method is _Method.VECTOR else "Method: EDC, which is approximate"
    )
    print_line()
    rows = [["Mode", "Cut-off B", "GHz"] if metres else ["Mode", "Cut-off B"]]
    for mode, cutoff in limits.in_order.items():
        kind = limits.character.get(mode)
        rows.append(
            [typeset.first_mode([mode], kind.resembles if kind else [mode]), *frequency(cutoff)]
        )
    print_columns(rows, numeric=(1, 2))
    print_line()
    width = limits.fractional_bandwidth
    first = typeset.first_mode(limits.first_higher_modes, limits.resembles)
    print_columns(
        [
            ["First higher mode", f"{first}, a hybrid" if limits.hybrid else first],
            ["Single-mode limit", edge(limits.single_mode_limit)],
            ["Usable from", edge(limits.usable_from) if limits.usable_from else "never"],
            ["Bandwidth", f"{100 * width:.1f} %" if width else "no usable band"],
        ]
    )
    print_messages("warning", filter(None, [limits.warning]))


def materials() -> None:
    """List the catalogue of materials."""
    from imagewg_report.report.sections.provenance import CATALOGUE_NOTE, measured_at

    rows = [["Name", "εr", "tan δ", "Measured at", "Source", "Also known as"]]
    rows += [
        [
            each.name,
            f"{each.permittivity:.2f}",
            _loss(each),
            measured_at(each),
            str(each.source),
            ", ".join(ALIASES.get(each.name, ())),
        ]
        for each in CATALOGUE
    ]
    print_columns(rows, numeric=(1, 2))
    print_line()
    for each in CATALOGUE:
        if each.note:
            print_line(f"{each.name}: {each.note}")
    print_line()
    print_line(CATALOGUE_NOTE)


def _loss(material: Material) -> str:
    if material.loss_tangent is not None:
        return f"{material.loss_tangent:.5f}"
    return f"{material.resistivity / 10:g} kΩ·cm" if material.resistivity else "unknown"


def _solve(permittivity: float, ratio: float, method: _Method) -> "ModeLimits":
    from functools import partial

    from imagewg_report.model.notices import Failure
    from imagewg_report.study.cutoffs import edc_limits, vector_limits
    from imagewg_report.study.execution.runner import Runner

    if method is _Method.EDC:
        return edc_limits([permittivity], [ratio], LOWEST_MODES, DEFAULT_MIN_INDEX)[0]
    from imagewg_report.physics.vector import Guide

    (outcome,) = Runner().run(
        "Modes", [partial(vector_limits, Guide(permittivity, ratio), DEFAULT_MIN_INDEX)]
    )
    if isinstance(outcome, Failure):
        raise RunError(outcome.reason)
    return outcome
