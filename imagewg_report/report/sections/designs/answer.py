"""Readers of an assessment that other sections still import."""

from markupsafe import Markup

from imagewg_report.model.assessment import Assessment
from imagewg_report.model.design_results import DesignResult
from imagewg_report.report.toolkit.typeset import Tone
from imagewg_report.report.toolkit.values import ANSWERS, answer_flag


def passes(result: DesignResult) -> bool:
    return result.assessment.passed


def word_and_tone(result: DesignResult) -> tuple[str, Tone]:
    return ANSWERS[result.answer]


def flag(result: DesignResult) -> Markup:
    return answer_flag(result.answer)


def limited(found: Assessment) -> dict[str, tuple[float | None, float]]:
    """For each limit that the design sets: the value that it limits, and the limit."""
    wanted = found.design.requirements.limits
    return {c.name: (c.value.known, c.limit) for c in found.checks if c.rule in wanted}
