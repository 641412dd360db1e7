"""Arcs that share, touch or nearly touch. What must hold is known from how they are built."""
import itertools
import math

import pytest
from shapely.geometry import LineString

from core import arc, area, circle, line, point, polar, reverse, smooth, stroke

TOUCH_AT_POINTS, SHARE_A_BORDER = "FF2F01212", "FF2F11212"


@pytest.fixture(params=[stroke, smooth])
def shapes(request):
    return lambda features, tolerance=5: request.param(features, tolerance).shapes


@pytest.fixture(params=[(0, 0), (500000.1, 6000000.7)], ids=["origin", "far"])
def centre(request):
    return request.param


@pytest.mark.parametrize("stops, middle", [((), 0.5), ((), 0.13), ((0.9,), 0.5), ((0.5, 2), 0.7)])
def test_a_shared_arc_gets_the_same_vertices(shapes, centre, stops, middle):
    angles = [0.2, *stops, 2.5]
    split = line(*(arc(100, a, b, centre, middle) for a, b in zip(angles, angles[1:])))
    whole, other = shapes([line(arc(100, 0.2, 2.5, centre)), reverse(split)])
    assert list(whole.coords) == list(other.coords)[::-1]


def test_overlapping_arcs_share_the_overlap(shapes, centre):
    a, b = shapes([line(arc(100, 0, 2, centre)), line(arc(100, 3, 1, centre))], 0.1)
    assert a.intersection(b).length == pytest.approx(100, rel=0.01)
    assert a.union(b).length == pytest.approx(300, rel=0.01)


def test_a_disc_fills_a_hole_that_starts_elsewhere(shapes, centre):
    plate, disc = shapes([area(circle(200, centre), circle(100, centre, 1)),
                          area(circle(100, centre, 0.3))])
    assert set(plate.interiors[0].coords) == set(disc.exterior.coords)


def test_what_lies_on_an_arc_stays_on_it(shapes, centre):
    spot, foot = polar(100, 0.777, centre), polar(100, 1.234, centre)
    curve, _, _ = shapes([line(arc(100, 0, 2, centre)), point(spot), line((centre, foot))])
    assert {spot, foot} <= set(curve.coords)


@pytest.mark.parametrize("gap", [1e-2, 1e-5, -1e-5])
def test_points_beside_an_arc_keep_their_side(shapes, centre, gap):
    points = [point(polar(100 - gap, 0.37 * i + 0.1, centre)) for i in range(17)]
    disc, *spots = shapes([area(circle(100, centre)), *points])
    assert all(disc.contains(spot) if gap > 0 else disc.disjoint(spot) for spot in spots)


@pytest.mark.parametrize("gap", [1e-2, 1e-5])
def test_concentric_circles_stay_nested(shapes, centre, gap):
    discs = shapes([area(circle(100 - i * gap, centre, i)) for i in range(4)])
    for outer, inner in zip(discs, discs[1:]):
        assert outer.is_valid and outer.relate(inner) == "212FF1FF2"


def test_arcs_tangent_at_an_end_keep_their_order(shapes):
    radii = [50, 99, 100, 100.01, 400]
    fan = [line(((0, 0), *arc(r, 0, 40 / r + i / 50, (-r, 0))[1:])) for i, r in enumerate(radii)]
    curves = shapes([*fan, line(((0, 0), (0, 50)))])
    assert all(a.relate(b) == "FF1F00102" for a, b in itertools.combinations(curves, 2))
    across = [curve.intersection(LineString([(-50, 30), (50, 30)])).x for curve in curves]
    assert across == sorted(across)


@pytest.mark.parametrize("angle", [0, 0.4, 2.1])
def test_tangent_circles_touch_once(shapes, centre, angle):
    big, beside, inside = shapes([area(circle(100, centre, 1)),
                                  area(circle(30, polar(130, angle, centre), 1)),
                                  area(circle(60, polar(40, angle, centre), 1))])
    assert big.relate(beside) == inside.relate(beside) == TOUCH_AT_POINTS
    assert big.relate(inside) == "212F01FF2"
    assert big.intersection(beside).geom_type == "Point"


@pytest.mark.parametrize("angle", [0, 0.4])
def test_a_circle_in_a_square_touches_each_side(shapes, centre, angle):
    corners = [polar(100 * math.sqrt(2), angle + math.pi * (i / 2 + 0.25), centre)
               for i in range(4)]
    square, disc = shapes([area(zip(corners, corners[1:] + corners[:1])),
                           area(circle(100, centre, 1))])
    assert square.relate(disc) == "212F01FF2"
    assert len(square.exterior.intersection(disc.exterior).geoms) == 4


@pytest.mark.parametrize("depth, meetings", [(1e-5, 2), (-1e-5, 0)])
def test_a_line_that_grazes_an_arc(shapes, centre, depth, meetings):
    foot = polar(100 - depth, 1.01, centre)
    graze = line((polar(50, 1.01 + math.pi / 2, foot), polar(70, 1.01 - math.pi / 2, foot)))
    a, b = shapes([line(arc(100, 0, 2, centre)), graze])
    assert len(getattr(a.intersection(b), "geoms", [])) == meetings


def test_curves_through_one_point_meet_in_one_vertex(shapes, centre):
    arcs = [line(arc(r, a + 2.5, a + 3.5, polar(r, a, centre))) for r, a in ((90, 0), (70, 1))]
    straights = [line((polar(20, a, centre), polar(-30, a, centre))) for a in (0.3, 0.8)]
    curves = shapes(arcs + straights)
    assert len(set.intersection(*(set(curve.coords) for curve in curves))) == 1
    assert all(a.intersection(b).geom_type == "Point" for a, b in itertools.combinations(curves, 2))


def test_many_arcs_through_one_point_share_it(centre):
    arcs = [line(arc(90, a + 3, a + 3.3, polar(90, a, centre))) for a in range(200)]
    assert len(set.intersection(*(set(curve.coords) for curve in stroke(arcs, 5).shapes))) == 1


def test_a_crossed_segment_keeps_what_lay_on_it(shapes):
    _, crossed, stub = shapes([line(arc(100, 0, 2)), line(((0, 0), (300, 100))),
                               line(((30, 10), (30, -20)))])
    assert crossed.touches(stub)


def test_thin_lenses_keep_their_area(shapes):
    a, b = (0, 0), (100, 0)
    low, high = (a, (50, 1e-4), b), (a, (50, 2e-4), b)
    first, second = shapes([area([low, (b, a)]), area([high, low[::-1]])])
    assert first.is_valid and second.is_valid and first.relate(second) == SHARE_A_BORDER
