"""DXF and SVG hold the curves of the JSON file."""
import functools
import pathlib
import re

import numpy as np
import pytest
from osgeo import ogr
from scipy.interpolate import BSpline
from shapely.geometry import LineString

from datasets import make, rows
from readers import (SVG, all_paths, breaks, chain, dxf_pairs, features, paths, points_along,
                     sample, svg_subpaths, svg_to_map, write)
from village import village

ROUNDING = 1e-8  # ten last places of the northings


@functools.cache
def village_as(extension, form):
    """What was read, and where the file is."""
    path = pathlib.Path(f"splines.{extension}").resolve()
    source = "in.gpkg" if pathlib.Path("in.gpkg").exists() else village()
    return write(extension, source, "-tolerance", 8, "-as", form), path


def both(extension, form="densified"):
    return village_as("json", form)[0], village_as(extension, form)[0]


def test_ezdxf_evaluates_the_same_curves():
    document, drawing = both("dxf")
    expected = [b for path in all_paths(document) for b, _ in chain(document, path)]
    entities = drawing.modelspace().query("SPLINE LWPOLYLINE")
    for b, entity in zip(expected, entities, strict=True):
        if b.k == 1:
            assert np.array_equal(entity.get_points("xy"), b.c)
            continue
        t = np.linspace(*breaks(b)[[0, -1]], 40)
        theirs = np.array([p.xyz[:2] for p in entity.construction_tool().points(t)])
        assert entity.dxf.degree == 3 and np.abs(theirs - b(t)).max() < ROUNDING
        is_open = b.t[0] == b.t[3]
        assert not is_open or np.array_equal(np.array(entity.control_points)[:, :2], b.c)


def test_a_clamped_ring_is_closed_and_has_no_seam():
    _, drawing = both("dxf")
    rings = [BSpline(list(e.knots), np.array(e.control_points), 3)
             for e in drawing.modelspace().query("SPLINE")
             if tuple(e.control_points[0]) == tuple(e.control_points[-1])]
    assert len(rings) == 2
    for b in rings:
        for order in (1, 2):
            assert b(b.t[0], order) == pytest.approx(b(b.t[-1], order), abs=1e-7)


def test_entities_name_their_feature_path_and_edge():
    document, drawing = both("dxf")
    expected = []
    for feature in features(document):
        for number, path in enumerate(paths(feature["geometries"][0])):
            head = [str(feature["fid"]), 0, number]
            expected += [head] * ("point" in path)
            expected += [head + [e] for e in path["edges"] for _ in chain(document, {"edges": [e]})]
    tags = [entity.get_xdata("TOPOSMOOTH") for entity in drawing.modelspace()]
    assert [[t[0].value] + [v for code, v in t if code == 1071] for t in tags] == expected


def test_the_frame_of_the_dxf_file():
    document, drawing = both("dxf")
    assert drawing.header["$INSUNITS"] == 6
    assert dxf_pairs(drawing.rootdict["TOPOSMOOTH"]["CRS"].tags, 2) == [
        ("wkt", document["crs"]["wkt"])]
    lines = village_as("dxf", "densified")[1].read_text().splitlines()
    seed, *handles = (int(v, 16) for code, v in zip(lines[::2], lines[1::2]) if int(code) == 5)
    assert len(set(handles)) == len(handles) and max(handles) < seed


@pytest.mark.parametrize("form", ["densified", "lines"])
def test_gdal_draws_the_dxf_file(form):
    document, _ = both("dxf", form)
    read = rows(village_as("dxf", form)[1])
    assert {row.fields["Layer"] for row in read} == {"village"}
    points = [list(r.geometry.GetPoint_2D()) for r in read if r.geometry.GetDimension() == 0]
    assert points == [path["point"] for path in all_paths(document) if "point" in path]
    lines = [np.array(r.geometry.GetPoints())[:, :2] for r in read if r.geometry.GetDimension()]
    expected = [b for path in all_paths(document) for b, _ in chain(document, path)]
    for b, line in zip(expected, lines, strict=True):
        # GDAL draws eight chords for each control point.
        assert LineString(line).hausdorff_distance(LineString(sample(b, 32))) < 0.5
        assert np.abs(line[[0, -1]] - sample(b)[[0, -1]]).max() < 1e-4


def svg_points(commands, per_span=16):
    u = np.arange(1, per_span + 1)[:, None] / per_span
    weights = np.hstack([(1 - u) ** 3, 3 * u * (1 - u) ** 2, 3 * u * u * (1 - u), u ** 3])
    points = []
    for command, given in commands:
        points += list(weights @ [points[-1], *given]) if command == "C" else given
    return points


@pytest.mark.parametrize("form", ["densified", "lines"])
def test_the_bezier_paths_are_the_same_curves(form):
    document, root = both("svg", form)
    left, top, width, height = map(float, root.get("viewBox").split())
    drawn = [path for path in all_paths(document) if path["edges"]]
    for path, commands in zip(drawn, svg_subpaths(root), strict=True):
        page = np.array(svg_points(commands))
        assert np.abs(svg_to_map(root, page) - points_along(document, path)).max() < ROUNDING
        assert (commands[-1][0] == "Z") == (path["type"] == "LinearRing")
        assert (page > [left, top]).all() and (page < [left + width, top + height]).all()
    spots = [(c.get("cx"), c.get("cy")) for c in root.iter(f"{SVG}circle")]
    assert svg_to_map(root, spots).tolist() == [
        path["point"] for path in all_paths(document) if "point" in path]
    areas = [p.get("d").count("Z") for p in root.iter(f"{SVG}path") if p.get("class") == "area"]
    assert areas == [2, 1, 1]


def test_a_shared_edge_is_the_same_from_both_sides_in_svg():
    document, root = both("svg")
    west, _, east = ([p for _, given in commands for p in given]
                     for commands in svg_subpaths(root)[:3])
    ours, theirs = (paths(f["geometries"][0])[0]["edges"] for f in features(document)[:2])
    ((shared, _),) = chain(document, {"edges": [e for e in ours if -1 - e in theirs]})
    assert len(set(west) & set(east)) == 3 * (len(breaks(shared)) - 1) + 1


@pytest.mark.parametrize("size", [1e-9, 1e12])
def test_the_page_has_one_size_at_any_scale(size):
    make("in.gpkg", [f"LINESTRING (0 0,{size} {size},{3 * size} 0)"], epsg=None)
    assert 1024 <= float(write("svg", "in.gpkg").get("viewBox").split()[2]) <= 2048 + 32


def test_layers_with_nothing_to_draw():
    make("in.gpkg", [], name="empty")
    make("in.gpkg", [None], name="table", kind=ogr.wkbNone)
    document = write("json", "in.gpkg")
    assert document["edges"] == [] and [f["geometries"] for f in features(document)] == [[]]
    assert len(write("dxf", "in.gpkg").modelspace()) == 0
    assert re.fullmatch(r"-16 -16 \d+ \d+", write("svg", "in.gpkg").get("viewBox"))
