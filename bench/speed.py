"""The timed parts for the default method."""
from dataclasses import replace

from harness import Bench, number, seconds
from looks import LOOKS, Looks, change_in_looks
from tools import (CHAIKIN, COPY, MAPSHAPER, MAPSHAPER_SIMPLIFY, MAPSHAPER_UNFILTERED, QGIS,
                   SIMPLIFY, TOPOSMOOTH, WINDOW, toposmooth)
from workloads import BANDS, BUNDLES, COAST, CONTOURS, GROWING, RASTER, RING, WORLD

ONE_THREAD = toposmooth("-threads 1")
LINES = toposmooth("-as lines")
IN_ZONE = toposmooth("-keep_zone")

# Growth counts as about linear while the cost of a vertex rises by no more than this.
ABOUT_LINEAR = 1.5


def peers(bench: Bench) -> None:
    """toposmooth beside other tools on the coast"""
    cases = {tool: bench.case(tool, COAST)
             for tool in (TOPOSMOOTH, LINES, IN_ZONE, SIMPLIFY, MAPSHAPER, QGIS, CHAIKIN, COPY)}
    bench.time(list(cases.values()))
    ours, mapshaper = cases[TOPOSMOOTH], cases[MAPSHAPER]
    bench.print_table(
        f"{COAST.title}: {ours.vertices:,} vertices at {COAST.tolerance:g} m",
        ["Tool", "Wall, s", "Against toposmooth", "CPU, s", "Peak, MB", "Vertices written", "Runs"],
        ([case.tool.name, seconds(case.wall), number(case.wall / ours.wall), number(case.cpu),
          number(case.peak, 0), f"{case.vertices_written:,}", str(len(case.runs))]
         for case in cases.values()))
    bench.target("Coast: speed against `mapshaper -smooth`", mapshaper.wall / ours.wall, least=8,
                 of=[ours, mapshaper])
    for what, tool, peer, most in (
            ("Coast: time against `ogr2ogr -simplify`", TOPOSMOOTH, SIMPLIFY, 0.6),
            ("Coast `-as lines`: time against `ogr2ogr -simplify`", LINES, SIMPLIFY, 0.6),
            ("Coast with `-keep_zone`: time against a copy", IN_ZONE, COPY, 2)):
        bench.target(what, cases[tool].wall / cases[peer].wall, most=most,
                     of=[cases[tool], cases[peer]])
    bench.target("Coast: peak memory, MB", ours.peak, most=300)


def crowds(bench: Bench) -> None:
    """contours, a raster and a coverage of a million vertices, against mapshaper"""
    for what, workload, tool, peer, least in (
            ("Crowded contours: speed against `mapshaper -smooth`", CONTOURS, TOPOSMOOTH,
             MAPSHAPER, 5),
            ("Raster with `-from_raster`: speed against `mapshaper -smooth`",
             replace(RASTER, tolerance=150), toposmooth("-from_raster"), MAPSHAPER, 5),
            ("Coverage `-as lines`: speed against `mapshaper -simplify`", BANDS, LINES,
             MAPSHAPER_SIMPLIFY, 1)):
        ours, theirs = cases = [bench.case(each, workload) for each in (tool, peer)]
        bench.time(cases)
        bench.target(what, theirs.wall / ours.wall, least=least, of=cases)


def threads(bench: Bench) -> None:
    """two threads against one"""
    for name, workload, least in (("Coast", COAST, 1.7), ("One ring", RING, 1.6)):
        two, one = cases = [bench.case(tool, workload)
                            for tool in (toposmooth("-threads 2"), ONE_THREAD)]
        bench.time(cases)
        bench.target(f"{name}: speed of 2 threads against 1", one.wall / two.wall, least=least,
                     of=cases)


def tolerances(bench: Bench) -> None:
    """time, memory and looks on the coast at 200 m, 2 km and 20 km"""
    given = Looks.of(COAST.shapefile(bench.cache, bench.size))
    rows, runs = [], []
    for name, tolerance in (("200 m", 200), ("2 km", 2000), ("20 km", 20_000)):
        ours, simplify, _ = cases = [bench.case(tool, replace(COAST, tolerance=tolerance))
                                     for tool in (TOPOSMOOTH, SIMPLIFY, MAPSHAPER_UNFILTERED)]
        bench.time(cases, with_looks=True)
        rows += [[name if case is ours else "", case.tool.name, seconds(case.wall),
                  number(case.peak, 0), f"{case.vertices_written:,}",
                  *(change_in_looks(given, case.looks) if case.looks else "–" * len(LOOKS))]
                 for case in cases]
        bench.target(f"Coast at {name}: time against `ogr2ogr -simplify`",
                     ours.wall / simplify.wall, most=1.5, of=[ours, simplify])
        runs.append(ours)
        if ours is not runs[0]:
            bench.target(f"Coast at {name}: time against that at 200 m", ours.wall / runs[0].wall,
                         most=1.5, of=[ours, runs[0]])
            bench.target(f"Coast at {name}: peak memory, MB", ours.peak, most=400)
    bench.print_table(f"{COAST.title} at three tolerances",
                      ["Tolerance", "Tool", "Wall, s", "Peak, MB", "Vertices written", *LOOKS],
                      rows, 2)


def window(bench: Bench) -> None:
    """the SQL window function against the command"""
    sql, command = cases = [bench.case(tool, COAST) for tool in (WINDOW, ONE_THREAD)]
    bench.time(cases)
    if sql.vertices_written != command.vertices_written:
        raise OSError("ST_TopoSmooth and the command wrote different numbers of vertices")
    bench.target("Coast: time of `ST_TopoSmooth` against `-threads 1`", sql.wall / command.wall,
                 most=1.5, of=cases)


def world(bench: Bench) -> None:
    """the world's shores against the coast"""
    large, small = cases = [bench.case(TOPOSMOOTH, workload) for workload in (WORLD, COAST)]
    bench.time(cases)
    bench.target(f"World, {large.vertices:,} vertices: time per vertex against the coast",
                 large.wall / large.vertices / (small.wall / small.vertices), most=1.2, of=cases)
    bench.target("World: peak memory, MB", large.peak, most=1000)


def growth(bench: Bench) -> None:
    """four awkward layers against a tenth of each"""
    rows = []
    for workload in GROWING:
        full, tenth = cases = [bench.case(TOPOSMOOTH, workload, share) for share in (1, 0.1)]
        bench.time(cases)
        rows += [[workload.title if case is full else "A tenth of it", f"{case.vertices:,}",
                  seconds(case.wall), number(case.cpu), number(case.peak, 0)] for case in cases]
        scale = full.vertices / tenth.vertices
        bench.target(f"{workload.title}: time per vertex against a tenth",
                     full.wall / tenth.wall / scale, most=ABOUT_LINEAR, of=cases)
        bench.target(f"{workload.title}: memory per vertex against a tenth",
                     full.peak / tenth.peak / scale, most=ABOUT_LINEAR)
    bench.print_table("Growth", ["Layer", "Vertices", "Wall, s", "CPU, s", "Peak, MB"], rows)


def bundles(bench: Bench) -> None:
    """long segments that lie close together, against a tenth as many"""
    rows = []
    for workload in BUNDLES:
        full, tenth = cases = [bench.case(ONE_THREAD, workload, share) for share in (1, 0.1)]
        bench.time(cases)
        rows.append([workload.title, number(full.cpu), number(tenth.cpu)])
        bench.target(f"{workload.title}: CPU time against a tenth", full.cpu / tenth.cpu, most=15,
                     of=cases)
    bench.print_table("Bundles", ["Layer", "CPU, s", "A tenth of it"], rows)
