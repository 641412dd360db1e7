"""-precision, and the grids that formats impose, as GEOS sees what is read back."""
import json
import math
import pathlib

import numpy as np
import pytest
from osgeo import gdal, ogr
from scipy.interpolate import BSpline
from shapely.geometry import MultiLineString, Point
from shapely.ops import unary_union

from command import SAMPLES, fail, report, succeed
from datasets import make, rows, shapes, zigzags
from layers import Layer

PROVINCES = SAMPLES / "provinces.shp"


def coordinates(path):
    return np.concatenate([np.array(line.coords)[:, :2] for line in Layer(path).lines])


def is_on_grid(path, per_unit):
    values = coordinates(path)
    return np.array_equal(np.round(values * per_unit) / per_unit, values)


def outline(layer):
    """The parts and holes of the whole coverage, after checking that nothing overlaps."""
    union = unary_union(layer.shapes)
    assert union.area == pytest.approx(sum(shape.area for shape in layer.shapes), rel=1e-10)
    return sorted(len(part.interiors) for part in getattr(union, "geoms", [union]))


def assert_sound(output, source, tolerance):
    new, old = Layer(output), Layer(source)
    assert all(shape.is_valid for shape in new.shapes) and outline(new) == outline(old)
    for a, b in zip(new.shapes, old.shapes):
        assert a.boundary.hausdorff_distance(b.boundary) <= tolerance


def ring(x, y, radius, corners=24):
    angles = (2 * math.pi * (i % corners) / corners for i in range(corners + 1))
    return "(" + ",".join(f"{x + radius * math.cos(a)!r} {y + radius * math.sin(a)!r}"
                          for a in angles) + ")"


def sampled(spline):
    knots = spline["knots"]
    return BSpline(knots, spline["control_points"], 3)(np.linspace(knots[3], knots[-4], 2000))


def make_polygons(*rings, **options):
    return make("in.gpkg", [f"POLYGON ({text})" for text in rings], kind=ogr.wkbPolygon, **options)


@pytest.mark.parametrize("form", ["densified", "lines"])
def test_a_coverage_keeps_its_promises_on_a_coarse_grid(form):
    figures = report("-as", form, "-tolerance", 3000, "-precision", 500, "out.gpkg", PROVINCES)
    assert figures["precision"] == figures["precision_needed"] == 500
    assert figures["too_coarse"] == [] and figures["max_deviation"] <= 3000
    assert not (coordinates("out.gpkg") % 500).any()
    assert_sound("out.gpkg", PROVINCES, figures["max_deviation"])


@pytest.mark.parametrize("arguments, per_unit", [
    ("-lco COORDINATE_PRECISION=0 out.geojson", 1), ("-lco SIGNIFICANT_FIGURES=8 out.geojson", 10),
    ("-lco XYSCALE=2 -f OpenFileGDB out.gdb", 2), ("out.tab", 100),
    ("-precision 0.0001 out.tab", 10000), ("-xyRes 25cm out.shp", 4)])
def test_an_enclave_far_smaller_than_a_cell_stays(arguments, per_unit):
    if "gdb" in arguments and not gdal.GetDriverByName("OpenFileGDB").GetMetadataItem(
            "DCAP_CREATE"):
        pytest.skip("this GDAL does not write FileGDB")
    enclave = ring(500000.123, 6000000.456, 0.1 / per_unit)
    make_polygons(ring(500000, 6000000, 90) + "," + enclave, enclave)
    figures = report("-tolerance", 10, *arguments.split(), "in.gpkg")
    assert figures["warnings"] == [] and figures["precision"] == 1 / per_unit
    output = arguments.split()[-1]
    assert is_on_grid(output, per_unit) and len(Layer(output).lines[-1].coords) == 4
    assert_sound(output, "in.gpkg", 10)


@pytest.mark.parametrize("arguments, step", [
    ("-tolerance 3000 -precision auto", 100),
    ("-tolerance 3km -precision auto -t_srs EPSG:4326", 0.001),
    ("-tolerance 3km -precision 300m -t_srs EPSG:4326", 0.002)])
def test_steps_that_are_worked_out(arguments, step):
    figures = report(*arguments.split(), "out.gpkg", PROVINCES)
    assert figures["precision"] == step and figures["too_coarse"] == []
    cells = coordinates("out.gpkg") / step
    assert np.abs(cells - np.round(cells)).max() < 1e-9


def make_crowd():
    return make_polygons(*(ring(0.3 * x, 0.3 * y, 0.1, 6) for x in range(12) for y in range(12)))


