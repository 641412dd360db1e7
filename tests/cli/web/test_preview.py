"""The page of -preview, in Chromium with no network. The map is judged by its pixels."""
import math
import pathlib
import re

import numpy as np
import pytest
from osgeo import ogr

from browser import Page
from command import SAMPLES, fail, report, succeed
from datasets import make, rows

BLUE, ORANGE, PINK = (0x17, 0x4a, 0x7c), (0xe8, 0x86, 0x3a), (0xc8, 0x1e, 0x5b)
PAPER, AREA = (0xfd, 0xfd, 0xfb), (0xe9, 0xed, 0xe4)

SQUARE = "POLYGON ((0 0,200 0,200 200,0 200,0 0),(60 60,60 140,140 140,140 60,60 60))"
BOWTIE = "POLYGON ((300 0,400 100,400 0,300 100,300 0))"
VIEW = (200, 100, 1)
HOSTILE = ["</script><script>alert(1)</script>", "<img src=x onerror=alert(2)>", "<!--<script>",
           "a\"'\\ & &lt; \u2028 ${alert(3)} ??/ Tromsø 東京", "RUN_DATA"]


@pytest.fixture(scope="module")
def browser():
    page = Page()
    yield page
    page.quit()


@pytest.fixture
def page(browser):
    yield browser
    assert browser.incidents() == []  # no error, dialog or request


def village(*options):
    make("in.gpkg", [SQUARE, BOWTIE, None, "POLYGON EMPTY"], kind=ogr.wkbPolygon, name="plots",
         fields=[ogr.FieldDefn("owner")], values=[{"owner": name} for name in "ABCD"])
    return report("-tolerance", 30, *options, "-preview", "page.html", "out.gpkg", "in.gpkg")


def pixel_of(page, x, y, view=VIEW):
    width, height = page.size()
    return width / 2 + (x - view[0]) * view[2], height / 2 - (y - view[1]) * view[2]


def shows(pixels, place, colour, reach=2, slack=60):
    left, top = map(round, place)
    near = pixels[top - reach:top + reach + 1, left - reach:left + reach + 1]
    return np.abs(near - colour).max(axis=2).min() <= slack


@pytest.mark.parametrize("form", ["densified", "arcs"])
def test_the_toggle_shows_input_and_result_where_they_are(page, form):
    village("-as", form)
    written = rows("out.gpkg")[0].geometry.GetLinearGeometry(1)
    page.load("page.html", VIEW)
    curve = [pixel_of(page, *point) for point in written.GetGeometryRef(0).GetPoints()]
    corner = pixel_of(page, 0, 0)
    both = page.pixels()
    assert all(shows(both, place, BLUE) for place in curve)
    assert shows(both, corner, ORANGE, reach=4, slack=110)
    assert shows(both, pixel_of(page, 100, 30), AREA, slack=2)
    assert shows(both, pixel_of(page, 100, 100), PAPER, slack=2)  # the hole
    page.click("text=Result")
    assert not shows(page.pixels(), corner, ORANGE, reach=4, slack=110)
    page.keyboard.press("Space")
    only_input = page.pixels()
    assert shows(only_input, corner, BLUE)
    assert not all(shows(only_input, place, BLUE) for place in curve)


def test_it_has_the_figures_and_leads_to_each_problem(page):
    figures = village()
    page.load("page.html", VIEW)
    text = page.innerText("#figures")
    assert "Tolerance\n30 m" in text and f"Vertices out\n{figures['output_vertices']} " in text
    assert page.innerText("#problem-count") == "1 problem" and page.isHidden("#left-out")
    left, top = pixel_of(page, 350, 50)
    assert shows(page.pixels(), (left, top - 9), PINK)
    page.mouse.click(left, top)
    assert page.innerText("#picked") == "Invalid: self-intersection\nplots, FID 2"
    page.click("#problems button")
    assert page.view()[:2] == [350, 50]


def test_what_min_area_removed_is_marked_but_is_no_problem(page):
    village("-min_area", 7000)
    page.load("page.html", VIEW)
    assert "Small parts removed\n1" in page.innerText("#figures")
    assert page.innerText("#problem-count") == "1 problem"
    page.mouse.click(*pixel_of(page, 140, 140))
    assert page.innerText("#picked").startswith("Removed: ")


def test_mouse_and_keys_move_the_map(page):
    village()
    page.load("page.html", VIEW)
    page.mouse.move(200, 300)
    page.mouse.down()
    page.mouse.move(250, 280)
    page.mouse.up()
    assert page.view() == [150, 80, 1]
    held = pixel_of(page, 100, 30, page.view())
    page.mouse.move(*held)
    page.mouse.wheel(0, -200)
    page.waitForURL("**/*/2")
    assert pixel_of(page, 100, 30, page.view()) == held
    page.mouse.click(*held)
    assert page.innerText("#picked").startswith("A\nplots, FID 1\n10 vertices in")
    x, y, _ = page.view()
    for key in ["ArrowRight", "ArrowUp", "-"]:
        page.keyboard.press(key)
    assert page.view() == [x + 50, y + 50, 1]
    page.reload()
    page.keyboard.press("ArrowLeft")
    assert page.view() == [x - 50, y + 50, 1]
    page.keyboard.press("0")
    assert page.view()[:2] == pytest.approx([200, 100], abs=0.1)


def test_a_dark_phone_pinches_and_needs_no_scrolling_sideways(page):
    village()
    page.load("page.html", VIEW, 360, 640, hasTouch=True, isMobile=True, colorScheme="dark")
    assert page.evaluate("document.documentElement.scrollWidth") == page.size()[0] == 360
    assert np.median(page.pixels()) < 50
    page.touch("touchStart", [[160, 200], [200, 200]])
    page.touch("touchMove", [[120, 200], [240, 200]])
    page.touch("touchEnd", [])
    assert page.view()[::2] == pytest.approx([200, 3])


