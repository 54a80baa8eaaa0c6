"""The DXF and STEP files, read back and set against closed forms."""

import math
import re
import subprocess
import sys
from collections import defaultdict
from types import SimpleNamespace

import ezdxf
import pytest
from bs4 import BeautifulSoup
from ezdxf import bbox, recover
from ezdxf.math import area
from ezdxf.path import make_path

import imagewg_report as iw
from imagewg_report.model.cross_section import CrossSection, Size
from imagewg_report.report.formats.cad import cad_warnings, dxf

ROD = {"material": "Alumina", "width": "0.8 mm", "height": "0.4 mm", "band": "79 GHz"}
ROUTE = [
    {"straight": "10 mm"},
    {"bend": "90 deg", "radius": "10 mm"},
    {"straight": "8 mm"},
    {"bend": "-180 deg", "radius": "6 mm"},
]
LENGTH = 18 + 11 * math.pi
GLUE = {"thickness": "20 um", "permittivity": 3}
HORN = {"length": "3 mm", "width": "4 mm", "height": "2 mm"}
HOLLOW = {"width": "3 mm", "height": "1.5 mm"}
HOUSED = {
    "route": ROUTE,
    "layer": GLUE,
    "housing": {"width": "4 mm", "height": "2 mm"},
    "feed": {"waveguide": HOLLOW, "tip": {"length": "5 mm", "width": "0.1 mm"}, "horn": HORN},
}
POINTED = {
    "length": "10 mm",
    "feed": {"waveguide": HOLLOW, "tip": {"length": "3 mm", "width": "0 mm", "height": "0 mm"}},
}
PAIR = {
    "length": "20 mm",
    "neighbour": {"gap": "1 mm", "length": "8 mm"},
    "sheet": {"thickness": "0.1 mm", "permittivity": 2.2},
    "cover": {"height": "2 mm"},
}
TRAPPED = {"route": ROUTE, "trough": {"width": "2 mm", "depth": "1 mm"}}
RING = {"route": [{"bend": "-360 deg", "radius": "5 mm"}]}
NAMES = [
    '馈线 Ø 𝜀 it\'s "A"',
    r"a\P{\H9x;b}\U+0041\X2\0041\X0\ \ ",
    "%%c 5%%% %<x>% ^J @design@ ');#1=(",
    "long name, " * 9,
]


def drawn(parts, name="Feed"):
    """As much of a result as a drawing reads, with nothing solved."""
    (design,) = iw.load_spec({"designs": [ROD | parts | {"name": name}]}).designs
    size = Size(design.width, design.height)
    return SimpleNamespace(
        design=design,
        size=size,
        cross_section=CrossSection.of(design, size),
        clearance=None if design.housing else (2e-3, 1e-3),
    )


@pytest.fixture
def sheet(tmp_path):
    def read(*arguments):
        (path := tmp_path / "a.dxf").write_bytes(dxf.write(drawn(*arguments)).encode())
        document, auditor = recover.readfile(path)
        assert [*auditor.errors, *auditor.fixes] == []
        assert document.units == ezdxf.units.MM
        return document.modelspace()

    return read


@pytest.fixture
def solids(tmp_path):
    """The assembly's name, and the volume and the centre of mass of each body."""
    from OCP import TDF, BRepGProp, GProp, TDataStd, TDocStd, XCAFDoc, collections
    from OCP.BRepCheck import BRepCheck_Analyzer
    from OCP.STEPCAFControl import STEPCAFControl_Reader
    from OCP.TCollection import TCollection_ExtendedString

    from imagewg_report.report.formats.cad import step

    def name_of(label):
        label.FindAttribute(TDataStd.TDataStd_Name.GetID_s(), found := TDataStd.TDataStd_Name())
        return found.Get().ToExtString()

    def read(*arguments):
        text = step.write(drawn(*arguments))
        (path := tmp_path / "a.step").write_text(text, encoding="ascii")
        reader = STEPCAFControl_Reader()
        reader.ReadFile(str(path))
        document = TDocStd.TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
        assert reader.Transfer(document)
        tool = XCAFDoc.XCAFDoc_DocumentTool.ShapeTool_s(document.Main())
        tool.GetFreeShapes(roots := collections.Sequence_TDF_Label())
        tool.GetComponents_s(roots.First(), parts := collections.Sequence_TDF_Label())
        volumes, centres = defaultdict(float), {}
        for label in parts:
            tool.GetReferredShape_s(label, part := TDF.TDF_Label())
            shape = tool.GetShape_s(part)
            assert BRepCheck_Analyzer(shape).IsValid()
            BRepGProp.BRepGProp.VolumeProperties_s(shape, mass := GProp.GProp_GProps(), 1e-9)
            volumes[name_of(part)] += mass.Mass()
            centres[name_of(part)] = mass.CentreOfMass().Coord()
        assert list(dict.fromkeys(re.findall(r"SOLID_BREP\('(\w*)'", text))) == list(volumes)
        return name_of(roots.First()), volumes, centres

    return read


