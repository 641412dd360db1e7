"""Small layers, and the command's result for a layer."""
import functools

import command
import geopandas
import numpy
import shapely


def zigzag(y=0, count=12):
    return shapely.LineString([(100 * i, y + 100 * (i % 2)) for i in range(count)])


def cog(x=0):
    turn = numpy.arange(24)
    points = 1000 * (1 + turn % 2 / 8) * numpy.exp(2j * numpy.pi * turn / 24)
    return shapely.Polygon(numpy.c_[x + points.real, points.imag])


def frame(crs="EPSG:32632"):
    """Three rows with labels, and a geometry column that is neither last nor called geometry."""
    columns = {"depth": [3, 1, 2], "shape": [zigzag(0), zigzag(1000), cog(5000)],
               "name": ["Aar", None, "Zug"]}
    return geopandas.GeoDataFrame(columns, index=list("cab"), geometry="shape", crs=crs)


@functools.lru_cache
def sample(name, rows=None):
    return geopandas.read_file(command.SAMPLES / f"{name}.shp", rows=rows)


def saved(data, name="in.gpkg"):
    data.to_file(name, index=False)
    return name


def by_command(data, *arguments):
    """The command's geometries and its report."""
    report = command.report("-overwrite", *arguments, "out.gpkg", saved(data))
    return geopandas.read_file("out.gpkg").geometry, report


def assert_same_bits(ours, theirs):
    """A file may hold as a multi-geometry what the data has as a single one."""
    numpy.testing.assert_equal(*(
        shapely.get_coordinates(numpy.asarray(each), include_z=True, return_index=True)
        for each in (ours, theirs)))
