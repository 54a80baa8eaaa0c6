"""The HTML page in a real Chromium. Every test also checks for console errors and requests."""

import re

import pytest
from playwright.sync_api import expect, sync_playwright

import imagewg_report as iw

STUDY = """
materials: [{name: "<i>Alumina</i>", permittivity: 9.8}, PTFE]
aspect_ratios: [0.5, 1, 2, 10]
methods: [edc, vector]
report: {omit: [dispersion]}
designs: [{name: Feed, material: 9.8, width: 0.7 mm, height: 0.35 mm, band: W}]
"""
DESIGNS = """
x-rod: &rod {material: Alumina, width: 0.7 mm, height: 0.35 mm, band: 76-81 GHz}
report: {omit: [geometry]}
designs:
  - {<<: *rod, name: Feed, length: 50 mm}
  - {<<: *rod, name: A & B, route: [SEGMENTS]}
  - {name: Sized, material: Alumina, band: 76-81 GHz, aspect_ratio: 1}
""".replace("SEGMENTS", ", ".join(f"{{straight: {n} mm}}" for n in range(1, 21)))
DESKTOP, PHONE = {"width": 1400, "height": 900}, {"width": 375, "height": 700}


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    spec = tmp_path_factory.mktemp("page") / "study.yaml"
    spec.write_text(STUDY, encoding="utf-8")
    return iw.build(spec, spec.parent / "out", formats="html,csv", jobs=1).folder


@pytest.fixture(scope="module")
def designs(tmp_path_factory):
    spec = tmp_path_factory.mktemp("designs") / "study.yaml"
    spec.write_text(DESIGNS, encoding="utf-8")
    return iw.build(spec, spec.parent / "out", formats="html,csv", jobs=1).folder


@pytest.fixture(scope="module")
def browser(chromium):
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def open_page(browser, report):
    problems, contexts = [], []

    def open_(viewport=DESKTOP, folder=report, **options):
        url = (folder / "report.html").as_uri()
        contexts.append(browser.new_context(viewport=viewport, **options))
        page = contexts[-1].new_page()
        page.on("console", lambda message: problems.append(message.text))
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.on("request", lambda r: r.url.startswith((url, "data:")) or problems.append(r.url))
        page.goto(url)
        return page

    yield open_
    for context in contexts:
        context.close()
    assert problems == []


def column(page, number):
    cells = page.locator(f"#table-summary tbody tr:visible td:nth-child({number})")
    return cells.all_inner_texts()


def point_at(page, ratio, frequency, figure="#mode-charts figure"):
    """Move the pointer to a place on the first chart, judged by its own tick labels."""
    chart = page.locator(f"{figure} svg").first
    chart.scroll_into_view_if_needed()
    boxes = [
        [each.bounding_box() for each in chart.locator("text").get_by_text(text, exact=True).all()]
        for text in (ratio, frequency)
    ]
    across = max(boxes[0], key=lambda box: box["y"])
    up = min(boxes[1], key=lambda box: box["x"])
    page.mouse.move(across["x"] + across["width"] / 2, up["y"] + up["height"] / 2)
    return page.locator(f"{figure} .readout").first.inner_text()


def test_the_page_is_complete_without_scripts(open_page):
    page = open_page(java_script_enabled=False)
    assert column(page, 1) == ["<i>Alumina</i>"] * 4 + ["PTFE"] * 4
    assert page.locator("figure svg:visible").count() == 10
    assert page.locator("input, button").count() == 0
    assert page.locator(".table a.download").count() == page.locator("table:not(.checks)").count()


def test_every_figure_has_alt_text_and_every_id_is_unique(open_page):
    page = open_page()
    assert (
        page.get_by_role("img", name=re.compile(".{30}")).count() == page.locator("figure").count()
    )
    ids = page.locator("[id]").evaluate_all("all => all.map(each => each.id)")
    assert len(ids) == len(set(ids))


@pytest.mark.parametrize("viewport", [DESKTOP, PHONE], ids=["desktop", "phone"])
def test_the_contents_stay_in_view_and_the_page_never_scrolls_sideways(open_page, viewport):
    page = open_page(viewport)
    link = page.get_by_role("link", name="Provenance")
    link.click()
    expect(page.locator("#provenance h2")).to_be_in_viewport()
    expect(link).to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollWidth") <= viewport["width"]


def test_a_table_sorts_as_numbers_by_keyboard(open_page):
    page = open_page()
    heading = page.locator("#table-summary thead tr:last-child th").nth(2)
    heading.get_by_role("button").focus()
    page.keyboard.press("Enter")
    assert column(page, 3) == ["0.5", "0.5", "1.0", "1.0", "2.0", "2.0", "10.0", "10.0"]
    page.keyboard.press("Space")
    assert column(page, 3)[0] == "10.0"
    expect(heading).to_have_attribute("aria-sort", "descending")


def test_files_download_from_the_page_alone(browser, designs, tmp_path):
    folder, alone = designs, tmp_path / "report.html"
    alone.write_bytes((folder / "report.html").read_bytes())
    with browser.new_page() as page:
        page.goto(alone.as_uri())
        for path in (folder / "touchstone/feed.s2p", folder / "tables/chart-across-band-feed.csv"):
            with page.expect_download() as download:
                page.get_by_role("link", name=f"Download {path.name}").click()
            assert download.value.suggested_filename == path.name
            assert download.value.path().read_bytes() == path.read_bytes()
        with page.expect_download() as download:
            page.get_by_role("link", name="touchstone/feed.s2p").click()
        assert download.value.path().read_bytes() == (folder / "touchstone/feed.s2p").read_bytes()


