"""The true arcs, by centre and radius in rational and 80-digit arithmetic."""
import decimal
import math
from fractions import Fraction

import numpy

import core

decimal.getcontext().prec = 80


def precise(value):
    return decimal.Decimal(value.numerator) / value.denominator


class Arc:
    def __init__(self, piece):
        self.ends = piece[0], piece[2]
        (ax, ay), (mx, my), (bx, by) = (map(Fraction, p) for p in piece)
        u, v = (mx - ax, my - ay), (bx - ax, by - ay)
        cross, uu, vv = u[0] * v[1] - u[1] * v[0], u[0] ** 2 + u[1] ** 2, v[0] ** 2 + v[1] ** 2
        to_centre = (v[1] * uu - u[1] * vv) / (2 * cross), (u[0] * vv - v[0] * uu) / (2 * cross)
        self.centre = precise(ax + to_centre[0]), precise(ay + to_centre[1])
        self.spoke = -precise(to_centre[0]), -precise(to_centre[1])
        self.radius = (self.spoke[0] ** 2 + self.spoke[1] ** 2).sqrt()
        self.turn = 1 if cross > 0 else -1
        self.sweep = self.locate(piece[2])[0]

    def locate(self, p):
        """The angle from the start, and the distance from the circle."""
        x, y = (decimal.Decimal(p[i]) - self.centre[i] for i in (0, 1))
        sx, sy = self.spoke
        angle = math.atan2(self.turn * (sx * y - sy * x), sx * x + sy * y) % math.tau
        return angle, abs(float((x * x + y * y).sqrt() - self.radius))

    def distance(self, p):
        angle, off = self.locate(p)
        return off if angle <= self.sweep else min(math.dist(p, end) for end in self.ends)

    def points(self, count):
        angles = numpy.linspace(0, self.turn * self.sweep, count + 1)[1:-1]
        spoke = complex(*map(float, self.spoke))
        inner = complex(*self.ends[0]) + spoke * (1j * numpy.sin(angles)
                                                  - 2 * numpy.sin(angles / 2) ** 2)
        return numpy.vstack([self.ends[0], numpy.c_[inner.real, inner.imag], self.ends[1]])


def fine_path(path, chords):
    parts = [Arc(piece).points(chords) if len(piece) == 3 else numpy.array(piece) for piece in path]
    return numpy.vstack([parts[0]] + [part[1:] for part in parts[1:]])


def fine_copy(feature, chords=4000):
    return core.shape_of(feature, [fine_path(path, chords) for path in feature.paths])


def distance_to_chain(p, chain):
    start, along = chain[:-1] - p, numpy.diff(chain, axis=0)
    share = numpy.clip(-(start * along).sum(1) / (along * along).sum(1), 0, 1)
    return numpy.hypot(*(start + along * share[:, None]).T).min()


def path_distance(path, chain, samples=100):
    """The largest distance found, either way, between a true path and a chain of segments."""
    arcs = [Arc(piece) for piece in path if len(piece) == 3]
    segments = [numpy.array(piece) for piece in path if len(piece) == 2]
    stride = 1 + len(chain) // samples
    probes = numpy.vstack([chain[::stride], ((chain[:-1] + chain[1:]) / 2)[::stride]])
    out = max(min([a.distance(p) for a in arcs] + [distance_to_chain(p, s) for s in segments])
              for p in probes)
    return max(out, *(distance_to_chain(p, chain) for p in fine_path(path, samples // len(path))))


def check_distance(features, result, limit):
    assert result.deviation <= limit
    for feature, shape in zip(features, result.shapes):
        for path, chain in zip(feature.paths, core.paths_of(shape)):
            if len(chain) > 1:
                assert path_distance(path, chain) <= result.deviation
