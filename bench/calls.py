"""Times calls of the Python package beside their peers, and prints the two medians in seconds.

usage: python bench/calls.py library|geos FILE TOLERANCE    with the package installed
"""
import sys
import time
from statistics import median
from typing import Callable

import geopandas
import shapely
import toposmooth
from toposmooth import binding

REPEATS = 3


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def beside_library(layer: geopandas.GeoDataFrame, tolerance: float) -> tuple[float, float]:
    """The peer is only tsm_job_run(), so that reading and writing WKB count against the package."""
    ours = seconds(lambda: toposmooth.smooth(layer, tolerance))
    with binding.Job(binding.load()) as job:
        job.set_option("tolerance", str(tolerance))
        for wkb in layer.geometry.to_wkb():
            job.add(wkb)
        return ours, seconds(lambda: job.call("run"))


def beside_geos(layer: geopandas.GeoDataFrame, tolerance: float) -> tuple[float, float]:
    polygons = layer.geometry.to_numpy()
    return (seconds(lambda: toposmooth.smooth(polygons, tolerance, as_="lines")),
            seconds(lambda: shapely.coverage_simplify(polygons, tolerance)))


def main(peer: str, path: str, tolerance: str) -> None:
    layer = geopandas.read_file(path)
    both = {"library": beside_library, "geos": beside_geos}[peer]
    runs = [both(layer, float(tolerance)) for _ in range(REPEATS)]
    print(*(median(side) for side in zip(*runs)))


if __name__ == "__main__":
    main(*sys.argv[1:])
