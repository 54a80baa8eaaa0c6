"""The findings of the summary, in whole sentences."""

from collections import Counter
from collections.abc import Iterator, Sequence

from markupsafe import Markup, escape

from imagewg_report.model.results import Case, DesignResult, Results
from imagewg_report.report.sections.designs.sentences import (
    advice,
    loss_only_as_drawn,
    unmet,
    verdict,
)
from imagewg_report.report.sections.summary.case_tables import widest_band
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.typeset import RATIO, B, count, percent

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
