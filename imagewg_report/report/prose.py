"""The plain sentences that a report makes from its results."""

from collections import Counter
from collections.abc import Iterator, Sequence

from markupsafe import Markup, escape

from imagewg_report.model.cross_section import Size
from imagewg_report.model.results import Analysis, Case, DesignResult, Results, Verdict
from imagewg_report.report.tables.cases import widest_band
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.typeset import RATIO, B, count, ghz, percent

_MAX_NAMED_DESIGNS = 4


def design_findings(results: Sequence[DesignResult]) -> list[Markup]:
    """A sentence on each design, or a count of the verdicts where there are many."""
    if len(results) <= _MAX_NAMED_DESIGNS:
        return [
            Markup(" ").join([verdict(r), *unmet(r), *loss_only_as_drawn(r), *advice(r)])
            for r in results
        ]
    tally = Counter(result.verdict or "without a verdict" for result in results)
    verdicts = typeset.series(
        f"{n} {'is' if n == 1 else 'are'} {word}" for word, n in tally.items()
    )
    stuck = [each for each in results if each.obstacle][:_MAX_NAMED_DESIGNS]
    return [
        Markup("Of the {} designs, {}.").format(len(results), verdicts),
        *(Markup("<b>{}:</b> {}").format(each.design.name, each.obstacle) for each in stuck),
    ]


def verdict(result: DesignResult) -> Markup:
    """A design's verdict in a sentence, with the figure that decides it."""
    name = Markup("<b>{}</b>").format(result.design.name)
    edges = result.design.band
    band = f"{'at' if edges.low == edges.high else 'in'} {typeset.band(edges)}"
    if not (analysis := result.analysis) or not result.verdict:
        why = "is too lossy to have a verdict" if result.notices else "could not be solved"
    elif result.verdict is Verdict.MULTIMODE:
        limit = ghz(analysis.nominal.high, edges)
        why = f"is multimode {band}: a second mode propagates from {limit}"
    elif result.verdict is Verdict.WEAKLY_GUIDED:
        start = analysis.nominal.low
        bound = f"is well bound only from {ghz(start, edges)}" if start else "is never well bound"
        why = f"is weakly guided {band}: its mode {bound}"
    elif result.verdict is Verdict.MARGINAL:
        why = (
            f"is marginal {band}: single-mode as drawn, but {_within_tolerances(result, analysis)}"
        )
    else:
        worst = analysis.worst_case
        assert worst.low is not None
        usable = f"{ghz(worst.low, edges)} to {ghz(worst.high, edges)}"
        held = " everywhere within its tolerances" if analysis.sensitivities else ""
        why = f"is single-mode {band.replace('in', 'across', 1)}, and usable from {usable}{held}"
    return Markup("{} {}.").format(name, why)


def _within_tolerances(result: DesignResult, analysis: Analysis) -> str:
    worst, band, faults = analysis.worst_case, result.design.band, []
    if worst.ends_below(band):
        faults.append(f"a second mode may propagate from {ghz(worst.high, band)}")
    if worst.starts_above(band):
        until = f" up to {ghz(worst.low, band)}" if worst.low else ""
        faults.append(f"it may be weakly guided{until}")
    return f"within its tolerances {' and '.join(faults)}"


def advice(result: DesignResult) -> Iterator[Markup]:
    """What size the program chose, what size to try instead, or why there is none."""
    if not (result.analysis and result.size):
        return
    if result.design.width is None and not result.widest_band:
        yield escape(f"The program chose its size: {_size(result.size)}.")
    if result.obstacle:
        yield escape(result.obstacle)
    if (widest := result.widest_band) and widest.low and widest.low < widest.high:
        covered = f"{ghz(widest.low, result.design.band)} to {ghz(widest.high, result.design.band)}"
        yield escape(f"The closest, {_size(result.size)}, covers {covered} with its margin kept.")
    if result.nearest_size:
        kind = "single-mode size" if result.obstacle else "size that passes"
        yield escape(f"The nearest {kind} is {_size(result.nearest_size)}.")


def unmet(result: DesignResult) -> Iterator[Markup]:
    """A sentence on each limit on loss that is not met; the verdict speaks for the rest."""
    if not (result.analysis and result.verdict):
        return
    for name, (loss, limit) in result.analysis.limited_losses(result.design.requirements).items():
        if not result.requirements[name]:
            found = (
                "is unknown, so it fails" if loss is None else f"reaches {_loss(loss, limit)}, over"
            )
            subject = "Its loss" if name == "max_loss" else "Its worst-case loss"
            yield escape(f"{subject} {found} the limit of {typeset.limit(limit)} dB/m.")


def loss_only_as_drawn(result: DesignResult) -> Iterator[Markup]:
    """The warning that belongs beside a pass on loss, if there is one."""
    return (escape(str(n)) for n in result.notices if n.code == "loss_passes_only_as_drawn")


