"""Lines move together: what that makes of shapes, gaps and junctions."""
import numpy as np
import pytest
from osgeo import ogr
from shapely.geometry import LineString, Point, Polygon
from shapely.ops import unary_union

from command import SAMPLES, report
from datasets import make, rows
from layers import Layer, neighbours, signed_area
from rasters import classes, polygonize
from small_layers import (WGS84, apart, closed, in_degrees, island, jagged, line, metres_from,
                          polygon, smooth, turns)

ORIGIN = 500000 + 5000000j


def shape(path, kind=LineString):
    return kind(np.column_stack([path.real, path.imag]))


def point(place):
    return f"POINT ({place.real!r} {place.imag!r})"


def wiggle(paths):
    """All turning, in degrees."""
    return sum(turns(path).sum() for path in paths)


def gaps(path, other):
    target = shape(other)
    return np.array([target.distance(Point(p.real, p.imag)) for p in path])


def junctions(paths):
    noded = [np.array(part.coords) @ [1, 1j] for part in unary_union(list(map(shape, paths))).geoms]
    return {place for place, others in neighbours(noded).items() if len(others) > 2}


def joined(pieces):
    assert all(a[-1] == b[0] for a, b in zip(pieces, pieces[1:]))
    return np.concatenate([pieces[0]] + [piece[1:] for piece in pieces[1:]])


@pytest.mark.parametrize("length, form", [(20, ()), (30, ()), (40, ()), (50, ()),
                                          (40, ("-as", "arcs"))])
def test_a_thin_rectangle_becomes_the_same_capsule_however_it_lies(length, form):
    box = np.array([-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j])
    box = box.real * length / 2 + 5j * box.imag
    ways = [1, 1j, np.exp(0.5j), np.exp(2.2j)]
    places = ORIGIN + 200 * np.arange(len(ways))
    result = smooth([polygon(place + way * box) for place, way in zip(places, ways)],
                    "-tolerance", 10, *form)
    rings = [(path - place) / way for path, place, way in zip(result.paths, places, ways)]
    for ring in rings:
        capsule = shape(ring, Polygon)
        assert capsule.area == pytest.approx(10 * length, rel=0.05)
        assert capsule.convex_hull.area <= 1.005 * capsule.area
        assert max(apart(ring, other, 10) for other in (ring.conj(), -ring.conj(), rings[0])) < 0.5


