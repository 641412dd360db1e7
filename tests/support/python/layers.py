"""Layers as shapely geometries and numpy paths. Nothing here comes from toposmooth."""
from collections import defaultdict

import numpy as np
from osgeo import ogr
from shapely import wkb

ogr.UseExceptions()


class Linework:
    def __init__(self, shapes):
        self.shapes = shapes
        self.lines_by_feature = [lines_of(shape) for shape in self.shapes]
        self.lines = [line for lines in self.lines_by_feature for line in lines]
        # As complex numbers, vertices can be hashed, subtracted and asked for their angle.
        self.paths = [np.array(line.coords) @ [1, 1j] for line in self.lines]


class Layer(Linework):
    def __init__(self, path):
        source = ogr.Open(str(path))
        layer = source.GetLayer(0)
        self.crs = layer.GetSpatialRef() and layer.GetSpatialRef().Clone()
        self.attributes, shapes = [], []
        for feature in layer:
            self.attributes.append(feature.items())
            shapes.append(wkb.loads(bytes(feature.GetGeometryRef().ExportToWkb())))
        super().__init__(shapes)


def lines_of(shape):
    if shape.geom_type == "Polygon":
        return [shape.exterior, *shape.interiors]
    if shape.geom_type.startswith("Multi"):
        return [line for part in shape.geoms for line in lines_of(part)]
    return [shape]


def neighbours(paths):
    """For each vertex of the layer, the vertices that a segment joins it to."""
    joined = defaultdict(set)
    for path in paths:
        vertices = path.tolist()
        for a, b in zip(vertices, vertices[1:]):
            if a != b:
                joined[a].add(b)
                joined[b].add(a)
    return joined


def overlapping_boxes(shapes):
    """The pairs (i, j), i < j, whose bounding boxes meet."""
    boxes = np.array([shape.bounds for shape in shapes])
    starts_before_end = (boxes[:, None, :2] <= boxes[None, :, 2:]).all(axis=2)
    return np.argwhere(np.triu(starts_before_end & starts_before_end.T, 1)).tolist()


def signed_area(ring):
    local = ring - ring[0]
    return (local[:-1].conj() * local[1:]).imag.sum() / 2


def farthest(source, target, reach):
    """How far the vertices and segment middles of one path get from another path.

    Exact up to `reach`, and above `reach` otherwise.
    """
    probes = np.empty(2 * len(source) - 1, complex)
    probes[0::2], probes[1::2] = source, (source[:-1] + source[1:]) / 2
    start, step = target[:-1], np.diff(target)
    start, step = start[step != 0], step[step != 0]
    worst = 0.0
    for batch in np.array_split(probes, len(probes) // 64 + 1):
        radius = np.abs(batch - batch[0]).max() + reach
        near = np.abs(start - batch[0]) <= radius + np.abs(step)
        offset = batch[:, None] - start[near]
        along = np.clip((offset / step[near]).real, 0, 1)
        worst = max(worst, np.abs(offset - along * step[near]).min(axis=1, initial=np.inf).max())
    return worst
