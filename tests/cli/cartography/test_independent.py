"""-independent: each line and polygon by itself."""
import json
import pathlib

import numpy as np
import pytest
from osgeo import ogr

from command import fail, report, succeed
from datasets import make, rows
from small_layers import (apart, closed, in_degrees, in_metres, island, jagged, line, pairs,
                          polygon, smooth, turns)

FORMS = [(), ("-as", "arcs"), ("-as", "lines")]


def noise(count, size, seed=1):
    return np.random.default_rng(seed).normal(0, size, (count, 2)) @ [1, 1j]


def figure_of_eight(laps=1.9, count=400, seed=1):
    angles = np.linspace(0, 2 * np.pi * laps, count)
    return 200 * np.sin(angles) + 120j * np.sin(2 * angles) + noise(count, 2, seed)


def walk_with_a_stop():
    path = np.concatenate([np.linspace(0, 150, 100), np.full(300, 150),
                           np.linspace(150, 150 + 120j, 90)])
    return path + noise(len(path), 2.5)


def lines(paths):
    return [line(path) for path in paths]


def length(path):
    return np.abs(np.diff(path)).sum()


def is_within_frechet(a, b, reach):
    """By the discrete distance between points 1 apart, which is at most that much too long."""
    def dense(path):
        along = np.append(0, np.cumsum(np.abs(np.diff(path))))
        return np.interp(np.union1d(along, np.arange(0, along[-1])), along, path)
    b = dense(b)
    places = np.arange(len(b))
    reached = places == 0
    for point in dense(a):
        is_near = np.abs(b - point) <= reach + 1
        entered = is_near & (reached | np.append(False, reached[:-1]))
        reached = (np.maximum.accumulate(np.where(entered, places, -1))
                   > np.maximum.accumulate(np.where(is_near, -1, places)))
    return reached[-1]


@pytest.mark.parametrize("options", [*FORMS, ("-method", "sdm"), ("-method", "local")])
def test_tracks_are_smooth_and_near_through_their_crossings(options):
    tracks = [figure_of_eight(), figure_of_eight(seed=2), walk_with_a_stop()]
    result = smooth(lines(tracks), "-independent", "-tolerance", 15, *options)
    assert result.report["edges"] == 3 and result.report["unsmoothed_stretches"] == 0
    assert result.report["max_deviation"] <= 15
    for before, after in zip(tracks, result.paths):
        assert is_within_frechet(before, after, 15)
        assert (after[[0, -1]] == before[[0, -1]]).all()
        assert "lines" in options or turns(after).max() <= 12


@pytest.mark.parametrize("epsg", [32632, 4326])
def test_the_tangle_of_a_stop_goes(epsg):
    track, origin = walk_with_a_stop(), 10 + 60j
    given = in_degrees(origin, track) if epsg == 4326 else track
    (after,) = smooth([line(given)], "-independent", "-tolerance", 15, epsg=epsg).paths
    after = in_metres(origin, after) if epsg == 4326 else after
    assert is_within_frechet(track, after, 15) and length(after) < 280


def test_a_dead_end_stays_sharp_and_the_rest_is_smooth():
    route = np.array([0, 150, 150 + 100j, 150, 300, 300 + 150j, 80 + 150j, 80 - 60j])
    result = smooth([line(route)], "-independent", "-tolerance", 10)
    (after,) = result.paths
    assert result.report["unsmoothed_stretches"] == 0 and is_within_frechet(route, after, 10)
    assert after[1:-1][turns(after) > 12].tolist() == [150 + 100j]


@pytest.mark.parametrize("options", [*FORMS, ("-keep_area",), ("-left", 0, "-inside", 0)])
def test_what_does_not_cross_itself_comes_out_as_if_it_were_alone(options):
    wkts = [polygon(island(0, 300, 90, 0.1), island(150, 100, 30, 0.1)),
            polygon(island(100, 300, 90, 0.1, seed=2)), line(jagged(-400, 400, 90, 20)),
            line(closed(island(0, 280, 90, 0.1, seed=3)))]
    options = "-tolerance", 40, *options
    together = smooth(wkts, "-independent", "-threads", 3, *options)
    assert all(shape.is_valid for shape in together.shapes)
    for wkt, shape in zip(wkts[:2] if "lines" in options else wkts, together.shapes):
        assert smooth([wkt], *options).shapes == [shape]


def test_the_parts_of_a_multipolygon_stay_apart():
    shore = jagged(0, 1000, 60, 30)
    north = np.append(shore + 2j, [1000 + 500j, 500j])
    south = np.append(shore, [1000 - 500j, -500j])
    wkt = f"MULTIPOLYGON (({pairs(closed(north))}), ({pairs(closed(south))}))"
    (shape,) = smooth([wkt], "-independent", "-tolerance", 50).shapes
    assert shape.is_valid and shape.geoms[0].disjoint(shape.geoms[1])


