"""Small inputs with one of everything."""
from osgeo import gdal, ogr

from datasets import make, paths

EAST, NORTH = 500000.1, 6000000.7

# Two neighbours, one with a hole; crossing lines; a segment; and a point so near a line that it
# keeps a stretch of that from being smoothed.
SHAPES = [
    "POLYGON ((0 0,50 -8,100 0,112 30,93 60,100 100,45 110,0 100,-9 50,0 0),"
    "(30 30,25 60,50 70,62 45,50 28,30 30))",
    "MULTIPOLYGON (((100 0,160 -10,200 40,170 105,100 100,93 60,112 30,100 0)),"
    "((230 0,280 10,270 60,240 50,230 0)))",
    "LINESTRING (0 150,40 180,90 145,150 185,200 150)",
    "MULTILINESTRING ((70 200,60 130,90 120),(230 100,280 130))",
    "LINESTRING (0 250,45 285,100 250,150 250,200 290,250 255)",
    "POINT (125 250.000000002)",
    "GEOMETRYCOLLECTION (MULTIPOINT (300 300,0 150),LINESTRING (300 200,320 240,300 260))",
]


def moved(geometry):
    for path in paths(geometry):
        for i in range(path.GetPointCount()):
            path.SetPoint_2D(i, path.GetX(i) + EAST, path.GetY(i) + NORTH)
    return geometry


def village(path="in.gpkg"):
    gdal.SetConfigOption("OGR_WKT_PRECISION", "17")
    shapes = [moved(ogr.CreateGeometryFromWkt(wkt)).ExportToIsoWkt() for wkt in SHAPES]
    return make(path, shapes, name="village", kind=ogr.wkbUnknown)