def test_shallow_stairs_become_straight():
    steps = np.arange(16)
    stairs = ORIGIN + 80 * ((steps + 1) // 2) + 10j * (steps // 2)
    path, = smooth([line(stairs)], "-tolerance", 10).paths
    assert wiggle([path]) < 30


@pytest.mark.parametrize("tolerance", [10e3, 50e3])
def test_long_runs_stay_straight_and_their_bend_is_rounded(tolerance):
    border = ORIGIN + 1e4 * np.append(1j * np.arange(33, 0, -1), (1 - 1j) * np.arange(46))
    path, = smooth([line(border)], "-tolerance", tolerance).paths
    probes = np.array([shape(path).interpolate(share, normalized=True).coords[0]
                       for share in np.linspace(0, 1, 200)]) @ [1, 1j]
    assert gaps(probes[abs(probes - ORIGIN) > 4 * tolerance], border).max() < 0.05 * tolerance
    assert turns(path).max() <= 12 and wiggle([path]) < 50
    assert gaps([ORIGIN], path)[0] > 0.1 * tolerance


def test_pixels_that_touch_at_corners_lose_the_grid():
    cells = np.ones((10, 10))
    cells[range(2, 8), range(2, 8)] = 2
    wkts, kinds = polygonize(cells, ORIGIN, 30, -30j)
    result = smooth(wkts, "-tolerance", 30, "-from_raster")
    pixels = [patch for patch, kind in zip(result.shapes, kinds) if kind == 2]
    steps = np.concatenate([np.diff(np.array(p.exterior.coords) @ [1, 1j]) for p in pixels])
    along_grid = abs(np.sin(2 * np.angle(steps))) < np.sin(np.radians(4))
    assert abs(steps[along_grid]).sum() < 0.1 * abs(steps).sum()
    assert [p.area for p in pixels] == pytest.approx([900] * 6, rel=0.25)
    assert all(a.touches(b) for a, b in zip(pixels, pixels[1:]))
    assert unary_union(result.shapes).equals(shape(ORIGIN + 300 * np.array([0, 1, 1 - 1j, -1j]),
                                                   Polygon))


def test_a_line_in_pieces_is_as_smooth_as_the_whole():
    steps = np.arange(121)
    path = ORIGIN + 10 * np.round(6 * np.sin(steps / 12)) + 10j * steps
    pieces = [line(path[i:i + 2]) for i in range(120)]
    whole = smooth([line(path)], "-tolerance", 15).paths
    result = joined(smooth(pieces, "-tolerance", 15, "-move_junctions").paths)
    assert wiggle([result]) <= 1.2 * wiggle(whole) < wiggle([path]) / 5
    assert apart(result, whole[0], 15) < 3
    assert list(result[[0, -1]]) == list(path[[0, -1]])


@pytest.mark.parametrize("gap", [1e-2, 1e-5])
def test_a_contour_that_just_misses_itself_is_opened_and_smoothed(gap):
    """gdal_contour leaves such spikes and waists where a grid has the contour's very height."""
    half = np.array([-300, -90 + 20j, -30, -gap + 30j, -gap + 90j, -30 + 120j, -30 + 150j])
    waist = np.append(half, -half[::-1].conj())
    spike = 1000 + np.array([-300, -60 + 20j, -gap, 90j, gap, 60 - 20j, 300])
    result = smooth([line(ORIGIN + waist), line(ORIGIN + spike)], "-tolerance", 30)
    assert result.report["unsmoothed_share"] == 0
    assert all(s.is_simple and turns(p).max() <= 12 for s, p in zip(result.shapes, result.paths))
    path = result.paths[0]
    top = path.imag.argmax()
    sides = [side[abs(side.imag - ORIGIN.imag - 60) < 40] for side in (path[:top], path[top:])]
    assert shape(sides[0]).distance(shape(sides[1])) > 1


def test_a_larger_tolerance_gives_smoother_contours():
    wiggles = []
    for tolerance in 70, 140, 300:
        report("-tolerance", tolerance, "-overwrite", "out.gpkg", SAMPLES / "contours.shp")
        wiggles.append(wiggle(Layer("out.gpkg").paths))
    assert wiggles[1] < 0.8 * wiggles[0] and wiggles[2] < 0.8 * wiggles[1]


@pytest.mark.parametrize("offset", [1, 4, 9])
@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_bundle_is_smoothed_and_keeps_a_third_of_its_gaps(offset, seed):
    bank = jagged(ORIGIN, ORIGIN + 1000, 101, 6, seed)
    lines = [bank + 1j * offset * i for i in range(4)]
    paths = smooth(list(map(line, lines)), "-tolerance", 10).paths
    assert wiggle(paths) < wiggle(lines) / 3
    for i in range(3):
        assert (shape(paths[i]).distance(shape(paths[i + 1]))
                >= shape(lines[i]).distance(shape(lines[i + 1])) / 3)


def test_an_islet_moves_with_its_shore():
    shore = ORIGIN + np.array([-100, -60 + 1j, -30 - 1j, -6, -7j, 6, 30 + 1j, 60 - 1j, 100])
    islet = closed(island(ORIGIN - 3.5j, 1, 7, 0.1))
    moved_shore, moved_islet = smooth([line(shore), polygon(islet[:-1])], "-tolerance", 10).paths
    assert moved_shore.imag.min() > islet.imag.max()
    land = shape(np.append(moved_shore, ORIGIN - 100j), Polygon)
    assert land.distance(shape(moved_islet)) >= shape(shore).distance(shape(islet)) / 3
    assert signed_area(moved_islet) == pytest.approx(signed_area(islet), rel=0.05)


def fork():
    """Three lines, of which two are a road with a kink at the junction."""
    return [jagged(ORIGIN + end, ORIGIN, 21, 3, seed)
            for seed, end in enumerate([-200 - 60j, 200 - 60j, 200j])]


def test_a_junction_moves_only_if_asked_and_free_ends_never():
    lines = fork()
    for options in (), ("-move_junctions",):
        paths = smooth(list(map(line, lines)), "-tolerance", 10, *options).paths
        assert [path[0] for path in paths] == [path[0] for path in lines]
        junction, = {path[-1] for path in paths}
        assert 0.1 < abs(junction - ORIGIN) <= 10 if options else junction == ORIGIN


def test_no_junction_of_a_coverage_moves_by_default():
    wkts, _ = polygonize(classes(size=30), ORIGIN, 30, -30j)
    result = smooth(wkts, "-tolerance", 45)
    assert junctions(result.paths) == junctions(Layer("in.gpkg").paths) != set()


def test_a_point_holds_its_junction_and_stays():
    near = ORIGIN - 100 - 28j
    result = smooth([*map(line, fork()), point(ORIGIN), point(near)], "-tolerance", 10,
                    "-move_junctions")
    assert [path[-1] for path in result.paths] == [ORIGIN] * 4 + [near]


def test_a_locked_line_holds_its_junction_and_stays():
    lines = fork()
    paths = smooth(list(map(line, lines)), "-tolerance", 10, "-move_junctions", "-lock",
                   "n = 2").paths
    assert list(paths[2]) == list(lines[2])
    assert [path[-1] for path in paths] == [ORIGIN] * 3


def test_a_barrier_holds_its_junction_and_is_not_pushed():
    lines = fork()
    fence = ORIGIN + np.array([-5 - 4j, -0.2j, 5 - 4j])
    make("barrier.gpkg", [line(lines[2]), line(fence)])
    paths = smooth(list(map(line, lines[:2])), "-tolerance", 10, "-move_junctions", "-barrier",
                   "barrier.gpkg").paths
    assert [path[-1] for path in paths] == [ORIGIN] * 2
    make("fence.gpkg", [line(fence)])
    paths = smooth(list(map(line, lines[:2])), "-tolerance", 10, "-move_junctions", "-barrier",
                   "fence.gpkg").paths
    assert not any(shape(path).intersects(shape(fence)) for path in paths)
    assert paths[0][-1].imag > fence.imag.max()


@pytest.mark.parametrize("paths", [[[-300, 0, 300j]], [[-300, 0], [0, 300j]]])
def test_a_kept_corner_stays_though_junctions_move(paths):
    pieces = [line(ORIGIN + np.array(path, dtype=complex)) for path in paths]
    options = "-tolerance", 10, "-move_junctions"
    assert ORIGIN not in joined(smooth(pieces, *options).paths)
    assert ORIGIN in joined(smooth(pieces, *options, "-keep_corners", 30).paths)


@pytest.mark.parametrize("way", [1, np.exp(0.4j)])
def test_a_junction_slides_along_a_straight_frame(way):
    frame = ORIGIN + way * np.array([-1000, 0, 1000])
    border = ORIGIN + way * np.append(0, jagged(7 + 5j, 7 + 300j, 30, 1))
    *sides, path = smooth([line(frame[:2]), line(frame[1:]), line(border)], "-tolerance", 10,
                          "-move_junctions").paths
    assert abs(((joined(sides) - ORIGIN) / way).imag).max() < 1e-6
    assert path[0] == sides[0][-1] and 0.5 < ((path[0] - ORIGIN) / way).real <= 10


def ground_area(ring):
    return WGS84.polygon_area_perimeter(ring.real, ring.imag)[0]


@pytest.mark.parametrize("options", [(), ("-move_junctions",)])
@pytest.mark.parametrize("epsg, origin, cell, area", [(32632, ORIGIN, 30, signed_area),
                                                      (4326, 10 + 60j, 4e-4, ground_area)])
def test_a_coverage_keeps_its_areas_or_counts_them(epsg, origin, cell, area, options):
    wkts, _ = polygonize(classes(size=40, grain=5), origin, cell, -1j * cell)
    result = smooth(wkts, "-tolerance", 30, "-keep_area", *options, epsg=epsg)
    rings = Layer("in.gpkg").paths
    missed = sum(abs(area(new) / area(old) - 1) > 1e-3 for old, new in zip(rings, result.paths))
    assert missed <= result.report["areas_missed"] <= 0.05 * len(rings)
    assert (junctions(result.paths) != junctions(rings)) == bool(options)


@pytest.mark.parametrize("form", [(), ("-as", "lines")])
@pytest.mark.parametrize("step", [1, 10])
def test_z_and_m_go_with_a_junction_that_moves(step, form):
    path = jagged(ORIGIN, ORIGIN + 600, 61, 5)
    values = np.column_stack([path.real, path.imag, 0.1 * (path.real - ORIGIN.real), range(61)])
    pieces = [values[i:i + step + 1] for i in range(0, 60, step)]
    wkts = ["LINESTRING ZM (" + ",".join(" ".join(map(repr, v)) for v in piece.tolist()) + ")"
            for piece in pieces]
    report("-tolerance", 10, "-move_junctions", *form, "out.gpkg",
           make("in.gpkg", wkts, kind=ogr.wkbLineStringZM))
    results = [np.array([row.geometry.GetPointZM(i) for i in range(row.geometry.GetPointCount())])
               for row in rows("out.gpkg")]
    assert any((new[0, :2] != old[0, :2]).any() for old, new in zip(pieces, results))
    for old, new in zip(pieces, results):
        assert (new[[0, -1], 2:] == old[[0, -1], 2:]).all()
        assert (np.diff(new[:, 2:], axis=0) > 0).all()
        measured_at = np.interp(new[:, 3], values[:, 3], path)
        assert abs(new[:, :2] @ [1, 1j] - measured_at).max() <= 10


@pytest.mark.parametrize("options", [(), ("-move_junctions",), ("-move_junctions", "-as", "lines")])
@pytest.mark.parametrize("latitude", [0, 55, -84])
def test_max_deviation_covers_the_distance_on_the_globe(latitude, options):
    lines = [in_degrees(20 + 1j * latitude, 300 * (path - ORIGIN)) for path in fork()]
    result = smooth(list(map(line, lines)), "-tolerance", 1000, *options, epsg=4326)
    distance = max(max(metres_from(new, old).max(), metres_from(old, new).max())
                   for old, new in zip(lines, result.paths))
    assert 400 < distance <= result.report["max_deviation"] <= 1000


def test_a_long_run_that_slides_passes_no_point():
    """The junction lies near a border between two blocks, and the point far from it."""
    ring = np.array([28 + 1230j, 83 + 1230j, 138 + 1230.044j, 138 + 1190j, 28 + 1190j])
    spur = np.array([82.8 + 1230.1j, 83.8 + 1231j, 82.9 + 1232j, 80 + 1240j])
    result = smooth([polygon(ring), line(spur), point(110.5 + 1230.022001j)], "-tolerance", 1,
                    "-move_junctions")
    assert not result.shapes[0].intersects(result.shapes[2])