def table_name(name):
    """GDAL 3.13 cannot find an SQLite table again whose name has a quote, or is not ASCII."""
    return "".join(letter for letter in name if letter.isascii() and letter not in "\"'")


def test_names_from_the_data_stay_text(page):
    for i, name in enumerate(HOSTILE):
        make("in.sqlite", [f"POLYGON (({i * 80} 0,{i * 80 + 60} 60,{i * 80 + 60} 0,{i * 80} 60))"],
             kind=ogr.wkbPolygon, name=table_name(name), options=["LAUNDER=NO"],
             fields=[ogr.FieldDefn("name")], values=[{"name": name}])
    succeed("-preview", "page.html", "<b>&amp;.sqlite", "in.sqlite")
    page.load("page.html", VIEW)
    assert page.textContent("h1") == "<b>&amp;.sqlite"
    for i, name in enumerate(HOSTILE):
        page.mouse.click(*pixel_of(page, i * 80 + 8, 30))
        assert page.textContent("#picked-name") == name
        assert table_name(name) in page.textContent("#problems")
    assert page.evaluate("document.querySelectorAll('img, b').length") == 0


def test_longitude_and_latitude_have_their_true_shape(page):
    ring = ",".join(f"{10 + 2 * math.cos(i * math.pi / 18)} {60 + math.sin(i * math.pi / 18)}"
                    for i in range(37))
    make("in.gpkg", [f"POLYGON (({ring}))"], kind=ogr.wkbPolygon, epsg=4326)
    succeed("-preview", "page.html", "out.gpkg", "in.gpkg")
    page.load("page.html", (10, 60, 150))
    filled = np.abs(page.pixels()[60:440, 100:480] - AREA).max(axis=2) <= 2
    assert filled.sum(axis=1).max() == pytest.approx(filled.sum(axis=0).max(), rel=0.07)


def test_locks_barriers_and_points_are_named(page):
    make("walls.gpkg", ["LINESTRING (0 -50,400 -50)"], name="walls")
    make("in.gpkg", ["POINT Z (250 180 7)"], name="wells", kind=ogr.wkbPoint25D)
    village("-barrier", "walls.gpkg", "-lock", "owner = 'A'")
    page.load("page.html", VIEW)
    for x, y, words in [(300, -50, "barrier"), (100, 30, "locked"), (250, 180, "wells, FID 1")]:
        page.mouse.click(*pixel_of(page, x, y))
        assert words in page.innerText("#picked")


@pytest.mark.parametrize("wkts", [[], ["POINT (5 5)"]])
def test_a_layer_without_lines_gives_a_page_that_works(page, wkts):
    succeed("-preview", "page.html", "out.gpkg", make("in.gpkg", wkts, kind=ogr.wkbPoint))
    page.load("page.html")
    for key in "+cn":
        page.keyboard.press(key)
    assert all(map(math.isfinite, page.view())) and "NaN" not in page.innerText("body")


def test_a_large_layer_is_whole_in_the_frame_and_says_what_is_left_out(page):
    common = ["-overwrite", "-tolerance", 300, "out.gpkg", SAMPLES / "coast.shp"]
    succeed("-preview", "whole.html", *common)
    warning = succeed("--config", "TOPOSMOOTH_PREVIEW_VERTICES", 20000, "-preview", "part.html",
                      *common).stderr
    shown, total = map(int, re.search(r"shows (\d+) of (\d+) vertices", warning).groups())
    assert 10000 < shown <= 20000 < total
    page.load("part.html")
    assert f"{total - shown:,} are left out" in page.innerText("#left-out")
    close = [*page.evaluate("run.origin"), 260 / page.evaluate("run.reach") * 1.2]
    pictures = []
    for name in ["whole.html", "part.html"]:
        page.load(name, close)
        pictures.append(page.pixels()[:400, :500])
    assert (pictures[0] != PAPER).any(axis=2).mean() > 0.05
    assert (np.abs(pictures[0] - pictures[1]).max(axis=2) > 40).mean() < 0.001


def test_a_crowded_map_is_not_drawn_again_while_it_moves(page):
    succeed("-tolerance", 200, "-preview", "page.html", "out.gpkg", SAMPLES / "coast.shp")
    page.load("page.html")
    # The clock stands still, so that the map never comes to rest.
    page.evaluate("""window.setTimeout = () => 0; window.strokes = 0;
                     CanvasRenderingContext2D.prototype.stroke = () => window.strokes++; 0""")
    before = page.getAttribute("#lines", "style")
    page.keyboard.press("+")
    page.evaluate("new Promise(requestAnimationFrame)")
    assert page.getAttribute("#lines", "style") != before and page.evaluate("strokes") == 0


def test_the_page_replaces_nothing_unasked():
    source = make("in.gpkg")
    assert ".html" in fail("-preview", "page.png", "out.gpkg", source, status=2)
    assert "the preview" in fail("-preview", "a.html", "-report", "a.html", "out.gpkg", source)
    assert "the output" in fail("-preview", "a.html", "-f", "GeoJSON", "a.html", source)
    assert "cannot write the preview" in fail("-preview", "no/a.html", "out.gpkg", source)
    assert "too small" in fail("-preview", "a.html", "-tolerance", 1e-12, "out.gpkg", source)
    pathlib.Path("a.html").write_text("mine")
    assert "-overwrite" in fail("-preview", "a.html", "out.gpkg", source)
