"""How far a result is from its input as a whole, when small rings may have gone."""
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import cKDTree

from topology import Shape, lines_of, probes_of

Points = NDArray[np.float64]

SEMI_MAJOR, ECCENTRICITY2 = 6378137, 0.00669437999014  # WGS 84
# In tolerances. A probe's nearest target overstates a distance of one tolerance by 0.2% at most.
PROBE_STEP, TARGET_STEP = 1, 1 / 8
AREA_MARGIN = 1.05  # tools differ a little in how they measure


def on_ellipsoid(degrees: Points) -> Points:
    """Longitudes and latitudes as points in space, in metres."""
    east, north = np.radians(degrees.T)
    radius = SEMI_MAJOR / np.sqrt(1 - ECCENTRICITY2 * np.sin(north) ** 2)
    return np.transpose([radius * np.cos(north) * np.cos(east),
                         radius * np.cos(north) * np.sin(east),
                         radius * np.sin(north) * (1 - ECCENTRICITY2)])


class Gauge:
    """Measures results against one input. Lengths are in metres."""

    def __init__(self, shapes: list[Shape], tolerance: float, area: float, is_lonlat: bool) -> None:
        self.tolerance, self.is_lonlat = tolerance, is_lonlat
        small = [line for shape in shapes for line in lines_of(shape)
                 if line.is_closed and self.area_of(line) < AREA_MARGIN * area]
        probes, step = self.points(shapes, PROBE_STEP), TARGET_STEP * tolerance
        gaps = self.targets(small).query(probes, distance_upper_bound=step)[0]
        self.input, self.lasting = self.targets(shapes), probes[np.isinf(gaps)]

    def in_metres(self, points: Points) -> Points:
        return on_ellipsoid(points) if self.is_lonlat else points

    def area_of(self, ring: Shape) -> float:
        points = self.in_metres(np.array(ring.coords)[:, :2])
        twice = np.cross(points[:-1] - points[0], points[1:] - points[0]).sum(axis=0)
        return float(np.linalg.norm(twice)) / 2

    def points(self, shapes: list[Shape], step: float) -> Points:
        """The vertices, and a point at every step, which is in tolerances."""
        step *= self.tolerance / (math.radians(SEMI_MAJOR) if self.is_lonlat else 1)
        along = [probes_of(line, step) for shape in shapes for line in lines_of(shape)]
        return self.in_metres(np.vstack([np.empty((0, 2)), *along]))

    def targets(self, shapes: list[Shape]) -> Any:
        return cKDTree(self.points(shapes, TARGET_STEP), balanced_tree=False)

    def distance(self, shapes: list[Shape]) -> float:
        """In tolerances, both ways, but for the input that runs along small rings."""
        farthest = max(self.input.query(self.points(shapes, PROBE_STEP))[0].max(initial=0),
                       self.targets(shapes).query(self.lasting)[0].max(initial=0))
        return float(farthest) / self.tolerance
