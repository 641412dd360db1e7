"""Small faces of a coverage join their neighbours."""
import itertools

import numpy as np
import pytest
from shapely import wkt
from shapely.geometry import LineString, Point, Polygon, box
from shapely.ops import unary_union

from datasets import rows
from rasters import classes, polygonize
from sieving import (DROP, assert_gives, assert_unchanged, multi, parts, ring_areas, save, sieve,
                     square)

WEST, EAST, FAR = box(0, 0, 100, 100), box(100, 0, 200, 100), square(0, 300, 100)
PLOT = box(94, 40, 102, 48)  # it borders more on the west
COVERAGE = [WEST - PLOT, EAST - PLOT, PLOT]


def test_a_face_joins_the_neighbour_with_the_longest_border_and_that_is_one_edge():
    result = sieve(COVERAGE, 100, DROP)
    assert_gives(result, {0: WEST | PLOT, 1: EAST - PLOT})
    assert (result.report["merged_faces"], result.report["edges"]) == (1, 3)


def test_a_gap_is_filled_as_a_hole_is_unless_something_stays_in_it():
    shores, islet = COVERAGE[:2], square(96, 42, 2)
    result = sieve([*shores, multi(islet, FAR)], 100)
    assert_gives(result, {0: WEST | PLOT, 1: EAST - PLOT, 2: FAR})
    assert [(gone["fid"], gone["reason"]) for gone in result.report["removed"]] == [
        (3, "a small island"), (1, "a small hole")]
    assert_unchanged([*shores, islet], 100)
    assert_unchanged(shores, 100, "-keep_boundary")
    assert_unchanged(shores, 64)


def test_a_whole_feature_stays_and_a_lesser_part_does_not():
    assert_unchanged(COVERAGE, 100)
    assert_gives(sieve([*COVERAGE[:2], multi(PLOT, FAR)], 100),
                 {0: WEST | PLOT, 1: EAST - PLOT, 2: FAR})


def test_an_enclave_stays_with_its_hole_or_goes_with_it():
    enclave = square(40, 40, 5)
    assert_unchanged([WEST - enclave, enclave], 100)
    assert_gives(sieve([WEST - enclave, multi(enclave, FAR)], 100), {0: WEST, 1: FAR})


def test_a_kept_enclave_passes_to_the_new_owner_of_its_surroundings():
    enclave = square(96, 42, 2)
    assert_gives(sieve([*COVERAGE[:2], multi(PLOT - enclave, FAR), enclave], 100),
                 {0: (WEST | PLOT) - enclave, 1: EAST - PLOT, 2: FAR, 3: enclave})


def test_faces_that_touch_only_each_other_become_one_island():
    cluster = [box(0, 0, 4, 8), box(4, 0, 9, 8), box(9, 0, 13, 8)]
    assert_gives(sieve(cluster, 100, DROP), {1: box(0, 0, 13, 8)})
    assert_gives(sieve(cluster, 110, DROP), {})


def test_a_face_between_two_parts_of_a_feature_joins_both():
    bridge, east = box(100, 40, 102, 48), box(102, 44, 200, 100)
    assert_gives(sieve([multi(WEST, east), bridge], 100, DROP), {0: WEST | bridge | east})


def test_a_polygon_that_comes_to_touch_itself_gets_a_hole():
    host = box(0, 0, 60, 60) - box(20, 20, 40, 40) - box(35, 40, 60, 60)
    plug = box(35, 40, 40, 45)
    result = sieve([host, plug], 100, DROP)
    assert_gives(result, {0: host | plug})
    assert len(result.shapes[0].interiors) == 1
    assert_gives(sieve([host, plug], 500, DROP), {0: host | plug | box(20, 20, 40, 40)})


def test_locks_and_barriers_turn_a_face_to_its_other_neighbour():
    eastwards = {0: WEST - PLOT, 1: EAST | PLOT}
    assert_gives(sieve(COVERAGE, 100, DROP, "-lock", "n = 0"), eastwards)
    road = save([LineString([(100, 40), (94, 40), (94, 48), (100, 48)])], "road.gpkg")
    assert_gives(sieve(COVERAGE, 100, DROP, "-barrier", road), eastwards)
    assert_unchanged(COVERAGE, 100, DROP, "-lock", "n < 2")
    assert_unchanged(COVERAGE, 100, DROP, "-lock", "n = 2")


def test_lines_and_points_stay_on_a_face_that_is_merged():
    others = [LineString([(95, 41), (96, 47)]), Point(99, 44), LineString([(-9, 43), (209, 46)])]
    assert_gives(sieve(COVERAGE + others, 100, DROP),
                 {0: WEST | PLOT, 1: EAST - PLOT, **dict(enumerate(others, 3))})


def test_a_county_stays_in_its_state():
    county = box(98, 40, 100, 60)  # it borders most on the other state, which is one county
    lower = box(0, 0, 100, 45) - county
    upper = box(0, 45, 100, 100) - county
    assert_gives(sieve([WEST, EAST, lower, upper, EAST, county], 100, DROP),
                 {0: WEST, 1: EAST, 2: lower, 3: upper | county, 4: EAST})


