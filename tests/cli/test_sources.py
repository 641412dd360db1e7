"""Files as people have them: the same result as the clean file, or a line that names the cause."""
import json
import os
import pathlib
import struct
import zipfile

import pytest
from osgeo import gdal, ogr

from command import fail, succeed
from datasets import fields, geojson_line, make, make_geojson, rows, shapes, zigzag, zigzags

SHELL = [(0, 0), (0, 900), (900, 900), (900, 0), (0, 0)]
HOLE = [(300, 300), (600, 300), (600, 600), (300, 600), (300, 300)]


@pytest.fixture
def clean():
    succeed("clean.gpkg", make("in.shp"))
    return shapes("clean.gpkg")


def shapefile_parts():
    return sorted(pathlib.Path().glob("in.*"))


def cut(path, size):
    os.truncate(path, os.path.getsize(path) - size)


def test_upper_case_extensions_spaces_and_accents(clean):
    for part in shapefile_parts():
        part.rename("côte sud" + part.suffix.upper())
    succeed("lissée 1.gpkg", "côte sud.SHP")
    assert shapes("lissée 1.gpkg") == clean and fields("lissée 1.gpkg") == fields("clean.gpkg")


def test_missing_prj_dbf_and_shx(clean):
    os.remove("in.prj")
    os.remove("in.dbf")
    assert "no .dbf" in succeed("out.gpkg", "in.shp").stderr
    assert shapes("out.gpkg") == clean
    os.remove("in.shx")
    assert "in.shx" in fail("other.gpkg", "in.shp")


@pytest.mark.parametrize("folder", ["", "data/coast/"])
def test_zipped_shapefile(clean, folder):
    with zipfile.ZipFile("download.zip", "w") as archive:
        for part in shapefile_parts():
            archive.write(part, folder + part.name)
    succeed("out.gpkg", "download.zip")
    assert shapes("out.gpkg") == clean
    cut("download.zip", 100)
    assert "download.zip" in fail("other.gpkg", "download.zip")


@pytest.mark.parametrize("encoding, text", [
    ("ISO-8859-1", "Tromsø"), ("CP1251", "Байкал"), ("UTF-8", "琵琶湖")])
def test_encodings(encoding, text):
    values = [{"name": text}] * 3
    make("in.shp", fields=[ogr.FieldDefn("name")], values=values, options=["ENCODING=" + encoding])
    for output, source in (("a.shp", "in.shp"), ("b.gpkg", "in.shp"), ("c.shp", "b.gpkg")):
        succeed(output, source)
        assert fields(output) == values


def test_undeclared_encoding_is_kept_and_pointed_out():
    values = [{"name": "Байкал"}] * 3
    make("in.shp", fields=[ogr.FieldDefn("name")], values=values, options=["ENCODING=CP1251"])
    os.remove("in.cpg")
    assert "-oo ENCODING" in succeed("out.shp", "in.shp").stderr
    assert "Байкал".encode("cp1251") in pathlib.Path("out.dbf").read_bytes()
    assert not os.path.exists("out.cpg")
    succeed("-oo", "ENCODING=CP1251", "out.gpkg", "in.shp")
    assert fields("out.gpkg") == values


def test_geojson_with_a_byte_order_mark_and_from_a_pipe():
    features = [({}, geojson_line(i)) for i in range(3)]
    succeed("clean.gpkg", make_geojson("in.geojson", features))
    succeed("marked.gpkg", make_geojson("marked.geojson", features, prefix="\ufeff"))
    succeed("piped.gpkg", "/vsistdin/", input=pathlib.Path("in.geojson").read_text())
    assert shapes("marked.gpkg") == shapes("piped.gpkg") == shapes("clean.gpkg")


def test_unclosed_ring():
    for name, ring in (("closed", SHELL), ("open", SHELL[:-1])):
        make_geojson(name + ".json", [({}, {"type": "Polygon", "coordinates": [ring]})])
        succeed(name + ".gpkg", name + ".json")
    assert shapes("open.gpkg") == shapes("closed.gpkg")


def ring_bytes(ring):
    return b"".join(struct.pack("<2d", *point) for point in ring)


@pytest.mark.parametrize("reversed_rings", [[SHELL], [HOLE], [SHELL, HOLE]])
def test_wrong_ring_direction(reversed_rings):
    polygon = ogr.CreateGeometryFromJson(
        json.dumps({"type": "Polygon", "coordinates": [SHELL, HOLE]}))
    succeed("clean.gpkg", make("in.shp", [polygon.ExportToWkt()], kind=ogr.wkbPolygon))
    shp = pathlib.Path("in.shp")
    for ring in reversed_rings:
        assert ring_bytes(ring) in shp.read_bytes()
        shp.write_bytes(shp.read_bytes().replace(ring_bytes(ring), ring_bytes(ring[::-1])))
    succeed("out.gpkg", "in.shp")
    assert rows("out.gpkg")[0].geometry.SymDifference(rows("clean.gpkg")[0].geometry).IsEmpty()


@pytest.mark.parametrize("number", [float("nan"), float("inf")])
def test_non_finite_coordinate(number):
    make("in.shp", [zigzag(), "LINESTRING (0 0,12345 5,99999 0)"])
    shp = pathlib.Path("in.shp")
    shp.write_bytes(shp.read_bytes().replace(struct.pack("<d", 12345), struct.pack("<d", number)))
    line = fail("out.shp", "in.shp")
    assert "layer 'in', FID 1" in line and "finite" in line


@pytest.mark.parametrize("source, part, size", [
    ("in.shp", "in.shp", 20), ("in.shp", "in.shx", 8), ("in.shp", "in.dbf", 15),
    ("in.gpkg", "in.gpkg", 20000), ("in.geojson", "in.geojson", 200), ("in.gml", "in.gml", 300),
    ("in.fgb", "in.fgb", 20), ("in.csv", "in.csv", 40), ("in.geojsonl", "in.geojsonl", 40),
])
def test_cut_input(source, part, size):
    gdal.VectorTranslate(source, make("whole.shp", zigzags(50)),
                         layerCreationOptions=["GEOMETRY=AS_WKT"] if source == "in.csv" else [])
    cut(part, size)
    assert "longitude" not in fail("out.gpkg", source)


def test_flatgeobuf_cut_between_features():
    options = ["SPATIAL_INDEX=NO"]
    make("two.fgb", zigzags(2), options=options)
    make("in.fgb", zigzags(3), options=options)
    os.truncate("in.fgb", os.path.getsize("two.fgb"))
    assert "after FID 1" in fail("out.gpkg", "in.fgb")


def test_reading_gml_leaves_nothing_beside_it():
    make("in.gml")
    os.remove("in.xsd")
    succeed("out.gpkg", "in.gml")
    assert sorted(os.listdir()) == ["in.gml", "out.gpkg"]
