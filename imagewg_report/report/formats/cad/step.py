"""A design as named solids in a STEP file, in millimetres, through OpenCASCADE."""

import io
import re
from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any

from OCP import BRepBuilderAPI, collections, gp
from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepPrimAPI import BRepPrimAPI_MakeRevol
from OCP.Message import Message
from OCP.ShapeFix import ShapeFix_Solid
from OCP.STEPCAFControl import STEPCAFControl_Writer
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDocStd import TDocStd_Document
from OCP.TopAbs import TopAbs_SHELL, TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS
from OCP.XCAFDoc import XCAFDoc_DocumentTool

from imagewg_report.errors import OutputError
from imagewg_report.model.design_results import DesignResult
from imagewg_report.model.layout import Layout, Piece
from imagewg_report.model.route import Straight
from imagewg_report.report.formats.cad.bodies import bodies
from imagewg_report.support.text import quote
from imagewg_report.version import __version__

Shape = Any
Corner = tuple[float, float, float]

_SAMPLE = 10  # rod heights: the length of a design that has no line
_NAME = "@design@"
_HEADER = """ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('Nominal sizes, in millimetres'),'2;1');
FILE_NAME('{name}','',(''),(''),'Open CASCADE','imagewg-report {version}','');
"""


def write(result: DesignResult) -> str:
    """An assembly with the design's name. No two of its solids overlap."""
    design, section = result.design, result.cross_section
    line = design.line or (Straight(design.coupled_length or _SAMPLE * section.height),)
    solids: list[tuple[str, Shape]] = []
    placed: list[Shape] = []
    for name, pieces in bodies(Layout(section, line, design.feed), result.clearance).items():
        first, *others = map(_swept, pieces)
        whole = _boolean(BRepAlgoAPI_Fuse(), first, others)
        shape = _boolean(BRepAlgoAPI_Cut(), whole, placed) if whole else None
        if not (shape and BRepCheck_Analyzer(shape).IsValid()):
            raise OutputError(
                f"the {name} of {quote(design.name)} gives no valid solid, so nothing was written. "
                "Check that its route does not touch itself, or build without the step format"
            )
        solids += [(name, solid) for solid in _parts(shape, TopAbs_SOLID)]
        placed += _parts(shape, TopAbs_SOLID)
    return _repeatable(_exported(solids), design.name, [name for name, _solid in solids])


def _swept(piece: Piece) -> Shape:
    """A bend is revolved. A straight has flat faces, and may end in an edge or a point."""
    near, far = _corners(piece, 0), _corners(piece, 1)
    if angle := piece.segment.angle:
        centre = 1e3 * piece.start.beside(1 / piece.segment.curvature)
        axis = gp.gp_Ax1(gp.gp_Pnt(centre.real, centre.imag, 0), gp.gp_Dir(0, 0, angle))
        return BRepPrimAPI_MakeRevol(_face(near), axis, abs(angle)).Shape()
    sewing = BRepBuilderAPI.BRepBuilderAPI_Sewing()
    for corners in (near, far, *([near[i - 1], near[i], far[i], far[i - 1]] for i in range(4))):
        if len(distinct := list(dict.fromkeys(corners))) > 2:
            sewing.Add(_face(distinct))
    sewing.Perform()
    (shell,) = _parts(sewing.SewedShape(), TopAbs_SHELL)
    return ShapeFix_Solid().SolidFromShell(TopoDS.Shell(shell))


def _corners(piece: Piece, end: int) -> list[Corner]:
    region, (one, other) = piece.last if end else piece.first, piece.edges(end)
    ring = (one, region.bottom), (other, region.bottom), (other, region.top), (one, region.top)
    return [(1e3 * point.real, 1e3 * point.imag, 1e3 * z) for point, z in ring]


def _face(corners: Sequence[Corner]) -> Shape:
    polygon = BRepBuilderAPI.BRepBuilderAPI_MakePolygon()
    for corner in corners:
        polygon.Add(gp.gp_Pnt(*corner))
    polygon.Close()
    return BRepBuilderAPI.BRepBuilderAPI_MakeFace(polygon.Wire(), True).Face()


def _boolean(operation: Any, shape: Shape, tools: Sequence[Shape]) -> Shape | None:
    """A union or a difference, without seams in its flat faces; None if it fails."""
    if not tools:
        return shape
    for give, shapes in ((operation.SetArguments, [shape]), (operation.SetTools, tools)):
        listed = collections.List_TopoDS_Shape()
        for each in shapes:
            listed.Append(each)
        give(listed)
    operation.SetNonDestructive(True)
    operation.Build()
    if not operation.IsDone():
        return None
    operation.SimplifyResult()
    return operation.Shape()


def _parts(shape: Shape, kind: Any) -> Iterator[Shape]:
    explorer = TopExp_Explorer(shape, kind)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()


def _exported(solids: Sequence[tuple[str, Shape]]) -> str:
    document = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
    tool = XCAFDoc_DocumentTool.ShapeTool_s(document.Main())
    TDataStd_Name.Set_s(assembly := tool.NewShape(), TCollection_ExtendedString(_NAME))
    for name, solid in solids:
        part = tool.AddShape(solid, False)
        for label in (part, tool.AddComponent(assembly, part, TopLoc_Location())):
            TDataStd_Name.Set_s(label, TCollection_ExtendedString(name))
    tool.UpdateAssemblies()
    messenger, stream = Message.DefaultMessenger_s(), io.BytesIO()
    printers = list(messenger.Printers())  # these would write statistics to the terminal
    try:
        for printer in printers:
            messenger.RemovePrinter(printer)
        writer = STEPCAFControl_Writer()
        if not writer.Transfer(document):
            raise OutputError("OpenCASCADE could not make a STEP file, so nothing was written")
        writer.WriteStream(stream)
    finally:
        for printer in printers:
            messenger.AddPrinter(printer)
    return stream.getvalue().decode()


def _repeatable(text: str, design: str, solids: Sequence[str]) -> str:
    """Without the time, or the kernel's count of every part so far; and with the names.

    Some importers take a solid's name from its product, and others from the solid itself.
    """
    numbers, names, name = count(1), iter(solids), _literal(design)
    text = re.sub(r"\r?\n +", "", text[text.index("FILE_SCHEMA") :])  # the count moves the breaks
    text = re.sub(r"(?<=_OCCURRENCE\()'\d+'", lambda _: f"'{next(numbers)}'", text)
    text = re.sub(r"(?<=MANIFOLD_SOLID_BREP\()''", lambda _: f"'{next(names)}'", text)
    return _HEADER.format(name=name, version=__version__) + text.replace(_NAME, name)


def _literal(text: str) -> str:
    """In ISO 10303-21's hexadecimal, apostrophes too: OpenCASCADE misreads a doubled one."""

    def spelt(found: re.Match[str]) -> str:
        code = ord(found[0])
        return f"\\X2\\{code:04X}\\X0\\" if code <= 0xFFFF else f"\\X4\\{code:08X}\\X0\\"

    return re.sub(r"[^ -~]|['\\]", spelt, text)
