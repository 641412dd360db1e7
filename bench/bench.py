"""Measures toposmooth beside its peers, and prints the Markdown tables of the manual."""
import argparse
import logging
import os
import sys
from contextlib import ExitStack
from pathlib import Path

from cluster import cluster
from harness import Bench
from outputs import forms, strokes
from package import package
from promises import promises
from sizes import sizes
from speed import bundles, crowds, growth, peers, threads, tolerances, window, world
from tools import Runner
from topdown import topdown
from workloads import ROOT, SAMPLES

DEFAULT = [peers, crowds, threads, tolerances, window, package, world, growth, bundles, topdown,
           promises, sizes]
PARTS = {part.__name__: part for part in (*DEFAULT, forms, strokes, cluster)}


def parse_arguments() -> argparse.Namespace:
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "toposmooth-bench")
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter,
        epilog="parts:\n" + "\n".join(f"  {name:12}{part.__doc__}" for name, part in PARTS.items()))
    parser.add_argument("parts", nargs="*", metavar="PART",
                        help="what to run (default: all but forms, strokes and cluster)")
    parser.add_argument("--update", action="store_true",
                        help="put the figures into the manual; without a PART, runs them all")
    parser.add_argument("--toposmooth", type=Path, default=ROOT / "build" / "toposmooth",
                        help="the command, in its build directory")
    parser.add_argument("--size", type=float, default=1,
                        help="a share of the full size of the timed layers, for a trial")
    parser.add_argument("--repeats", type=int, default=3, help="most runs of each (default 3)")
    parser.add_argument("--layer", nargs=2, action="append", metavar=("FILE", "TOLERANCE"),
                        help="in place of the samples in promises, forms and strokes; repeatable")
    parser.add_argument("--countries", type=Path, metavar="FILE",
                        help="polygons in longitude and latitude, in place of those in sizes")
    parser.add_argument("--cache", type=Path, default=cache,
                        help=f"where the timed layers are kept (default {cache})")
    parser.add_argument("--dask-python", type=Path, metavar="PYTHON",
                        help="one that has the package with Dask (default: a venv in the cache)")
    arguments = parser.parse_args()
    if arguments.repeats < 1 or not 0 < arguments.size <= 1:
        parser.error("--repeats must be at least 1, and --size above 0 and at most 1")
    if arguments.update and (arguments.size < 1 or arguments.layer or arguments.countries):
        parser.error("--update is for the manual's own layers, at full size")
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"no part is called {unknown.pop()}")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    logging.getLogger("shapely").setLevel(logging.ERROR)  # it logs each invalid feature
    layers = {Path(path): float(d) for path, d in arguments.layer or SAMPLES.items()}
    print(f"{len(os.sched_getaffinity(0))} cores, size {arguments.size:g}, "
          f"medians of up to {arguments.repeats} runs")
    with ExitStack() as cleanup:
        bench = Bench(Runner(arguments.toposmooth.absolute(), cleanup), arguments.cache,
                      arguments.size, arguments.repeats, layers, arguments.countries,
                      arguments.update, arguments.dask_python)
        cleanup.callback(bench.print_targets)  # those so far, even if a part fails
        default = list(PARTS.values()) if arguments.update else DEFAULT
        for part in [PARTS[name] for name in arguments.parts] or default:
            part(bench)


if __name__ == "__main__":
    try:
        main()
    except (OSError, RuntimeError) as error:
        sys.exit(f"bench: {error}")
