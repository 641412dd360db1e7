"""The promises, on the splines themselves as scipy evaluates them from the JSON file."""
import numpy as np
import pytest
from osgeo import ogr, osr
from scipy.spatial import cKDTree
from shapely import wkb
from shapely.geometry import MultiLineString, Polygon

import datasets
from command import SAMPLES, report, succeed
from datasets import crs, make, rows
from readers import (SVG, all_paths, breaks, chain, curve, features, paths, points_along,
                     read_json, splines, svg_features, write)
from village import village

CASES = {
    "village": (None, 8, []),
    "arcs": (None, 8, ["-as", "arcs"]),
    "lines": (None, 8, ["-as", "lines"]),
    "one-sided lines": (None, 8, ["-as", "lines", "-inside", 0]),
    "one-sided": (None, 8, ["-inside", 0]),
    "provinces": ("provinces.shp", 3000, []),
    "coast": ("coast.shp", 200, ["-where", "FID % 40 = 39"]),
}


def vertices(geometry):
    """Of each path of an OGR geometry."""
    return [np.array(path.GetPoints())[:, :2] for path in datasets.paths(geometry)]


def subdivided(line, step):
    along = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(line, axis=0).T))])
    at = np.union1d(along, np.arange(0, along[-1], step))
    return np.column_stack([np.interp(at, along, line[:, i]) for i in (0, 1)])


def farthest(points, line):
    """An upper bound on the distance from any of the points to the line."""
    near = cKDTree(line).query(points, k=2)[1]
    first = np.clip(np.hstack([near - 1, near]), 0, len(line) - 2)
    along, to = line[first + 1] - line[first], points[:, None] - line[first]
    share = np.clip((along * to).sum(2) / np.maximum((along * along).sum(2), 1e-300), 0, 1)
    return np.linalg.norm(to - share[..., None] * along, axis=2).min(1).max()


def check_second_order(b, is_periodic):
    """Position, velocity and acceleration agree on both sides of each knot, and of the seam."""
    t = breaks(b)
    assert (np.diff(t) > 0).all()
    b.c = b.c - b.c[0]
    after, before = t[1:-1], np.nextafter(t[1:-1], -np.inf)
    if is_periodic:
        after, before = np.append(after, t[0]), np.append(before, t[-1])
    for order in range(3):
        size = np.abs(b(t, order)).max() + np.abs(b.c).max() / (t[-1] - t[0]) ** order
        assert np.abs(b(after, order) - b(before, order)).max(initial=0) <= 1e-7 * size


@pytest.mark.parametrize("case", CASES)
def test_splines_are_c2_and_within_the_tolerance(case):
    name, tolerance, options = CASES[case]
    source = SAMPLES / name if name else village()
    document = write("json", source, "-tolerance", tolerance, *options)
    assert 0 < document["max_deviation"] <= document["tolerance"] == tolerance
    assert {s["degree"] for s in splines(document)} <= ({1} if "lines" in options else {1, 3})
    cubics = [s for s in splines(document) if s["degree"] == 3]
    assert "lines" in options or {s["periodic"] for s in cubics} >= {True}
    for spline in cubics:
        check_second_order(curve(spline), spline["periodic"])

    inputs = {row.fid: row.geometry for row in rows(source)}
    for feature in features(document):
        given = vertices(inputs[feature["fid"]])
        for path, line in zip(paths(feature["geometries"][0]), given, strict=True):
            if not path["edges"]:
                assert path["point"] == line[0].tolist()
                continue
            ours = points_along(document, path)
            if path["type"] == "LinearRing":
                assert (ours[0] == ours[-1]).all()
                assert Polygon(ours).exterior.is_ccw == Polygon(line).exterior.is_ccw
            elif (line[0] != line[-1]).any():
                assert (ours[[0, -1]] == line[[0, -1]]).all()
            line = subdivided(line, tolerance / 4)
            assert farthest(ours, line) <= document["max_deviation"]
            # The chords between the samples are a little off the curve.
            assert farthest(line, subdivided(ours, tolerance / 4)) <= 1.01 * tolerance


def test_the_check_of_continuity_sees_a_seam():
    ring = next(s for s in splines(write("json", village())) if s["periodic"])
    ring["knots"][1] -= 1
    with pytest.raises(AssertionError):
        check_second_order(curve(ring), True)


def test_edges_are_simple_and_meet_only_at_their_ends():
    document = write("json", SAMPLES / "elevation_classes.shp", "-tolerance", 500)
    lines = [points_along(document, {"edges": [e]}, 8) for e in range(len(document["edges"]))]
    # GEOS gives a closed line no ends, so each gets an end of its own after its first chord.
    pieces = [piece for line in lines for piece in (line[:2], line[1:]) if len(piece) > 1]
    assert len(lines) > 20 and MultiLineString(pieces).is_simple


