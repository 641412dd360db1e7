"""What GDAL cannot read, changes on the way, or writes badly is an error or a warning."""
import os
import pathlib
import re
from xml.etree import ElementTree

import pytest
from osgeo import gdal, ogr

from command import fail, succeed
from datasets import fields, make, make_geojson, zigzags

LONLAT = {"type": "LineString", "coordinates": [[8, 50], [8.01, 50.01], [8.02, 50]]}


@pytest.mark.parametrize("share", [0.02, 0.3, 0.95])
@pytest.mark.parametrize("part", ["gdbtable", "gdbtablx"])
def test_a_file_geodatabase_that_is_cut_short_replaces_nothing(part, share):
    gdal.VectorTranslate("in.gdb", make("whole.gpkg", zigzags(50)), format="OpenFileGDB")
    succeed("good.geojson", "in.gdb")
    table = sorted(pathlib.Path("in.gdb").glob("*." + part))[-1]
    used = table.stat().st_size if part == "gdbtable" else 16 + 50 * 5
    os.truncate(table, int(share * used))
    assert "lines" in fail("-overwrite", "good.geojson", "in.gdb")


@pytest.mark.parametrize("name, part", [
    ("in.tab", "in.map"), ("in.tab", "in.dat"), ("in.mif", "in.mif"), ("in.mif", "in.mid"),
    ("in.kml", "in.kml"), ("in.gpx", "in.gpx"), ("in.sqlite", "in.sqlite"), ("in.dxf", "in.dxf")])
def test_other_formats_that_are_cut_short(name, part):
    succeed(name, make("whole.gpkg", zigzags(200)))
    os.truncate(part, os.path.getsize(part) * 2 // 3)
    fail("out.gpkg", name)


def test_a_union_with_a_missing_member():
    make("a.shp")
    layers = (f'<OGRVRTLayer name="{n}"><SrcDataSource>{n}.shp</SrcDataSource></OGRVRTLayer>'
              for n in "ab")
    pathlib.Path("in.vrt").write_text('<OGRVRTDataSource><OGRVRTUnionLayer name="all">'
                                      f'{"".join(layers)}</OGRVRTUnionLayer></OGRVRTDataSource>')
    assert "b.shp" in fail("out.gpkg", "in.vrt")


@pytest.mark.parametrize("geometry", [
    {"type": "LineString", "coordinates": [[8, 50], [None, None], [8.2, 50]]},
    {"type": "Line", "coordinates": LONLAT["coordinates"]},
    {"type": "Polygon", "coordinates": LONLAT["coordinates"]}])
def test_a_malformed_geojson_geometry_is_not_dropped(geometry):
    sound = [({}, LONLAT), ({"properties": {"coordinates": [1, 2]}}, None),
             ({}, {"type": "MultiLineString", "coordinates": []})]
    succeed("sound.gpkg", make_geojson("in.geojson", sound))
    assert "FID" in fail("out.gpkg", make_geojson("in.geojson", [*sound, ({}, geometry)]))


def test_a_64_bit_integer_reaches_mapinfo():
    make("in.gpkg", zigzags(1), fields=[ogr.FieldDefn("n", ogr.OFTInteger64)],
         values=[{"n": 2 ** 40}])
    warnings = succeed("out.tab", "in.gpkg").stderr
    assert fields("out.tab") == [{"n": 2 ** 40}]
    assert isinstance(fields("out.tab")[0]["n"], int) or "field n" in warnings


@pytest.mark.parametrize("driver", ["LIBKML", "KML", "GML", "JML"])
@pytest.mark.parametrize("name", ["R&D", 'a"b', "<x>"])
def test_names_stay_text_in_xml(driver, name):
    make_geojson("in.geojson", [({"properties": {name: "kept & <whole>"}}, LONLAT)])
    output = "out." + driver[-3:].lower()
    succeed("-f", driver, "-nln", "A&B", output, "in.geojson")
    assert "kept & <whole>" in ElementTree.parse(output).getroot().itertext()
    if "KML" in driver:
        assert ElementTree.parse(output).find(".//{*}SimpleData").get("name") == name


@pytest.mark.parametrize("name", ['a"b', "a'b", "a\\"])
def test_names_stay_text_in_sql(name):
    make_geojson("in.geojson", [({"properties": {name: "it's"}}, LONLAT)])
    succeed("-nln", name, "out.sql", "in.geojson")
    text = pathlib.Path("out.sql").read_text()
    escape = r"\\.|" if "standard_conforming_strings = OFF" in text else ""
    quoted = rf"""E'(?:\\.|''|[^'\\])*'|'(?:{escape}''|[^'])*'|"(?:""|[^"])*" ?"""
    for statement in text.splitlines():
        assert not set(re.sub(quoted, "", statement)) & set("\"'\\"), statement


@pytest.mark.parametrize("driver, name, source", [
    ("MBTiles", "in.mbtiles", "in.mbtiles"), ("PMTiles", "in.pmtiles", "in.pmtiles"),
    ("MVT", "tiles", "tiles/5")])
def test_tiles_are_said_to_be_fragments(driver, name, source):
    if not gdal.GetDriverByName(driver):
        pytest.skip("this GDAL has no " + driver)
    gdal.VectorTranslate(name, make("in.gpkg"), format=driver)
    assert "fragments" in succeed("out.gpkg", source).stderr
