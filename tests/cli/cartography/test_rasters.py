"""-from_raster on polygonized rasters."""
import numpy as np
import pytest
import shapely.wkt
from shapely.geometry import Point, Polygon
from shapely.ops import unary_union

from command import fail, succeed
from datasets import make
from layers import lines_of
from rasters import classes, polygonize
from small_layers import WGS84, island, polygon, smooth

CORNER = 500_000 + 5_200_000j
TURN = np.exp(0.4j)
GRIDS = {
    "upright": (30, -30j),
    "oblong": (10, -25j),
    "narrow": (5, -30j),
    "rotated": (30 * TURN, -30j * TURN),
    "diagonal": (2 + 2j, 2 - 2j),
    "sheared": (30, 9 - 40j),
    "fine": (0.05, -0.05j),
}


def cell_of(result):
    return result.report["cell_width"], result.report["cell_height"]


@pytest.mark.parametrize("grain", [1, 3, 12])
@pytest.mark.parametrize("grid", GRIDS)
def test_the_cell_is_found_and_sets_the_tolerance(grid, grain):
    sides = np.abs(GRIDS[grid])
    result = smooth(polygonize(classes(40, grain), CORNER, *GRIDS[grid])[0], "-from_raster")
    assert cell_of(result) == pytest.approx(sides, rel=1e-5)
    assert result.report["tolerance"] == pytest.approx(1.5 * max(sides), rel=1e-5)


@pytest.mark.parametrize("latitude", [0, 47, -70])
def test_a_cell_in_degrees_is_given_in_metres(latitude):
    step = 1 / 3600
    patches, _ = polygonize(classes(40), 11 + (latitude + 20 * step) * 1j, step, -step * 1j)
    sides = (WGS84.inv(11, latitude, 11 + step, latitude)[2],
             WGS84.inv(11, latitude, 11, latitude + step)[2])
    assert cell_of(smooth(patches, "-from_raster", epsg=4326)) == pytest.approx(sides, rel=1e-3)


def test_the_even_steps_of_a_stair_are_not_taken_for_long_cells():
    rows, columns = np.mgrid[:30, :240]
    patches, _ = polygonize((columns >= 8 * rows) + 1, CORNER, 10, -10j)
    assert cell_of(smooth(patches, "-from_raster")) == (10, 10)


def test_in_rounded_coordinates_the_cell_is_found_and_the_slivers_are_closed():
    patches, _ = polygonize(classes(), CORNER, *GRIDS["rotated"])
    rounded = [shapely.wkt.dumps(shapely.wkt.loads(p), rounding_precision=0) for p in patches]
    result = smooth(rounded, "-from_raster")
    assert cell_of(result) == pytest.approx((30, 30), rel=1e-3)
    whole = unary_union(result.shapes)
    assert not whole.interiors
    assert whole.area == pytest.approx(sum(shape.area for shape in result.shapes), rel=1e-9)
    assert smooth(rounded, "-from_raster", "-tolerance", 0.5).report["max_deviation"] <= 0.5


def test_the_cell_is_found_in_a_clipped_layer():
    patches, _ = polygonize(classes(), CORNER, 30, -30j)
    disc = Point(CORNER.real + 900, CORNER.imag - 900).buffer(800)
    clipped = [shapely.wkt.loads(patch).intersection(disc) for patch in patches]
    result = smooth([part.wkt for part in clipped if part.area > 0], "-from_raster")
    assert cell_of(result) == pytest.approx((30, 30), rel=1e-3)


def test_a_given_tolerance_wins_and_the_summary_names_the_cell():
    source = make("in.gpkg", polygonize(classes(30), CORNER, 10, -25j)[0])
    summary = succeed("-from_raster", "-tolerance", 12, "out.gpkg", source).stdout
    assert "cells       10 by 25 " in summary and "tolerance   12 " in summary


def test_without_cells_a_tolerance_is_needed_and_a_warning_given():
    islands = [polygon(island(300 * i, 100, 80, 0.2, seed=i)) for i in range(5)]
    assert "no raster cells" in fail("-from_raster", "out.gpkg", make("islands.gpkg", islands))
    result = smooth(islands, "-from_raster", "-tolerance", 5)
    assert cell_of(result) == (0, 0)
    assert ["No raster cells" in warning for warning in result.report["warnings"]] == [True]


def class_areas(shapes, kinds):
    return np.bincount(kinds, [shape.area for shape in shapes])[1:]


def share_along_axes(paths, sides):
    """The share of the length that runs within 3 degrees of a side of the cells. Lines in all
    directions have a fifteenth."""
    steps = np.concatenate([np.diff(path) for path in paths])
    sines = [np.abs(np.sin(np.angle(steps / side))) for side in sides]
    return np.abs(steps[np.minimum(*sines) < np.sin(np.radians(3))]).sum() / np.abs(steps).sum()


@pytest.mark.parametrize("corner, sides, epsg", [
    (CORNER, GRIDS["upright"], 32632),
    (CORNER, GRIDS["oblong"], 32632),
    (CORNER, GRIDS["rotated"], 32632),
    (11 + 60j, (1 / 3600, -1j / 3600), 4326),
    (11 + 47j, (TURN / 3600, -1j * TURN / 3600), 4326),
], ids=["upright", "oblong", "rotated", "degrees", "rotated_degrees"])
def test_the_cells_go_and_the_frame_and_the_class_totals_stay(corner, sides, epsg):
    size = 60
    cells = classes(size, 5)
    patches, kinds = polygonize(cells, corner, *sides)
    result = smooth(patches, "-from_raster", epsg=epsg)
    before = [shapely.wkt.loads(patch) for patch in patches]
    assert class_areas(result.shapes, kinds) == pytest.approx(class_areas(before, kinds), rel=0.02)

    corners = corner + size * np.array([0, sides[0], sum(sides), sides[1]])
    frame = shapely.wkt.loads(polygon(corners))
    assert unary_union(result.shapes).symmetric_difference(frame).area < 1e-7 * frame.area

    inside = frame.buffer(-abs(sides[0]))
    borders = [np.array(part.coords) @ [1, 1j] for shape in result.shapes
               for part in lines_of(shape.boundary.intersection(inside)) if not part.is_empty]
    assert share_along_axes(borders, sides) < 0.15


def test_a_peak_of_z_stays_where_the_corners_of_the_frame_become_junctions(monkeypatch):
    monkeypatch.setenv("MALLOC_PERTURB_", "165")  # so that glibc spoils what has been freed
    rows, columns = np.mgrid[:12, :12]
    patches, _ = polygonize((columns > rows) + 1, 0, 10, -10j)
    rings = [shapely.wkt.loads(patch).exterior.coords for patch in patches]
    raised = [Polygon([(x, y, 90 * ((x, y) == (60, -60))) for x, y in ring]).wkt for ring in rings]
    for shape in smooth(raised, "-from_raster").shapes:
        assert max(z for _, _, z in shape.exterior.coords) == pytest.approx(90)
