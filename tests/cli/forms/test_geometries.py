"""Small layers whose right answer can be seen."""
import math

import pytest
from osgeo import ogr

from command import report
from written_curves import all_pieces, half_turn, kink, members, pieces, undirected, vertices
from datasets import make, paths, rows

BOTH_FORMS = pytest.mark.parametrize("form", ["arcs", "lines"])


def run(form, tolerance, wkts):
    make("in.gpkg", wkts, kind=ogr.wkbUnknown)
    figures = report("-as", form, "-tolerance", tolerance, "out.gpkg", "in.gpkg")
    return [row.geometry for row in rows("out.gpkg")], figures


def text(points):
    return "(" + ",".join(" ".join(map(repr, point)) for point in points) + ")"


def test_a_shared_edge_has_the_same_arcs_from_both_sides():
    border = [(50, 0), (45, 20), (55, 35), (43, 60), (58, 80), (50, 100)]
    left = [(0, 0), *border, (0, 100), (0, 0)]
    right = [(100, 100), *border[::-1], (100, 0), (100, 100)]
    result, _ = run("arcs", 5, [f"POLYGON ({text(left)})", f"POLYGON ({text(right)})",
                                f"LINESTRING {text(border)}"])
    of_left, of_right, shared = ({undirected(p) for p in all_pieces(g)} for g in result)
    assert of_left & of_right == shared
    assert sum(len(piece) == 3 for piece in shared) >= 4


def test_a_ring_has_no_seam_and_fills_its_hole_exactly():
    ring = [(40, 40), (60, 42), (63, 60), (38, 57), (40, 40)]
    turned = [ring[2], ring[1], ring[0], ring[3], ring[2]]
    (host, enclave), _ = run("arcs", 3, [f"POLYGON ((0 0,99 0,99 99,0 99,0 0),{text(ring)})",
                                         f"POLYGON ({text(turned)})"])
    for path in paths(host) + paths(enclave):
        chain = pieces(path)
        assert max(map(kink, chain, chain[1:] + chain[:1])) < 1e-4
    assert set(map(undirected, pieces(paths(host)[1]))) == set(map(undirected, all_pieces(enclave)))


def test_straight_and_nearly_straight_runs_are_lines():
    straight = [(1000.0 * i, 7.0 * i) for i in range(9)]
    flat = [(1000.0 * i, 500 + 1e-6 * i * (8 - i)) for i in range(9)]
    result, figures = run("arcs", 1, [f"LINESTRING {text(line)}" for line in (straight, flat)])
    assert figures["arcs"] == 0 and figures["unsmoothed_share"] == 0
    assert all_pieces(result[0]) == [(0, 8000 + 56j)]
    assert not result[1].HasCurveGeometry(True)


def test_the_legs_of_a_corner_are_lines_on_the_input():
    (corner,), _ = run("arcs", 1, ["LINESTRING (0 0,1000 0,1000 1000)"])
    first, *bend, last = all_pieces(corner)
    assert len(first) == len(last) == 2 and any(len(piece) == 3 for piece in bend)
    assert first[1].real > 950 and abs(first[1].imag) < 1e-6
    assert last[0].imag < 50 and abs(last[0].real - 1000) < 1e-6


def test_a_bend_too_small_for_postgis_keeps_its_corner_and_is_reported():
    (corner,), figures = run("arcs", 1e-6, ["LINESTRING (0 0,1 0,1 1)"])
    assert all_pieces(corner) == [(0, 1), (1, 1 + 1j)]
    assert figures["unsmoothed_share"] == 1


def test_lines_drop_what_is_within_the_tolerance_but_go_round_a_point():
    bump = "LINESTRING (0 {0},40 {0},50 {1},60 {0},100 {0})"
    layer = [bump.format(100, 105), bump.format(0, 5), "POINT (50 2)"]
    (free, held, _), _ = run("lines", 10, layer)
    assert free.GetPoints() == [(0, 100), (100, 100)]
    assert held.GetPoints() == [(0, 0), (50, 5), (100, 0)]


