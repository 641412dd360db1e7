"""The size of each output form, and what becomes of arcs when other programs stroke them."""
import tempfile
from pathlib import Path
from typing import Iterator

from harness import Bench
from shapefiles import count_vertices, read_geometries
from tools import SIMPLIFY, Tool, toposmooth
from topology import DAMAGE, Topology, damage

DENSIFIED, ARCS, LINES = (toposmooth(f"-as {form}") for form in ("densified", "arcs", "lines"))

# PostGIS takes 32 chords to a quarter circle. Flag 1 spreads them evenly, so direction is moot.
STROKERS = [Tool("GDAL", "ogr2ogr -nlt CONVERT_TO_LINEAR {output} {input}"),
            Tool("PostGIS", "ST_CurveToLine(geom)", is_sql=True),
            Tool("PostGIS, symmetric", "ST_CurveToLine(geom, 32, 0, 1)", is_sql=True)]


def points_written(bench: Bench, tool: Tool, source: Path, tolerance: float) -> int:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "output.gpkg")
        bench.runner.run(tool, source, tolerance, output)
        return count_vertices(output)


def size_rows(bench: Bench) -> Iterator[list[str]]:
    for source, tolerance in bench.layers.items():
        densified, arcs, lines, peer = (points_written(bench, tool, source, tolerance)
                                        for tool in (DENSIFIED, ARCS, LINES, SIMPLIFY))
        yield [f"{source.stem}, {tolerance:g} m", f"{count_vertices(source):,}", f"{densified:,}",
               f"{arcs:,}", f"{arcs / densified:.2f}", f"{lines:,}", f"{lines / peer:.2f}"]


def forms(bench: Bench) -> None:
    """the points that each form stores"""
    bench.print_table("Stored points", ["Layer", "Input", "densified", "arcs", "arcs / densified",
                                        "lines", "lines / `ogr2ogr -simplify`"], size_rows(bench))


def stroke_rows(bench: Bench) -> Iterator[list[str]]:
    for source, tolerance in bench.layers.items():
        before = Topology.of(read_geometries(source))
        with tempfile.TemporaryDirectory() as folder:
            arcs = Path(folder, "arcs.gpkg")
            bench.runner.run(ARCS, source, tolerance, arcs)
            for number, tool in enumerate(STROKERS):
                stroked = Path(folder, f"{number}.gpkg")
                bench.runner.run(tool, arcs, tolerance, stroked)
                yield ["" if number else f"{source.stem}, {tolerance:g} m", tool.name,
                       *damage(before, Topology.of(read_geometries(stroked)), tolerance)]


def strokes(bench: Bench) -> None:
    """the promises after GDAL and PostGIS have stroked -as arcs"""
    bench.print_table("Stroked arcs", ["Layer", "Stroked by", *DAMAGE], stroke_rows(bench), 2)
