"""What becomes of each kind of geometry."""
import math
import random

import pytest

import command
import datasets
import packing


def river(first, last, lift=0):
    return [(500000 + 10 * i, 6000000 + 80 * math.sin(i / 7), 300 - i / 3 + lift)
            for i in range(first, last + 1)]


def rough(seed, count, step):
    rng, at, path = random.Random(seed), [500000, 6000000, 0], []
    for _ in range(count):
        path.append(tuple(at))
        at = [c + rng.choice([0, 0.1, 1]) * rng.gauss(0, step) for c in at]
    return path


def contains(path, run):
    return any(path[i:i + len(run)] == run for i in range(len(path)))


def test_the_judge_sees_a_fold_a_lift_and_a_bulge():
    straight = [(0, 0, 0, 0), (10, 0, 0, 0)]
    for middle, distance in [([(8, 0, 0, 0), (2, 0, 0, 0)], 3), ([(5, 0, 2, 0)], 2)]:
        other = [straight[0], *middle, straight[1]]
        for pair in [(straight, other), (other, straight)]:
            assert packing.is_within(*pair, distance + 0.01)
            assert not packing.is_within(*pair, distance - 0.01)


def test_a_fold_is_kept_though_the_hausdorff_distance_would_not_miss_it():
    _, [made] = packing.round_trip(packing.make(["LINESTRING Z (0 0 0,80 0 0,20 0 0,100 0 0)"]), 1)
    assert len(made) == 4


def test_most_of_a_tilted_circle_is_one_arc():
    circle = [(100 * math.cos(a / 50), 60 * math.sin(a / 50), 80 * math.sin(a / 50))
              for a in range(230)]
    report, _ = packing.round_trip(packing.make([packing.line(circle)]), 0.5, "-split", 0.1)
    assert (report["arcs"], report["straight_arcs"]) == (1, 0)


def test_a_vertical_drop_stays():
    wkts = ["LINESTRING Z (0 0 50,10 0 50,10 0 0,20 0 0)", "LINESTRING Z (5 5 0,5 5 9,5 5 30)"]
    _, made = packing.round_trip(packing.make(wkts), 0.1)
    assert [len(path) for path in made] == [4, 2]


@pytest.mark.parametrize("tolerance", [0.001, 3, 40, 5000])
def test_rough_lines(tolerance):
    lines = [packing.line(rough(seed, 150, 10)) for seed in range(8)]
    packing.round_trip(packing.make(lines), tolerance)


@pytest.mark.parametrize("tolerance", [0.05, 2, 30])
def test_tangled_walks_that_share_and_retrace(tolerance):
    """On a small lattice, so that they meet, turn back and stand still all the time."""
    rng, wkts = random.Random(7), []
    for index in range(120):
        walk = [[rng.randrange(12), rng.randrange(12), rng.randrange(2), 0]]
        for _ in range(rng.randrange(2, 14)):
            walk.append([c + rng.choice([-1, 0, 0, 1]) * (axis < 3 or index % 3 == 0)
                         for axis, c in enumerate(walk[-1])])
        walk = [[c * 3.1 for c in vertex] for vertex in walk]
        wkts.append(f"POLYGON ZM (({packing.ring(walk + walk[:1])}))" if index % 4 == 0
                    else packing.line(walk, "ZM"))
    _, made = packing.round_trip(packing.make(wkts), tolerance, "-m_tolerance", tolerance,
                                 m_weight=1)

    def meetings(paths):
        sets = list(map(set, paths))
        return {(i, j) for i, a in enumerate(sets) for j, b in enumerate(sets[:i]) if a & b}

    before = meetings(packing.layer_paths("in.gpkg"))
    assert before and before <= meetings(made)


def test_optimal_beats_greedy_on_rough_lines_and_has_a_limit():
    source = packing.make([packing.line(rough(seed, 120, 10)[1:]) for seed in range(6)] +
                          [packing.line(river(1, 1001))])
    greedy = packing.pack(source, "-tolerance", 15)
    optimal, _ = packing.round_trip(source, 15, "-search", "optimal", samples=1)
    assert optimal["arcs"] < greedy["arcs"]
    assert optimal["oversize_edges"] == 1 and "1000 vertices" in optimal["warnings"][0]


def test_a_shared_stretch_is_identical_in_either_direction():
    tributary = [(500500, 6000900, 400)] + river(40, 120)[::-1] + [(500000, 5999000, 100)]
    report, (main, other) = packing.round_trip(
        packing.make([packing.line(river(0, 200)), packing.line(tributary)]), 1)
    assert report["edges"] == 5
    assert len(other) > 10 and contains(main, other[1:-1][::-1])


def test_lines_that_coincide_only_in_plan_are_not_shared():
    report, (low, high) = packing.round_trip(
        packing.make([packing.line(river(0, 100)), packing.line(river(0, 100, lift=5))]), 1)
    assert report["edges"] == 2 and not set(low) & set(high)


