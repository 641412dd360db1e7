"""Seeded layers that are thousands of tolerances wide, at a tolerance of 1."""
import geopandas
import numpy
import shapely

WIDTH = 9000


def ragged(rng, count, size=1.0):
    """Noise at several wavelengths."""
    at = numpy.arange(count)
    return size * sum(height * numpy.interp(at, at[::step], rng.normal(size=len(at[::step])))
                      for step, height in ((1, 0.4), (6, 1.0), (60, 6.0)))


def shore(rng, y, count=WIDTH):
    return numpy.column_stack([numpy.linspace(0, WIDTH, count), y + ragged(rng, count)])


def islet(rng, x, y):
    angles = numpy.linspace(0, 2 * numpy.pi, 12, endpoint=False)
    radii = rng.uniform(0.5, 2.5) * rng.uniform(0.7, 1, 12)
    return numpy.column_stack([x + radii * numpy.cos(angles), y + radii * numpy.sin(angles)])


def frame(geometries, crs=None):
    """In a random order, with labels that are not positions."""
    data = geopandas.GeoDataFrame({"number": range(len(geometries))}, geometry=geometries, crs=crs)
    return data.sample(frac=1, random_state=1).set_axis(range(100, 100 + len(data)))


def sea(seed=1):
    """A continent and its islets, and the sea that has them all as holes. Most islets are in one
    corner. Rivers end on the shore, cross it, and cross each other."""
    rng = numpy.random.default_rng(seed)
    north = shore(rng, 60)
    land = numpy.roll(numpy.vstack([north, shore(rng, -60, 3000)[::-1]]), 1234, axis=0)
    places = [(x, 110 + 6 * row) for x in range(0, 300, 6) for row in range(4)]
    places += [(x, 95) for x in range(400, WIDTH, 90)]
    islets = [islet(rng, *place) for place in places]
    outline = shapely.box(-50, -200, WIDTH + 50, 200).exterior
    rivers = [shapely.LineString(north[i] + numpy.column_stack(
        [numpy.append(0, ragged(rng, 29, 0.2)), -numpy.arange(30)])) for i in range(700, 8000, 900)]
    road = shapely.LineString(shore(rng, 50, 5000))
    return frame([shapely.Polygon(land), shapely.Polygon(outline, [land[::-1], *islets]), road,
                  shapely.MultiPolygon([(ring, []) for ring in islets[::2]]), *rivers,
                  *map(shapely.Polygon, islets[1::2]), shapely.LineString([(0, -9), (WIDTH, 9)])])


def oddities(seed=2):
    """Z and M on a cut ring and a cut line, and all that has little or no linework."""
    rng = numpy.random.default_rng(seed)
    ring = numpy.vstack([shore(rng, 60, 5000), shore(rng, -60, 5000)[::-1]])
    line = shore(rng, 150, 6000)
    measured = ", ".join(f"{x} {y} {z} {i}"
                         for i, ((x, y), z) in enumerate(zip(line, ragged(rng, len(line)))))
    return frame([shapely.Polygon(numpy.column_stack([ring, ragged(rng, len(ring))])),
                  shapely.from_wkt(f"LINESTRING ZM ({measured})"), shapely.Point(ring[777]), None,
                  shapely.Point(), shapely.Polygon(), shapely.LineString([(5, 5), (5, 5)]),
                  shapely.GeometryCollection([shapely.Point(3, 1, 2), shapely.LineString(),
                                              shapely.Polygon(islet(rng, 8000, 0))])])


def world(seed=3):
    """In degrees, for a tolerance of 4 km: a band right round the globe, cut open at the
    antimeridian, and islets up to near the pole."""
    rng = numpy.random.default_rng(seed)
    scale = [360 / WIDTH, 0.04]
    band = numpy.vstack([shore(rng, 1500), shore(rng, 1000, 4000)[::-1]]) * scale - [180, 0]
    band[:, 0] = band[:, 0].clip(-180, 180)
    islets = [islet(rng, x, y) * scale for x in range(-4400, 4400, 400) for y in (0, 1560, 2150)]
    return frame([shapely.Polygon(ring) for ring in [band, *islets]], "EPSG:4326")


def nests(seed=4):
    """Islands, each with a lake, an islet in that, a contour, a stream and a well. All but the lake
    are rows of their own."""
    rng = numpy.random.default_rng(seed)
    rows = []
    for x in range(0, 3000, 30):
        size, centre = rng.uniform(3, 14), shapely.Point(x, 0)
        shore, contour, lake, inner = (centre.buffer(size * share, 2).exterior
                                       for share in (1, 0.8, 0.5, 0.2))
        rows += [shapely.Polygon(shore, [lake]), shapely.LineString(contour),
                 shapely.Polygon(inner), shapely.Point(x, 0.6 * size),
                 shapely.LineString([(x + 0.6 * size, 0), (x + rng.uniform(0.7, 1.1) * size, 0.1)])]
    return frame(rows)


def patches(by_class=False, seed=5):
    """A polygonized raster of 240 by 16 cells: blocks with specks, some of them without data. A row
    is a patch, or all the patches of a class in a strip."""
    rng = numpy.random.default_rng(seed)
    classes = rng.integers(1, 6, (60, 4)).repeat(4, 0).repeat(4, 1)
    classes = numpy.where(rng.random(classes.shape) < 0.15, rng.integers(0, 6, classes.shape),
                          classes)
    x, y = numpy.indices(classes.shape)
    cells, keys = shapely.box(x, y, x + 1, y + 1), classes + 6 * (x // 20) * by_class
    unions = [shapely.union_all(cells[keys == key]).simplify(0)
              for key in numpy.unique(keys[classes > 0])]
    return frame(unions if by_class else shapely.get_parts(unions))
