"""Assigning and changing the CRS."""
import pytest
from osgeo import gdal, ogr

from command import fail, succeed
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
