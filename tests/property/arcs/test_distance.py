"""One arc at a time: the tolerance, its limits, roundness, and Z and M."""
import math

import numpy
import pytest

import core
import exact_arcs
from core import arc, area, line, smooth, stroke

ARCS = {
    "quarter": arc(100, 0.1, 1.7),
    "clockwise": arc(100, 4, -1),
    "almost_whole": arc(100, 1e-9, math.tau - 1e-9),
    "middle_beside_an_end": arc(100, 0, 3, middle=1e-9),
    "all_three_points_together": arc(100, 0, math.tau - 1e-4, middle=1e-5),
    "far_from_the_origin": arc(30, 1, 5, (500000.1, 6000000.7)),
    "huge_radius": ((0, 0), (400, 1e-9), (1000, 0)),
    "flat_within_rounding": ((0.1, 0.3), (0.2, 0.6), (0.7, 2.1)),
    "tiny": arc(1e-6, 0, 4),
}


@pytest.mark.parametrize("tolerance", [0.01, 1, 1000])
@pytest.mark.parametrize("name", ARCS)
def test_the_tolerance_holds_against_the_true_arc(name, tolerance):
    features = [line(ARCS[name])]
    exact_arcs.check_distance(features, stroke(features, tolerance), 0.011 * tolerance)
    exact_arcs.check_distance(features, smooth(features, tolerance), tolerance)


@pytest.mark.parametrize("scale", [1e-40, 1e25])
def test_the_ends_of_the_range_of_coordinates(scale):
    features = [line(arc(100 * scale, 1, 5)), line(arc(100 * scale, 1, 5, (0, 30 * scale)))]
    exact_arcs.check_distance(features, stroke(features, scale), 0.011 * scale)


def test_the_bound_is_tight():
    result = stroke([line(ARCS["quarter"])], 0.1)
    found = exact_arcs.path_distance([ARCS["quarter"]], core.paths_of(result.shapes[0])[0])
    assert result.deviation == pytest.approx(found, rel=0.001)


def test_straight_input_is_left_alone():
    result = stroke([line(((0, 0), (5, 1)))], 1)
    assert result.deviation == 0 and list(result.shapes[0].coords) == [(0, 0), (5, 1)]


@pytest.mark.parametrize("tolerance", [0.001, 0.1, 10, 1000])
def test_a_whole_circle_comes_out_round(tolerance):
    result = smooth([area([((100, 0), (-100, 0), (100, 0))])], tolerance)
    ring = result.shapes[0].exterior
    radii = numpy.hypot(*numpy.array(ring.coords).T)
    assert ring.is_ccw and result.unsmoothed == 0
    assert abs(radii - 100).max() <= min(tolerance, 3)


@pytest.mark.parametrize("tolerance, cause", [(1e-13, "double precision"), (1e-8, "chords")])
def test_an_absurd_tolerance_is_refused(tolerance, cause):
    with pytest.raises(core.Refused, match=f"^.4, .*{cause}"):
        smooth([area(core.circle(100, (i, 0))) for i in range(3)], tolerance)


@pytest.mark.parametrize("backward", [False, True])
def test_z_and_m_follow_the_length_on_each_side_of_the_middle(backward):
    angles, z, m = [0, 1, 3], [10, 40, 0], [0, 100, 300]
    feature = line(tuple((*core.polar(100, a), *zm) for a, *zm in zip(angles, z, m)))
    feature = core.reverse(feature) if backward else feature
    for run, margin in (core.stroked_zm, 1e-9), (core.smoothed_zm, 0.2):
        vertices = run(feature, 0.1)
        at = numpy.arctan2(vertices[:, 1], vertices[:, 0])
        assert vertices[:, 2] == pytest.approx(numpy.interp(at, angles, z), abs=margin)
        assert vertices[:, 3] == pytest.approx(100 * at, abs=margin)
