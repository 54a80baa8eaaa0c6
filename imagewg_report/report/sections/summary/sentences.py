"""The findings of the summary, in whole sentences."""

from collections import Counter
from collections.abc import Iterator, Sequence

from markupsafe import Markup, escape

from imagewg_report.model.case_results import Case, ComparedTable
from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.mode_limits import ModeLimits
from imagewg_report.report.sections.designs.pair_sentences import coupling
from imagewg_report.report.sections.designs.route.sentences import findings as line_findings
from imagewg_report.report.sections.designs.sentences import advice, unmet, verdict
from imagewg_report.report.sections.summary.case_tables import widest_band
from imagewg_report.report.toolkit import typeset
from imagewg_report.report.toolkit.typeset import RATIO, B, count, percent

_MAX_NAMED_DESIGNS = 4
_BESIDE_A_VERDICT = ("leaky_mode", "loss_passes_only_as_drawn", "route_crosses", "route_too_close")
"""The notices without which a pass would mislead."""
_WIDEST_BAND = Markup(
    "Of the {cases:,} cases, the widest usable band is <b>{bandwidth}</b>, for <b>{material}</b> "
    "at {ratio}: from {B} = {low:.3f} to {high:.3f}."
)
_ONLY_BAND = Markup(
    "The usable band is <b>{bandwidth}</b>, for <b>{material}</b> "
    "at {ratio}: from {B} = {low:.3f} to {high:.3f}."
)


def design_findings(results: Sequence[DesignResult]) -> list[Markup]:
    """A paragraph on each design, or a count of the verdicts where there are many."""
    if len(results) <= _MAX_NAMED_DESIGNS:
        return [Markup(" ").join(_on_a_design(result)) for result in results]
    tally = Counter(result.verdict or "without a verdict" for result in results)
    verdicts = (f"1 is {word}" if n == 1 else f"{n} are {word}" for word, n in tally.items())
    findings = [Markup("Of the {} designs, {}.").format(len(results), typeset.series(verdicts))]
    if len(tally) == 1:
        findings = [Markup("All {} designs are {}.").format(len(results), *tally)]
    remarks = {each.design.name: found for each in results if (found := _remarks(each))}
    names = list(remarks)
    for name in names[:_MAX_NAMED_DESIGNS]:
        findings.append(Markup("<b>{}:</b> {}").format(name, " ".join(remarks[name])))
    if others := names[_MAX_NAMED_DESIGNS:]:
        findings.append(Markup("Read also the notes on {}.").format(typeset.series(others)))
    return findings


def _on_a_design(result: DesignResult) -> list[str]:
    return [
        verdict(result),
        *coupling(result),
        *line_findings(result),
        *unmet(result),
        *_caveats(result),
        *advice(result),
    ]


def _remarks(result: DesignResult) -> list[str]:
    """What a count of the verdicts must not hide."""
    return [*filter(None, [result.obstacle]), *_caveats(result)]


def _caveats(result: DesignResult) -> list[str]:
    return [str(notice) for notice in result.notices if notice.code in _BESIDE_A_VERDICT]


def case_findings(cases: Sequence[Case]) -> list[Markup]:
    """A few sentences on the grid of cases."""
    return [*map(escape, [*_on_the_band(cases), *_on_the_mode(cases), *_on_the_methods(cases)])]


def _on_the_band(cases: Sequence[Case]) -> Iterator[str]:
    if (best := widest_band(cases)) and (limits := best.headline):
        rod = best.material
        yield (_WIDEST_BAND if len(cases) > 1 else _ONLY_BAND).format(
            cases=len(cases),
            bandwidth=percent(limits.fractional_bandwidth or 0),
            material=typeset.material(rod) if typeset.is_unnamed(rod) else rod.name,
            ratio=RATIO + f" = {typeset.given(best.aspect_ratio)}",
            B=B,
            low=limits.usable_from,
            high=limits.single_mode_limit,
        )
    if empty := sum(case.headline.fractional_bandwidth is None for case in cases if case.headline):
        yield (
            f"There is no usable band in {count(empty, 'case')}: "
            "the dominant mode is not well bound below the limit."
        )


def _on_the_mode(cases: Sequence[Case]) -> Iterator[str]:
    tally = Counter(_first_mode(case.headline) for case in cases if case.headline).most_common()
    if len(tally) > 1:
        (commonest, times), *others = tally
        parts = [f"{commonest} in {count(times, 'case')}", *(f"{m} in {n:,}" for m, n in others)]
        yield typeset.modes(f"The first higher mode is {typeset.series(parts)}.")
    elif tally and len(cases) > 1:
        yield typeset.modes(f"The first higher mode is {tally[0][0]} throughout.")
    elif tally:
        yield typeset.modes(f"The first higher mode is {tally[0][0]}.")


def _first_mode(limits: ModeLimits) -> str:
    names = " and ".join(limits.resembles)
    if len(limits.resembles) > 1:
        return f"a hybrid of {names}" if limits.hybrid else f"a tie of {names}"
    return f"{names}-like" if limits.method == "vector" else names


def _on_the_methods(cases: Sequence[Case]) -> Iterator[str]:
    if errors := [error for case in cases if (error := case.limit_error) is not None]:
        extremes = dict.fromkeys(percent(each, signed=True) for each in (max(errors), min(errors)))
        yield (
            "These are full-vector values. The paper’s approximate method (EDC) has an error in "
            f"the limit of {' to '.join(extremes)}."
        )
        if other := sum(case.methods_disagree for case in cases):
            yield f"It names another first mode in {count(other, 'case')}."
    elif cases and cases[0].vector is None:
        yield Markup(
            "These values are from the paper’s approximate method (EDC). Add "
            "<code>methods: [edc, vector]</code> to the spec before fabrication."
        )
    if failed := sum(case.headline is None for case in cases):
        yield f"The full-vector solver failed on {count(failed, 'case')}."


def comparison_findings(tables: Sequence[ComparedTable]) -> list[Markup]:
    """How many of the published values were reproduced."""
    agree = [pair.agrees for each in tables for row in each.rows for pair in row.figures.values()]
    text = Markup("Of the {}, <b>{}</b> agree with ours to their last printed digit.")
    findings = [text.format(count(len(agree), "published value"), sum(agree))] if agree else []
    if not all(agree):
        findings.append(escape(f"The tables mark the other {agree.count(False)}."))
    return findings
