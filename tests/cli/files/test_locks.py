"""-barrier and -lock."""
import json
import math
import pathlib

import pytest
from osgeo import gdal, ogr

from command import fail, report, succeed
from datasets import (fields, geojson_line, is_smooth, is_smoothed, is_still_a_zigzag, layer_names,
                      make, make_geojson, rows, shapes, zigzag)

# Each fence stands just inside a bend, where the smoothed line would go.
BENDS = "LINESTRING (500000 6000000,500500 6000500,501000 6000000,501500 6000500)"
FENCES = ["LINESTRING (500500 6000495,500490 6000300,500500 6000100)",
          "LINESTRING (501000 6000005,500990 6000200,501000 6000400)"]


def crossed(path):
    line = rows(path)[0].geometry
    return [line.Intersects(ogr.CreateGeometryFromWkt(fence)) for fence in FENCES]


def test_barriers_are_not_crossed_and_not_written():
    make("in.shp", [BENDS])
    for name, fence in zip(("first", "second: east"), FENCES):
        make("walls.gpkg", [fence], name=name)
    succeed("-tolerance", 80, "-barrier", "walls.gpkg:second: east", "one.gpkg", "in.shp")
    assert crossed("one.gpkg") == [True, False]

    gdal.VectorTranslate("degrees.shp", "walls.gpkg", layers=["first"], dstSRS="EPSG:4326")
    figures = report("-tolerance", 80, "-barrier", "degrees.shp", "-barrier",
                     "walls.gpkg:second: east", "both.gpkg", "in.shp")
    assert crossed("both.gpkg") == [False, False]
    assert layer_names("both.gpkg") == ["in"] and fields("both.gpkg") == [{"n": 0}]
    counts = [figures[key] for key in ("features", "barrier_features", "input_vertices")]
    assert counts == [1, 2, 4]
    assert figures["output_vertices"] == rows("both.gpkg")[0].geometry.GetPointCount() > 4


def test_a_barrier_is_reprojected_with_the_source():
    make("in.shp", [BENDS])
    make("walls.shp", FENCES, epsg=None)
    result = succeed("-tolerance", 80, "-t_srs", "EPSG:3035", "-barrier", "walls.shp", "out.gpkg",
                     "in.shp")
    assert "barrier 'walls' has no CRS" in result.stderr
    gdal.VectorTranslate("back.gpkg", "out.gpkg", dstSRS="EPSG:32632")
    assert crossed("back.gpkg") == [False, False] and is_smoothed("back.gpkg")


def test_a_barrier_is_never_replaced():
    make("in.shp")
    make("map.gpkg", FENCES, name="walls")
    make("walls.shp", FENCES)
    assert "barrier" in fail("-overwrite", "-barrier", "walls.shp", "walls.shp", "in.shp")
    assert "barrier" in fail("-overwrite", "-nln", "walls", "-barrier", "map.gpkg", "map.gpkg",
                             "in.shp")
    assert "no layer 'roads' (it has: walls)" in fail("-barrier", "map.gpkg:roads", "o.shp",
                                                      "in.shp")
    figures = report("-update", "-barrier", "map.gpkg:walls", "map.gpkg", "in.shp")
    assert figures["tolerance"] == pytest.approx(50 * math.hypot(math.pi, math.e))  # of the source
    assert layer_names("map.gpkg") == ["in", "walls"]


@pytest.mark.parametrize("choice", [
    ["-where", "n < 3"], ["-sql", "SELECT geom, n FROM lines WHERE n < 3"]])
def test_locked_features_are_written_as_they_came_and_not_crossed(choice):
    make("in.gpkg", [BENDS, *FENCES, zigzag(9)])
    figures = report("-tolerance", 80, "-lock", "n >= 2", *choice, "out.gpkg", "in.gpkg")
    same = [a == b for a, b in zip(shapes("out.gpkg"), shapes("in.gpkg"))]
    assert same == [False, False, True] and figures["locked_features"] == 1
    assert not crossed("out.gpkg")[1]


