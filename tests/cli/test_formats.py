"""Output formats: exact coordinates where the driver can write them, a warning where not."""
import os
import pathlib
import re

import pytest
from osgeo import ogr

from command import fail, succeed
from datasets import crs, fields, is_smoothed, layer_of, make, rows, shapes, zigzag

# A line's ends stay put. These are of the kind that GDAL likes to tidy into 500000.1 and 0.3.
AWKWARD = "LINESTRING (500000.1000000001 0.30000000000000004,500300 200,500600.99999999 0.1)"


def points(path):
    return [row.geometry.GetPoints() for row in rows(path)]


@pytest.fixture
def exact():
    make("in.gpkg", [zigzag(i) for i in (5, 0, 9, 3)] + [AWKWARD])
    succeed("exact.gpkg", "in.gpkg")
    return points("exact.gpkg")


@pytest.mark.parametrize("extension", "shp shp.zip sqlite fgb geojson csv gmt".split())
def test_coordinates_order_and_crs_read_back_exactly(exact, extension):
    output = "out." + extension
    assert succeed(output, "in.gpkg").stderr == ""
    assert points(output) == exact
    assert [row["n"] for row in fields(output)] == list(range(5))
    assert layer_of(output).GetSpatialRef().IsSame(crs(32632))


@pytest.mark.parametrize("output, element", [("out.gml", "posList"), ("out.jml", "coordinates")])
def test_xml_holds_exact_coordinates(exact, output, element):
    # GDAL's fast reader of these may be a bit out, so parse the text.
    assert succeed(output, "in.gpkg").stderr == ""
    lists = re.findall(f"<gml:{element}>([^<]*)", pathlib.Path(output).read_text())[-len(exact):]
    numbers = [[float(word) for word in text.replace(",", " ").split()] for text in lists]
    assert numbers == [[value for point in line for value in point] for line in exact]


@pytest.mark.parametrize("arguments, cause", [
    ("out.kml", "reprojected first"),
    ("out.geojsonl", "reprojected first"),
    ("out.dxf", "may round"),
    ("out.mif", "may round"),
    ("-lco XORIGIN=-1 -f OpenFileGDB out.gdb", "XORIGIN may round"),
])
def test_formats_that_change_coordinates_say_so(arguments, cause):
    assert cause in succeed(*arguments.split(), make("in.gpkg")).stderr
    assert len(rows(arguments.split()[-1])) == 3


def test_kml_needs_a_crs():
    assert "no CRS" in fail("out.kml", make("in.shp", epsg=None))


def test_a_format_without_geometry_is_refused():
    assert "cannot hold the geometry" in fail("out.xlsx", make("in.shp"))


def test_flatgeobuf_may_not_drop_a_feature():
    assert "FID 2" in fail("out.fgb", make("in.gpkg", [zigzag(), None]))


@pytest.mark.parametrize("column, options", [
    ("WKT", []), ("shape", ["-oo", "GEOM_POSSIBLE_NAMES=shape"])])
def test_csv_source_leaves_no_stale_copy(column, options):
    pathlib.Path("in.csv").write_text(f'name,{column}\na,"{zigzag()}"\nb,\n')
    succeed(*options, "out.gpkg", "in.csv")
    assert fields("out.gpkg") == [{"name": "a"}, {"name": "b"}]
    succeed(*options, "out.csv", "in.csv")
    assert pathlib.Path("out.csv").read_text().count("LINESTRING") == 1
    assert shapes("out.csv") == shapes("out.gpkg")


def test_a_wkt_attribute_gives_way_in_csv():
    make("in.gpkg", [zigzag()], fields=[ogr.FieldDefn("WKT")], values=[{"WKT": "POINT (1 2)"}])
    assert "gives way" in succeed("out.csv", "in.gpkg").stderr
    assert "POINT" not in pathlib.Path("out.csv").read_text()
    assert is_smoothed("out.csv")


def test_csv_and_shapefile_share_a_prj():
    make("coast.shp")
    prj = pathlib.Path("coast.prj").read_bytes()
    succeed("coast.csv", "coast.shp")
    succeed("-overwrite", "coast.csv", "coast.shp")
    assert pathlib.Path("coast.prj").read_bytes() == prj
    assert "another CRS" in fail("-overwrite", "coast.csv", make("other.shp", epsg=32633))


def test_upper_case_output():
    succeed("OUT.SHP", make("in.gpkg"))
    succeed("-overwrite", "OUT.SHP", "in.gpkg")
    assert sorted(os.listdir()) == "OUT.CPG OUT.DBF OUT.PRJ OUT.SHP OUT.SHX in.gpkg".split()
    assert fields("OUT.SHP") == fields("in.gpkg")
