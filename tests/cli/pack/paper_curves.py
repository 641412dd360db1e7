"""The curves of Safonova and Rossignac's experiments, as arrays of vertices.

The paper gives their kind, their sampling error and their number of vertices, but no equations.
"""
import numpy as np


def sample(curve, error):
    """Few points of a dense curve, such that no chord is further than `error` from it."""
    def fits(first, last):
        points = curve[first:last + 1] - curve[first]
        along = points[-1] / np.linalg.norm(points[-1])
        return np.linalg.norm(np.cross(points, along), axis=1).max() <= error

    kept = [0]
    while kept[-1] < len(curve) - 1:
        last = kept[-1] + 1
        while last + 1 < len(curve) and fits(kept[-1], last + 1):
            last += 1
        kept.append(last)
    return curve[kept]


def in_unit_sphere(curve):
    curve = curve - (curve.min(axis=0) + curve.max(axis=0)) / 2
    return curve / np.linalg.norm(curve, axis=1).max()


def cones(slope=0.3, other_slope=0.2, offset=0.1):
    """The loop where one cone enters another that lies across it, scaled to a bounding sphere of
    radius 1 and sampled within 0.01% of that.

    The first is x^2 + y^2 = (slope (z + 3))^2, and the second
    (y - offset)^2 + z^2 = (other_slope (x + 3))^2.
    """
    angle = np.linspace(0, 2 * np.pi, 8001)
    apex = np.array([-3, offset, 0])
    rays = np.stack([np.ones_like(angle), other_slope * np.cos(angle),
                     other_slope * np.sin(angle)], axis=1)
    form = np.array([1, 1, -slope ** 2])
    start = apex + [0, 0, 3]
    a, b, c = (rays * rays) @ form, (rays * start) @ form, (start * start) @ form
    curve = apex + rays * ((-b - np.sqrt(b * b - a * c)) / a)[:, None]
    curve[-1] = curve[0]
    return sample(in_unit_sphere(curve), 1e-4)


def helix():
    """201 vertices whose chords are 0.3% of its radius from it. A turn rises by one radius. It is
    scaled to a bounding sphere of radius 1."""
    angle = np.arange(201) * 2 * np.arccos(1 - 0.003)
    return in_unit_sphere(np.stack([np.cos(angle), np.sin(angle), angle / (2 * np.pi)], axis=1))