def requirement(result: DesignResult, name: str) -> str:
    """What a requirement asks, what it covers, and the value that it was judged by."""
    wanted, analysis = result.design.requirements, result.analysis if result.verdict else None
    toleranced = any(vars(result.design.tolerances).values())
    everywhere = ", everywhere within the tolerances" if toleranced else ""
    if name == "single_mode":
        return f"Single-mode across the band{everywhere}"
    limit = getattr(wanted, name)
    covers = ", for the nominal rod" if name == "max_loss" and toleranced else everywhere
    asked = f"Loss at most {typeset.limit(limit)} dB/m across the band{covers}"
    loss = analysis.limited_losses(wanted)[name][0] if analysis else None
    return f"{asked}: {'unknown' if loss is None else _loss(loss, limit)}"


def _loss(loss: float, limit: float) -> str:
    return f"{typeset.significant(loss, 3, [limit])} dB/m"


def _size(size: Size) -> str:
    return f"{typeset.length(size.width)} wide by {typeset.length(size.height)} high"


def case_findings(results: Results) -> list[Markup]:
    """A few sentences on the grid of cases."""
    cases = results.cases
    sentences = [*_on_the_band(cases), *_on_the_first_mode(cases), *_on_the_methods(cases)]
    if failed := sum(case.headline is None for case in cases):
        sentences.append(escape(f"The full-vector solver failed on {count(failed, 'case')}."))
    return sentences


def _on_the_band(cases: Sequence[Case]) -> Iterator[Markup]:
    solved = [case.headline for case in cases if case.headline]
    if (best := widest_band(cases)) and (limits := best.headline):
        opening = (
            f"Of the {len(cases):,} cases, the widest usable band"
            if len(cases) > 1
            else "The usable band"
        )
        yield Markup(
            "{} is <b>{}</b>, for <b>{}</b> at {} = {}: from {} = {:.3f} to {:.3f}."
        ).format(
            opening,
            percent(limits.fractional_bandwidth or 0),
            typeset.material(best.material)
            if typeset.is_unnamed(best.material)
            else best.material.name,
            RATIO,
            typeset.given(best.aspect_ratio),
            B,
            limits.usable_from,
            limits.single_mode_limit,
        )
    if empty := sum(limits.fractional_bandwidth is None for limits in solved):
        yield escape(
            f"There is no usable band in {count(empty, 'case')}: "
            "the dominant mode is not well bound below the limit."
        )


def _on_the_first_mode(cases: Sequence[Case]) -> Iterator[Markup]:
    def kind(case: Case) -> str:
        assert case.headline is not None
        names = " and ".join(case.headline.resembles)
        if len(case.headline.resembles) > 1:
            return f"a {'hybrid' if case.headline.hybrid else 'tie'} of {names}"
        return f"{names}-like" if case.rigorous else names

    tally = Counter(kind(case) for case in cases if case.headline).most_common()
    if len(tally) == 1:
        where = " throughout" if len(cases) > 1 else ""
        yield typeset.modes(f"The first higher mode is {tally[0][0]}{where}.")
    elif tally:
        (commonest, times), *others = tally
        parts = [
            f"{commonest} in {count(times, 'case')}",
            *(f"{what} in {n:,}" for what, n in others),
        ]
        yield Markup("The first higher mode is {}.").format(
            typeset.series(map(typeset.modes, parts))
        )


def _on_the_methods(cases: Sequence[Case]) -> Iterator[Markup]:
    errors = [error for case in cases if (error := case.limit_error) is not None]
    if errors:
        extremes = dict.fromkeys(percent(each, signed=True) for each in (max(errors), min(errors)))
        other = sum(case.methods_disagree for case in cases)
        names = f", and names another first mode in {count(other, 'case')}" if other else ""
        yield escape(
            "These are full-vector figures. The paper’s approximate method (EDC) has an error in "
            f"the limit of {' to '.join(extremes)}{names}."
        )
    elif cases and cases[0].vector is None:
        yield Markup(
            "These figures are from the paper’s approximate method (EDC). Add "
            "<code>methods: [edc, vector]</code> to the spec before cutting metal."
        )


def comparison_findings(results: Results) -> list[Markup]:
    """How many of the published figures were reproduced."""
    figures = [
        figure
        for table in results.comparisons
        for row in table.rows
        for figure in row.figures.values()
    ]
    if not figures:
        return []
    agree = sum(figure.agrees for figure in figures)
    rest = f"; the tables mark the other {len(figures) - agree}" if agree < len(figures) else ""
    return [
        Markup("Of the {}, <b>{}</b> agree with ours to their last printed digit{}.").format(
            count(len(figures), "published figure"), agree, rest
        )
    ]
