"""How the time of -method topdown grows with the number of segments."""
import math
import tempfile
from pathlib import Path
from typing import Iterator

import numpy as np
from osgeo import ogr

from harness import Bench, Case, number, seconds
from shapefiles import paths_of, read_geometries, write_geometries
from speed import ABOUT_LINEAR
from synthetic import EPSG, line_of
from tools import Tool
from workloads import COAST

SIZES = [10_000, 100_000, 1_000_000]

# At the default tolerance, as in the paper.
TOPDOWN = Tool("topdown", "toposmooth -method topdown {output} {input}")


def first_segments(source: Path, wanted: int) -> Iterator[ogr.Geometry]:
    """The paths as lines, with the last one cut short."""
    for geometry in read_geometries(source):
        for path in paths_of(geometry):
            points = path.GetPoints()[:wanted + 1]
            yield line_of(np.array(points))
            wanted -= len(points) - 1
            if wanted == 0:
                return


def topdown(bench: Bench) -> None:
    """-method topdown on 10,000 to 1,000,000 segments of the coast"""
    coast = COAST.shapefile(bench.cache, bench.size)
    counts, cases = [], []
    with tempfile.TemporaryDirectory() as folder:
        for size in SIZES:
            lines = list(first_segments(coast, max(round(size * bench.size), 2)))
            counts.append(sum(line.GetPointCount() - 1 for line in lines))
            cases.append(Case(TOPDOWN, Path(folder, f"{size}.shp"), 0))
            write_geometries(cases[-1].source, EPSG, ogr.wkbLineString, enumerate(lines))
        bench.time(cases)
    costs = [1e6 * case.cpu / (n * math.log2(n)) for n, case in zip(counts, cases)]
    bench.print_table(
        "-method topdown, with its helper",
        ["Segments", "Wall, s", "CPU, s", "CPU / (n log2 n), µs", "Largest process, MB"],
        ([f"{n:,}", seconds(case.wall), number(case.cpu), number(cost), number(case.peak, 0)]
         for n, case, cost in zip(counts, cases, costs)), 0)
    bench.target(f"topdown: seconds for {counts[0]:,} segments", cases[0].wall, most=1)
    bench.target(f"topdown: CPU / (n log n) at {counts[2]:,} against {counts[1]:,}",
                 costs[2] / costs[1], most=ABOUT_LINEAR, of=[cases[2], cases[1]])