def test_with_inside_0_the_splines_enclose_the_input():
    source = SAMPLES / "lakes.shp"
    document = write("json", source, "-tolerance", 600, "-inside", 0,
                     "-where", "level = 3 AND FID % 20 = 0")
    assert len(features(document)) >= 3 and {s["degree"] for s in splines(document)} == {3}
    inputs = {row.fid: wkb.loads(bytes(row.geometry.ExportToWkb())) for row in rows(source)}
    for feature in features(document):
        shell, *holes = (points_along(document, p, 64) for p in paths(feature["geometries"][0]))
        assert Polygon(shell, holes).covers(inputs[feature["fid"]])


def test_the_densified_output_has_its_vertices_on_the_splines():
    document = write("json", village(), "-tolerance", 8)
    written = [line for row in rows("out.gpkg") for line in vertices(row.geometry)]
    for path, line in zip(all_paths(document), written, strict=True):
        assert not path["edges"] or farthest(line, points_along(document, path, 500)) < 1e-3


def test_neighbours_name_one_edge_in_opposite_directions():
    document = write("json", village(), "-tolerance", 8)
    west, east = (paths(f["geometries"][0])[0]["edges"] for f in features(document)[:2])
    assert len([e for e in west if -1 - e in east]) == 1 and not set(west) & set(east)
    used = {max(e, -1 - e) for path in all_paths(document) for e in path["edges"]}
    assert used == set(range(len(document["edges"])))


def test_a_stretch_left_unsmoothed_has_degree_1_between_cubics():
    figures = report("-splines", "s.json", "-tolerance", 8, "out.gpkg", village())
    document = read_json("s.json")
    pieces = [b for b, _ in chain(document, features(document)[4]["geometries"][0])]
    assert [b.k for b in pieces] == [3, 1, 3] and len(document["edges"]) == figures["edges"]
    (stretch,) = figures["unsmoothed"]
    assert [*pieces[1].c.min(0), *pieces[1].c.max(0)] == stretch["bbox"]


@pytest.mark.parametrize("form", ["densified", "arcs"])
def test_parts_and_degenerate_geometries(form):
    shapes = [None, "POINT EMPTY", "LINESTRING EMPTY", "POLYGON EMPTY", "LINESTRING (7 7,7 7)",
              "GEOMETRYCOLLECTION (LINESTRING EMPTY,POINT (1 2),"
              "MULTICURVE (CIRCULARSTRING (10 0,15 5,20 0)))"]
    document = write("json", make("in.gpkg", shapes, kind=ogr.wkbUnknown), "-as", form)
    assert [f["geometries"][0] for f in features(document)] == [
        None, {"type": "Point", "edges": []}, {"type": "LineString", "edges": []},
        {"type": "Polygon", "parts": []}, {"type": "LineString", "edges": [], "point": [7, 7]},
        {"type": "GeometryCollection", "parts": [
            {"type": "LineString", "edges": []}, {"type": "Point", "edges": [], "point": [1, 2]},
            {"type": "MultiLineString", "parts": [{"type": "LineString", "edges": [0]}]}]}]
    assert len(write("dxf", "in.gpkg", "-as", form).modelspace()) == 3
    groups = svg_features(write("svg", "in.gpkg", "-as", form))
    assert [[e.tag.removeprefix(SVG) for e in g[1:]] for g in groups] == [
        [], [], [], ["path"], ["circle"], ["circle", "path"]]


def test_a_level_path_keeps_its_height_and_the_loss_of_others_is_told():
    level, sloping = "LINESTRING Z (0 0 7,5 4 7,9 0 7)", "LINESTRING Z (0 9 1,5 14 2,9 9 3)"
    make("level.gpkg", [level], kind=ogr.wkbLineString25D)
    assert succeed("-splines", "a.json", "a.gpkg", "level.gpkg").stderr == ""
    assert {p[2] for p in write("dxf", "level.gpkg").modelspace()[0].control_points} == {7}
    make("both.gpkg", [level, sloping], kind=ogr.wkbLineString25D)
    assert "no Z" in succeed("-splines", "b.json", "b.gpkg", "both.gpkg").stderr
    assert [path.get("z") for path in all_paths(read_json("b.json"))] == [7, None]


def test_version_and_crs():
    document = write("json", make("in.gpkg"))
    assert (document["format"], document["format_version"]) == ("toposmooth-splines", 1)
    assert (document["crs"]["id"], document["crs"]["unit"]) == ("EPSG:32632", "metre")
    assert osr.SpatialReference(document["crs"]["wkt"]).IsSame(crs(32632))
    assert write("json", make("bare.gpkg", epsg=None))["crs"] is None
