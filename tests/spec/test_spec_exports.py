"""The names that release 1.0.0 exported from `imagewg_report.spec`."""

from imagewg_report import spec

RELEASED = """
    ALIASES BANDS CATALOGUE METALS Band Boundary CaseRef CheckOptions Comparison ComparisonRow
    Design Ground Layer Material Method Problem ReportOptions Requirements Source Spec SpecError
    Tolerance Tolerances json_schema limits load_spec parse_aspect_ratio parse_length
    parse_material printable starter
"""


def test_every_released_name_can_be_imported():
    assert [name for name in RELEASED.split() if not hasattr(spec, name)] == []
