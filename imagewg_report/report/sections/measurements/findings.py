"""What a measurement shows, in a sentence or two; and its fit as lines of a spec."""

import json
from collections.abc import Iterator

from markupsafe import Markup

from imagewg_report.locale import N_, _, sentences
from imagewg_report.model.measurement_results import Fitted, MeasurementResult, in_doubt
from imagewg_report.model.parameters import PARAMETERS, parameter
from imagewg_report.model.sweeps import Sweep
from imagewg_report.model.units import IN_SI
from imagewg_report.report.toolkit import typeset
from imagewg_report.support.rounding import decimals_for

_ANSWERS = {
    "agrees": N_(
        "The hardware agrees with {design}: its index and its loss are within the tolerances and "
        "the uncertainty."
    ),
    "index-agrees": N_("The hardware’s index agrees with {design}, whose loss is not known."),
    "differs": N_(
        "The hardware differs from {design} by more than the tolerances and the uncertainty "
        "allow: on average by {index} in index and {loss} in loss."
    ),
    "index-differs": N_(
        "The hardware’s index differs from {design} by more than the tolerances and the "
        "uncertainty allow: on average by {index}. The design’s loss is not known."
    ),
    "no-verdict": N_("No conclusion can be drawn from these lines: see their warnings."),
}


def answer(result: MeasurementResult) -> Markup:
    """Whether the hardware agrees with its design, and what was fitted."""
    measurement, design = result.measurement, result.measurement.design
    if result.failure:
        return sentences(result.failure.reason)
    if not result.extraction:
        return sentences(_("One line cannot be told from its feeds, so it is only drawn."))
    if not design and not in_doubt(result.notices):
        hertz = result.extraction.frequency
        text = _(
            "The index and the loss were extracted in {band:ghz} GHz. There is no design to "
            "compare them with.",
            band=(hertz[0], hertz[-1]),
        )
        return sentences(text)
    shares = (f"{typeset.fixed(100 * x, 2, signed=True)}\xa0%" for x in result.deviations)
    values = dict(zip(("index", "loss"), shares, strict=False))
    code = (
        "index-differs" if (result.agreement, len(values)) == ("differs", 1) else result.agreement
    )
    first = _(_ANSWERS[code], design=design and design.name, **values)
    if result.fit and result.fit_is_reliable:
        numbers = tuple(_number(*each) for each in result.fit.numbers.items())
        text = _("The fit gives {numbers}. Its table says what the ± leaves out.", numbers=numbers)
        return sentences(first, text, _("See the warnings too.") if result.notices else None)
    is_unusable = measurement.fit and result.agreement != "no-verdict"
    return sentences(first, _("The fit is not reliable: see its warnings.") if is_unusable else "")


def _number(path: str, number: Fitted) -> str:
    value, uncertainty = (digits(path, number, x) for x in (number.value, number.uncertainty))
    amount = f"{value}\xa0±\xa0{uncertainty}\xa0{parameter(path).unit}".strip()
    return _("{amount} for the {parameter}", amount=amount, parameter=_(parameter(path).label))


def digits(path: str, number: Fitted, amount: float) -> str:
    """An SI amount in the results' unit, to two digits of a fitted number's uncertainty."""
    unit = IN_SI[parameter(path).unit]
    decimals = decimals_for(min(number.uncertainty, number.value or number.uncertainty) / unit, 2)
    return f"{amount / unit:z.{decimals}f}"


def as_yaml(result: MeasurementResult) -> str:
    """The whole of each part that has a fitted number; nothing if the fit is not reliable."""
    if not (result.fit and result.fit_is_reliable):
        return ""
    fit = result.fit

    def entries(part: str) -> Iterator[str]:
        if part == "material":
            name = f"{result.measurement.name}, fitted"
            yield f"name: {json.dumps(name, ensure_ascii=False)}"
        for path in (path for path in PARAMETERS if path.partition(".")[0] == part):
            own = Sweep("", fit.design, path, ())
            if (value := own.own_value) is not None:
                number = fit.numbers.get(path)
                text = digits(path, number, value) if number else f"{own.in_unit(value):.10g}"
                yield f"{path.rpartition('.')[2]}: {text} {own.unit}".rstrip()

    return "\n".join(
        "\n  ".join([f"{part}:", *entries(part)]) if part not in PARAMETERS else next(entries(part))
        for part in dict.fromkeys(path.partition(".")[0] for path in fit.numbers)
    )