def areas(space, layer):
    outlines = space.query(f"LWPOLYLINE[layer=='{layer}']")
    return [area(make_path(each).flattening(1e-5)) for each in outlines]


def test_the_plan_has_true_arcs_and_true_sizes(sheet):
    space = sheet(HOUSED)
    arcs = [(*each.dxf.center.vec2, each.dxf.radius) for each in space.query("ARC")]
    assert arcs == [pytest.approx(each) for each in [(10, 10, 10), (26, 18, 6)]]
    assert areas(space, "ROD") == pytest.approx([0.8 * LENGTH, 2.4, 2.4, 0.32], rel=1e-3)
    assert areas(space, "TIPS") == pytest.approx([2.25, 2.25])
    assert areas(space, "HOUSING") == pytest.approx([4 * LENGTH, 8], rel=1e-3)
    assert areas(space, "FEEDS") == pytest.approx([9, 15, 10.5] * 2)
    assert len(space.query("LWPOLYLINE[layer=='ROD']")[0]) == 10  # arcs, and not chords
    sizes = {round(each.get_measurement(), 6) for each in space.query("DIMENSION")}
    assert sizes == {42, 28, 10, 8, 6, 5, 3, 4, 2, 0.8, 0.4, 0.02}
    notes = space.query("MTEXT[layer=='NOTES']")[0].plain_text().replace("\xa0", " ")
    assert "Port 1: x = −8 mm, y = 0 mm, facing 180°" in notes
    assert "Port 2: x = 32 mm, y = 10 mm, facing 270°" in notes


@pytest.mark.parametrize(
    ("parts", "layers"),
    [
        ({}, "CLEARANCE"),
        (RING, "CLEARANCE CENTRE PORTS"),
        (HOUSED, "TIPS LAYER HOUSING COVER FEEDS CENTRE PORTS"),
        (POINTED, "TIPS FEEDS CLEARANCE CENTRE PORTS"),
        (PAIR, "NEIGHBOUR SHEET COVER CLEARANCE CENTRE PORTS"),
        (TRAPPED, "TROUGH CLEARANCE CENTRE PORTS"),
    ],
)
def test_each_part_has_its_layer(sheet, parts, layers):
    expected = {"ROD", "GROUND", "DIMENSIONS", "NOTES", *layers.split()}
    assert {each.dxf.layer for each in sheet(parts)} == expected


def test_a_whole_turn_is_a_ring(sheet):
    box = bbox.extents(sheet(RING).query("LWPOLYLINE[layer=='ROD']")[:1])
    assert (*box.extmin.vec2, *box.extmax.vec2) == pytest.approx((-5.4, -10.4, 5.4, 0.4), abs=1e-2)


def test_a_housed_line_has_the_volumes_of_its_closed_forms(solids):
    _, volumes, centres = solids(HOUSED)
    stack, tip = 0.8 * 0.42, 5 * (0.8 + 0.1) / 2  # a section; and a tip's area in plan
    horn = 3 / 6 * (3 * 1.5 + 4 * 3.5 * 1.75 + 4 * 2)  # Simpson's rule is exact
    feed = {"lead": 3 * 4.5, "waveguide": 5 * 4.5 - 0.42 * tip, "horn": horn - 3 * stack}
    plan = 0.8 * (LENGTH + 6) + 2 * tip
    expected = {"rod": 0.4 * plan, "layer": 0.02 * plan, "housing_air": (8 - stack) * LENGTH}
    expected |= {f"{name}_{end}_air": each for name, each in feed.items() for end in (1, 2)}
    assert volumes == pytest.approx(expected, rel=1e-6)
    assert centres["lead_2_air"] == pytest.approx((32, 8.5, 0.75))
    assert centres["rod"][2] == pytest.approx(0.22)


