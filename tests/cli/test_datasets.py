"""is_smoothed, on which many tests rely, is not fooled."""
from osgeo import ogr

from command import succeed
from datasets import is_smoothed, make, rows, zigzag


def densified(wkt):
    line = ogr.CreateGeometryFromWkt(wkt)
    line.Segmentize(10)
    assert line.GetPointCount() > 100
    return line.ExportToWkt()


def test_a_line_that_was_only_densified_is_not_smoothed():
    assert not is_smoothed(make("dense.gpkg", [densified(zigzag())]))


def test_every_line_must_be_smoothed():
    succeed("out.gpkg", make("in.gpkg"))
    assert is_smoothed("out.gpkg") and not is_smoothed("in.gpkg")
    smooth = rows("out.gpkg")[0].geometry.ExportToWkt()
    assert not is_smoothed(make("mixed.gpkg", [smooth, densified(zigzag(1))]))
