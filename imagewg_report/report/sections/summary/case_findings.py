"""The summary's sentences on the grid of cases, and on the published tables."""

from collections import Counter
from collections.abc import Iterator, Sequence

from markupsafe import Markup, escape

from imagewg_report.locale import N_, _, html_, ngettext, nhtml_
from imagewg_report.model.case_results import Case, ComparedTable
from imagewg_report.model.mode_limits import ModeLimits
from imagewg_report.report.sections.summary.case_tables import widest_band
from imagewg_report.report.toolkit import typeset


def on_the_cases(cases: Sequence[Case]) -> list[Markup]:
    """A few sentences on the usable bands, the first higher modes and the methods."""
    return [*map(escape, [*_on_the_band(cases), *_on_the_mode(cases), *_on_the_methods(cases)])]


def _on_the_band(cases: Sequence[Case]) -> Iterator[str]:
    if (best := widest_band(cases)) and (limits := best.headline):
        rod = best.material
        yield nhtml_(
            "The usable band is <b>{bandwidth}</b>, for <b>{material}</b> "
            "at <i>a</i>/<i>b</i> = {ratio}: from <i>B</i> = {low:.3f} to {high:.3f}.",
            "Of the {count:,} cases, the widest usable band is <b>{bandwidth}</b>, for "
            "<b>{material}</b> at <i>a</i>/<i>b</i> = {ratio}: from <i>B</i> = {low:.3f} to "
            "{high:.3f}.",
            len(cases),
            bandwidth=typeset.percent(limits.fractional_bandwidth or 0),
            material=typeset.material(rod) if typeset.is_unnamed(rod) else rod.label,
            ratio=typeset.given(best.aspect_ratio),
            low=limits.usable_from,
            high=limits.single_mode_limit,
        )
    if empty := sum(case.headline.fractional_bandwidth is None for case in cases if case.headline):
        yield ngettext(
            "There is no usable band in 1 case: the mode is weakly guided.",
            "There is no usable band in {count:,} cases: the mode is weakly guided.",
            empty,
        )


def _on_the_mode(cases: Sequence[Case]) -> Iterator[str]:
    tally = Counter(_first_mode(case.headline) for case in cases if case.headline)
    modes = tuple(tally)
    if len(tally) > 1:
        modes = tuple(
            ngettext("{mode} in 1 case", "{mode} in {count:,} cases", times, mode=mode)
            for mode, times in tally.most_common()
        )
    if modes:
        yield typeset.modes(_("The first higher mode is {modes}.", modes=modes))


def _first_mode(limits: ModeLimits) -> str:
    if len(limits.resembles) > 1:
        text = N_("a hybrid of {modes}") if limits.hybrid else N_("a tie of {modes}")
    else:
        text = N_("{modes}-like") if limits.method == "vector" else "{modes}"
    return _(text, modes=limits.resembles)


def _on_the_methods(cases: Sequence[Case]) -> Iterator[str]:
    if errors := [error for case in cases if (error := case.limit_error) is not None]:
        first, last = (typeset.percent(each, signed=True) for each in (max(errors), min(errors)))
        yield _(
            "These are full-vector values. The paper’s approximate method (EDC) has an error in "
            "the limit of {error}.",
            error=first if first == last else _("{first} to {last}", first=first, last=last),
        )
        if other := sum(case.methods_disagree for case in cases):
            yield ngettext(
                "It names another first mode in 1 case.",
                "It names another first mode in {count:,} cases.",
                other,
            )
    elif cases and cases[0].vector is None:
        yield html_(
            "These values are from the paper’s approximate method (EDC). Add "
            "<code>methods: [edc, vector]</code> to the spec before fabrication."
        )
    if failed := sum(case.headline is None for case in cases):
        yield ngettext(
            "The full-vector solver failed on 1 case.",
            "The full-vector solver failed on {count:,} cases.",
            failed,
        )


def on_the_comparisons(tables: Sequence[ComparedTable]) -> list[Markup]:
    """How many of the published values were reproduced."""
    agree = [pair.agrees for each in tables for row in each.rows for pair in row.figures.values()]
    text = N_(
        "Published values that agree with ours to their last printed digit: "
        "<b>{agreeing:,}</b> of {total:,}."
    )
    return [html_(text, agreeing=sum(agree), total=len(agree))] if agree else []
