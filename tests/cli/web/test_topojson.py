"""TopoJSON, read with topojson-client and compared with the same run's GeoPackage."""
import json
import math
import pathlib

import numpy as np
import pytest
from osgeo import ogr
from shapely.geometry import shape
from shapely.ops import transform

import decode
from command import SAMPLES, fail, report, succeed
from datasets import geojson_line, make, make_geojson, rows, zigzag
from layers import Layer, lines_of

LONLAT = ("-t_srs", "EPSG:4326")


def stored(path="out.topojson"):
    return json.loads(pathlib.Path(path).read_text(encoding="utf-8"))


def in_steps(geometry, step):
    return transform(lambda x, y: (np.round(np.array(x) / step), np.round(np.array(y) / step)),
                     geometry)


def segments(path):
    return [frozenset(pair) for pair in zip(path, path[1:])]


def segments_by_path(geometry):
    return [set(segments(list(line.coords))) for line in lines_of(geometry)]


@pytest.mark.parametrize("name, options", [
    ("provinces", ("-tolerance", 3000, *LONLAT)),
    ("elevation_classes", ("-tolerance", 120, "-as", "lines", "-precision", 5)),
    ("lakes", ("-tolerance", 3000, "-min_area", "auto", "-precision", 12.5)),
    ("rivers", ("-tolerance", 600))])
def test_it_is_the_certified_result_with_each_segment_stored_once(name, options):
    source = SAMPLES / f"{name}.shp"
    step = report(*options, "out.topojson", source)["precision"]
    succeed("-precision", "auto", *options, "out.gpkg", source)
    assert stored()["transform"]["scale"] == [step, step]
    expected, features = Layer("out.gpkg"), decode.topojson("out.topojson")[name].features
    assert [feature["properties"] for feature in features] == expected.attributes
    distinct = set()
    for feature, wanted in zip(features, expected.shapes):
        found = shape(feature["geometry"])
        assert found.bounds == pytest.approx(wanted.bounds, abs=step / 1000) and found.is_valid
        assert segments_by_path(in_steps(found, step)) == segments_by_path(in_steps(wanted, step))
        distinct.update(*segments_by_path(wanted))
    assert sum(len(arc) - 1 for arc in stored()["arcs"]) == len(distinct)


def test_d3_finds_the_inside_and_the_client_finds_the_neighbours():
    succeed("-tolerance", 3000, *LONLAT, "out.topojson", SAMPLES / "provinces.shp")
    found = decode.topojson("out.topojson")["provinces"]
    shapes = Layer(SAMPLES / "provinces.shp").shapes
    areas = [steradians * 6371000 ** 2 for steradians in found.steradians]
    assert areas == pytest.approx([s.area for s in shapes], rel=0.1, abs=3e7)
    borders = [set().union(*segments_by_path(s)) for s in shapes]
    assert [set(others) - {i} for i, others in enumerate(found.neighbours)] == [
        {k for k, other in enumerate(borders) if k != i and own & other}
        for i, own in enumerate(borders)]


def test_every_kind_of_geometry_in_several_layers():
    ring = "(0 0,0 90,90 90,90 0,0 0)"
    kinds = ["POINT (500 7)", "MULTIPOINT (510 1,520 2)", "LINESTRING (200 0,300 0,200 0)",
             "MULTILINESTRING ((200 9,300 9),(300 9,200 9))", "LINESTRING (400 5,400 5)",
             f"POLYGON ((-50 -50,-50 150,150 150,150 -50,-50 -50),{ring[:5]}90 0,90 90,0 90,0 0))",
             f"GEOMETRYCOLLECTION (POINT (530 3),MULTIPOLYGON (({ring})))",
             "LINESTRING Z (600 0 1.5,700 0 -2)", "POINT Z (800 0 3)"]
    empty = [None, "POINT EMPTY", "POLYGON EMPTY", "GEOMETRYCOLLECTION EMPTY"]
    make("in.gpkg", kinds, name="kinds", kind=ogr.wkbUnknown)
    make("in.gpkg", empty, name="empty", kind=ogr.wkbUnknown)
    make("in.gpkg", [], name="none")
    succeed("-lock", "n >= 0", "-tolerance", 5, "-precision", 1, "out.topojson", "in.gpkg")
    found = decode.topojson("out.topojson")
    for feature, wkt in zip(found["kinds"].features, kinds):
        assert ogr.CreateGeometryFromJson(json.dumps(feature["geometry"])).ExportToIsoWkt() == \
            ogr.CreateGeometryFromWkt(wkt).ExportToIsoWkt()
    assert [(f["geometry"], f["properties"]) for f in found["empty"].features] == [
        (None, {"n": i}) for i in range(4)]
    assert found["none"].features == []


