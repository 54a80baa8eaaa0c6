"""What a chart's caption says of the study's ratios and materials that it does not show."""

from collections.abc import Collection

from markupsafe import Markup

from imagewg_report.model.inputs import Material
from imagewg_report.model.study_spec import Spec
from imagewg_report.report.toolkit import typeset

_RATIO_IS = typeset.RATIO + "\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}"


def selection(
    spec: Spec,
    ratios: Collection[float] | None = None,
    materials: Collection[Material] | None = None,
) -> Markup:
    """Sentences to add, if the ratios or the materials that are drawn are not all the study's."""
    parts = []
    if ratios is not None and not set(spec.aspect_ratios) <= set(ratios):
        own = [typeset.given(each) for each in ratios if each in spec.aspect_ratios]
        parts.append(_some(own, typeset.count(len(spec.aspect_ratios), "ratio"), _RATIO_IS))
    if materials is not None and not set(spec.materials) <= set(materials):
        own = [_name(each) for each in materials if each in spec.materials]
        parts.append(_some(own, typeset.count(len(spec.materials), "material")))
    if not parts:
        return Markup()
    sentence = Markup(" The study has {}. For every case, see tables/summary.csv.")
    return sentence.format(Markup(", and ").join(parts))


def _name(material: Material) -> str:
    return typeset.material(material) if typeset.is_unnamed(material) else material.name


def _some(shown: Collection[str], total: str, prefix: str = "") -> Markup:
    if not shown:
        return Markup("{} (none drawn)").format(total)
    return Markup("{} (drawn: {}{})").format(total, prefix, typeset.series(shown))