def test_polygons_that_overlap_are_not_merged():
    hook = Polygon([(100, 40), (103, 40), (103, 52), (97, 51.3), (101, 49), (100, 48)])
    assert_unchanged([WEST, hook], 100, DROP)
    assert_gives(sieve([WEST, square(97, 40, 7), square(50, 50, 5)], 100, DROP), {0: WEST})


def test_an_invalid_polygon_takes_no_face():
    crossed = "POLYGON ((0 0,100 0,100 100,0 100,-31 0,-30 99,0 0))"
    result = sieve([crossed, box(100, 40, 102, 48)], 100, DROP)
    assert list(result.shapes) == [0, 1] and result.report["removed_paths"] == 0


def test_a_face_with_a_stray_hole_joins_no_other():
    stray = Polygon(box(100, 40, 102, 48).exterior, [square(300, 0, 50).exterior])
    assert sieve([WEST, stray], 100, DROP).shapes[0].equals(WEST)


@pytest.mark.parametrize("is_clockwise", [False, True])
def test_direction_z_and_m(is_clockwise):
    def lifted(corners, z):
        ring = ",".join(f"{x} {y} {z} {x + y}" for x, y in corners + corners[:1])
        return f"POLYGON ZM (({ring}))"

    host = [(0, 0), (100, 0), (100, 100), (0, 100)][::-1 if is_clockwise else 1]
    result = sieve([lifted(host, 1), lifted([(100, 40), (105, 44), (100, 48)], 2)], 100, DROP)
    assert result.shapes[0].exterior.is_ccw != is_clockwise
    (row,) = rows("out.gpkg")
    ring = row.geometry.GetGeometryRef(0)
    assert {ring.GetPointZM(i) for i in range(ring.GetPointCount())} == {
        (105, 44, 2, 149), *((x, y, 1, x + y) for x, y in [*host, (100, 40), (100, 48)])}


def speckle(seed, size=22):
    """Patches of 10 m cells, with some of no data, and the class of each."""
    cells = classes(size, grain=1 + seed % 3 / 2, count=5, seed=seed) - seed % 2
    texts, kinds = polygonize(cells, 500000 + 6000000j, 10, -10j)
    return [wkt.loads(text) for text in texts], kinds


def assert_is_coverage(shapes, before, area):
    """Nothing overlaps, and only islands and holes under that area are lost or gained."""
    whole = unary_union(shapes)
    assert all(shape.is_valid for shape in shapes)
    assert sum(shape.area for shape in shapes) == whole.area
    for change in whole - unary_union(before), unary_union(before) - whole:
        assert all(part.area < area for part in parts(change))
    assert all(gap.area >= area for gap in parts(whole.envelope.buffer(100) - whole))
    assert all((part & whole).length == 0 for part in parts(unary_union(before) - whole))


@pytest.mark.parametrize("seed", range(6))
def test_speckle(seed):
    area = 300 * (1 + seed)
    patches, _ = speckle(seed)
    shapes = sieve(patches, area, DROP).shapes
    assert_is_coverage(list(shapes.values()), patches, area)
    assert min(min(ring_areas(shape)) for shape in shapes.values()) >= area
    hosts = [next((n for n, shape in shapes.items() if shape.covers(patch)), None)
             for patch in patches]
    for n, patch in enumerate(patches):
        if ring_areas(patch)[0] >= area:
            assert hosts[n] == n
        elif not patch.interiors:
            borders = np.array([(patch & other).length if other is not patch
                                and patch.intersects(other) else 0 for other in patches])
            assert hosts[n] in [hosts[i] for i in np.flatnonzero(borders == borders.max())]


@pytest.mark.parametrize("seed", range(4))
def test_speckle_with_a_feature_for_each_class(seed):
    patches, kinds = speckle(seed)
    features = [multi(*itertools.compress(patches, kinds == kind)) for kind in set(kinds)]
    result = sieve(features, 900)
    assert_is_coverage(list(result.shapes.values()), patches, 900)
    assert result.report["merged_faces"] > 10
    for n, feature in enumerate(features):
        assert result.shapes[n].covers(max(feature.geoms, key=lambda part: ring_areas(part)[0]))


@pytest.mark.parametrize("form", ["densified", "arcs", "lines"])
def test_a_smoothed_raster_is_the_same_in_any_order(form):
    def smoothed(order):
        sieve([patches[i] for i in order], "auto", DROP, form=("-from_raster", "-as", form))
        return {order[row.fields["n"]]: row.geometry.ExportToWkb() for row in rows("out.gpkg")}

    patches, _ = speckle(2, size=30)
    first = smoothed(range(len(patches)))
    assert first == smoothed(np.random.default_rng(1).permutation(len(patches)))
    assert 5 < len(first) < len(patches) / 2


def test_equal_cells_gather_nearby_whatever_lies_far_off():
    cells = [square(10 * x, 10 * y, 10) for x in range(60) for y in range(6)]
    whole, half = sieve(cells, 350, DROP).shapes, sieve(cells[:180], 350, DROP).shapes
    assert all(whole[n] == shape for n, shape in half.items() if n < 90)
    assert all(400 <= shape.area <= 3000 for shape in whole.values())
