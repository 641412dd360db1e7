"""Times the Python package against the library's own run, on one layer.

usage: python bench/package.py FILE TOLERANCE     with toposmooth and GeoPandas installed
"""
import sys
import time
from statistics import median
from typing import Callable

import geopandas
import toposmooth
from toposmooth import binding

REPEATS = 5
CLOCKS = {"Wall": time.perf_counter, "CPU": time.process_time}


def seconds(work: Callable[[], object]) -> dict[str, float]:
    starts = {name: clock() for name, clock in CLOCKS.items()}
    work()
    return {name: clock() - starts[name] for name, clock in CLOCKS.items()}


def of_library(layer: geopandas.GeoDataFrame, tolerance: str) -> dict[str, float]:
    """Only tsm_job_run(), so that reading and writing WKB count against the package."""
    with binding.Job(binding.load()) as job:
        job.set_option("tolerance", tolerance)
        for wkb in layer.geometry.to_wkb():
            job.add(wkb)
        return seconds(lambda: job.call("run"))


def main(path: str, tolerance: str) -> None:
    layer = geopandas.read_file(path)
    runs = [(seconds(lambda: toposmooth.smooth(layer, tolerance)), of_library(layer, tolerance))
            for _ in range(REPEATS)]
    print("| Time | toposmooth.smooth, s | tsm_job_run, s | Ratio |\n|---|--:|--:|--:|")
    for clock in CLOCKS:
        package, library = (median(run[clock] for run in side) for side in zip(*runs))
        print(f"| {clock} | {package:.2f} | {library:.2f} | {package / library:.2f} |")


if __name__ == "__main__":
    main(*sys.argv[1:])
