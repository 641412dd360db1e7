"""Sources with circular arcs."""
import math

import pytest
from osgeo import ogr

from command import fail, report, succeed
from datasets import layer_of, make, rows

ARC = "CIRCULARSTRING (0 0,100 100,200 0)"
SECTOR = f"CURVEPOLYGON (COMPOUNDCURVE ({ARC},(200 0,0 0)))"


@pytest.mark.parametrize("wkt, linear", [
    (ARC, ogr.wkbLineString),
    (f"COMPOUNDCURVE ({ARC},(200 0,300 0))", ogr.wkbLineString),
    (SECTOR, ogr.wkbPolygon),
    (f"MULTICURVE ({ARC},(0 -50,200 -50))", ogr.wkbMultiLineString),
    (f"MULTISURFACE ({SECTOR},((0 -9,0 -90,90 -90,0 -9)))", ogr.wkbMultiPolygon),
    (f"GEOMETRYCOLLECTION ({SECTOR},POINT (5 5))", ogr.wkbGeometryCollection),
    ("CIRCULARSTRING ZM (0 0 1 2,100 100 3 4,200 0 5 6)", ogr.wkbLineStringZM),
    ("CIRCULARSTRING M (0 0 2,100 100 4,200 0 6)", ogr.wkbLineStringM),
])
@pytest.mark.parametrize("output", ["out.gpkg", "out.fgb"])
def test_curves_come_out_as_the_linear_type(output, wkt, linear):
    given = ogr.CreateGeometryFromWkt(wkt)
    make("in.gpkg", [wkt], kind=given.GetGeometryType())
    assert succeed("-tolerance", 1, output, "in.gpkg").stderr == ""
    result = rows(output)[0].geometry
    assert layer_of(output).GetGeomType() == result.GetGeometryType() == linear
    assert not result.HasCurveGeometry()
    assert result.GetEnvelope() == pytest.approx(given.GetEnvelope(), abs=2)


def test_the_tolerance_holds_against_the_true_circle():
    """Chords of 4 degrees, as GDAL draws them, would be 0.6 away."""
    make("in.gpkg", ["CURVEPOLYGON (CIRCULARSTRING (1000 0,-1000 0,1000 0))"],
         kind=ogr.wkbCurvePolygon)
    figures = report("-tolerance", 0.01, "out.shp", "in.gpkg")
    polygon = rows("out.shp")[0].geometry
    ring = polygon.GetGeometryRef(0).GetPoints()
    middles = [((a[0] + b[0]) / 2, (a[1] + b[1]) / 2) for a, b in zip(ring, ring[1:])]
    assert max(abs(math.hypot(*p) - 1000) for p in ring + middles) <= figures["max_deviation"]
    assert figures["max_deviation"] <= 0.01


def test_a_tolerance_too_small_for_the_arcs_is_refused():
    make("in.gpkg", [ARC], kind=ogr.wkbCircularString)
    assert "too small" in fail("-tolerance", 1e-12, "out.gpkg", "in.gpkg")
