"""The report and the diff on a phone, measured in Chromium."""

import pytest
from playwright.sync_api import expect, sync_playwright

import imagewg_report as iw

STUDY = """
materials: [PTFE]
aspect_ratios: [0.5, 1]
report: {omit: [dispersion, permittivity]}
designs:
  - {name: Feed, material: Alumina, width: WIDTH mm, height: 0.35 mm, band: 76-81 GHz}
  - {name: Spare, material: Alumina, width: 0.72 mm, height: 0.35 mm, band: 76-81 GHz}
sweeps: [{name: Width, design: Feed, vary: width, values: [0.7 mm, 1.2 mm]}]
"""
LEAST_TEXT = """svg => Math.min(...[...svg.querySelectorAll("text")]
    .filter(text => !text.children.length)
    .map(text => parseFloat(getComputedStyle(text).fontSize) * svg.getScreenCTM().a))"""
LOST_TEXT = """frame => {
    const shown = [...frame.querySelectorAll(".parts text")].filter(text => {
        const [own, part] = [text, text.closest("svg")].map(each => each.getBoundingClientRect());
        return own.left >= Math.max(part.left, 0) && own.right <= Math.min(part.right, innerWidth);
    }).map(text => text.textContent);
    return [...frame.querySelectorAll(":scope > svg text")].map(text => text.textContent)
        .filter(text => !shown.includes(text));
}"""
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
def test_every_chart_is_whole_and_legible_and_the_page_stays_still(open_page, name, width):
    page = open_page(name, width)
    frames = page.locator("figure:not(.narrow) .scroll").all()
    assert frames
    for frame in frames:
        assert not frame.evaluate(SCROLLS)
        assert frame.evaluate(LOST_TEXT) == []
        assert min(svg.evaluate(LEAST_TEXT) for svg in frame.locator(".parts svg").all()) >= 10.8
    assert page.evaluate("document.documentElement.scrollWidth") == width


def test_each_panel_takes_its_own_title_and_axes(open_page):
    page = open_page(width=390)
    panels = page.locator("#figure-across-band-feed .parts > svg").all_text_contents()
    assert [text.count("Frequency, GHz") for text in panels] == [1, 1, 1]
    assert "Loss, dB/m" in panels[-1]
    titles = page.locator("#figure-mode-patterns > .scroll > svg text").all_text_contents()
    patterns = page.locator("#figure-mode-patterns .parts > svg").all_text_contents()
    assert [text[-4:] for text in patterns] == [text for text in titles if text.startswith("E")]


def test_a_wider_screen_and_paper_get_the_figure_as_it_was_drawn(open_page):
    page = open_page(width=390)
    figure = page.locator("#mode-charts figure")
    page.emulate_media(media="print")
    expect(figure.locator("svg:visible")).to_have_count(1)
    page.emulate_media(media="null")
    page.set_viewport_size({"width": 1280, "height": 700})
    expect(figure.locator("svg")).to_have_count(1)
    expect(figure.locator("svg")).to_have_css("opacity", "1")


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


def test_the_contents_bar_follows_the_reader_to_a_design(open_page):
    page = open_page(width=390)
    for target in ("provenance", "design-spare"):
        page.locator(f"#{target}").evaluate("part => part.scrollIntoView()")
        link = page.locator(f"nav a[href='#{target}']")
        expect(link).to_have_attribute("aria-current", "true")
        expect(link).to_be_in_viewport(ratio=0.99)


def test_a_narrowed_chart_reads_out_the_place_under_the_pointer(open_page):
    page = open_page(width=390)
    figure = page.locator("#mode-charts figure")
    figure.scroll_into_view_if_needed()
    ticks = [each.bounding_box() for each in figure.locator(".parts text:text-is('2')").all()]
    tick = max(ticks, key=lambda box: box["y"])
    x, y = tick["x"] + tick["width"] / 2, tick["y"] - 80
    page.mouse.move(x, y)
    expect(figure.locator(".readout")).to_contain_text("a/b = 2.0")
    cursor = figure.locator(".cursor").bounding_box()
    assert (cursor["x"] + 6, cursor["y"] + 6) == pytest.approx((x, y), abs=1.5)


@pytest.mark.parametrize("scrolled", [0, 1000])
@pytest.mark.parametrize(("section", "name", "width"), [("sweeps", 0, 300), ("ranking", 1, 390)])
def test_a_wide_table_keeps_each_rows_name_and_verdict_in_view(
    open_page, section, name, width, scrolled
):
    box = open_page(width=width).locator(f"#{section} .table .scroll")
    assert box.evaluate(SCROLLS)
    box.scroll_into_view_if_needed()
    box.evaluate("(box, left) => { box.scrollLeft = left }", scrolled)
    row = box.locator("tbody tr").first
    is_on_top = """cell => {
        const { left, right, top, bottom } = cell.getBoundingClientRect();
        const y = (top + bottom) / 2;
        return [left + 2, right - 2].every(x => cell.contains(document.elementFromPoint(x, y)));
    }"""
    assert row.locator("td").nth(name).evaluate(is_on_top)
    assert row.locator("td:has(.flag)").last.evaluate(is_on_top)
