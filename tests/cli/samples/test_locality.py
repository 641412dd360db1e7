"""A feature that is added far from a real layer changes no bit of it."""
import pytest
from osgeo import gdal, ogr

from command import SAMPLES, succeed
from datasets import rows

# In steps from the layer's north-east corner. Neither crossing is a point that doubles can hold.
FAR = {
    "line": "LINESTRING (0 0,1 3,2 0)",
    "crossing": "MULTILINESTRING ((0 0,1 3.1),(0 1,1.7 0))",
    "arc": "COMPOUNDCURVE (CIRCULARSTRING (0 0,1 1,2 0),(2 0,0 0.7))",
}


def placed(wkt, x, y, step):
    """The geometry with its origin at (x, y), and `step` for its unit."""
    geometry = ogr.CreateGeometryFromWkt(wkt)
    for part in list(geometry) or [geometry]:
        for i, (across, up) in enumerate(part.GetPoints()):
            part.SetPoint_2D(i, x + across * step, y + up * step)
    return geometry


def smoothed(options):
    succeed("-tolerance", 200, *options, "-overwrite", "out.gpkg", "in.gpkg")
    return [row.geometry.ExportToIsoWkb() for row in rows("out.gpkg")]


@pytest.mark.parametrize("options", [(), ("-keep_zone",)], ids=["default", "keep_zone"])
@pytest.mark.parametrize("crs, away, step", [(None, 1e6, 1e3), ("EPSG:4326", 10, 0.01)])
def test_the_coast_stays_the_same(crs, away, step, options):
    gdal.VectorTranslate("in.gpkg", str(SAMPLES / "coast.shp"), geometryType="GEOMETRY",
                         dstSRS=crs, reproject=bool(crs), limit=500)
    alone = smoothed(options)
    for name, wkt in FAR.items():
        dataset = ogr.Open("in.gpkg", 1)
        layer = dataset.GetLayer()
        _, east, _, north = layer.GetExtent()
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(placed(wkt, east + away, north, step))
        layer.CreateFeature(feature)
        feature = layer = dataset = None
        changed = sum(a != b for a, b in zip(alone, smoothed(options)))
        assert changed == 0, name
