"""Assigning and changing the CRS, and lengths in it."""
import json
import math
import pathlib

import pytest
from osgeo import gdal, ogr

from command import fail, report, succeed
from datasets import crs, is_smoothed, layer_of, make, rows, shapes, zigzags

DEGREES = ["LINESTRING (24 37,24.01 37.01,24.02 37,24.03 37.01)"]


def test_t_srs_is_ogr2ogr_and_then_smoothing():
    # EPSG puts latitude first in the one CRS, and northing first in the other.
    wkts = ["LINESTRING ZM (24 37 5 1,24.01 37.01 6 2,24.02 37 7 3)", None, "POINT ZM (24 38 1 2)"]
    make("in.gpkg", wkts, epsg=4326, kind=ogr.wkbUnknown)
    gdal.VectorTranslate("projected.gpkg", "in.gpkg", dstSRS="EPSG:3035")
    succeed("-tolerance", 100, "expected.gpkg", "projected.gpkg")
    assert succeed("-tolerance", 100, "-t_srs", "EPSG:3035", "out.gpkg", "in.gpkg").stderr == ""
    assert shapes("out.gpkg") == shapes("expected.gpkg")
    assert layer_of("out.gpkg").GetSpatialRef().IsSame(crs(3035))


def test_t_srs_brings_layers_together():
    make("a.gpkg", zigzags(1), name="a")
    gdal.VectorTranslate("in.gpkg", "a.gpkg", dstSRS="EPSG:4326", layerName="degrees")
    make("in.gpkg", zigzags(2)[1:], name="metres")
    make("in.gpkg", [None], name="notes", kind=ogr.wkbNone, epsg=None)
    assert "-t_srs" in fail("out.gpkg", "in.gpkg")
    succeed("-t_srs", "EPSG:32632", "out.gpkg", "in.gpkg")
    for name, y in (("degrees", 6000000), ("metres", 6001000)):
        assert is_smoothed("out.gpkg", name)
        assert rows("out.gpkg", name)[0].geometry.GetPoint_2D(0) == pytest.approx((500000, y))
        assert layer_of("out.gpkg", name).GetSpatialRef().IsSame(crs(32632))


def test_a_junction_without_a_vertex_survives():
    # In UTM the parallel is a curve, and its chord passes 500 m from the junction.
    make("in.gpkg", ["POLYGON ((8 50,10 50,10 49,8 49,8 50))",
                     "POLYGON ((8 50,8 51,9 51,9 50,8 50))",
                     "POLYGON ((9 50,9 51,10 51,10 50,9 50))"], epsg=4326, kind=ogr.wkbPolygon)
    succeed("-t_srs", "EPSG:32632", "-tolerance", "2km", "out.gpkg", "in.gpkg")
    south, west, east = (row.geometry for row in rows("out.gpkg"))
    assert south.Touches(west) and south.Touches(east)
    assert min(south.Intersection(other).Length() for other in (west, east)) > 70000
    assert south.Union(west).Union(east).GetGeometryCount() == 1


def test_arcs_are_reprojected_as_the_curves_that_they_are():
    # One arc through two middle points. In degrees its circle is an ellipse.
    make("in.gpkg", ["CIRCULARSTRING (499000 6e6,500000 6001000,501000 6e6)",
                     "CIRCULARSTRING (501000 6e6,500600 6000800,499000 6e6)"],
         kind=ogr.wkbCircularString)
    assert "stroked" in succeed("-t_srs", "EPSG:4326", "-tolerance", 0.2, "out.gpkg",
                                "in.gpkg").stderr
    gdal.VectorTranslate("back.gpkg", "out.gpkg", dstSRS="EPSG:32632")
    first, second = (row.geometry.GetPoints() for row in rows("back.gpkg"))
    assert first == second[::-1]
    assert max(abs(math.hypot(x - 500000, y - 6e6) - 1000) for x, y in first) <= 0.203