def test_a_lock_on_a_stream():
    make_geojson("in.json", [({"properties": {"n": i}}, geojson_line(i)) for i in range(2)])
    succeed("-lock", "n = 1", "out.gpkg", "/vsistdin/", input=pathlib.Path("in.json").read_text())
    free, locked = rows("out.gpkg")
    assert is_smooth(free.geometry) and is_still_a_zigzag(locked.geometry)


def test_a_lock_needs_its_field_in_some_layer():
    make("in.gpkg", [zigzag(0)], name="rivers")
    make("in.gpkg", [zigzag(1)], name="roads", fields=[ogr.FieldDefn("kind")],
         values=[{"kind": "dam"}])
    assert "'rivers'" in succeed("-lock", "kind = 'dam'", "out.gpkg", "in.gpkg").stderr
    assert is_smoothed("out.gpkg", "rivers")
    assert shapes("out.gpkg", "roads") == shapes("in.gpkg", "roads")
    assert "knid" in fail("-lock", "knid = 'dam'", "other.gpkg", "in.gpkg")


def test_far_barriers_change_no_figure_and_are_not_among_the_splines():
    """The barriers lie on both sides, have slivers of their own, and are far longer."""
    make("in.gpkg", [BENDS, "LINESTRING (0 900,500 900,0 900.0000001)"])
    make("walls.gpkg", [f"LINESTRING ({x} 0,{x} 9000,{x + 9} 9900)" for x in (-9000, 9000, 9000.1)])
    alone = report("-tolerance", 80, "-splines", "alone.json", "alone.gpkg", "in.gpkg")
    held = report("-tolerance", 80, "-splines", "held.json", "-barrier", "walls.gpkg", "held.gpkg",
                  "in.gpkg")
    assert alone["unsmoothed_share"] > 0 and held["barrier_features"] == 3
    for key in alone.keys() - {"barrier_features", "seconds", "threads"}:
        assert held[key] == alone[key], key
    assert pathlib.Path("held.json").read_text() == pathlib.Path("alone.json").read_text()


def test_an_edge_along_a_barrier_is_still_the_sources():
    make("in.gpkg", ["LINESTRING (0 0,100 0,200 0,300 90,400 0)"])
    make("walls.gpkg", ["LINESTRING (100 -500,100 0,200 0,200 -500)"])
    figures = report("-tolerance", 9, "-splines", "s.json", "-barrier", "walls.gpkg", "out.gpkg",
                     "in.gpkg")
    document = json.loads(pathlib.Path("s.json").read_text())
    assert figures["edges"] == len(document["edges"]) == 3
    assert sorted(document["layers"][0]["features"][0]["geometries"][0]["edges"]) == [0, 1, 2]


def test_a_lock_on_a_driver_that_numbers_rows_anew_under_a_filter():
    kinds = ["b", "a", "b"]
    for part in range(2):
        make(f"p{part}.geojson", [zigzag(3 * part + i) for i in range(3)], name=f"p{part}",
             fields=[ogr.FieldDefn("kind")], values=[{"kind": kind} for kind in kinds])
    layers = (f'<OGRVRTLayer name="{n}"><SrcDataSource>{n}.geojson</SrcDataSource></OGRVRTLayer>'
              for n in ("p0", "p1"))
    pathlib.Path("in.vrt").write_text('<OGRVRTDataSource><OGRVRTUnionLayer name="all">'
                                      f'{"".join(layers)}</OGRVRTUnionLayer></OGRVRTDataSource>')
    succeed("-lock", "kind = 'a'", "out.gpkg", "in.vrt")
    assert [(row.fields["kind"], is_still_a_zigzag(row.geometry))
            for row in rows("out.gpkg")] == [(kind, kind == "a") for kind in kinds * 2]
