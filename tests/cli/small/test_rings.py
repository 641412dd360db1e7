"""Islands, holes and closed lines, and what lies in them."""
import json
import pathlib

import pytest
from pyproj import Geod
from shapely.geometry import GeometryCollection, LineString, MultiLineString, Point, Polygon, box

from command import SAMPLES, fail, report, succeed
from datasets import rows
from sieving import (DROP, EXACT, assert_gives, assert_unchanged, multi, outline, read, save, sieve,
                     square)

LAND, ISLET, POND = square(0, 0, 100), square(200, 0, 9), square(203, 3, 3)
OTHER_LAND = square(0, 200, 100)


def test_small_islands_holes_and_closed_lines_go():
    lake, tarn, hill = square(10, 10, 11), square(50, 50, 9), square(300, 0, 10)
    result = sieve([multi(ISLET - POND, LAND - lake - tarn),
                    MultiLineString([outline(square(400, 0, 9)), outline(hill)])], 100)
    assert_gives(result, {0: LAND - lake, 1: outline(hill)})
    assert [shape.geom_type for shape in result.shapes.values()] == ["MultiPolygon",
                                                                     "MultiLineString"]
    counts = ("removed_islands", "removed_holes", "removed_closed_lines", "removed_paths",
              "merged_faces", "dropped_features", "min_area")
    assert [result.report[key] for key in counts] == [1, 1, 1, 3, 0, 0, 100]


def test_a_feature_keeps_its_largest_part_unless_it_may_be_dropped():
    shapes = [multi(square(0, 0, 3), square(10, 0, 5), square(20, 0, 4)), outline(ISLET),
              OTHER_LAND]
    kept, dropped = sieve(shapes, 100), sieve(shapes, 100, DROP)
    assert_gives(kept, {0: square(10, 0, 5), 1: outline(ISLET), 2: OTHER_LAND})
    assert_gives(dropped, {2: OTHER_LAND})
    assert (kept.report["small_features"], kept.report["dropped_features"]) == (2, 0)
    assert (dropped.report["small_features"], dropped.report["dropped_features"]) == (0, 2)


NESTED = {"pond": POND, "stream": LineString([(201, 1), (202, 8), (209, 8)]), "hut": Point(201, 5),
          "pier": Point(209, 5), "contour": outline(square(201, 1, 7))}


@pytest.mark.parametrize("inner", NESTED.values(), ids=NESTED)
def test_what_lies_on_an_island_goes_with_it_or_holds_it(inner):
    shapes = [multi(LAND, ISLET - POND if inner is POND else ISLET), inner]
    assert_unchanged(shapes, 100)
    assert_gives(sieve(shapes, 100, DROP), {0: LAND})


def test_what_only_passes_an_island_stays_and_does_not_hold_it():
    bay = Polygon([(200, 0), (209, 0), (209, 9), (206, 9), (204, 3), (203, 9), (200, 9)])
    others = [LineString([(190, 1), (220, 2)]), Point(204.2, 8),
              LineString([(201, 7), (201, 7.5), (208, 7.3)]), LineString([(203, 9), (206, 9)])]
    for options in [], [DROP]:
        assert_gives(sieve([multi(LAND, bay), *others], 100, *options),
                     dict(enumerate([LAND, *others])))


def test_an_island_in_a_hole_goes_with_it_or_holds_it():
    lake, island = square(50, 50, 9), square(52, 52, 3)
    assert_unchanged([LAND - lake, island], 100)
    assert_gives(sieve([multi(LAND - lake, island)], 100), {0: LAND})
    assert_gives(sieve([LAND - lake, multi(island, OTHER_LAND)], 100), {0: LAND, 1: OTHER_LAND})


def test_a_thin_atoll_counts_with_its_lagoon():
    assert_unchanged([multi(LAND, square(200, 0, 22) - square(201, 1, 20))], 100)


def test_a_ring_whose_lobes_cancel_is_not_small():
    shapes = ["LINESTRING (0 0,90 70,90 0,0 70,0 0)",
              "LINESTRING (0 100,90 100,90 190,90 100,0 100)",
              "POLYGON ((200 0,291 70,290 0,200 71,200 0))",
              "LINESTRING (400 0,403 3,403 0,400 3,400 0)"]
    assert list(sieve(shapes, 100, DROP).shapes) == [0, 1, 2]


def test_locks_barriers_and_the_boundary_hold_rings():
    shapes = [multi(LAND - square(50, 50, 9), ISLET)]
    assert_unchanged(shapes, 100, DROP, "-lock", "n = 0")
    assert_unchanged(shapes, 100, DROP, "-keep_boundary")
    result = sieve(shapes, 100, DROP, "-barrier", save([Point(201, 5)], "town.gpkg"))
    assert_gives(result, {0: multi(LAND, ISLET)})


