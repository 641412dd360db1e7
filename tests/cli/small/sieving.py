"""Shapes through -min_area, at a tolerance so fine that nothing else changes them."""
import collections
import pathlib

from osgeo import ogr
from shapely import wkb
from shapely.geometry import LineString, MultiPolygon, Polygon, box

from command import report
from datasets import make, rows

Sieved = collections.namedtuple("Sieved", "shapes report")
EXACT = ("-as", "lines", "-tolerance", "0.001")
DROP = "-drop_features"


def save(shapes, path="in.gpkg", epsg=32632):
    """Shapes may be WKT. Field n is each one's place in the list."""
    pathlib.Path(path).unlink(missing_ok=True)
    return make(path, [getattr(shape, "wkt", shape) for shape in shapes], epsg=epsg,
                kind=ogr.wkbUnknown)


def shape_of(geometry):
    plain = geometry.GetLinearGeometry()
    plain.FlattenTo2D()
    return wkb.loads(bytes(plain.ExportToWkb()))


def read(path="out.gpkg"):
    return {row.fields["n"]: row.geometry and shape_of(row.geometry)
            for row in rows(path)}


def sieve(shapes, area, *options, epsg=32632, form=EXACT):
    """The result's shapes are by the input's numbers."""
    figures = report(*form, "-min_area", area, *options, "-overwrite", "out.gpkg",
                     save(shapes, epsg=epsg))
    return Sieved(read(), figures)


def assert_gives(result, expected):
    assert result.shapes.keys() == expected.keys()
    for number, shape in expected.items():
        given = result.shapes[number]
        assert given.is_valid and given.hausdorff_distance(shape) < 1e-9, number
        assert abs(given.area - shape.area) + abs(given.length - shape.length) < 1e-9, number


def assert_unchanged(shapes, area, *options):
    result = sieve(shapes, area, *options)
    assert_gives(result, dict(enumerate(shapes)))
    assert result.report["removed_paths"] == 0


def square(x, y, side):
    return box(x, y, x + side, y + side)


def outline(shape):
    return LineString(shape.exterior.coords)


def multi(*polygons):
    return MultiPolygon(polygons)


def parts(shape):
    return list(getattr(shape, "geoms", [shape]))


def ring_areas(polygon):
    return [Polygon(ring).area for ring in (polygon.exterior, *polygon.interiors)]