@pytest.mark.parametrize("epsg, degrees", [(4326, 1), (4807, 0.9)])
def test_longitude_and_latitude_are_measured_in_metres(epsg, degrees):
    north, further = 60 / degrees, math.nextafter(60 / degrees, 99)
    make("in.gpkg", ["LINESTRING (0 -1,1 0,2 -1)",
                     f"LINESTRING (0 {north!r},1 {north!r},2 {north!r})",
                     f"LINESTRING (0 {further!r},1 {further!r},2 {further!r},2 70)"], epsg=epsg)
    summary = succeed("-tolerance", "2km", "-report", "r.json", "out.gpkg", "in.gpkg").stdout
    figures = json.loads(pathlib.Path("r.json").read_text())
    assert (figures["tolerance"], figures["unit"]) == (2000, "metre") and "2000 m" in summary
    tip = rows("out.gpkg")[0].geometry.GetEnvelope()[3]
    assert 200 < -tip * degrees * 110574 <= 2000
    # A degree of longitude is 55,800 m there.
    assert figures["unsmoothed"][0]["length"] == pytest.approx(2 * degrees * 55800, rel=1e-4)
    assert layer_of("out.gpkg").GetSpatialRef().IsSame(crs(epsg))


def test_units_and_scales_convert_to_that_of_the_layer():
    figures = report("-tolerance", "12m", "a.shp", make("feet.shp", epsg=2263))
    assert figures["tolerance"] == pytest.approx(39.37) and figures["unit"] == "US survey foot"
    figures = report("-scale", "1:250000", "b.shp", make("in.shp"))
    assert (figures["tolerance"], figures["tolerance_derived"]) == (50, False)
    assert "coordinate system" in fail("-tolerance", "50m", "c.shp", make("bare.shp", epsg=None))


@pytest.mark.parametrize("options, origin", [
    ("-scale 1:100000", "20 m (for a scale of 1:100000)"),
    ("-left 30 -right 5", "30 m (the largest limit)"),
    ("-left 900", "900 m (the largest limit; a side without one has half the mean"),
])
def test_the_summary_says_where_the_tolerance_came_from(options, origin):
    assert origin in succeed(*options.split(), "out.shp", make("in.shp")).stdout


def test_a_failed_run_names_its_feature():
    make("in.gpkg", DEGREES + ["LINESTRING (0 89,1 90.5,2 89)"], epsg=4326, fids=[4, 9])
    assert "layer 'lines', FID 9: " in fail("out.gpkg", "in.gpkg")


def test_s_srs_says_what_a_file_does_not():
    assert "-s_srs" in fail("-t_srs", "EPSG:32635", "out.shp", make("in.shp", DEGREES, epsg=None))
    succeed("-s_srs", "EPSG:4326", "-t_srs", "EPSG:32635", "out.shp", "in.shp")
    gdal.VectorTranslate("expected.shp", "in.shp", srcSRS="EPSG:4326", dstSRS="EPSG:32635")
    assert rows("out.shp")[0].geometry.GetPoint(0) == rows("expected.shp")[0].geometry.GetPoint(0)


def test_a_srs_assigns_and_moves_nothing():
    succeed("-a_srs", "EPSG:25833", "out.shp", make("in.shp", epsg=4326))
    succeed("-a_srs", "NONE", "bare.shp", "in.shp")
    assert layer_of("out.shp").GetSpatialRef().GetAuthorityCode(None) == "25833"
    assert layer_of("bare.shp").GetSpatialRef() is None
    assert shapes("out.shp") == shapes("bare.shp")


def test_a_feature_that_cannot_be_reprojected_is_named():
    make("in.gpkg", DEGREES + ["LINESTRING (24 38,-156 -37)"], epsg=4326, fids=[4, 9])
    line = fail("-t_srs", "+proj=ortho +lat_0=37 +lon_0=24 +datum=WGS84", "out.gpkg", "in.gpkg")
    assert "layer 'lines', FID 9: cannot reproject" in line


@pytest.mark.parametrize("options, status, cause", [
    ("-s_srs EPSG:32632", 2, "needs -t_srs"),
    ("-a_srs EPSG:32632 -t_srs EPSG:32633", 2, "-s_srs"),
    ("-t_srs EPSG:1", 1, "'EPSG:1' is no CRS"),
    ("-a_srs EPSG:4326", 1, "x runs from 500000"),
])
def test_refusals(options, status, cause):
    assert cause in fail(*options.split(), "out.gpkg", make("in.shp"), status=status)