def test_every_kind_of_feature_keeps_its_place_its_measures_and_its_own_tolerance():
    track = walk_with_a_stop()
    timed = ",".join(f"{p.real} {p.imag} 7 {i}" for i, p in enumerate(track))
    wkts = [None, "POINT (1 2)", "LINESTRING EMPTY", "CIRCULARSTRING (0 0, 90 90, 180 0)",
            f"GEOMETRYCOLLECTION (POINT (3 4), MULTILINESTRING ({pairs(track)}, {pairs(track)}))",
            f"LINESTRING ZM ({timed})", line(track)]
    source = make("in.gpkg", wkts, kind=ogr.wkbUnknown, fields=[ogr.FieldDefn("tol", ogr.OFTReal)],
                  values=[{"tol": value} for value in [1, 1, 1, 2, 15, 15, 0]])
    summary = succeed("-independent", "-tolerance_field", "tol", "-splines", "splines.json",
                      "out.gpkg", source).stdout
    assert "topology    not kept" in summary and "2 to 15 m" in summary
    null, point, empty, arc, collection, measured, locked = (r.geometry for r in rows("out.gpkg"))
    assert null is None and point.GetPoint_2D() == (1, 2) and empty.IsEmpty()
    assert np.abs(np.abs(np.array(arc.GetPoints()) @ [1, 1j] - 90) - 90).max() <= 2
    expected = [point[:2] for point in measured.GetPoints()]
    assert [part.GetPoints() for part in collection.GetGeometryRef(1)] == [expected] * 2
    times = [measured.GetM(i) for i in range(measured.GetPointCount())]
    assert times == sorted(times) and (times[0], times[-1]) == (0, len(track) - 1)
    assert (np.array(locked.GetPoints()) @ [1, 1j] == track).all()
    assert json.loads(pathlib.Path("splines.json").read_text())["edges"]


def test_what_is_too_small_goes_first():
    wkts = [line(figure_of_eight()), line(closed(island(900, 5, 9, 0.1))),
            "CIRCULARSTRING (0 0, 90 90, 180 0)"]
    result = smooth(wkts, "-independent", "-tolerance", 15, "-min_area", "auto", "-drop_features")
    assert result.report["dropped_features"] == 1
    assert result.shapes[0] == smooth(wkts, "-independent", "-tolerance", 15).shapes[0]


def test_a_grid_has_room_for_lines_that_cross():
    tracks = [figure_of_eight(), walk_with_a_stop()]
    options = "-independent", "-tolerance", 15, "-precision", 1
    figures = report(*options, "out.gpkg", make("in.gpkg", [*lines(tracks), "POINT (0.4 7.7)"],
                                                kind=ogr.wkbUnknown))
    assert (figures["precision"], figures["too_coarse_stretches"]) == (1, 0)
    *paths, point = (np.array(row.geometry.GetPoints()) @ [1, 1j] for row in rows("out.gpkg"))
    assert point == 8j
    for before, after in zip(tracks, paths):
        assert (after == after.round()).all() and is_within_frechet(before, after, 15)


def test_a_reprojection_adds_no_vertices_at_crossings():
    tracks = [figure_of_eight(), figure_of_eight(seed=2)]
    result = smooth(lines(tracks), "-independent", "-tolerance", 15, "-t_srs", "EPSG:32633")
    assert result.report["input_vertices"] == sum(map(len, tracks))


def test_many_lines_do_not_depend_on_their_order():
    tracks = [np.cumsum(noise(12, 20, seed)) for seed in range(300)]
    forwards = smooth(lines(tracks), "-independent", "-tolerance", 10, "-threads", 1)
    backwards = smooth(lines(tracks[::-1]), "-independent", "-tolerance", 10, "-threads", 4)
    assert forwards.shapes == backwards.shapes[::-1]
    assert all(apart(a, b, 11) <= 10 for a, b in zip(tracks, forwards.paths))


@pytest.mark.parametrize("options, cause", [
    (("-move_junctions",), "move_junctions"), (("-from_raster",), "from_raster"),
    (("-keep_boundary",), "keep_boundary"), (("-snap", 1), "snap"),
    (("-clearance", 1), "clearance"), (("-barrier", "in.gpkg"), "barriers")])
def test_options_about_neighbours_are_refused(options, cause):
    message = fail("-independent", *options, "out.gpkg", make("in.gpkg"))
    assert f"independent cannot go with {cause}" in message


def test_an_error_names_its_feature():
    source = make("in.gpkg", ["LINESTRING (0 0, 1 1)", "LINESTRING (0 0, 1 90.01)"], epsg=4326)
    assert "FID 2: the latitude" in fail("-independent", "out.gpkg", source)
