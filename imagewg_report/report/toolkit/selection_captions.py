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
    notes = [
        _(text, drawn=len(every.intersection(drawn)), total=len(every))
        for text, drawn, every in kinds
        if drawn is not None and every.difference(drawn)
    ]
    return sentences(
        *notes, _("For every case, see {file}.", file="tables/summary.csv") if notes else None
    )
