"""The splines are the command's, and lie along the geometries."""
import json
import pathlib

import command
import numpy
import pytest
import shapely
import toposmooth
from scipy.interpolate import BSpline
from small_data import cog, sample, saved, zigzag


def points_on(spline):
    knots = spline.t[spline.k:-spline.k]
    return spline(numpy.unique(numpy.linspace(knots[:-1], knots[1:], 20)))


def test_the_edges_are_those_of_the_commands_file():
    data = sample("provinces", 12)
    command.succeed("-tolerance", 3000, "-splines", "splines.json", "out.gpkg", saved(data))
    edges = toposmooth.run(data, 3000, splines=True).edges
    assert [{"splines": [{"degree": spline.k, "periodic": spline.extrapolate == "periodic",
                          "knots": spline.t.tolist(), "control_points": spline.c.tolist()}
                         for spline in edge]} for edge in edges] == json.loads(
        pathlib.Path("splines.json").read_text())["edges"]


@pytest.mark.parametrize("form", ["densified", "lines"])
def test_each_ring_is_a_closed_chain_in_its_own_direction(form):
    data = sample("provinces", 12)
    result = toposmooth.run(data, 3000, splines=True, as_=form)
    for geometry, paths in zip(data.geometry, result.splines, strict=True):
        for ring, path in zip(shapely.get_rings(shapely.get_parts(geometry)), paths, strict=True):
            pieces = list(map(points_on, path))
            for before, after in zip(pieces, pieces[1:] + pieces[:1]):
                assert before[-1] == pytest.approx(after[0], abs=1e-6)
            drawn = shapely.LinearRing(numpy.vstack(pieces))
            assert drawn.is_ccw == ring.is_ccw
            assert drawn.hausdorff_distance(ring) <= result.report["max_deviation"]


def test_a_free_ring_is_periodic_and_a_point_has_no_spline():
    data = [cog(), None, shapely.Point(0, 0), zigzag(5000)]
    result = toposmooth.run(data, 100, splines=True, barriers=zigzag(9000))
    ((ring,),), missing, point, ((line,),) = result.splines
    assert (missing, point, len(result.edges)) == ([], [[]], 2)
    assert isinstance(ring, BSpline) and (ring.k, ring.extrapolate) == (3, "periodic")
    start, end = ring.t[[3, -4]]
    for order in range(3):
        assert ring(start, order) == pytest.approx(ring(end, order, extrapolate=False))
    assert line(line.t[[0, -1]]).tolist() == [[0, 5000], [1100, 5100]]
    assert toposmooth.run(data, 100).splines is None


def test_a_dropped_row_has_no_spline():
    data = [shapely.box(9000, 0, 9010, 10), cog()]
    speck, isle = toposmooth.run(data, 30, min_area=500, drop_features=True, splines=True).splines
    assert not any(speck) and len(isle) == 1
