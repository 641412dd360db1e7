"""Wherever a file says what its CRS is, lengths follow it; where it does not, the user is told."""
import json
import pathlib
import struct

import pytest
from osgeo import gdal, ogr

from command import fail, report, succeed
from datasets import crs, layer_of, make, shapes

LINE = "LINESTRING (8 50,8.01 50.01,8.02 50)"


def ewkb(srid, order="<"):
    points = ogr.CreateGeometryFromWkt(LINE).GetPoints()
    return struct.pack(order + "BIII6d", order == "<", 0x20000002, srid, 3, *sum(points, ())).hex()


def csv(*cells):
    pathlib.Path("in.csv").write_text("id,geom\n" + "".join(f'1,"{cell}"\n' for cell in cells))
    return "in.csv"


def converted(name):
    gdal.VectorTranslate(name, make("first.gpkg", [LINE], epsg=4326))
    return name


@pytest.mark.parametrize("source", [
    lambda: converted("in.mif"), lambda: csv(ewkb(4326)), lambda: csv(ewkb(4326, ">").upper()),
    lambda: csv(" SRID=4326;" + LINE)], ids=["mif", "ewkb", "big-endian ewkb", "ewkt"])
def test_a_tolerance_on_degrees_is_in_metres(source):
    succeed("-tolerance", 20, "expected.gpkg", make("in.gpkg", [LINE], epsg=4326))
    figures = report("-tolerance", 20, "out.gpkg", source())
    assert figures["unit"] == "metre" and figures["warnings"] == []
    assert layer_of("out.gpkg").GetSpatialRef().ExportToProj4() == crs(4326).ExportToProj4()
    assert shapes("out.gpkg") == shapes("expected.gpkg")


@pytest.mark.parametrize("cells, cause", [
    ([ewkb(4326), ewkb(3857)], "FID 2: it is in WGS 84 / Pseudo-Mercator"),
    (["SRID=987654;" + LINE], "FID 1: its SRID 987654")])
def test_srids_that_cannot_be_followed(cells, cause):
    assert cause in fail("out.gpkg", csv(*cells))
    succeed("-a_srs", "EPSG:4326", "out.gpkg", "in.csv")


def topojson():
    pathlib.Path("in.topojson").write_text(json.dumps({
        "type": "Topology", "arcs": [[[8, 50], [8.01, 50.01], [8.02, 50]]],
        "objects": {"a": {"type": "GeometryCollection",
                          "geometries": [{"type": "LineString", "arcs": [0]}]}}}))
    return "in.topojson"


@pytest.mark.parametrize("source", [lambda: csv(LINE), topojson], ids=["csv", "topojson"])
def test_degrees_without_a_crs_get_a_warning(source):
    assert "-a_srs EPSG:4326" in succeed("out.gpkg", source()).stderr
    for answer in "EPSG:4326", "NONE":
        assert succeed("-overwrite", "-a_srs", answer, "out.gpkg", source()).stderr == ""


def test_projected_numbers_without_a_crs_get_none():
    assert succeed("out.gpkg", make("in.shp", epsg=None)).stderr == ""


@pytest.mark.parametrize("size", [0, 200])
def test_a_prj_that_is_cut_short_is_named(size):
    make("in.shp")
    prj = pathlib.Path("in.prj")
    prj.write_bytes(prj.read_bytes()[:size])
    warning, = report("out.gpkg", "in.shp")["warnings"]
    assert "in.prj" in warning and "lost its CRS" in warning and "-a_srs" in warning
    assert succeed("-a_srs", "EPSG:32632", "named.gpkg", "in.shp").stderr == ""