def test_a_point_is_exact_and_stays_on_its_line():
    x, y, z = river(33, 33)[0]
    _, (made, point) = packing.round_trip(
        packing.make([packing.line(river(0, 100)), f"POINT Z ({x!r} {y!r} {z!r})"]), 2)
    assert point == [(x, y, z, 0)] and point[0] in made


def test_a_contour_keeps_its_height_exactly():
    contour = [(x, y, 123.4) for x, y, _ in river(0, 100)]
    report, [made] = packing.round_trip(packing.make([packing.line(contour)]), 2)
    assert report["exact_edges"] == 0 and {z for _, _, z, _ in made} == {123.4}


def test_small_paths_do_not_collapse():
    wkts = ["POLYGON ((0 0,1 0,1 1,0 1,0 0))", "POLYGON ((0 9,900 9,450 9.01,0 9))",
            "LINESTRING (50 50,50.001 50)"]
    _, (square, sliver, stub) = packing.round_trip(packing.make(wkts), 100)
    assert square[0] == square[-1] and sliver[0] == sliver[-1] and stub[0] != stub[-1]
    assert all(row.geometry.GetArea() > 0.2 for row in datasets.rows("out.gpkg")[:2])


def track():
    return [(*vertex, 1.7e9 + i * i / 10) for i, vertex in enumerate(river(0, 150))]


def test_varying_measures_are_exact_unless_given_a_tolerance():
    source = packing.make([packing.line(track(), "ZM")])
    exact, [made] = packing.round_trip(source, 1)
    assert made == track() and exact["exact_edges"] == 1 and "-m_tolerance" in exact["warnings"][0]
    packed, _ = packing.round_trip(source, 1, "-m_tolerance", 5, m_weight=1 / 5)
    assert packed["warnings"] == [] and packed["geometry_bits"] < exact["geometry_bits"] / 20


def test_a_ring_closes_though_its_measure_does_not():
    wkt = "POLYGON M ((0.3 0.3 0,90 0 1,90 90 2,0 90 3,0.3 0.3 4))"
    _, [made] = packing.round_trip(packing.make([wkt]), 1, "-m_tolerance", 0.1, m_weight=10)
    assert made[0][:2] == made[-1][:2]


def test_what_the_grid_cannot_hold_is_exact():
    wkts = [packing.line(river(0, 9)), "LINESTRING Z (0 0 1,1 1 -1e300,2 0 1e300)"]
    report, made = packing.round_trip(packing.make(wkts), 1e-9)
    assert report["exact_edges"] == 2 and made == packing.layer_paths("in.gpkg")


def test_null_empty_and_degenerate_geometries_come_back_as_they_were():
    wkts = [None, "POINT EMPTY", "LINESTRING Z EMPTY", "POLYGON EMPTY", "MULTIPOLYGON M EMPTY",
            "POINT ZM (0.1 0.2 0.3 0.4)", "MULTIPOINT (1 1,1 1,2 3)", "LINESTRING (7 7,7 7,7 7)",
            "GEOMETRYCOLLECTION (POINT (1 2),GEOMETRYCOLLECTION (LINESTRING (3 4)))"]
    packing.pack(packing.make(wkts), "-tolerance", 10)
    assert datasets.shapes(packing.unpack()) == datasets.shapes("in.gpkg")


def test_types_and_dimensions_are_kept():
    wkts = ["LINESTRING (0 0,50 9,99 0)", "MULTILINESTRING M ((0 5 7,90 5 7),(0 9 1,9 90 1))",
            "MULTIPOLYGON Z (((0 0 1,99 0 2,99 99 3,0 0 1),(60 9 1,90 9 1,90 40 1,60 9 1)))"]
    packing.round_trip(packing.make(wkts), 1, m_weight=1e6)
    kinds = [[row.geometry.GetGeometryType() for row in datasets.rows(path)]
             for path in ("in.gpkg", "out.gpkg")]
    assert kinds[0] == kinds[1]


def test_curves_are_stroked_with_a_warning():
    report = packing.pack(packing.make(["CIRCULARSTRING (100 0,0 100,-100 0)"]), "-tolerance", 1)
    assert "stroked" in report["warnings"][0]
    [made] = packing.layer_paths(packing.unpack())
    assert all(abs(math.hypot(x, y) - 100) < 1.1 for x, y, _, _ in made)


def test_real_provinces_keep_the_bound_and_their_borders():
    source = command.SAMPLES / "provinces.shp"
    _, made = packing.round_trip(source, 2000, samples=1)

    def neighbours(paths):
        owners = {}
        for index, path in enumerate(paths):
            for segment in zip(path, path[1:]):
                owners.setdefault(frozenset(segment), set()).add(index)
        return {frozenset(group) for group in owners.values() if len(group) > 1}

    before = neighbours(packing.layer_paths(source))
    assert before and before <= neighbours(made)


def test_the_file_is_the_same_with_any_number_of_threads(tmp_path):
    files = set()
    for threads in (1, 3):
        packing.pack(command.SAMPLES / "rivers.shp", "-tolerance", 600, "-threads", threads)
        files.add((tmp_path / "packed.tsp").read_bytes())
    assert len(files) == 1
