"""Small layers through the command, with paths as arrays of complex numbers."""
import collections
import pathlib

import numpy as np
from osgeo import ogr
from pyproj import Geod
from shapely import wkb

from command import report
from datasets import make, rows
from layers import farthest, lines_of

WGS84 = Geod(ellps="WGS84")
Result = collections.namedtuple("Result", "paths shapes report")


def pairs(path):
    return "(" + ",".join(f"{p.real!r} {p.imag!r}" for p in map(complex, path)) + ")"


def line(path):
    return "LINESTRING " + pairs(path)


def closed(path):
    return np.append(path, path[0])


def polygon(*rings):
    return "POLYGON (" + ",".join(pairs(closed(ring)) for ring in rings) + ")"


def smooth(wkts, *options, epsg=32632):
    pathlib.Path("in.gpkg").unlink(missing_ok=True)
    figures = report(*options, "-overwrite", "out.gpkg",
                     make("in.gpkg", wkts, epsg=epsg, kind=ogr.wkbUnknown))
    shapes = [wkb.loads(bytes(row.geometry.GetLinearGeometry(0.2).ExportToWkb()))
              for row in rows("out.gpkg")]
    paths = [np.array(part.coords)[:, :2] @ [1, 1j] for shape in shapes for part in lines_of(shape)]
    return Result(paths, shapes, figures)


def jagged(start, end, count, height, seed=1):
    """From start to end exactly, with noise across the way."""
    noise = np.random.default_rng(seed).uniform(-height, height, count)
    noise[[0, -1]] = 0
    path = np.linspace(start, end, count) + 1j * noise * (end - start) / abs(end - start)
    path[-1] = end
    return path


def island(centre, radius, count, roughness, seed=1):
    radii = radius * (1 + np.random.default_rng(seed).uniform(-roughness, roughness, count))
    return centre + radii * np.exp(2j * np.pi * np.arange(count) / count)


def turn(before, at, after):
    return abs(np.degrees(np.angle((after - at) / (at - before))))


def turns(path):
    return turn(path[:-2], path[1:-1], path[2:])


def in_degrees(centre, metres):
    """Offsets east and north of a place, along geodesics."""
    count = len(metres)
    x, y, _ = WGS84.fwd([centre.real] * count, [centre.imag] * count,
                        90 - np.degrees(np.angle(metres)), np.abs(metres))
    return np.array(x) + 1j * np.array(y)


def in_metres(centre, places):
    count = len(places)
    azimuth, _, distance = WGS84.inv([centre.real] * count, [centre.imag] * count,
                                     places.real, places.imag)
    return np.array(distance) * np.exp(1j * np.radians(90 - np.array(azimuth)))


def apart(a, b, reach):
    return max(farthest(a, b, reach), farthest(b, a, reach))


def metres_from(places, path):
    """For each place, the geodesic distance to the nearest of many points along a path."""
    along = np.append(0, np.cumsum(np.abs(np.diff(path))))
    dense = np.interp(np.linspace(0, along[-1], 5000), along, path)
    offsets = dense - places[:, None]
    rough = np.hypot(offsets.real * np.cos(np.radians(places.imag))[:, None], offsets.imag)
    nearest = dense[rough.argmin(axis=1)]
    return np.array(WGS84.inv(places.real, places.imag, nearest.real, nearest.imag)[2])
