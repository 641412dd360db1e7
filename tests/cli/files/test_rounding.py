"""The promises on what is read back from formats that round, reproject or turn rings."""
import math
import pathlib

import pytest
from osgeo import gdal, ogr, osr

from command import fail, succeed
from datasets import crs, make, rows

# So small that the drivers' own rounding, 0.1 mm in a FileGDB, would wreck it.
STEP, TOLERANCE = 1e-4, 1e-4


def polygon(*corners):
    points = (f"{500000 + STEP * math.e * x!r} {6000000 + STEP * math.pi * y!r}"
              for x, y in (*corners, corners[0]))
    return f"POLYGON (({','.join(points)}))"


BORDER = [(8, 0), (11, 4), (7, 8), (10, 12)]
COVERAGE = [polygon((0, 0), *BORDER, (0, 12)), polygon((20, 0), (20, 12), *BORDER[::-1]),
            polygon((20.1, 0), (30, 6), (20.1, 12))]


@pytest.mark.parametrize("output", ["out.geojson", "out.csv", "out.kml", "out.gdb"])
def test_a_tight_coverage_keeps_its_promises(output):
    if not gdal.GetDriverByName("OpenFileGDB").GetMetadataItem("DCAP_CREATE") and "gdb" in output:
        pytest.skip("this GDAL does not write FileGDB")
    make("in.gpkg", COVERAGE, kind=ogr.wkbPolygon)
    assert "may" not in succeed("-tolerance", TOLERANCE, output, "in.gpkg").stderr
    west, east, island = written = [ogr.ForceToPolygon(row.geometry) for row in rows(output)]
    assert west.Touches(east) and west.Intersection(east).Length() > 0 and east.Disjoint(island)
    assert west.Union(east).GetGeometryCount() == 1  # a shell, and no gap within it
    for area, given in zip(written, rows("in.gpkg")):
        assert area.IsValid()
        area.Transform(osr.CoordinateTransformation(area.GetSpatialReference(), crs(32632)))
        ring, outline = area.GetGeometryRef(0), given.geometry.Boundary()
        points = [ogr.CreateGeometryFromWkt("POINT (%r %r)" % p[:2]) for p in ring.GetPoints()]
        assert len(points) > 20 and max(map(outline.Distance, points)) <= TOLERANCE


def test_shapefile_rings_are_turned_as_the_format_asks():
    make("in.gpkg", ["MULTIPOLYGON M (((0 0 1,90 0 2,90 90 3,0 0 1),"
                     "(50 9 4,80 40 5,80 9 6,50 9 4)),"
                     "((200 0 7,290 90 8,290 0 9,200 0 7)))"], kind=ogr.wkbMultiPolygonM)
    succeed("exact.gpkg", "in.gpkg")
    succeed("out.shp", "in.gpkg")
    gdal.VectorTranslate("expected.shp", "exact.gpkg")
    assert pathlib.Path("out.shp").read_bytes() == pathlib.Path("expected.shp").read_bytes()


def test_kml_gets_whole_lines_within_its_longitudes():
    make("in.gpkg", ["LINESTRING (180 5,190 9,200 5)", "LINESTRING (170 0,180.00000000000006 1)"],
         epsg=4326)
    succeed("-tolerance", "50km", "out.kml", "in.gpkg")
    assert [row.geometry.GetEnvelope()[:2] for row in rows("out.kml")] == [(-180, -160), (170, 180)]
    make("across.gpkg", ["LINESTRING (170 0,190 1)"], epsg=4326)
    assert "FID 1" in fail("across.kml", "across.gpkg")
