"""The topology of a layer, and its distance from another, by GEOS."""
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import cKDTree
from shapely.geometry import MultiLineString, Point
from shapely.ops import polygonize, unary_union
from shapely.prepared import prep

Shape = Any  # Shapely has no type stubs


def lines_of(shape: Shape) -> list[Shape]:
    if hasattr(shape, "geoms"):
        return [line for part in shape.geoms for line in lines_of(part)]
    return [shape.exterior, *shape.interiors] if shape.geom_type == "Polygon" else [shape]


def contacts_of(shapes: list[Shape]) -> set[tuple[int, int]]:
    boxes = np.array([shape.bounds for shape in shapes])
    rank = np.argsort(np.argsort([shape.length for shape in shapes]))
    pairs: set[tuple[int, int]] = set()
    for i, shape in enumerate(shapes):
        near = (boxes[:, :2] <= boxes[i, 2:]).all(1) & (boxes[:, 2:] >= boxes[i, :2]).all(1)
        indexed = prep(shape)  # of each pair, the longer
        pairs.update((min(i, j), max(i, j)) for j in np.flatnonzero(near & (rank < rank[i]))
                     if indexed.intersects(shapes[j]))
    return pairs


@dataclass(frozen=True)
class Topology:
    sound: set[int]  # the features that are valid and simple
    contacts: set[tuple[int, int]]
    faces: int  # of the noded linework: every gap, sliver and crossing adds to them

    @staticmethod
    def of(shapes: list[Shape]) -> "Topology":
        linework = unary_union(MultiLineString([ln for shape in shapes for ln in lines_of(shape)]))
        return Topology({i for i, shape in enumerate(shapes) if shape.is_valid and shape.is_simple},
                        contacts_of(shapes), sum(1 for _ in polygonize(linework)))


def probes_of(line: Shape, step: float) -> NDArray[np.float64]:
    """The vertices, and a point at every step."""
    vertices = np.array(line.coords)[:, :2]
    along = np.append(0, np.cumsum(np.hypot(*np.diff(vertices, axis=0).T)))
    stations = np.arange(0, along[-1], step)
    return np.vstack([vertices, np.transpose([np.interp(stations, along, v) for v in vertices.T])])


def largest_distance(before: list[Shape], after: list[Shape], tolerance: float) -> float:
    """Between each path and its counterpart, both ways, at probes an eighth of a tolerance apart.

    The other path's nearest probe gives an upper bound, so few need their exact distance.
    """
    worst = 0.0
    for old, new in zip(before, after, strict=True):
        for pair in zip(lines_of(old), lines_of(new), strict=True):
            probes = [probes_of(line, tolerance / 8) for line in pair]
            for here, there in ((0, 1), (1, 0)):
                bounds = cKDTree(probes[there], balanced_tree=False).query(probes[here])[0]
                for i in np.argsort(-bounds):
                    if bounds[i] <= worst:
                        break
                    worst = max(worst, pair[there].distance(Point(probes[here][i])))
    return worst