@pytest.mark.parametrize(
    ("parts", "expected"),
    [
        ({}, {"rod": 0.32 * 4}),
        (RING, {"rod": 0.32 * 10 * math.pi}),
        (POINTED, {"rod": 0.32 * (10 + 2 * 3 / 3), "flange_2": 6 * (7 * 3.5 - 4.5)}),
        (PAIR, {"rod": 0.32 * 20, "neighbour": 0.32 * 8, "sheet": 0.1 * 20 * 8.4}),
        (TRAPPED, {"rod": 0.32 * LENGTH, "trough_air": (2 - 0.32) * LENGTH}),
    ],
)
def test_an_open_guide_has_them_too(solids, parts, expected):
    _, volumes, _ = solids(parts)
    assert {name: volumes[name] for name in expected} == pytest.approx(expected, rel=1e-6)
    assert volumes["ground"] > 0


@pytest.mark.parametrize("name", [name.strip() for name in NAMES])
def test_a_name_stays_text(sheet, solids, name):
    (notes,) = sheet({}, name).query("MTEXT")
    assert notes.plain_text(split=True, fast=False)[0] == name
    assert not re.search(r"%%|%<|\\U\+", notes.text)
    assert solids({}, name)[0] == name


def test_a_neighbour_that_fits_on_no_straight_is_reported():
    def warnings(length):
        result = drawn({"route": ROUTE, "neighbour": {"gap": "1 mm", "length": length}})
        return list(cad_warnings(SimpleNamespace(designs=[result])))

    assert not warnings("10 mm")
    assert "no straight is as long as the neighbour" in warnings("11 mm")[0]


def test_the_same_design_gives_the_same_bytes():
    script = (
        "import hashlib, runpy, sys\n"
        "from imagewg_report.report.formats.cad import dxf, step\n"
        "test = runpy.run_path(sys.argv[1])\n"
        "for writer in (dxf, step) * 4:\n"
        "    print(hashlib.sha256(writer.write(test['drawn'](test['TRAPPED'])).encode()).digest())"
    )
    command = [sys.executable, "-c", script, __file__]
    first, second = (subprocess.check_output(command, text=True).splitlines() for _ in range(2))
    assert first == second == first[:2] * 4


def test_the_page_offers_the_files_and_stale_ones_leave(tmp_path):
    def build(name, formats):
        design = ROD | {"name": name, "route": ROUTE}
        iw.build({"designs": [design]}, tmp_path, formats=formats, jobs=1)
        page = BeautifulSoup((tmp_path / "report.html").read_text("utf-8"), "html.parser")
        return page, {link["download"] for link in page.select("a[download]")}

    page, links = build("One", ["html", "dxf", "step"])
    assert {"one.dxf", "one.step"} <= links
    assert sorted(each.name for each in (tmp_path / "cad").iterdir()) == ["one.dxf", "one.step"]
    plan = page.select_one("#figure-plan-one").get_text().replace("\xa0", " ")
    for text in ("32.4 mm along x", "24.8 mm along y", "x = 32 mm, y = 18 mm, facing 270°"):
        assert text in plan
    assert not {"two.dxf", "two.step"} & build("Two", "html")[1]
    assert not (tmp_path / "cad").exists()


def test_without_the_extra_one_line_says_what_to_install(tmp_path, monkeypatch):
    study = {"designs": [ROD | {"name": "One"}]}
    monkeypatch.setitem(sys.modules, "OCP", None)
    assert iw.build(study, tmp_path, formats="dxf", jobs=1).files == ("cad/one.dxf",)
    monkeypatch.delattr("imagewg_report.pipeline.solve_study")
    with pytest.raises(iw.RunError, match=r'\A.*pip install "imagewg-report\[cad\]"\Z'):
        iw.build(study, tmp_path, formats="json,step")
    assert (tmp_path / "cad/one.dxf").exists()


def test_other_formats_load_neither_library(tmp_path):
    script = (
        "import sys, imagewg_report as iw\n"
        "iw.build({'materials': ['PTFE'], 'aspect_ratios': [1]}, sys.argv[1], formats='json')\n"
        "print({'ezdxf', 'OCP'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script, tmp_path]).strip() == b"set()"
