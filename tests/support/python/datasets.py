"""Making small datasets and reading them back."""
import cmath
import collections
import json
import math
import pathlib

from osgeo import gdal, ogr, osr

gdal.UseExceptions()
ogr.UseExceptions()

DRIVERS = {".shp": "ESRI Shapefile", "": "ESRI Shapefile", ".gpkg": "GPKG", ".sqlite": "SQLite",
           ".geojson": "GeoJSON", ".fgb": "FlatGeobuf", ".gml": "GML"}

# A zigzag turns by 82 degrees, and a smoothed line by 12 at most. In longitude and latitude, which
# stretch one axis, that can look like twice as much.
SMOOTH_TURN = 25

Row = collections.namedtuple("Row", "fid fields geometry")


def zigzag(index=0):
    """A line of its own for each index, at coordinates that no short decimal holds."""
    points = (f"{500000 + 100 * math.pi * i!r} {6000000 + 1000 * index + 100 * math.e * (i % 2)!r}"
              for i in range(6))
    return f"LINESTRING ({','.join(points)})"


def zigzags(count=3):
    return [zigzag(i) for i in range(count)]


def crs(epsg):
    reference = osr.SpatialReference()
    reference.ImportFromEPSG(epsg)
    reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return reference


def open_for_writing(path):
    if pathlib.Path(path).exists():
        return gdal.OpenEx(path, gdal.OF_VECTOR | gdal.OF_UPDATE)
    return gdal.GetDriverByName(DRIVERS[pathlib.Path(path).suffix]).Create(path, 0, 0, 0, 0)


def make(path, wkts=None, *, name="lines", epsg=32632, kind=ogr.wkbLineString, fields=None,
         values=None, fids=None, options=()):
    """Adds a layer to the dataset at `path`. By default: three lines, numbered in a field n."""
    wkts = zigzags() if wkts is None else wkts
    if fields is None:
        fields, values = [ogr.FieldDefn("n", ogr.OFTInteger)], [{"n": i} for i in range(len(wkts))]
    dataset = open_for_writing(path)
    layer = dataset.CreateLayer(name, crs(epsg) if epsg else None, kind, list(options))
    for field in fields:
        layer.CreateField(field)
    for i, wkt in enumerate(wkts):
        feature = ogr.Feature(layer.GetLayerDefn())
        for key, value in values[i].items():
            feature[key] = value
        if wkt:
            feature.SetGeometry(ogr.CreateGeometryFromWkt(wkt))
        if fids:
            feature.SetFID(fids[i])
        layer.CreateFeature(feature)
    return path


def make_geojson(path, features, prefix=""):
    """Features as (members, geometry), written with no crs member."""
    collection = {"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": {}, "geometry": geometry, **members}
        for members, geometry in features]}
    pathlib.Path(path).write_text(prefix + json.dumps(collection), encoding="utf-8")
    return path


def geojson_line(index=0):
    return {"type": "LineString",
            "coordinates": ogr.CreateGeometryFromWkt(zigzag(index)).GetPoints()}


def layer_of(path, name=0):
    dataset = ogr.Open(str(path))
    layer = dataset.GetLayer(name)
    layer.dataset = dataset  # which must outlive it
    return layer


def layer_names(path):
    dataset = ogr.Open(path)
    return sorted(dataset.GetLayer(i).GetName() for i in range(dataset.GetLayerCount()))


def rows(path, name=0):
    layer = layer_of(path, name)
    return [Row(f.GetFID(), f.items(), f.geometry() and f.geometry().Clone()) for f in layer]


def fields(path, name=0):
    return [row.fields for row in rows(path, name)]


def shapes(path, name=0):
    """The geometries in a form that compares bit for bit."""
    return [row.geometry and bytes(row.geometry.ExportToIsoWkb()) for row in rows(path, name)]


def paths(geometry):
    """The points, lines and rings of an OGR geometry, in order. A compound curve is one path."""
    if ogr.GT_IsCurve(geometry.GetGeometryType()) or geometry.GetGeometryCount() == 0:
        return [geometry]
    return [path for part in geometry for path in paths(part)]


def sharpest_turn(line):
    """In degrees."""
    points = [complex(*point[:2]) for point in line.GetPoints()]
    steps = [b - a for a, b in zip(points, points[1:]) if a != b]
    return max(abs(math.degrees(cmath.phase(b / a))) for a, b in zip(steps, steps[1:]))


def is_smooth(line):
    """Whether a zigzag has become a curve. One that is nearly straight needs few vertices."""
    return line.GetPointCount() > 2 and sharpest_turn(line) < SMOOTH_TURN


def is_still_a_zigzag(line):
    return line.GetPointCount() == 6 and not is_smooth(line)


def is_smoothed(path, name=0):
    """Whether every line of a layer of zigzags is a curve, and has lost its corners."""
    held = rows(path, name)  # which own the lines
    lines = [line for row in held for line in paths(row.geometry)]
    return len(lines) > 0 and all(map(is_smooth, lines))
