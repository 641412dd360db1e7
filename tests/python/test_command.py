"""The coordinates and the report are the command's."""
import json
import math
import os
import sqlite3

import command
import geopandas
import numpy
import pytest
import shapely
import toposmooth
from small_data import assert_same_bits, by_command, frame, sample, saved, zigzag

pytestmark = pytest.mark.filterwarnings("ignore::toposmooth.SmoothingWarning",
                                        "ignore:'crs' was not provided")


def flags(keywords):
    return [word for name, value in keywords.items()
            for word in ([f"-{name}"] if value is True else [f"-{name.rstrip('_')}", value])]


@pytest.mark.parametrize("name, rows, keywords", [
    ("coast", 200, {"tolerance": 200}),
    ("rivers", 5, {"tolerance": "0.6km", "method": "sdm", "threads": 1}),
    ("lakes", 20, {"tolerance": 600, "inside": 0, "clearance": "100ft"}),
    ("contours", 20, {}),
    ("elevation_classes", 30, {"from_raster": True}),
    ("provinces", None, {"scale": "1:15000000", "keep_corners": 60, "keep_boundary": True}),
    ("provinces", None, {"tolerance": 1e4 / 3, "as_": "lines", "move_junctions": True}),
])
def test_samples(name, rows, keywords):
    data = sample(name, rows)
    expected, report = by_command(data, *flags(keywords))
    result = toposmooth.run(data, **keywords)
    assert_same_bits(result.data.geometry, expected)
    ours = json.loads(json.dumps(result.report))
    assert ours.pop("seconds").keys() <= report["seconds"].keys()
    assert ours == {**{key: report[key] for key in ours}, "threads": ours["threads"]}
    assert {"max_deviation", "unit", "hints", "version"} <= ours.keys()


@pytest.mark.parametrize("crs", [
    "EPSG:4326", "EPSG:4807", "EPSG:4267", "EPSG:4326+5773", "EPSG:2263", "EPSG:25832+5783",
    "+proj=longlat +R=6371000", "+proj=longlat +ellps=bessel +towgs84=598,73,418"])
def test_units_follow_the_crs(crs):
    data = sample("provinces", 12).to_crs(crs)
    expected, report = by_command(data, "-tolerance", "3km")
    result = toposmooth.run(data, "3km")
    assert_same_bits(result.data.geometry, expected)
    assert (result.report["unit"], result.report["tolerance"]) == (report["unit"],
                                                                   report["tolerance"])
    assert_same_bits(toposmooth.smooth(list(data.geometry), "3km", crs=crs), expected)


def test_projected_numbers_that_are_declared_as_degrees_are_planar():
    data = frame("EPSG:4326")
    with pytest.warns(toposmooth.SmoothingWarning, match="not degrees") as caught:
        smoothed = toposmooth.smooth(data, 30)
    assert caught[0].filename == __file__
    assert_same_bits(smoothed.geometry, by_command(data, "-tolerance", 30)[0])


def test_heights():
    line = shapely.LineString([(x, y, math.sin(x)) for x, y in zigzag().coords])
    data = geopandas.GeoSeries([line], crs=32632)
    smoothed = toposmooth.smooth(data, 30)
    assert smoothed.has_z.all()
    assert_same_bits(smoothed, by_command(data, "-tolerance", 30)[0])


def test_locks_by_column_and_by_mask():
    data = sample("provinces", 12).assign(fixed=numpy.arange(12) % 3 == 0)
    expected = by_command(data, "-tolerance", 3000, "-lock", "fixed = 1")[0]
    for lock in "fixed", data.fixed, data.fixed[::-1], list(data.fixed), data.fixed.astype(int):
        assert_same_bits(toposmooth.smooth(data, 3000, lock=lock).geometry, expected)


def test_a_column_of_tolerances():
    data = sample("provinces", 12).assign(limit=[1000, 3000, 0, None] * 3)
    expected = by_command(data, "-tolerance_field", "limit")[0]
    assert_same_bits(toposmooth.smooth(data, "limit").geometry, expected)


def test_barriers_of_every_kind():
    data = frame()
    wells = geopandas.GeoSeries(shapely.points([(100, 95), (300, 95)]), crs=data.crs)
    expected = by_command(data, "-tolerance", 60, "-barrier", saved(wells, "wells.gpkg"))[0]
    assert not expected[0].equals(toposmooth.smooth(data, 60).geometry.iloc[0])
    for barriers in (wells, wells.to_frame(), wells.array, list(wells), wells.union_all(),
                     [wells[:1], wells[1]]):
        assert_same_bits(toposmooth.smooth(data, 60, barriers=barriers).geometry, expected)
    elsewhere = wells.to_crs(4326)
    assert_same_bits(toposmooth.smooth(data, 60, barriers=elsewhere).geometry,
                     toposmooth.smooth(data, 60, barriers=elsewhere.to_crs(data.crs)).geometry)


def test_arcs_come_as_wkb():
    data = sample("lakes", 3)
    command.succeed("-tolerance", 600, "-as", "arcs", "out.gpkg", saved(data))
    result = toposmooth.run(data, 600, as_="arcs")
    assert result.report["arcs"] > 0
    blobs = sqlite3.connect("out.gpkg").execute('SELECT geom FROM "in" ORDER BY fid').fetchall()
    assert [blob[-len(wkb):] for (blob,), wkb in zip(blobs, result.wkb)] == list(result.wkb)
    assert {wkb[1] for wkb in result.wkb} == {10}  # CurvePolygon
    for attempt in lambda: result.data, lambda: toposmooth.smooth(data, 600, as_="arcs"):
        with pytest.raises(ValueError, match=r"no circular arcs.*\.wkb"):
            attempt()


@pytest.mark.skipif(not os.path.exists(os.environ.get("TOPOSMOOTH_VORONOI", "")), reason="no CGAL")
def test_topdown_with_its_helper():
    assert_same_bits(toposmooth.smooth(frame(), 30, method="topdown").geometry,
                     by_command(frame(), "-tolerance", 30, "-method", "topdown")[0])
