"""The splines, evaluated by scipy, and the report."""
import numpy as np
from scipy.interpolate import BSpline

from server import COVERAGE, ROWS, ZIGZAG

# Too fine for doubles so far from the origin.
FAR = "LINESTRING(1e15 0,1000000000000010 8,1000000000000020 0)"


def points_of(spline):
    knots, degree = spline["knots"], spline["degree"]
    curve = BSpline(knots, spline["control_points"], degree)
    points = curve(np.linspace(knots[degree], knots[-degree - 1], 400))
    return points[::-1] if spline["reversed"] else points


def splines(db, layer, tolerance):
    return db.column(f"SELECT ST_TopoSmoothSplines(geom, %s) OVER () FROM {ROWS}", tolerance, layer)


def test_the_splines_of_a_row_follow_its_ring(db):
    rows = splines(db, COVERAGE, 2)
    for old, row in zip(COVERAGE, rows):
        points = np.concatenate([points_of(spline) for spline in row])
        new = "LINESTRING(" + ",".join(f"{x} {y}" for x, y in points) + ")"
        assert db.holds("ST_FrechetDistance(ST_Segmentize(ST_Boundary(old), 0.2), new) < 2.2",
                        old=old, new=new)
    (shared,) = {spline["edge"] for spline in rows[0]} & {spline["edge"] for spline in rows[1]}
    a, b = (next(spline for spline in row if spline["edge"] == shared) for row in rows)
    assert a == {**b, "reversed": not b["reversed"]} and a["degree"] == 3 and not a["periodic"]


def test_paths_are_numbered_and_free_rings_are_periodic(db):
    holed = "POLYGON((0 0,40 0,40 40,0 40,0 0),(10 10,10 30,30 30,10 10))"
    rings, point, empty, null = splines(db, [holed, "POINT(99 0)", "POLYGON EMPTY", None], 2)
    assert [(spline["path"], spline["periodic"]) for spline in rings] == [(0, True), (1, True)]
    assert (point, empty, null) == ([], [], None)


def test_the_report_has_the_figures(db):
    rows = db.run("SELECT ST_TopoSmoothReport(geom, 2) OVER (), "
                  f"ST_NPoints(ST_TopoSmooth(geom, 2) OVER ()) FROM {ROWS}", COVERAGE)
    report = rows[0][0]
    assert report == rows[1][0] and 0 < report["max_deviation"] <= 2
    assert report["output_vertices"] == rows[0][1] + rows[1][1]
    assert (report["edges"], report["threads"], report["unsmoothed"]) == (3, 1, [])


def test_what_is_left_unsmoothed_is_announced_and_found(db):
    layer = ["SRID=3857;" + text for text in (ZIGZAG, FAR)]
    near, far = db.column(f"SELECT ST_TopoSmoothReport(geom, 1) OVER () FROM {ROWS}", layer)
    assert "33.3% of the length could not be certified" in db.notices
    (stretch,) = far["unsmoothed"]
    assert near["unsmoothed"] == [] and stretch["reason"]
    assert db.holds("ST_Equals(stretch, far)", stretch=stretch["geom"], far=layer[1])


def test_a_missed_band_is_announced_and_found(db):
    report = db.value("SELECT ST_TopoSmoothReport(%s, 2, 'left=-1') OVER ()", ZIGZAG)
    assert "negative limit" in db.notices
    assert len(report["off_band"]) == report["off_band_stretches"] > 0


def test_what_min_area_drops_comes_back_empty_and_is_reported(db):
    layer = ["POLYGON((0 0,40 0,40 40,0 40,0 0))", "POLYGON((50 0,53 0,53 3,50 0))"]
    call = "(geom, 2, 'min_area=auto drop_features=true') OVER ()"
    land, islet = db.column(f"SELECT ST_AsText(ST_TopoSmooth{call}) FROM {ROWS}", layer)
    assert land.startswith("POLYGON((") and islet == "POLYGON EMPTY"
    kept, dropped = db.column(f"SELECT ST_TopoSmoothReport{call} FROM {ROWS}", layer)
    assert (kept["removed"], kept["dropped_features"], kept["min_area"]) == ([], 1, 16)
    assert [path["reason"] for path in dropped["removed"]] == ["a small island"]
