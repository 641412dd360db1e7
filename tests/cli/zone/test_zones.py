"""The zones that CGAL's diagram gives, judged by GEOS."""
import math

import pytest
from drawing import PARTS, draw, draw_sample, write_wkt
from layers import overlapping_boxes
from shapely import wkt
from shapely.geometry import Point, box
from shapely.ops import unary_union

SQUARE = "POLYGON((0 0,100 0,100 100,0 100,0 0))"
ZIGZAG = "LINESTRING(0 0,100 0,130 60,160 -20,260 0,200 30)"
CHORD_ERROR = 0.005  # of the tolerance: arcs and parabolas are drawn as chords


def assert_alike(zone, expected):
    assert zone.symmetric_difference(expected).area < 0.003 * expected.area


@pytest.mark.parametrize("limits", [(), ("-clearance", 30), ("-left", 0, "-inside", 10)])
@pytest.mark.parametrize("name", PARTS)
def test_zones_are_apart_and_hold_the_default_curves(name, limits):
    run = draw_sample(name, *limits)
    zones, tolerance = run.zones.shapes, run.report["tolerance"]
    assert len(zones) > 1 and all(zone.is_valid for zone in zones)
    for i, j in overlapping_boxes(zones):
        assert zones[i].intersection(zones[j]).area < 1e-6 * tolerance ** 2
    union = unary_union(zones).buffer(CHORD_ERROR * tolerance, 2)
    astray = unary_union(run.output.lines).difference(union)
    assert astray.length == 0, astray.wkt[:200]


@pytest.mark.parametrize("method", ["lsq", "topdown"])
@pytest.mark.parametrize("name", ["coast", "contours"])
def test_each_curve_lies_in_its_own_zone(name, method):
    run = draw_sample(name, "-method", method)
    first = min(row["src_fid"] for row in run.zones.attributes)
    for fid, lines in enumerate(run.output.lines_by_feature, first):
        own = unary_union([zone for zone, row in zip(run.zones.shapes, run.zones.attributes)
                           if row["src_fid"] == fid])
        own = own.buffer(CHORD_ERROR * run.report["tolerance"], 2)
        assert all(own.covers(line) for line in lines)


def test_the_zone_of_a_lone_line_is_its_buffer():
    (zone,) = draw(write_wkt(ZIGZAG), "-tolerance", 15).zones.shapes
    assert_alike(zone, wkt.loads(ZIGZAG).buffer(15))


@pytest.mark.parametrize("outside, inside",
                         [(10, 10), (10, 3), (10, 0), (0, 10), (10, -4), (-4, 10)])
def test_the_zone_of_a_ring_follows_its_limits(outside, inside):
    (zone,) = draw(write_wkt(SQUARE), "-outside", outside, "-inside", inside).zones.shapes
    square = wkt.loads(SQUARE)
    assert_alike(zone, square.buffer(outside).difference(square.buffer(-inside)))


def test_left_and_right_follow_the_line():
    (zone,) = draw(write_wkt("LINESTRING(200 0,100 0,0 0)"), "-left", 10, "-right", 2).zones.shapes
    assert zone.bounds[1] == pytest.approx(-10) and zone.bounds[3] == pytest.approx(2)


@pytest.mark.parametrize("clearance", [0, 4])
def test_neighbours_share_the_room_between_them(clearance):
    source = write_wkt("LINESTRING(0 0,100 0,200 0)", "LINESTRING(0 10,70 10,200 10)")
    lower, upper = draw(source, "-tolerance", 12, "-clearance", clearance).zones.shapes
    middle = box(0, -50, 200, 50)
    assert_alike(lower.intersection(middle), box(0, -12, 200, 5 - clearance / 2))
    assert_alike(upper.intersection(middle), box(0, 5 + clearance / 2, 200, 22))


def test_a_point_takes_a_parabola_out_of_the_zone():
    (zone,) = draw(write_wkt("LINESTRING(-100 0,3 0,100 0)", "POINT(0 4)"),
                   "-tolerance", 10).zones.shapes
    for x in range(-7, 8):
        assert zone.boundary.distance(Point(x, 2 + x * x / 8)) < 10 * CHORD_ERROR


def test_zones_meet_at_a_junction_along_the_bisectors():
    arms = [f"LINESTRING(0 0,{200 * math.cos(a)} {200 * math.sin(a)})" for a in (0, 2, 4)]
    zones = draw(write_wkt(*arms), "-tolerance", 10).zones.shapes
    assert_alike(unary_union(zones), unary_union([wkt.loads(arm).buffer(10) for arm in arms]))
    assert sum(zone.area for zone in zones) == pytest.approx(unary_union(zones).area)


def test_a_lagoon_is_a_hole_in_the_zone():
    shape = "POLYGON((0 0,200 0,200 200,102 200,102 150,150 150,150 50,50 50,50 150,98 150," \
            "98 200,0 200,0 0))"
    (zone,) = draw(write_wkt(shape), "-tolerance", 10).zones.shapes
    assert_alike(zone, wkt.loads(shape).boundary.buffer(10))
    assert len(zone.geoms[0].interiors) == 2
