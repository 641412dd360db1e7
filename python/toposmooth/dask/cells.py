"""The plane, divided into cells that each hold about as much of the layer."""
from __future__ import annotations

from typing import NamedTuple

import numpy

from ..rows import Array

# A tile is so many cells that lie together. The cells give its halo a shape.
CELLS_PER_TILE = 16


class Cells(NamedTuple):
    """A k-d tree. The cells from `first` up to `end` are parted before the cell `middle(first,
    end)`, along axes[middle] at limits[middle]."""
    axes: Array
    limits: Array

    def at(self, points: Array) -> Array:
        """The cell of each point."""
        first, end = numpy.zeros(len(points), int), numpy.full(len(points), len(self.axes))
        while len(open_ := numpy.flatnonzero(end - first > 1)):
            parting = middle(first[open_], end[open_])
            is_after = points[open_, self.axes[parting]] >= self.limits[parting]
            first[open_[is_after]] = parting[is_after]
            end[open_[~is_after]] = parting[~is_after]
        return first


def middle(first: Array, end: Array) -> Array:
    """Tiles are parted from each other first, and then the cells of each."""
    step = numpy.where(end - first > CELLS_PER_TILE, CELLS_PER_TILE, 1)
    return first + (end - first) // step // 2 * step


def divide(points: Array, weights: Array, tiles: int) -> Cells:
    cells = Cells(numpy.zeros(tiles * CELLS_PER_TILE, int), numpy.zeros(tiles * CELLS_PER_TILE))

    def part(chosen: Array, first: int, end: int) -> None:
        if end - first == 1 or not len(chosen):
            return
        parting, axis = int(middle(first, end)), numpy.ptp(points[chosen], axis=0).argmax()
        chosen = chosen[points[chosen, axis].argsort()]
        passed = weights[chosen].cumsum()
        count = passed.searchsorted(passed[-1] * (parting - first) / (end - first))
        cells.axes[parting], cells.limits[parting] = axis, points[chosen[count], axis]
        part(chosen[:count], first, parting)
        part(chosen[count:], parting, end)

    part(numpy.arange(len(points)), 0, len(cells.axes))
    return cells


def sample(points: Array, weights: Array, count: int) -> tuple[Array, Array]:
    """At most so many of the points, with weights that stand for all."""
    if len(points) <= count:
        return points, weights
    passed = weights.cumsum()
    step = passed[-1] / count
    return points[passed.searchsorted((numpy.arange(count) + 0.5) * step)], numpy.full(count, step)
