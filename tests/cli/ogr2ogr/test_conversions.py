"""From every common format to every other, all but the smoothing is as ogr2ogr has it."""
import json
import pathlib

import pytest
from osgeo import gdal, ogr

from datasets import geojson_line, make, make_geojson, open_for_writing, zigzags
from twins import field, make_rivers, ogr2ogr, twins

FORMATS = "gpkg shp sqlite geojson geojsonl fgb gml kml csv tab mif gdb parquet arrow".split()
VERSION = int(gdal.VersionInfo())

STYLED_KML = """<kml xmlns="http://www.opengis.net/kml/2.2"><Document>
<Style id="red"><LineStyle><color>ff0000ff</color><width>4</width></LineStyle></Style>
<Folder><name>day</name>
<Placemark><name>Shared</name><styleUrl>#red</styleUrl>
<TimeStamp><when>2020-01-02T03:04:05Z</when></TimeStamp>
<LineString><coordinates>8,50,1 8.003,50.001,2 8.006,49.999,3</coordinates></LineString></Placemark>
<Placemark><name>Own</name><Style><LineStyle><color>ff00ff00</color></LineStyle></Style>
<LineString><coordinates>8,51,0 8.003,51.001,0 8.006,51,0</coordinates></LineString></Placemark>
</Folder></Document></kml>"""


def unasked(origin, target):
    """The options that ogr2ogr needs, to lose no more than the command does by itself."""
    words = []
    if origin == "csv":  # the old geometry, as text
        words += ["-select", "title,rank,big,depth,dry,seen"]
    if origin == "kml":  # which declares no heights, and has them
        words += ["-dim", "XYZ"]
    if origin in ("csv", "kml", "mif"):  # layers of any type
        words += {"gdb": ["-nlt", "LINESTRING25D" if origin == "kml" else "LINESTRING"],
                  "arrow": ["-lco", "GEOMETRY_ENCODING=WKB"]}.get(target, [])
    if target == "shp" and VERSION < 3110000:
        words += ["-mapFieldType", "DateTime=String"]
    return words + ["-t_srs", "EPSG:4326"] * (target == "geojsonl")


@pytest.mark.parametrize("target", FORMATS)
@pytest.mark.parametrize("origin", FORMATS)
def test_crs_fields_values_fids_styles_and_metadata_agree(origin, target, monkeypatch):
    monkeypatch.setenv("OGR_ARROW_ALLOW_ALL_DIMS", "YES")  # for KML's heights
    source = ogr2ogr("rivers." + origin, make_rivers("first.gpkg"))
    ours, theirs = twins("rivers." + target, source, only_theirs=unasked(origin, target))
    assert ours == theirs
    assert len(ours["rivers: fids"]) == 4


@pytest.mark.parametrize("target", ["kml", "tab", "mif", "dxf"])
def test_each_feature_keeps_its_style(target):
    styles = [{"OGR_STYLE": f"PEN(c:{colour},w:2px)"} for colour in ("#ff0000", "#0000ff")]
    make("styled.gpkg", zigzags(2), fields=[ogr.FieldDefn("OGR_STYLE")], values=styles)
    source = ogr2ogr("in.mif", "styled.gpkg", "-select", "OGR_STYLE")
    ours, theirs = twins("in." + target, source, only_theirs=["-skipfailures"])
    assert ours == theirs
    red, blue = next(value for key, value in ours.items() if key.endswith("styles"))
    assert "#ff0000" in red.lower() and "#0000ff" in blue.lower()


@pytest.mark.parametrize("target", ["kmz", "kml"])
def test_each_folder_of_a_kml_file_keeps_its_features_and_styles(target):
    folder = STYLED_KML[STYLED_KML.index("<Folder>"):STYLED_KML.index("</Document>")]
    other = folder.replace("day", "night").replace(",5", ",4")
    pathlib.Path("in.kml").write_text(STYLED_KML.replace(folder, folder + other))
    ours, theirs = twins("out." + target, "in.kml")
    assert ours == theirs and len(ours["day: styles"]) == len(ours["night: styles"]) == 2


def test_kml_keeps_its_shared_style_and_its_time():
    pathlib.Path("in.kml").write_text(STYLED_KML)
    ours, theirs = twins("out.kml", "in.kml")
    assert ours == theirs
    text = pathlib.Path("ours/out.kml").read_text()
    assert '<Style id="red">' in text and "<styleUrl>#red<" in text and "<when>2020-01-02T" in text


def test_a_geopackage_keeps_its_metadata_tables_and_constraints():
    strict = field("code", ogr.OFTString, width=4)
    strict.SetNullable(False)
    strict.SetDefault("'none'")
    make(make_rivers("in.gpkg"), [None], name="lookup", kind=ogr.wkbNone, fields=[strict],
         values=[{"code": "a"}], options=["FID=key"])
    open_for_writing("in.gpkg").SetMetadataItem("SCALE", "1:50000", "survey")
    ours, theirs = twins("out.gpkg", "in.gpkg")
    assert ours == theirs and ours["metadata"] == {"AUTHOR": "the survey"}
    assert gdal.OpenEx("ours/out.gpkg").GetMetadata("survey") == {"SCALE": "1:50000"}


def test_geojson_keeps_its_ids_and_foreign_members():
    line = {"type": "LineString", "coordinates": [[8, 50], [8.01, 50.01], [8.02, 50]]}
    make_geojson("in.geojson", [({"id": "a7", "title": "kept", "bbox": [8, 50, 8.02, 50.01],
                                  "properties": {"deep": {"a": [1, None]}}}, line)])
    ours, theirs = twins("out.geojson", "in.geojson")
    assert ours == theirs
    feature, = json.loads(pathlib.Path("ours/out.geojson").read_text())["features"]
    assert feature["id"] == "a7" and feature["title"] == "kept"
    north = max(y for x, y in feature["geometry"]["coordinates"])
    assert feature.get("bbox", [north])[-1] == pytest.approx(north, abs=1e-12)


@pytest.mark.parametrize("target", ["gpkg", "kml", "shp", "sqlite"])
def test_fields_that_differ_only_in_case_both_stay(target):
    make_geojson("plain.geojson", [({"properties": {"name": "a", "NAME": "b"}}, geojson_line())])
    ours, theirs = twins("in." + target, ogr2ogr("in.geojson", "plain.geojson", "-a_srs",
                                                 "EPSG:32632", "-nln", "in"))
    assert ours == theirs
    assert {"a", "b"} <= set(ours["in: values"][0].values())
