"""`schema`: the JSON Schema of a spec."""

import json


def schema() -> None:
    """Print the spec's JSON Schema, for editors."""
    print(schema_text(), end="")


def schema_text() -> str:
    """The schema as the text of a JSON file."""
    from imagewg_report.spec import json_schema

    return json.dumps(json_schema(), indent=2) + "\n"
