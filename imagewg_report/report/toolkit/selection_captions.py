"""What a chart's caption says of the study's ratios and materials that it does not show."""

from collections.abc import Collection

from markupsafe import Markup

from imagewg_report.locale import N_, _, sentences
from imagewg_report.model.inputs import Material
from imagewg_report.model.study_spec import Spec


def selection(
    spec: Spec,
    ratios: Collection[float] | None = None,
    materials: Collection[Material] | None = None,
) -> Markup:
    """Sentences to add, if the `ratios` or the `materials` drawn are not all the study's."""
    kinds: list[tuple[str, Collection[object] | None, set[object]]] = [
        (
            N_("Aspect ratios drawn: {drawn} of the study’s {total:,}."),
            ratios,
            {*spec.aspect_ratios},
        ),
        (N_("Materials drawn: {drawn} of the study’s {total:,}."), materials, {*spec.materials}),
    ]
    partial = [
        (text, len(every.intersection(drawn)), len(every))
        for text, drawn, every in kinds
        if drawn is not None and every.difference(drawn)
    ]
    counts = (_(text, drawn=drawn, total=total) for text, drawn, total in partial if drawn)
    see = _("For every case, see {file}.", file="tables/summary.csv")
    return sentences(*counts, see if partial else None)