def test_a_grid_that_is_too_coarse_says_where_and_what_would_do():
    result = succeed("-tolerance", 2, "-precision", 1, "-problems", "p.gpkg", "out.gpkg",
                     make_crowd())
    assert "too coarse" in result.stderr and "would do" in result.stdout
    named = {row.fields["src_fid"] for row in rows("p.gpkg") if row.fields["kind"] == "too_coarse"}
    invalid = {i + 1 for i, shape in enumerate(Layer("out.gpkg").shapes) if not shape.is_valid}
    assert named and invalid <= named and is_on_grid("out.gpkg", 1)
    needed = report("-tolerance", 2, "-precision", 1, "again.gpkg", "in.gpkg")["precision_needed"]
    assert report("-tolerance", 2, "-precision", needed, "fine.gpkg", "in.gpkg")["warnings"] == []
    assert_sound("fine.gpkg", "in.gpkg", 2)


def test_auto_goes_finer_until_there_is_room():
    make_polygons(*(ring(0.02 * x, 0.02 * y, 0.007, 6) for x in range(14) for y in range(14)))
    figures = report("-tolerance", 20, "-precision", "auto", "out.gpkg", "in.gpkg")
    assert figures["precision"] < 1 and figures["warnings"] == []
    assert_sound("out.gpkg", "in.gpkg", 20)


def test_a_grid_coarser_than_the_tolerance_is_reported():
    figures = report("-tolerance", 10, "-precision", 100, "out.gpkg", make("in.gpkg"))
    assert figures["max_deviation"] > 10 and 0 < figures["precision_needed"] <= 10
    assert "tolerance" in figures["too_coarse"][0]["reason"]
    assert "too_coarse" in [hint["name"] for hint in figures["hints"]]


def test_points_locks_and_empty_geometries():
    make("in.gpkg", ["LINESTRING (0.3 0.3,50.2 20.6,100.4 0.3)", "POINT (50.2 20.6)",
                     "POINT ZM (7.7 -0.2 1.25 2.125)", "LINESTRING (0.1 40.1,3.9 40.2,9.2 44.9)",
                     None, "POINT EMPTY", "LINESTRING EMPTY"], kind=ogr.wkbUnknown)
    succeed("-tolerance", 10, "-precision", 1, "-lock", "n = 3", "out.gpkg", "in.gpkg")
    line, on_line, lone, locked, null, *empty = [row.geometry for row in rows("out.gpkg")]
    assert on_line.GetPoint_2D() == (50, 21) and (50, 21) in line.GetPoints()
    assert lone.ExportToIsoWkt() == "POINT ZM (8 0 1.25 2.125)"
    assert locked.GetPoints() == [(0, 40), (4, 40), (9, 45)]
    assert null is None and all(geometry.IsEmpty() for geometry in empty)


def test_a_peak_on_a_straight_line_keeps_its_vertex():
    make("in.gpkg", ["LINESTRING Z (0 0 0,40.3 0 500.5,100 0 0)"], kind=ogr.wkbLineString25D)
    succeed("-tolerance", 10, "-precision", 1, "out.gpkg", "in.gpkg")
    assert max(point[2] for point in rows("out.gpkg")[0].geometry.GetPoints()) == 500.5


def test_peaks_on_tight_bends_keep_their_heights():
    line = ",".join(f"{30.3 * i} {25 * (i % 2)} {100 * (i % 2)}" for i in range(21))
    make("in.gpkg", [f"LINESTRING Z ({line})"], kind=ogr.wkbLineString25D)
    succeed("-tolerance", 10, "-precision", 4, "out.gpkg", "in.gpkg")
    heights = [point[2] for point in rows("out.gpkg")[0].geometry.GetPoints()]
    assert sum(height == pytest.approx(100, abs=0.01) for height in heights) == 10


def test_a_barrier_is_not_crossed_and_not_rounded():
    make("wall.gpkg", ["LINESTRING (-10 0.4,110 0.4)"])
    make("in.gpkg", ["LINESTRING (0 0.45,50 0.45,100 20)"])
    succeed("-tolerance", 10, "-precision", 1, "-barrier", "wall.gpkg", "out.gpkg", "in.gpkg")
    assert coordinates("out.gpkg")[:, 1].min() == 1


def test_a_line_that_ends_on_a_barrier_does_not_bend_it_for_others():
    make("wall.gpkg", ["LINESTRING (0 0.45,1000 0.45)"])
    make("in.gpkg", ["LINESTRING (500 0.45,500 50)", "LINESTRING (520 0.48,540 30)"])
    succeed("-tolerance", 10, "-precision", 1, "-barrier", "wall.gpkg", "out.gpkg", "in.gpkg")
    assert [row.geometry.GetY(0) for row in rows("out.gpkg")] == [0, 1]


