"""Features as the tests write them, and the core's answer to them."""
import collections
import math
import os
import struct
import subprocess

import numpy
from osgeo import ogr
from shapely import wkb
from shapely.geometry import LineString, Point, Polygon

from layers import lines_of

PATIENCE = 120  # seconds; only ends a run that hangs

# A path is a list of pieces: two points for a segment, three for an arc, one for a lone point.
Feature = collections.namedtuple("Feature", "paths is_area")
Result = collections.namedtuple("Result", "deviation shapes unsmoothed", defaults=[0])


class Refused(Exception):
    pass


def point(at):
    return Feature([[(at,)]], False)


def line(*pieces):
    return Feature([list(pieces)], False)


def area(*rings):
    return Feature([list(ring) for ring in rings], True)


def polar(radius, angle, centre=(0, 0)):
    return centre[0] + radius * math.cos(angle), centre[1] + radius * math.sin(angle)


def arc(radius, start, end, centre=(0, 0), middle=0.5):
    return tuple(polar(radius, a, centre) for a in (start, start + (end - start) * middle, end))


def circle(radius, centre=(0, 0), start=0):
    """A ring of two halves, which unlike one whole circle can be reversed."""
    a, b, c, d = (polar(radius, start + i * math.pi / 2, centre) for i in range(4))
    return [(a, b, c), (c, d, a)]


def reverse(feature):
    return Feature([[piece[::-1] for piece in path[::-1]] for path in feature.paths],
                   feature.is_area)


def encode(feature):
    first = feature.paths[0][0]
    width = len(first[0])

    def head(kind, count):
        return struct.pack("<BII", 1, kind + (3000 if width == 4 else 0), count)

    def string(piece):
        return head(8 if len(piece) == 3 else 2, len(piece)) + numpy.array(piece, "<f8").tobytes()

    if len(first) == 1:
        return struct.pack("<BI2d", 1, 1, *first[0])
    curves = [head(9, len(path)) + b"".join(map(string, path)) for path in feature.paths]
    return head(10, len(curves)) + b"".join(curves) if feature.is_area else curves[0]


def run(mode, features, tolerance):
    given = b"".join(struct.pack("=I", len(f)) + f for f in map(encode, features))
    done = subprocess.run([os.environ["ARCS_FILTER"], mode, repr(float(tolerance))], input=given,
                          capture_output=True, timeout=PATIENCE)
    if done.returncode:
        raise Refused(done.returncode, done.stderr.decode())
    return done.stdout.decode().split("\n")


def shape_of(feature, paths):
    if feature.is_area:
        return Polygon(paths[0], paths[1:])
    return LineString(paths[0]) if len(paths[0]) > 1 else Point(paths[0][0])


def paths_of(shape):
    return [numpy.array(part.coords)[:, :2] for part in lines_of(shape)]


def parse_paths(text):
    return [numpy.array(path.split(), float).reshape(-1, 4) for path in text.split(";")[:-1]]


def stroke(features, tolerance):
    deviation, *rows = run("stroke", features, tolerance)
    return Result(float(deviation), [shape_of(feature, [p[:, :2] for p in parse_paths(row)])
                                     for feature, row in zip(features, rows)])


def smooth(features, tolerance):
    figures, *rows = run("smooth", features, tolerance)
    deviation, unsmoothed = map(float, figures.split())
    return Result(deviation, [wkb.loads(bytes.fromhex(row)) for row in rows], unsmoothed)


def stroked_zm(feature, tolerance):
    return parse_paths(run("stroke", [feature], tolerance)[1])[0]


def smoothed_zm(feature, tolerance):
    shape = ogr.CreateGeometryFromWkb(bytes.fromhex(run("smooth", [feature], tolerance)[1]))
    return numpy.array([shape.GetPointZM(i) for i in range(shape.GetPointCount())])
