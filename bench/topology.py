"""What a change to a layer did to its distance and topology, by GEOS and not by toposmooth."""
from dataclasses import dataclass
from typing import Any, Iterable, Iterator

import numpy as np
from numpy.typing import NDArray
from osgeo import ogr
from scipy.spatial import cKDTree
from shapely import wkb
from shapely.geometry import MultiLineString, Point
from shapely.ops import polygonize, unary_union
from shapely.prepared import prep

Shape = Any  # Shapely has no type stubs


def shapes_of(geometries: Iterable[ogr.Geometry]) -> list[Shape]:
    """Arcs are stroked at GDAL's default step."""
    return [wkb.loads(bytes(geometry.GetLinearGeometry().ExportToWkb())) for geometry in geometries]


def lines_of(shape: Shape) -> list[Shape]:
    if shape.is_empty:
        return []
    if hasattr(shape, "geoms"):
        return [line for part in shape.geoms for line in lines_of(part)]
    return [shape.exterior, *shape.interiors] if shape.geom_type == "Polygon" else [shape]


def count_rings(shape: Shape) -> int:
    """Closed paths that enclose something."""
    return sum(line.is_closed and line.convex_hull.area > 0 for line in lines_of(shape))


def meetings(shapes: list[Shape], others: list[Shape]) -> Iterator[tuple[int, int]]:
    """The pairs of a shape and another, not itself, that intersect."""
    boxes = np.array([other.bounds or [np.nan] * 4 for other in others]).reshape(-1, 4)
    for i, shape in enumerate(shapes):
        if not shape.is_empty:
            near = (boxes[:, :2] <= shape.bounds[2:]) & (boxes[:, 2:] >= shape.bounds[:2])
            indexed = prep(shape)
            yield from ((i, j) for j in np.flatnonzero(near.all(1))
                        if others[j] is not shape and indexed.intersects(others[j]))


def cover_of_faces(shapes: list[Shape]) -> NDArray[np.int64]:
    """For each face that the polygons' boundaries enclose, how many polygons cover it."""
    polygons = [shape for shape in shapes if shape.geom_type.endswith("Polygon")]
    borders = MultiLineString([line for polygon in polygons for line in lines_of(polygon)])
    faces = [face.representative_point() for face in polygonize(lines_of(unary_union([borders])))]
    return np.bincount([face for _, face in meetings(polygons, faces)], minlength=len(faces))


def probes_of(line: Shape, step: float) -> NDArray[np.float64]:
    """The vertices, and a point at every step."""
    vertices = np.array(line.coords)[:, :2]
    along = np.append(0, np.cumsum(np.hypot(*np.diff(vertices, axis=0).T)))
    stations = np.arange(0, along[-1], step)
    return np.vstack([vertices, np.transpose([np.interp(stations, along, v) for v in vertices.T])])


def largest_distance(changes: Iterable[tuple[Shape, Shape]], tolerance: float) -> float:
    """Between the lines of each feature before and after, both ways, at probes an eighth of a
    tolerance apart.

    The other side's nearest probe gives an upper bound, so few need their exact distance.
    """
    worst = 0.0
    for old, new in changes:
        pair = lines_of(old), lines_of(new)
        if not all(pair):
            continue
        probes = [np.vstack([probes_of(line, tolerance / 8) for line in lines]) for lines in pair]
        for here, there in ((0, 1), (1, 0)):
            bounds = cKDTree(probes[there], balanced_tree=False).query(probes[here])[0]
            other = MultiLineString(pair[there])
            for i in np.argsort(-bounds):
                if bounds[i] <= worst:
                    break
                worst = max(worst, other.distance(Point(probes[here][i])))
    return worst


@dataclass(frozen=True)
class Topology:
    shapes: list[Shape]
    rings: list[int]  # of each feature
    sound: set[int]  # the features that are valid and simple
    contacts: set[tuple[int, int]]
    gaps: int
    overlaps: int

    @staticmethod
    def of(geometries: Iterable[ogr.Geometry]) -> "Topology":
        shapes = shapes_of(geometries)
        cover = cover_of_faces(shapes)
        sound = {i for i, shape in enumerate(shapes)
                 if shape.is_empty or (shape.is_valid and shape.is_simple)}
        return Topology(shapes, [count_rings(shape) for shape in shapes], sound,
                        {(min(pair), max(pair)) for pair in meetings(shapes, shapes)},
                        int(np.sum(cover == 0)), int(np.sum(cover > 1)))


DAMAGE = ["Distance", "Lost rings", "Spoilt", "New contacts", "Lost contacts", "Gaps", "Overlaps"]


def damage(before: Topology, after: Topology, tolerance: float) -> list[str]:
    """The columns DAMAGE, with the distance in tolerances.

    So that no fault counts twice, a feature that lost a ring is not also distant or spoilt.
    """
    lost = [max(old - new, 0) for old, new in zip(before.rings, after.rings, strict=True)]
    whole = {i for i, count in enumerate(lost) if not count}
    distance = largest_distance(((before.shapes[i], after.shapes[i]) for i in whole), tolerance)
    counts = [sum(lost), len(whole & before.sound - after.sound),
              len(after.contacts - before.contacts), len(before.contacts - after.contacts),
              max(after.gaps - before.gaps, 0), max(after.overlaps - before.overlaps, 0)]
    return [f"{distance / tolerance:.3f}", *(f"{count:,}" for count in counts)]
