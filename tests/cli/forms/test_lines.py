"""Which vertices -as lines keeps."""
import cmath
import itertools
import math
import random

import pytest
from osgeo import ogr

from command import report
from datasets import make, paths, rows


def simplify(points, tolerance, *options, others=()):
    """The vertices that are kept of a line, or of a polygon if the points are closed."""
    text = ",".join(f"{p.real!r} {p.imag!r}" for p in points)
    wkt = f"POLYGON (({text}))" if points[0] == points[-1] else f"LINESTRING ({text})"
    report("-overwrite", "-as", "lines", "-tolerance", tolerance, *options, "out.gpkg",
           make(f"in{len(others)}.gpkg", [wkt, *others], kind=ogr.wkbUnknown))
    row = rows("out.gpkg")[0]
    return [complex(*p) for p in paths(row.geometry)[0].GetPoints()]


def densified(corners, steps):
    return [a + (b - a) * i / steps for a, b in zip(corners, corners[1:])
            for i in range(steps)] + corners[-1:]


def area(ring):
    return abs(sum((a.conjugate() * b).imag for a, b in zip(ring, ring[1:]))) / 2


@pytest.mark.parametrize("steps", [5, 50, 5000])
@pytest.mark.parametrize("angle", [0, 0.3])
def test_a_dense_square_comes_out_as_the_square(steps, angle):
    square = [corner * cmath.rect(1000, angle) for corner in (0, 1, 1 + 1j, 1j, 0)]
    kept = simplify(densified(square, steps), 100)
    assert len(kept) == 5 and set(kept) == set(square)


def test_a_ring_need_not_keep_its_leftmost_vertex():
    corners = [0j, 1000 + 0j, 1000 + 1000j, 1000j]
    kept = simplify(densified([*corners, -3 + 500j, 0j], 20), 100)
    assert len(kept) == 5 and set(kept) == set(corners)


def test_straight_borders_stay_straight_up_to_their_corners():
    border = [0j, 4000 + 0j, 4000 - 900j, 7000 - 900j, 7000 + 2000j]
    assert simplify(densified(border, 200), 200) == border


@pytest.mark.parametrize("options, kept", [((), 2), (("-keep_area",), 3)])
def test_a_short_line_is_straightened_unless_areas_are_kept(options, kept):
    assert len(simplify([0j, 1000 + 300j, 2000 + 0j], 1000, *options)) == kept


@pytest.mark.parametrize("radius", [0.1, 10, 100])
def test_a_small_round_island_keeps_three_quarters_of_its_area(radius):
    ring = [cmath.rect(radius, 2 * math.pi * (i % 60) / 60) for i in range(61)]
    kept = simplify(ring, 100)
    assert len(kept) == 6 and area(kept) > 0.75 * area(ring)


def fits(points, a, b, tolerance):
    """Whether the segment from vertex a to vertex b is near those between, of a rising line."""
    along = (points[b] - points[a]) / abs(points[b] - points[a])
    return all(abs(((p - points[a]) / along).imag) <= tolerance for p in points[a:b])


@pytest.mark.parametrize("seed", range(5))
def test_the_count_is_near_the_fewest_that_brute_force_finds(seed):
    rng = random.Random(seed)
    heights = itertools.accumulate(rng.uniform(-4, 4) for _ in range(300))
    points = [complex(10 * i, y) for i, y in enumerate(heights)]
    fewest = [1]
    for b in range(1, len(points)):
        fewest.append(1 + min(fewest[a] for a in range(b) if fits(points, a, b, 5)))
    assert fewest[-1] <= len(simplify(points, 5)) <= 1.1 * fewest[-1]


def test_input_far_away_changes_nothing():
    rng = random.Random(1)
    points = [complex(10 * i, rng.uniform(-30, 30)) for i in range(200)]
    assert simplify(points, 20) == simplify(points, 20, others=["LINESTRING (9e5 0,9e5 9e5)"])
