"""Seeded random layers. ARCS_SEEDS sets how many of each family are tried."""
import itertools
import math
import os
import random

import pytest
from shapely.ops import polygonize, unary_union

import core
import exact_arcs
from core import arc, area, circle, line, point, polar, smooth, stroke

pytestmark = pytest.mark.parametrize("seed", range(int(os.environ.get("ARCS_SEEDS", 8))))


def place(rng):
    return rng.choice([(0, 0), (rng.uniform(3e5, 7e5), rng.uniform(1e6, 8e6))])


def check_any_order(rng, features, tolerance, shapes):
    order = rng.sample(range(len(features)), len(features))
    again = stroke([core.reverse(features[i]) for i in order], tolerance).shapes
    for i, shape in zip(order, again):
        for path, back in zip(core.paths_of(shapes[i]), core.paths_of(shape)):
            assert path.tolist() == back[::-1].tolist()


def check_all(rng, features, relations, faces):
    tolerance = 10 ** rng.uniform(-1.5, 2.5)
    for run, limit in (stroke, 0.02 * tolerance), (smooth, tolerance):
        result = run(features, tolerance)
        exact_arcs.check_distance(features, result, limit)
        assert all(shape.is_valid for shape in result.shapes)
        assert [a.relate(b) for a, b in itertools.combinations(result.shapes, 2)] == relations
        assert count_faces(result.shapes) == faces
        if run is stroke:
            check_any_order(rng, features, tolerance, result.shapes)


def count_faces(shapes):
    lines = [s.boundary if s.geom_type == "Polygon" else s for s in shapes if s.length]
    return len(list(polygonize(unary_union(lines))))


def test_scattered_curves_relate_as_their_fine_copies_do(seed):
    rng = random.Random(seed)
    origin, features = place(rng), []
    for _ in range(4):
        centre = polar(rng.uniform(0, 80), rng.uniform(0, 7), origin)
        radius, start = rng.uniform(10, 90), rng.uniform(0, 7)
        curve = arc(radius, start, start + rng.uniform(-6, 6), centre, rng.uniform(0.1, 0.9))
        features.append(rng.choice([line(curve), area([curve, (curve[2], curve[0])])]))
        near = [polar(radius + rng.choice([-1, 1]) * 10 ** rng.uniform(-3, -1), rng.uniform(0, 7),
                      centre) for _ in range(3)]
        features += [point(near[0]), line((near[1], near[2]))]
    fine = [exact_arcs.fine_copy(feature) for feature in features]
    check_all(rng, features, [a.relate(b) for a, b in itertools.combinations(fine, 2)],
              count_faces(fine))


def split_arc(rng, radius, start, end, centre):
    stops = [start + (end - start) * share for share in sorted(
        rng.random() for _ in range(rng.randrange(3)))]
    angles = [start, *stops, end]
    return [arc(radius, a, b, centre, rng.uniform(0.2, 0.8)) for a, b in zip(angles, angles[1:])]


def test_seats_of_an_arena_share_their_borders(seed):
    """Each seat describes its arcs in its own way, and the rows are cut at different angles."""
    rng = random.Random(seed)
    centre, inner, features, cells = place(rng), 50, [], []
    for row in range(3):
        outer = inner + 10 ** rng.uniform(-3, 1.5)
        angles = [0.1 * row, *sorted(rng.uniform(0.5, 5) for _ in range(2)), 5.5 + 0.1 * row]
        for a, b in zip(angles, angles[1:]):
            back, front = split_arc(rng, outer, a, b, centre), split_arc(rng, inner, b, a, centre)
            features.append(area([*back, (back[-1][2], front[0][0]),
                                  *front, (front[-1][2], back[0][0])]))
            cells.append((row, a, b))
        inner = outer
    relations = ["FF2F11212" if abs(r - s) <= 1 and a <= d and c <= b else "FF2FF1212"
                 for (r, a, b), (s, c, d) in itertools.combinations(cells, 2)]
    check_all(rng, features, relations, len(cells))


def test_nested_circles_touch_or_miss_by_a_hair(seed):
    rng = random.Random(seed)
    centre, radius, features, touches = place(rng), 100, [], []
    for _ in range(4):
        features.append(area(circle(radius, centre, rng.uniform(0, 7))))
        step, gap = 10 ** rng.uniform(-1, 1.3), rng.choice([0, 0, 1e-5, 1e-3])
        centre, radius = polar(step - gap, rng.uniform(0, 7), centre), radius - step
        touches.append(gap == 0)
    relations = ["212F01FF2" if j == i + 1 and touches[i] else "212FF1FF2"
                 for i, j in itertools.combinations(range(4), 2)]
    check_all(rng, features, relations, 4)


def test_a_road_of_tangent_bends_is_smoothed_whole(seed):
    rng = random.Random(seed)
    at, heading, pieces = place(rng), 0, []
    for _ in range(8):
        radius, turn = rng.uniform(20, 500), rng.uniform(-1.2, 1.2) - heading
        side = math.copysign(math.pi / 2, turn)
        bend = arc(radius, heading - side, heading - side + turn, polar(radius, heading + side, at))
        pieces.append((at, *bend[1:]))
        at, heading = bend[2], heading + turn
        if rng.random() < 0.5:
            pieces.append((at, polar(rng.uniform(5, 200), heading, at)))
            at = pieces[-1][1]
    check_all(rng, [line(*pieces)], [], 0)
    assert smooth([line(*pieces)], 1).unsmoothed == 0