@pytest.mark.parametrize("viewport", [DESKTOP, PHONE], ids=["desktop", "phone"])
def test_a_long_table_keeps_its_total_last_and_its_headings_in_view(open_page, designs, viewport):
    page = open_page(viewport | {"height": 400}, designs)
    table = page.locator("table:has(.total)")
    for first in ("1", "20"):
        table.get_by_role("button", name="Length").click()
        names = table.locator("tbody td:first-child").all_inner_texts()
        assert (names[0], names[-1]) == (first, "Total")
    table.locator(".total td").first.evaluate("cell => cell.scrollIntoView({block: 'end'})")
    expect(table.locator("tbody tr").first).not_to_be_in_viewport()
    expect(table.get_by_role("button", name="Segment")).to_be_in_viewport(ratio=0.99)


def test_a_ranked_design_leads_to_its_part(open_page, designs):
    page = open_page(folder=designs)
    page.locator("#ranking table").get_by_role("link", name="A & B").click()
    expect(page.locator(":target h3")).to_have_text("A & B")


@pytest.mark.parametrize("viewport", [DESKTOP, PHONE], ids=["desktop", "phone"])
def test_a_map_reads_out_the_solved_design_at_its_mark(open_page, designs, viewport):
    page = open_page(viewport, designs)
    figure = page.locator("#figure-design-map-sized")
    figure.scroll_into_view_if_needed()
    mark = figure.locator("use").last.bounding_box()
    page.mouse.move(mark["x"] + mark["width"] / 2, mark["y"] + mark["height"] / 2)
    text = figure.locator(".readout").inner_text()
    row = page.locator("#ranking tr", has_text="Sized").locator("td.n").all_inner_texts()
    solved = [float(row[n]) for n in (1, 2, -1)]
    assert list(map(float, re.findall(r"[\d.]*\d", text))) == pytest.approx(solved, rel=0.04)
    assert ": pass, " in text
    page.mouse.move(figure.bounding_box()["x"] + 5, figure.bounding_box()["y"] + 250)
    expect(figure.locator(".readout")).to_contain_text(": fail")


def test_a_table_filters(open_page):
    page = open_page()
    page.locator("#table-summary").get_by_label("Filter").fill("ptfe HYBRID")
    assert (column(page, 1), column(page, 3)) == (["PTFE"], ["1.0"])
    expect(page.locator("#table-summary output").first).to_have_text("1 of 8 rows")


def test_a_filter_takes_a_hyphen_for_a_minus_sign(open_page):
    table = open_page().locator("#table-summary")
    number = table.locator("td.n", has_text="−").first.inner_text()
    table.get_by_label("Filter").fill(number.replace("−", "-"))
    expect(table.locator("tbody tr:visible").first).to_contain_text(number)


def test_citations_lead_to_their_sources(open_page):
    page = open_page()
    for number, author in enumerate(("Zhou", "Hadley", "Goell"), start=1):
        page.get_by_role("link", name=f"[{number}]").first.click()
        expect(page.locator(":target")).to_contain_text(author)


def test_a_height_adds_gigahertz_to_b(open_page):
    page = open_page()
    box = page.locator("#table-summary").get_by_label("Rod height")
    for typed in ("0.35", "0,35 mm", "350 um"):
        box.fill(typed)
        assert column(page, 6)[1] == "1.406\n101.5 GHz"
    box.fill("1,000")
    expect(box).to_have_attribute("aria-invalid", "true")
    assert column(page, 6)[1] == "1.406"


def test_the_mode_chart_reads_out_what_propagates(open_page):
    page = open_page()
    readout = point_at(page, "0.5", "1")
    ratio, frequency = map(float, re.findall(r"= (\d+\.\d+)", readout))
    assert (ratio, frequency) == pytest.approx((0.5, 1), abs=0.03)
    assert "Full vector: even1 alone. EDC: Ey11 alone." in readout
    assert "EDC: Ey11, Ey12, Ex11, Ey21." in point_at(page, "0.5", "3")
    assert "Ey41" in point_at(page, "2", "2")  # a mode that the spec does not list


def test_a_designs_chart_reads_out_in_millimetres_and_gigahertz(open_page):
    readout = point_at(open_page(), "0.8", "120", "#figure-operating-line-feed")
    width, frequency = map(float, re.findall(r"(\d+\.\d+) (?:mm|GHz)", readout))
    assert (width, frequency) == pytest.approx((0.8, 120), rel=0.02)
    assert readout.endswith("Guided: even1, odd1.")


def test_the_mode_chart_works_by_keyboard(open_page):
    page = open_page()
    page.locator("#mode-charts svg").first.focus()
    readout = page.locator("#mode-charts .readout").first
    expect(readout).to_contain_text("B = 1.00")
    for _ in range(10):
        page.keyboard.press("ArrowUp")
    expect(readout).to_contain_text("B = 1.50. Full vector: even1, odd1")


def test_a_table_downloads_as_its_csv(open_page, report):
    page = open_page()
    with page.expect_download() as started:
        page.get_by_label("Download summary.csv").click()
    assert started.value.suggested_filename == "summary.csv"
    assert started.value.path().read_bytes() == (report / "tables/summary.csv").read_bytes()