def test_collections_and_empty_geometries():
    nested = f"GEOMETRYCOLLECTION (GEOMETRYCOLLECTION ({ISLET.wkt}),{LAND.wkt},POINT (500 0))"
    collapsed = "POLYGON ((300 0,300 0,300 0,300 0))"
    result = sieve([None, "POLYGON EMPTY", nested, collapsed], 100, DROP)
    assert list(result.shapes) == [0, 1, 2]
    assert result.shapes[0] is None and result.shapes[1].is_empty
    assert result.shapes[2] == GeometryCollection([LAND, Point(500, 0)])


def test_circles_are_measured_as_circles():
    circles = [f"CURVEPOLYGON (CIRCULARSTRING ({x} 0,{x + across} 0,{x} 0))"
               for x, across in ((0, 11.2), (50, 11.4))]
    assert list(sieve(circles, 100, DROP).shapes) == [1]


@pytest.mark.parametrize("area, epsg, expected", [
    ("2ha", 32632, 2e4), ("0.5km2", 32632, 5e5), ("7 m2", 32632, 7), ("1ac", 32632, 4046.8564224),
    ("1m2", 2263, (3937 / 1200) ** 2), ("3", 2263, 3), ("auto", 32632, 3600), ("2ha", 4326, 2e4)])
def test_units(area, epsg, expected):
    result = sieve([square(0, 0, 1)], area, epsg=epsg, form=("-tolerance", "30", "-as", "lines"))
    assert result.report["min_area"] == pytest.approx(expected)


@pytest.mark.parametrize("latitude", [0, 45, -80])
def test_areas_are_on_the_ellipsoid(latitude):
    island = square(10, latitude, 0.01)
    area, _ = Geod(ellps="WGS84").geometry_area_perimeter(island)
    assert [len(sieve([island], share * area, DROP, epsg=4326).shapes)
            for share in (0.9995, 1.0005)] == [1, 0]


def test_a_piece_that_is_cut_off_at_the_antimeridian_stays():
    pieces = [box(179, 0, 180, 1), box(-180, 0, -179.999, 1), square(-170, 0, 0.01)]
    assert_gives(sieve([multi(*pieces)], "200km2", epsg=4326), {0: multi(*pieces[:2])})


@pytest.mark.parametrize("options, status, cause", [
    ("-min_area -1", 2, "auto or a finite number"), ("-min_area nan", 2, "auto or a finite number"),
    ("-min_area 2km", 2, "unknown min_area unit 'km' (known: m2, ha, km2"),
    ("-min_area 2ha", 1, "min_area needs a coordinate system"),
    (DROP, 1, "drop_features needs min_area")])
def test_refusals(options, status, cause):
    source = save([LAND], epsg=None)
    assert cause in fail(*options.split(), "-a_srs", "NONE", "out.gpkg", source, status=status)


def test_the_summary_the_problems_and_the_splines():
    source = save([multi(LAND - square(50, 50, 9), ISLET), Point(201, 5)])
    summary = succeed(*EXACT, "-min_area", "100", DROP, "-problems", "problems.gpkg",
                      "-splines", "splines.json", "out.gpkg", source).stdout
    assert "  removed     1 island, 1 hole, 1 other part within them, under 100 m2\n" in summary
    assert "  dropped     1 feature " in summary
    drawn = [(row.fields["kind"], row.fields["src_fid"], row.fields["reason"],
              row.geometry.GetEnvelope()) for row in rows("problems.gpkg")]
    assert drawn == [("removed", 1, "a small hole", (50, 59, 50, 59)),
                     ("removed", 1, "a small island", (200, 209, 0, 9)),
                     ("removed", 2, "within a small ring", (201, 201, 5, 5))]
    assert len(json.loads(pathlib.Path("splines.json").read_text())["layers"][0]["features"]) == 1


@pytest.mark.parametrize("name", ["out.shp", "out.geojson"])
def test_every_feature_may_go(name):
    assert "no lines or polygons left" in succeed("-min_area", "100", DROP, name,
                                                  save([ISLET])).stdout
    assert read(name) == {}


def test_what_is_left_of_a_coast_is_smoothed_as_if_it_were_all():
    options = "-tolerance", "1500", "-spat", "280000", "6690000", "295000", "6710000"
    figures = report(*options, "-min_area", "auto", DROP, "-preserve_fid", "sieved.gpkg",
                     SAMPLES / "coast.shp")
    left = ",".join(str(row.fid) for row in rows("sieved.gpkg"))
    succeed(*options, "-where", f"fid IN ({left})", "plain.gpkg", SAMPLES / "coast.shp")
    assert figures["dropped_features"] > 20
    assert ([row.geometry.ExportToWkb() for row in rows("sieved.gpkg")]
            == [row.geometry.ExportToWkb() for row in rows("plain.gpkg")])