def test_the_clearance_holds_on_the_grid():
    make("in.gpkg", [f"LINESTRING (0 {y},50 {y},100 {y})" for y in (0.6, 3.7, 6.75)]
         + ["POINT (50 9.8)"], kind=ogr.wkbUnknown)
    figures = report("-tolerance", 10, "-clearance", 3.02, "-precision", 1, "out.gpkg", "in.gpkg")
    written = [row.geometry for row in rows("out.gpkg")]
    assert figures["too_coarse"] == []
    assert min(a.Distance(b) for a, b in zip(written, written[1:])) >= 3.02


@pytest.mark.parametrize("options, radius, share", [([], 4, 0.05), (["-keep_area"], 60, 0.001)])
def test_rings_keep_their_area(options, radius, share):
    make_polygons(*(ring(400.37 * i, 0.11 * i, radius + 1.3 * i, 40) for i in range(20)))
    figures = report("-tolerance", 10, "-precision", 1, *options, "out.gpkg", "in.gpkg")
    assert figures["areas_missed"] == 0
    assert [shape.area for shape in Layer("out.gpkg").shapes] == pytest.approx(
        [shape.area for shape in Layer("in.gpkg").shapes], rel=share)


@pytest.mark.parametrize("step", [0.001, 0.1, 2])
def test_the_turn_limit_gives_way_only_within_a_cell_of_the_curve(step):
    radii = [3, 10, 30, 100, 300, 1000]
    make_polygons(*(ring(3000 * i, 0.3, radius, 9) for i, radius in enumerate(radii)))
    succeed("-tolerance", 100, "-precision", step, "-splines", "s.json", "out.gpkg", "in.gpkg")
    edges = json.loads(pathlib.Path("s.json").read_text())["edges"]
    curves = MultiLineString([sampled(edge["splines"][0]) for edge in edges])
    for path in Layer("out.gpkg").paths:
        a, b, c = np.roll(path[:-1], 1), path[:-1], np.roll(path[:-1], -1)
        for i in np.flatnonzero(np.abs(np.angle((c - b) / (b - a), deg=True)) > 12):
            chords = (np.linspace(b[i], end, 9) for end in (a[i], c[i]))
            assert min(max(curves.distance(Point(p.real, p.imag)) for p in chord)
                       for chord in chords) <= 1.3 * step
    assert step < 2 or len(Layer("out.gpkg").paths[0]) <= 8


def test_a_limit_on_one_side_holds_on_the_grid():
    make_polygons(ring(0.3, 0.3, 100, 7))
    succeed("-outside", 0, "-inside", 10, "-precision", 2, "out.gpkg", "in.gpkg")
    assert Layer("in.gpkg").shapes[0].contains(Layer("out.gpkg").shapes[0])


def test_the_edge_of_the_world_stays():
    make_polygons("(170 60,180 60.004,180 70.006,172.5 66,170 60)",
                  "(-180 60.004,-171 63,-180 70.006,-180 60.004)", epsg=4326)
    succeed("-tolerance", "50km", "-precision", 0.01, "out.gpkg", "in.gpkg")
    points = coordinates("out.gpkg")
    assert np.abs(points[:, 0]).max() == 180
    assert {y for x, y in points if x == 180} == {y for x, y in points if x == -180} == {60, 70.01}


def test_a_lco_that_keeps_every_digit_changes_nothing():
    succeed("-lco", "COORDINATE_PRECISION=17", "out.geojson", make("in.gpkg", zigzags()))
    succeed("exact.gpkg", "in.gpkg")
    assert shapes("out.geojson") == shapes("exact.gpkg")


@pytest.mark.parametrize("arguments, status, cause", [
    ("-precision 0 out.gpkg", 2, "greater than 0, or auto"),
    ("-precision -1 out.gpkg", 2, "greater than 0"), ("-xyRes nan out.gpkg", 2, "greater than 0"),
    ("-precision 1 -as arcs out.gpkg", 1, "cannot go with arcs"),
    ("-precision 1e-9 out.gpkg", 1, "must be 1e-06 or more"),
    ("-precision 0.25 -lco COORDINATE_PRECISION=1 out.geojson", 1, "multiple")])
def test_refusals(arguments, status, cause):
    assert cause in fail(*arguments.split(), make("in.gpkg"), status=status)
