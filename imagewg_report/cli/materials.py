"""`materials`: the catalogue."""

from imagewg_report.cli.terminal import print_columns, print_line
from imagewg_report.model.inputs import Material
from imagewg_report.spec.catalogue import ALIASES, CATALOGUE


def materials() -> None:
    """List the catalogue of materials."""
    from imagewg_report.report.sections.provenance import CATALOGUE_NOTE, measured_at

    rows = [["Name", "εr", "tan δ", "Measured at", "Source", "Also known as"]]
    for entry in CATALOGUE:
        values = [f"{entry.permittivity:.2f}", _loss(entry), measured_at(entry)]
        aliases = ", ".join(ALIASES.get(entry.name, ()))
        rows.append([entry.name, *values, str(entry.source), aliases])
    print_columns(rows, numeric=(1, 2))
    notes = [f"{entry.name}: {entry.note}" for entry in CATALOGUE if entry.note]
    for line in ["", *notes, "", CATALOGUE_NOTE]:
        print_line(line)


def _loss(material: Material) -> str:
    if material.loss_tangent is not None:
        return f"{material.loss_tangent:.5f}"
    return f"{material.resistivity / 10:g} kΩ·cm" if material.resistivity else "unknown"
