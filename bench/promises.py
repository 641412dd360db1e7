"""The promises that each tool breaks on the sample layers, and the looks of its results."""
import tempfile
from pathlib import Path
from typing import Iterator

from harness import Bench
from looks import LOOKS, Looks, change_in_looks
from shapefiles import count_vertices, read_geometries
from tools import CHAIKIN, MAPSHAPER, MAPSHAPER_UNFILTERED, QGIS, SIMPLIFY, TOPOSMOOTH
from topology import DAMAGE, Topology, damage


def rows(bench: Bench) -> Iterator[list[str]]:
    for source, tolerance in bench.layers.items():
        before, looks = Topology.of(read_geometries(source)), Looks.of(source)
        for tool in (TOPOSMOOTH, SIMPLIFY, MAPSHAPER, MAPSHAPER_UNFILTERED, QGIS, CHAIKIN):
            with tempfile.TemporaryDirectory() as folder:
                output = Path(folder, "output.shp")
                bench.runner.run(tool, source, tolerance, output)
                yield [f"{source.stem}, {tolerance:g} m" if tool == TOPOSMOOTH else "", tool.name,
                       *damage(before, Topology.of(read_geometries(output)), tolerance),
                       f"{count_vertices(output):,}", *change_in_looks(looks, Looks.of(output))]


def promises(bench: Bench) -> None:
    """the promises that each tool breaks, and how smooth its result is"""
    bench.print_table("Promises and looks", ["Layer", "Tool", *DAMAGE, "Vertices", *LOOKS],
                      rows(bench), 2)