def test_attributes_come_back_as_they_were():
    values = [{"text": "\"\\\n</script> Tromsø 東京", "big": 2 ** 53, "real": 0.1, "flag": True,
               "list": [1, 2], "nested": {"a": [1, {"b": None}], "c": "\n"}, "day": "2020-02-29"},
              {"text": None, "nested": "{not JSON"}, {}]
    make_geojson("in.geojson", [({"properties": v}, geojson_line(i)) for i, v in enumerate(values)])
    succeed("out.topojson", "in.geojson")
    assert [f["properties"] for f in decode.topojson("out.topojson")["in"].features] == values


@pytest.mark.parametrize("given, options, expected", [
    ([None] * 3, [], [None] * 3),
    ([30, 10, 20], [], [30, 10, 20]),
    (["NO", "SE", "FI"], [], ["NO", "SE", "FI"]),
    ([None] * 3, ["-preserve_fid"], [0, 1, 2]),
    ([30, 10, 20], ["-lco", "ID_FIELD=code"], ["c0", "c1", "c2"])])
def test_ids(given, options, expected):
    make_geojson("in.geojson", [
        ({"properties": {"code": f"c{i}"}, **({"id": key} if key else {})}, geojson_line(i))
        for i, key in enumerate(given)])
    assert "ID_FIELD" not in succeed(*options, "out.topojson", "in.geojson").stderr
    geometries = stored()["objects"]["in"]["geometries"]
    assert [g.get("id") for g in geometries] == expected
    assert [g["properties"]["code"] for g in geometries] == ["c0", "c1", "c2"]


def test_a_projected_crs_is_named_and_gdal_reads_the_file():
    warning = succeed("-nln", "roads", "-nlt", "PROMOTE_TO_MULTI", "out.topojson", make("in.gpkg"))
    assert "-t_srs EPSG:4326" in warning.stderr
    assert stored()["crs"]["properties"]["name"] == "urn:ogc:def:crs:EPSG::32632"
    read = rows("out.topojson", "roads")
    assert [row.geometry.GetGeometryName() for row in read] == ["MULTILINESTRING"] * 3
    assert math.dist(read[0].geometry.GetGeometryRef(0).GetPoint_2D(0), (500000, 6000000)) < 1e-6


def test_a_grid_too_fine_for_32_bits_is_written_in_full():
    assert "not quantized" in succeed("-precision", 1e-6, "out.topojson", make("in.gpkg")).stderr
    assert "transform" not in stored() and stored()["arcs"][0][0] == [500000, 6000000]


def test_what_it_cannot_hold_or_do():
    source = make("in.gpkg", [zigzag().replace("G (", "G M (").replace(",", " 1,")[:-1] + " 1)"],
                  kind=ogr.wkbLineStringM)
    assert "arcs" in fail("-as", "arcs", "out.topojson", source)
    assert "has no M" in succeed("out.topojson", source).stderr
    assert {len(position) for position in stored()["arcs"][0]} == {2}
    assert "-overwrite" in fail("out.topojson", source)
    assert "cannot append" in fail("-append", "out.topojson", source)
    succeed("-overwrite", "out.topojson", source)
    assert succeed("-f", "TopoJSON", "/vsistdout/", source, "-q").stdout == \
        pathlib.Path("out.topojson").read_text()
