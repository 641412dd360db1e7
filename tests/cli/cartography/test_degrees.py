"""Longitude and latitude, against the geodesics of PROJ."""
import functools

import numpy as np
import pytest
from shapely.geometry import LineString, box

import small_layers
from small_layers import (WGS84, apart, closed, in_degrees, in_metres, island, jagged,
                          line, metres_from, polygon, turns)

smooth = functools.partial(small_layers.smooth, epsg=4326)
CENTRES = [20 + 1j * latitude for latitude in (0, 11.36, -45, 70, -85)]


@pytest.mark.parametrize("options", [(), ("-method", "sdm"), ("-as", "lines"), ("-as", "arcs")])
def test_the_tolerance_is_metres_at_every_latitude(options):
    ring = island(0, 3000, 90, 0.08)
    result = smooth([polygon(in_degrees(c, ring)) for c in CENTRES], "-tolerance", 150, *options)
    assert result.report["unsmoothed_share"] == 0
    for centre, path in zip(CENTRES, result.paths):
        distance = apart(closed(ring), in_metres(centre, path), 300)
        assert 80 < distance <= result.report["max_deviation"] + 3 <= 153


@pytest.mark.parametrize("options", [("-as", "arcs"), ("-splines", "s.json")])
def test_a_small_ring_in_degrees_is_smooth_on_the_ground(options):
    ring = in_degrees(20 + 70j, island(0, 60, 5, 0.2))
    result = smooth([polygon(ring)], "-tolerance", 5, *options)
    assert result.report["unsmoothed_share"] == 0
    assert turns(in_metres(20 + 70j, result.paths[0])).max() <= 12


def test_round_things_come_out_round():
    octagon = island(0, 1000, 8, 0)
    result = smooth([polygon(in_degrees(c, octagon)) for c in CENTRES], "-tolerance", 150)
    for centre, path in zip(CENTRES, result.paths):
        ring = in_metres(centre, path)
        assert np.ptp(np.abs(ring)) < 40
        assert turns(np.append(ring, ring[1])).max() <= 12


def test_one_long_line_uses_its_tolerance_all_the_way():
    north = np.linspace(-10, 80, 400)
    east = 30 + 0.09 * (-1) ** np.arange(400) / np.cos(np.radians(north))  # 10 km to each side
    result = smooth([line(east + 1j * north)], "-tolerance", "30km")
    distances = metres_from(east + 1j * north, result.paths[0])
    assert distances.max() <= 30000
    assert min(np.median(distances[:50]), np.median(distances[-50:])) > 8000


def test_straight_borders_stay_straight():
    corners = np.array([-120 + 49j, -100 + 49j, -100 + 30j, -110 + 25j])
    path = smooth([polygon(corners)], "-tolerance", 500).paths[0]
    away = np.abs(path[:, None] - corners).min(axis=1)
    assert away.max() < 0.3, "a straight run needs no vertex"
    assert (path.imag == 49).sum() >= 2 and path.imag.max() == 49


def test_a_lone_segment_is_unchanged():
    assert smooth([line([0, 50 + 80j])], "-tolerance", 500).paths[0].tolist() == [0, 50 + 80j]


@pytest.mark.parametrize("west, east", [(-180, 180), (0, 360), (-179.875, 179.875)])
def test_a_world_layer_gains_no_gap(west, east):
    coast = jagged(west - 70j, east - 70j, 200, 2)
    cut = [np.append(jagged(x + 10j, x + inward + 15j, 9, 0.4),
                     jagged(x + inward + 16j, x + 20j, 9, 0.4))
           for x, inward in ((west, 8), (east, -8))]
    result = smooth([polygon(np.append(coast, [east - 80j, east - 90j, west - 90j])),
                     *map(polygon, cut)], "-tolerance", "80km")
    frame = box(west, -90, east, 90)
    assert all(shape.is_valid and frame.covers(shape) for shape in result.shapes)
    on_frame = [shape.exterior.intersection(frame.exterior).length for shape in result.shapes]
    assert on_frame == [east - west + 40, 10, 10]
    assert result.report["unsmoothed_share"] == 0


@pytest.mark.parametrize("options", [(), ("-as", "arcs"), ("-outside", 9000, "-inside", 0)])
def test_coordinates_stay_in_their_range(options):
    """The corners are just inside, where a curve would swing out."""
    tips = np.array([179.999, 179.999 + 0.2j, 179.8 + 0.21j, 179.7 + 0.1j, 179.8 - 0.01j])
    path = smooth([polygon(tips)], "-tolerance", 9000, *options).paths[0]
    assert len(path) > 20 and path.real.max() <= 180


def test_no_new_segment_spans_more_than_a_quarter_of_a_parallel():
    path = smooth([line(np.linspace(-170, 170, 200) + 88j)], "-tolerance", 500).paths[0]
    assert np.diff(path.real).max() <= 90 and set(path.imag) == {88}


def test_a_line_crosses_180_in_a_layer_from_0_to_360():
    path = smooth([line(jagged(179 + 5j, 181 + 5j, 21, 0.03))], "-tolerance", 5000).paths[0]
    assert turns(path).max() < 12


def test_the_default_tolerance_is_half_the_mean_segment_in_metres():
    path = jagged(10 + 60j, 11 + 60j, 30, 0.01)
    wanted = WGS84.line_length(path.real, path.imag) / 29 / 2
    assert smooth([line(path)]).report["tolerance"] == pytest.approx(wanted, rel=1e-5)


def test_sides_clearance_and_area_are_in_metres():
    centre, ring = 10 + 65j, island(0, 3000, 40, 0.08)
    near = ring + 6500
    wkts = [polygon(in_degrees(centre, r)) for r in (ring, near)]

    def lines(paths):
        return [LineString(np.c_[p.real, p.imag]) for p in paths]

    def in_plane(*options):
        return lines(in_metres(centre, path) for path in smooth(wkts, *options).paths)

    given = lines([closed(ring), closed(near)])
    band = in_plane("-outside", 200, "-inside", -20)
    assert 19.5 < band[0].distance(given[0]) and band[0].hausdorff_distance(given[0]) < 201
    gap = 0.95 * given[0].distance(given[1])
    first, second = in_plane("-outside", 400, "-inside", 0, "-clearance", gap)
    assert first.distance(second) >= gap
    kept = smooth(wkts, "-tolerance", 400, "-keep_area").paths[0]
    areas = [WGS84.polygon_area_perimeter(p.real, p.imag)[0]
             for p in (in_degrees(centre, ring), kept)]
    assert areas[1] == pytest.approx(areas[0], rel=1e-3)
