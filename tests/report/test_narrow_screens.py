"""The report and the diff on a phone, measured in Chromium."""

import pytest
from playwright.sync_api import expect, sync_playwright

import imagewg_report as iw

STUDY = """
materials: [PTFE]
aspect_ratios: [0.5, 1]
report: {omit: [dispersion, permittivity, patterns]}
designs: [{name: Feed, material: 9.8, width: WIDTH mm, height: 0.35 mm, band: 76-81 GHz}]
sweeps: [{name: Width, design: Feed, vary: width, values: [0.7 mm, 1.2 mm]}]
"""
LEAST_TEXT = """svg => Math.min(...[...svg.querySelectorAll("text")]
    .filter(text => !text.children.length)
    .map(text => parseFloat(getComputedStyle(text).fontSize) * svg.getScreenCTM().a))"""
SCROLLS = "box => box.scrollWidth > box.clientWidth"
HAS_CUE = "box => getComputedStyle(box, '::before').visibility === 'visible'"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("phone")
    for name, width in (("old.yaml", "0.75"), ("new.yaml", "0.7")):
        (folder / name).write_text(STUDY.replace("WIDTH", width))
    out = iw.build(folder / "new.yaml", folder / "out", formats="html", jobs=1).folder
    difference = iw.diff(folder / "old.yaml", folder / "new.yaml", jobs=1)
    (out / "diff.html").write_text(difference.html(), encoding="utf-8")
    return out


@pytest.fixture(scope="module")
def open_page(chromium, folder):
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page()

        def open_(name="report.html", width=360):
            page.set_viewport_size({"width": width, "height": 700})
            page.goto((folder / name).as_uri())
            page.evaluate("document.fonts.ready.then(() => new Promise(requestAnimationFrame))")
            page.evaluate("new Promise(requestAnimationFrame)")
            return page

        yield open_


@pytest.mark.parametrize("width", [360, 390])
@pytest.mark.parametrize("name", ["report.html", "diff.html"])
def test_chart_text_is_legible_and_the_page_stays_still(open_page, name, width):
    page = open_page(name, width)
    charts = page.locator("figure:not(.narrow) svg").all()
    assert min(svg.evaluate(LEAST_TEXT) for svg in charts) >= 11
    assert page.evaluate("document.documentElement.scrollWidth") == width


@pytest.mark.parametrize("width", [360, 1400])
@pytest.mark.parametrize("name", ["report.html", "diff.html"])
def test_just_what_scrolls_says_so_and_takes_the_keyboard(open_page, name, width):
    boxes = open_page(name, width).locator(".scroll:visible, .equation").all()
    scrolling = [box for box in boxes if box.evaluate(SCROLLS)]
    assert bool(scrolling) == (width == 360)
    assert [box for box in boxes if box.evaluate(HAS_CUE)] == scrolling
    assert all(box.evaluate("box => box.tabIndex") == 0 for box in scrolling)


def test_a_narrow_drawing_is_seen_whole(open_page):
    drawing = open_page().locator("#figure-drawing-feed svg")
    drawing.scroll_into_view_if_needed()
    expect(drawing).to_be_in_viewport(ratio=0.99)
    assert drawing.evaluate(LEAST_TEXT) >= 11


def test_a_wide_chart_can_be_fitted_to_the_screen(open_page):
    figure = open_page().locator("#mode-charts figure")
    figure.get_by_role("button", name="Fit to the screen").click()
    assert not figure.locator(".scroll").evaluate(SCROLLS)
    figure.get_by_role("button", name="Enlarge").click()
    assert figure.locator(".scroll").evaluate(SCROLLS)


def test_a_scrolled_chart_reads_out_the_place_under_the_pointer(open_page):
    page = open_page()
    figure = page.locator("#mode-charts figure")
    figure.scroll_into_view_if_needed()
    figure.locator(".scroll").evaluate("box => { box.scrollLeft = 300 }")
    ticks = [each.bounding_box() for each in figure.get_by_text("2", exact=True).all()]
    tick = max(ticks, key=lambda box: box["y"])
    x, y = tick["x"] + tick["width"] / 2, tick["y"] - 80
    page.mouse.move(x, y)
    expect(figure.locator(".readout")).to_contain_text("a/b = 2.0")
    cursor = figure.locator(".cursor").bounding_box()
    assert (cursor["x"] + 6, cursor["y"] + 6) == pytest.approx((x, y), abs=1.5)


@pytest.mark.parametrize("scrolled", [0, 1000])
def test_a_wide_table_keeps_each_rows_name_and_verdict_in_view(open_page, scrolled):
    box = open_page(width=300).locator("#sweeps .table .scroll")
    assert box.evaluate(SCROLLS)
    box.scroll_into_view_if_needed()
    box.evaluate("(box, left) => { box.scrollLeft = left }", scrolled)
    row = box.locator("tbody tr").first
    is_on_top = """cell => {
        const { left, right, top, bottom } = cell.getBoundingClientRect();
        const y = (top + bottom) / 2;
        return [left + 2, right - 2].every(x => cell.contains(document.elementFromPoint(x, y)));
    }"""
    assert row.locator("td").first.evaluate(is_on_top)
    assert row.locator("td:has(.flag)").last.evaluate(is_on_top)