@BOTH_FORMS
def test_z_and_m_follow_the_input(form):
    """Z is a plane over the map, so it can be out by no more than the point has moved."""
    points = [(10 * i, 30 * math.sin(i / 3), 10 * i + 7, i * i) for i in range(30)]
    ring = [(0, 100, 7, 0), (90, 100, 97, 1), (90, 190, 97, 2), (0, 190, 7, 3), (0, 100, 7, 4)]
    result, figures = run(form, 2, [f"LINESTRING ZM {text(points)}", f"POLYGON ZM ({text(ring)})"])
    for geometry, given in zip(result, (points, ring)):
        assert geometry.Is3D() and geometry.IsMeasured()
        stored = vertices(paths(geometry)[0])
        assert max(abs(z - 7 - x) for x, _, z, _ in stored) <= figures["max_deviation"] + 1e-9
        measures = [m for *_, m in stored]
        assert measures == sorted(measures) and len(set(measures)) > 4
        assert (measures[0], measures[-1]) == (given[0][3], given[-1][3])


ODD = ["LINESTRING EMPTY", "POLYGON EMPTY", "MULTILINESTRING EMPTY", "MULTIPOLYGON EMPTY",
       "GEOMETRYCOLLECTION EMPTY", "POINT EMPTY", "LINESTRING Z EMPTY", "MULTIPOINT (1 1,2 2)",
       "LINESTRING (5 5)", "LINESTRING ZM (6 6 1 2)", "LINESTRING (7 7,7 7,7 7)",
       "POLYGON ((8 8,8 8,8 8,8 8))", "POLYGON ((9 9))", "POLYGON ((10 0,20 0,10 0,10 0))",
       "LINESTRING (30 0,40 0,30 0)", "MULTILINESTRING (EMPTY,(50 0,60 0))",
       "GEOMETRYCOLLECTION (POINT (70 0),GEOMETRYCOLLECTION (LINESTRING (80 0,90 0)))"]


def places(geometry):
    if members(geometry):
        return set().union(*map(places, members(geometry)))
    return {geometry.GetPointZM(i) for i in range(geometry.GetPointCount())}


@BOTH_FORMS
def test_empty_and_degenerate_geometries_stay_where_they_are(form):
    result, _ = run(form, 1, [*ODD, None])
    assert result.pop() is None
    for row, geometry in zip(rows("in.gpkg"), result):
        kind = row.geometry.GetGeometryType()
        assert geometry.GetGeometryType() == (ogr.GT_GetCurve(kind) if form == "arcs" else kind)
        assert geometry.IsEmpty() == row.geometry.IsEmpty()
        assert geometry.IsEmpty() or places(geometry) == places(row.geometry)


def test_members_of_collections_become_curves():
    (whole,), _ = run("arcs", 3, [
        "GEOMETRYCOLLECTION (POINT (-9 -9),LINESTRING (0 0,20 20,40 0),"
        "GEOMETRYCOLLECTION (MULTIPOLYGON (((0 50,40 50,20 90,0 50)))))"])
    point, line, inner = members(whole)
    assert [g.GetGeometryName() for g in (point, line, inner, *members(inner))] == [
        "POINT", "COMPOUNDCURVE", "GEOMETRYCOLLECTION", "MULTISURFACE"]
    assert line.HasCurveGeometry(True) and inner.HasCurveGeometry(True)


@pytest.mark.parametrize("angle", [0, 0.4, math.pi / 2])
def test_arcs_give_thin_rectangles_no_waist_and_the_area_of_their_splines(angle):
    turn = complex(math.cos(angle), math.sin(angle))
    rings = [[500 * n + turn * p for p in (0, 10 * n, 10 * n + 10j, 10j, 0)] for n in range(1, 9)]
    wkts = [f"POLYGON ({text((p.real, p.imag) for p in ring)})" for ring in rings]
    make("in.gpkg", wkts, kind=ogr.wkbPolygon)
    for form in ("densified", "arcs"):
        report("-as", form, "-max_angle", 2, "-tolerance", 10, f"{form}.gpkg", "in.gpkg")
    splines, arcs = ([row.geometry for row in rows(f"{f}.gpkg")] for f in ("densified", "arcs"))
    for n, (geometry, spline) in enumerate(zip(arcs, splines), 1):
        assert abs(geometry.GetLinearGeometry(0.5).GetArea() - spline.GetArea()) <= 0.025 * 100 * n
        turning = sum(2 * abs(half_turn(piece)) for piece in all_pieces(geometry))
        assert math.degrees(turning) == pytest.approx(360, abs=2)
