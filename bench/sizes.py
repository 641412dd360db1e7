"""Maps for a small scale and for the web: their size, and what was given up for it."""
import tempfile
from pathlib import Path
from typing import Iterator, NamedTuple, Sequence

from distances import Gauge
from harness import Bench, number
from shapefiles import count_vertices, read_geometries
from tools import Tool
from topology import Topology, meetings, shapes_of
from workloads import COUNTRIES, NORWAY


class Entry(NamedTuple):
    form: str
    tool: Tool
    extension: str


def entries(form: str, extension: str, ours: str, theirs: str) -> list[Entry]:
    command = f"toposmooth -tolerance {{d}} {ours} {{output}} {{input}}"
    return [Entry(form, Tool("toposmooth", command), extension),
            Entry("", Tool("mapshaper", f"mapshaper {{input}} {theirs} {{output}}"), extension)]


COAST_AREA, COUNTRY_AREA = (2 * NORWAY.tolerance) ** 2, 100e6
# mapshaper has no filter for the area of a closed line, but it takes one in JavaScript.
IS_LARGE = ("(c=this.geojson.geometry.coordinates,String(c[0])!=String(c.at(-1))||Math.abs("
            "c.slice(1).reduce((s,p,i)=>s+c[i][0]*p[1]-p[0]*c[i][1],0))/2>="
            f"{COAST_AREA})")
SMALL_SCALE = [
    *entries("", "shp", "-min_area auto -drop_features", "-smooth {d} max-bend-angle=12 -o"),
    Entry("", Tool("mapshaper, no-prefilter",
                   f"mapshaper {{input}} -each large={IS_LARGE} -filter large -smooth {{d}} "
                   "no-prefilter max-bend-angle=12 -o {output}"), "shp")]

OURS = "-min_area 100km2 -precision 0.01"
FILTER = "-filter-slivers min-area=100km2 sliver-control=0 keep-shapes"
WRITE = "-o precision=0.01 fix-geometry"
SIMPLIFY = f"{FILTER} -simplify dp interval={{d}} keep-shapes {WRITE}"
WEB = [*entries("GeoJSON, smooth", "geojson", OURS,
                f"{FILTER} -smooth {{d}} no-prefilter max-bend-angle=12 {WRITE}"),
       *entries("GeoJSON, lines", "geojson", f"{OURS} -as lines", SIMPLIFY),
       *entries("TopoJSON, lines", "topojson", f"{OURS} -as lines", SIMPLIFY)]


class Written(NamedTuple):
    entry: Entry
    megabytes: float
    vertices: int
    topology: Topology


def write_all(bench: Bench, runs: Sequence[Entry], source: Path,
              tolerance: float) -> Iterator[Written]:
    for entry in runs:
        with tempfile.TemporaryDirectory() as folder:
            output = Path(folder, f"output.{entry.extension}")
            bench.runner.run(entry.tool, source, tolerance, output)
            yield Written(entry, output.stat().st_size / 1e6, count_vertices(output),
                          Topology.of(read_geometries(output)))


def present(topology: Topology) -> int:
    return sum(not shape.is_empty for shape in topology.shapes)


def small_scale(bench: Bench, source: Path) -> None:
    before, vertices = shapes_of(read_geometries(source)), count_vertices(source)
    gauge = Gauge(before, NORWAY.tolerance, COAST_AREA, is_lonlat=False)
    results = list(write_all(bench, SMALL_SCALE, source, NORWAY.tolerance))
    bench.print_table(
        f"A coast of {vertices:,} vertices at a small scale",
        ["Tool", "Vertices", "Share of the input", "Lines", "Distance", "Lines that cross"],
        ([result.entry.tool.name, f"{result.vertices:,}", number(result.vertices / vertices, 3),
          f"{present(result.topology):,}", number(gauge.distance(result.topology.shapes)),
          str(crossing(result.topology))] for result in results))
    bench.target("Norway at 1,500 m: share of the input's vertices", results[0].vertices / vertices,
                 most=0.25)


def crossing(topology: Topology) -> int:
    """How many lines cross themselves or another."""
    shapes = topology.shapes
    return len({i for i, j in meetings(shapes, shapes) if shapes[i].crosses(shapes[j])}
               | set(range(len(shapes))) - topology.sound)


def for_the_web(bench: Bench, source: Path) -> None:
    before = Topology.of(read_geometries(source))
    gauge = Gauge(before.shapes, COUNTRIES.tolerance, COUNTRY_AREA, is_lonlat=True)

    def row(form: str, tool: str, megabytes: float, vertices: int, after: Topology) -> list[str]:
        counts = [vertices, present(after), sum(after.rings), len(after.shapes) - len(after.sound),
                  after.gaps, after.overlaps]
        return [form, tool, number(megabytes, 3), *(f"{count:,}" for count in counts),
                number(gauge.distance(after.shapes))]

    def rows() -> Iterator[list[str]]:
        yield row("The input", "", source.stat().st_size / 1e6, count_vertices(source), before)
        for entry, megabytes, vertices, after in write_all(bench, WEB, source, COUNTRIES.tolerance):
            yield row(entry.form, entry.tool.name, megabytes, vertices, after)

    bench.print_table("The world's countries for the web",
                      ["File", "Tool", "MB", "Vertices", "Countries", "Rings", "Invalid", "Gaps",
                       "Overlaps", "Distance"], rows(), text_columns=2)


def sizes(bench: Bench) -> None:
    """a small-scale coast and the countries for the web, beside mapshaper"""
    small_scale(bench, NORWAY.shapefile(bench.cache, bench.size))
    for_the_web(bench, bench.countries or COUNTRIES.shapefile(bench.cache, 1))
