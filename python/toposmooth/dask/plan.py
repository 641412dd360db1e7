"""Which tile owns each chunk, and which others must see it. All of it is done on boxes."""
from __future__ import annotations

from typing import NamedTuple

import numpy
import shapely

from ..rows import Array
from . import calls, cells
from .cells import CELLS_PER_TILE, Cells
from .settings import Settings


class Layout(NamedTuple):
    """Where the chunks of a batch lie."""
    boxes: Array  # of calls.BOX
    sizes: Array  # the bytes of each chunk
    overview: bytes

    def anchors(self) -> Array:
        """A point for each chunk: the centre of its middle box."""
        firsts = self.boxes["chunk"].searchsorted(numpy.arange(len(self.sizes) + 1))
        return centres(self.boxes["bounds"][(firsts[:-1] + firsts[1:]) // 2])


class Sample(NamedTuple):
    points: Array
    weights: Array
    overview: bytes


class Plan(NamedTuple):
    cells: Cells
    overview: bytes  # of the whole layer

    def owners(self, layout: Layout) -> Array:
        return self.cells.at(layout.anchors()) // CELLS_PER_TILE


class Regions(NamedTuple):
    """Boxes that matter to tiles: at most one for a tile in each cell."""
    tiles: Array
    cells: Array
    bounds: Array


def centres(bounds: Array) -> Array:
    return bounds[:, :2] / 2 + bounds[:, 2:] / 2


def firsts_of(keys: Array) -> Array:
    """Where each run of equal keys starts. They are not negative."""
    return numpy.flatnonzero(numpy.diff(keys, prepend=-1))


def sample_of(layout: Layout, count: int) -> Sample:
    return Sample(*cells.sample(layout.anchors(), layout.sizes, count), layout.overview)


def make_plan(settings: Settings, tiles: int, earlier: Plan | None, *samples: Sample) -> Plan:
    """The overview includes that of an earlier stage."""
    points, weights, overviews = zip(*samples)
    with settings.job() as job:
        return Plan(cells.divide(numpy.concatenate(points), numpy.concatenate(weights), tiles),
                    calls.add_overviews(job, overviews + ((earlier.overview,) if earlier else ())))


def merged(*parts: Regions) -> Regions:
    tiles, cells, bounds = Regions(*map(numpy.concatenate, zip(*parts)))
    keys = tiles << 32 | cells
    order = keys.argsort()
    firsts = firsts_of(keys[order])
    return Regions(tiles[order[firsts]], cells[order[firsts]],
                   numpy.hstack([numpy.minimum.reduceat(bounds[order, :2], firsts),
                                 numpy.maximum.reduceat(bounds[order, 2:], firsts)]))


def regions_of(plan: Plan, tiles: Array, boxes: Array) -> Regions:
    return merged(Regions(tiles, plan.cells.at(centres(boxes["bounds"])), boxes["bounds"]))


def own_regions(layout: Layout, plan: Plan) -> Regions:
    return regions_of(plan, plan.owners(layout)[layout.boxes["chunk"]], layout.boxes)


def surrounded(settings: Settings, plan: Plan, regions: Regions) -> Regions:
    with settings.job(plan.overview) as job:
        return regions._replace(bounds=calls.surroundings(job, regions.bounds))


def meetings(boxes: Array, halos: Regions) -> tuple[Array, Array]:
    """The pairs of a tile and a chunk that has one of the boxes in its halo, each once and in
    order."""
    tree = shapely.STRtree(shapely.box(*halos.bounds.T))
    box, halo = tree.query(shapely.box(*boxes["bounds"].T))
    pairs = numpy.unique(halos.tiles[halo] << 32 | boxes["chunk"][box])
    return pairs >> 32, pairs & 0xFFFFFFFF


def regions_met(boxes: Array, plan: Plan, halos: Regions) -> Regions:
    """For each tile, all of these boxes of each chunk that has one of them in its halo."""
    tiles, chunks = meetings(boxes, halos)
    firsts = boxes["chunk"].searchsorted(chunks)
    counts = boxes["chunk"].searchsorted(chunks, "right") - firsts
    numbers = numpy.arange(counts.sum()) + (firsts - counts.cumsum() + counts).repeat(counts)
    return regions_of(plan, tiles.repeat(counts), boxes[numbers])


def straight_regions(layout: Layout, plan: Plan, halos: Regions) -> Regions:
    return regions_met(layout.boxes[layout.boxes["is_straight"] > 0], plan, halos)


def neighbour_regions(layout: Layout, plan: Plan, halos: Regions) -> Regions:
    return regions_met(layout.boxes, plan, halos)
