"""What the tiles of the sieve have found, and whether each has seen enough."""
from __future__ import annotations

import math
from collections import Counter
from typing import Iterator, NamedTuple

import numpy

from ..rows import Array
from . import calls

COUNTED = (*calls.REMOVALS, "small_features")
NOTHING_SIEVED = {"min_area": 0.0, **dict.fromkeys([*COUNTED, "removed_paths"], 0)}

MARGIN = 1.001  # on widths and areas, for their rounding
AREA_ROUNDING = 1e-11  # as a share of the areas that are added up

DISAGREEMENT = ("min_area: two tiles have joined a small face to different neighbours, which an "
                "invalid polygon can cause. Repair the polygons, or raise sieve_reach")


class Findings(NamedTuple):
    """Of one tile, or of several."""
    min_area: float
    sums: Counter[str]
    widest: Array  # the bounds of a cluster or a gap
    outlines: Array  # of calls.OUTLINE: the pieces that have not closed yet


def findings_of(tile: calls.SievedTile) -> Findings:
    sums = Counter({name: getattr(tile, name) for name in (*COUNTED, "checksum")})
    return Findings(tile.min_area, sums, numpy.array(tile.widest_cluster),
                    calls.copied(tile.outlines, tile.outline_count, calls.OUTLINE))


def width_of(bounds: Array) -> float:
    return float((bounds[2:] - bounds[:2]).max())


def closed_chains(outlines: Array) -> Iterator[list[int]]:
    """The numbers of the pieces of each."""
    unused = {name: number for number, name in enumerate(outlines["name"].tolist())}
    nexts = outlines["next"].tolist()
    while unused:
        start, first = unused.popitem()
        chain = [first]
        while nexts[chain[-1]] in unused:
            chain.append(unused.pop(nexts[chain[-1]]))
        if nexts[chain[-1]] == start:
            yield chain


def added(*parts: Findings) -> Findings:
    sums: Counter[str] = Counter()
    for part in parts:
        sums.update(part.sums)
    widest = max((part.widest for part in parts), key=width_of)
    outlines = numpy.concatenate([part.outlines for part in parts])
    is_open = numpy.ones(len(outlines), bool)
    for chain in closed_chains(outlines):
        is_open[chain] = False
        areas, bounds = outlines["area"][chain], outlines["bounds"][chain]
        doubt = AREA_ROUNDING * abs(areas).sum()
        if -doubt < areas.sum() < MARGIN + doubt:
            gap = numpy.concatenate([bounds[:, :2].min(0), bounds[:, 2:].max(0)])
            widest = max(widest, gap, key=width_of)
    return Findings(parts[0].min_area, sums, widest, outlines[is_open])


def checked(total: Findings, side: float, reach: float) -> dict[str, float]:
    """Returns the figures for the report."""
    needed = MARGIN * width_of(total.widest) / side
    if needed > reach:
        bounds = ", ".join(f"{value:.8g}" for value in total.widest)
        raise ValueError(f"min_area: small rings, faces or gaps hang together over the box "
                         f"({bounds}), which is more than a tile sees. Raise sieve_reach from "
                         f"{reach:g} to {math.ceil(needed)} or more, or lower min_area")
    if total.sums["checksum"] % 2 ** 64:
        raise RuntimeError(DISAGREEMENT)
    return {"min_area": total.min_area, **{name: total.sums[name] for name in COUNTED},
            "removed_paths": sum(total.sums[name] for name in calls.REMOVALS)}
