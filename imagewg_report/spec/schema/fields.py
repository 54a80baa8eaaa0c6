"""The kinds of single value that keys take. Each is None where it is absent or invalid."""

from decimal import Decimal
from typing import Annotated, Any

from imagewg_report.model.data_file import DataFile
from imagewg_report.model.parameters import Tolerance
from imagewg_report.model.quantities import Kind
from imagewg_report.physics.modes import Mode
from imagewg_report.spec import limits
from imagewg_report.spec.parsing import quantities, strings, tolerances
from imagewg_report.spec.parsing.tolerances import Toleranced
from imagewg_report.spec.schema.base import DataFileParser, JsonSchema, Parser

TEXT: JsonSchema = {"type": ["string", "number", "boolean"]}


def number(low: float, high: float) -> JsonSchema:
    """A number. To an editor `2e-4`, `3/2` and `5 %` may be strings, so those pass too."""
    return {"type": ["number", "string"], "minimum": low, "maximum": high, "pattern": r"\d"}


def measure(*examples: str) -> JsonSchema:
    """A number with its unit. Editors show the two messages in place of their own."""
    advice = f"Give a number with its unit, such as {examples[0]}."
    return {
        "type": "string",
        "pattern": r"\d.*[^\d\s.,]",
        "errorMessage": advice,
        "patternErrorMessage": advice,
        "examples": list(examples),
    }


def measure_or_zero(*examples: str) -> JsonSchema:
    """A number with its unit, or a bare zero."""
    return {"if": {"const": 0}, "else": measure(*examples), "examples": list(examples)}


def suggested(*examples: str) -> JsonSchema:
    """Text for which an editor offers some choices, and accepts other spellings."""
    return {"type": "string", "examples": list(examples)}


def limit(kind: Kind, example: str) -> Any:
    """The type of a requirement's limit."""
    return Annotated[float | None, Parser(quantities.parser_of(kind), measure(example))]


def choice(choices: tuple[str, ...], aliases: dict[str, str] | None = None) -> Parser:
    """One of a fixed set of words."""
    return Parser(strings.one_of(choices, aliases), {"enum": [*choices, *(aliases or ())]})


Line = Annotated[str | None, Parser(strings.parse_line, TEXT)]
Notes = Annotated[str | None, Parser(strings.parse_notes, TEXT, limits.MAX_NOTES)]
Footer = Annotated[str | None, Parser(strings.parse_line, TEXT, limits.MAX_FOOTER)]
Boolean = Annotated[bool, Parser(strings.parse_boolean, {"type": "boolean"})]
Colour = Annotated[str | None, Parser(strings.parse_colour, suggested("#0b5394"))]

PATH = Parser(strings.parse_path, {"type": "string"})
MODE = Parser(strings.parse_mode, suggested("Ey11", "Ey21", "Ex11", "Ey12"))
ANY_MODE = Parser(strings.parse_any_mode, suggested("Ey11", "Ey21", "Ex11", "Ey12", "odd3"))
RATIO = Parser(quantities.parse_aspect_ratio, number(*limits.ASPECT_RATIO))
FREQUENCY = Parser(quantities.parse_frequency, measure("77 GHz"))

FilePath = Annotated[str | None, PATH]
TouchstoneFile = Annotated[DataFile | None, DataFileParser(PATH.parse, PATH.schema)]
ModeName = Annotated[Mode | None, MODE]
Ratio = Annotated[float | None, RATIO]
Frequency = Annotated[float | None, FREQUENCY]
LowerEdge = Annotated[
    float | None,
    Parser(quantities.parse_frequency, {"type": ["string", "number"], "examples": ["76 GHz"]}),
]
FrequencyRange = Annotated[
    tuple[float, float] | None,
    Parser(quantities.parse_frequency_range, measure("10 GHz", "90-270 GHz")),
]
Permittivity = Annotated[
    float | None, Parser(quantities.parse_permittivity, number(*limits.PERMITTIVITY))
]
LayerPermittivity = Annotated[
    float, Parser(quantities.parse_layer_permittivity, number(1, limits.PERMITTIVITY[1]))
]
LossTangent = Annotated[float | None, Parser(quantities.parse_loss_tangent, number(0, 1))]
Resistivity = Annotated[float | None, Parser(quantities.parse_resistivity, measure("10 kohm cm"))]
Conductivity = Annotated[
    float | None, Parser(quantities.parse_conductivity, number(*limits.CONDUCTIVITY))
]
Length = Annotated[float | None, Parser(quantities.parse_length, measure("0.7 mm", "25 mil"))]
Angle = Annotated[float | None, Parser(quantities.parse_angle, measure("90 deg", "-45°"))]
Coefficient = Annotated[
    float | None,
    Parser(quantities.parse_coefficient, number(-0.02, 0.02) | {"examples": ["7 ppm/K"]}),
]
Proportion = Annotated[float, Parser(quantities.parse_proportion, number(0, 0.5))]
EffectiveIndex = Annotated[float, Parser(quantities.parse_effective_index, number(1.0001, 30))]
PrintedValue = Annotated[Decimal | None, Parser(quantities.parse_printed_value, number(0, 1e5))]
LengthTolerance = Annotated[
    Tolerance | None,
    Parser(tolerances.parse_length_tolerance, measure_or_zero("10 um", "1 %", "+10/-0 um")),
]
NumberTolerance = Annotated[
    Tolerance | None,
    Parser(tolerances.parse_number_tolerance, number(0, limits.PERMITTIVITY[1])),
]
Size = Annotated[
    Toleranced | None, Parser(tolerances.parse_size, measure("0.7 mm", "25 mil", "0.7 mm ± 10 um"))
]
Thickness = Annotated[
    Toleranced | None, Parser(tolerances.parse_thickness, measure_or_zero("5 um", "5 ± 2 um"))
]
RodLossTangent = Annotated[
    Toleranced | None, Parser(tolerances.parse_rod_loss_tangent, number(0, 1))
]
RodPermittivity = Annotated[
    Toleranced | None, Parser(tolerances.parse_rod_permittivity, number(*limits.PERMITTIVITY))
]
