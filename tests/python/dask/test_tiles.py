"""Tiles give the bits of a run in memory, whatever their number and the partitions."""
from pathlib import Path

import dask
import dask_geopandas
import geopandas
import numpy
import pytest
import shapely
from geopandas.testing import assert_geodataframe_equal

import toposmooth
import toposmooth.dask
from toposmooth.dask import calls
from wide_layers import frame, oddities, ragged, sea, world

pytestmark = pytest.mark.filterwarnings("ignore:Computing mixed collections")

SEA = sea()
SEA["own"] = numpy.random.default_rng(5).choice([0, 0.5, 1, 1.5], len(SEA), p=[.1, .3, .3, .3])
SEA.loc[SEA["number"] < 3, "own"] = 1.25
SEA["held"] = SEA["number"] % 7 == 2

SAME_FIGURES = ("features", "input_vertices", "output_vertices", "edges", "control_points", "arcs",
                "inflections", "tolerance", "unsmoothed_stretches", "unit",
                "too_coarse_stretches")


@pytest.fixture(autouse=True)
def in_this_thread():
    with dask.config.set(scheduler="synchronous"):
        yield


def parted(data, count=3):
    return dask_geopandas.from_geopandas(data, npartitions=count)


def compare(data, tolerance, tiles=5, partitions=3, **options):
    whole = toposmooth.run(data, tolerance, **options)
    tiled = toposmooth.dask.run(parted(data, partitions), tolerance, tiles=tiles, **options)
    wkb, report = dask.compute(tiled.wkb, tiled.report)
    assert list(wkb.index) == list(data.index)
    assert (wkb.to_numpy(object, na_value=None) == whole.wkb).all()
    assert [report[name] for name in SAME_FIGURES] == [whole.report[name] for name in SAME_FIGURES]
    assert report["max_deviation"] == pytest.approx(whole.report["max_deviation"])
    return whole, report


@pytest.mark.parametrize("options", [
    {}, {"as_": "arcs"}, {"as_": "lines"}, {"move_junctions": True}, {"precision": 0.05},
    {"keep_zone": True}, {"keep_corners": 60, "through_angle": 0}, {"lock": "held"},
    {"barriers": shapely.LineString([(0, 70), (9000, 71)])}], ids=str)
def test_options(options):
    compare(SEA, 1, **options)


def test_tolerances_by_row():
    compare(SEA, "own")


def test_rows_that_a_tolerance_of_0_locks():
    provinces = geopandas.read_file(Path(__file__).parents[3] / "sample_shapefiles/provinces.shp")
    provinces["own"] = numpy.random.default_rng(1).choice([0, 100, 170, 300], len(provinces))
    compare(provinces, "own", tiles=2)
    compare(SEA.assign(own=SEA["own"].mask(SEA["number"] == 2, 0)), "own", tiles=2)


@pytest.mark.parametrize("tiles, partitions", [(1, 1), (2, 7), (13, 2)])
def test_any_tiles_and_partitions(tiles, partitions):
    compare(SEA, 1, tiles, partitions)


@pytest.mark.parametrize("options", [{}, {"as_": "arcs"}, {"as_": "lines"}], ids=str)
def test_heights_points_and_empty_geometries(options):
    compare(oddities(), 1, **options)


@pytest.mark.parametrize("options", [{}, {"as_": "arcs"}, {"precision": 0.001}], ids=str)
def test_longitude_and_latitude(options):
    compare(world(), "4km", **options)


def test_tiles_follow_the_density_and_none_holds_the_layer():
    rng = numpy.random.default_rng(4)
    places = [*rng.uniform(0, 20_000, (3000, 2)), *rng.uniform(0, 1e7, (100, 2))]
    _, report = compare(frame([shapely.Point(p).buffer(3, 2) for p in places]), 1, tiles=8)
    cluster = report["cluster"]
    assert cluster["largest_tile_bytes"] < 0.25 * cluster["bytes_to_tiles"]
    assert cluster["halo_share"] < 0.3


def test_a_shore_is_shared_out():
    heights = ragged(numpy.random.default_rng(6), 60_000)
    data = frame([shapely.LineString(list(enumerate(heights)))])
    _, report = compare(data, 2, tiles=8, partitions=1)
    assert report["cluster"]["largest_tile_bytes"] < 0.4 * 16 * report["input_vertices"]


def test_the_same_rows_come_back_lazily():
    def refuse(*_, **__):
        raise AssertionError("something was computed")

    data = SEA[SEA["number"] > 2].set_crs(3857).assign(name="x").rename_geometry("shape")
    with dask.config.set(scheduler=refuse):
        result = toposmooth.dask.smooth(parted(data), "1m")
        series = toposmooth.dask.smooth(parted(data).geometry, 1)
    assert isinstance(result, dask_geopandas.GeoDataFrame) and result.npartitions == 3
    assert_geodataframe_equal(result.compute(), toposmooth.smooth(data, 1), check_dtype=False)
    assert series.compute().geom_equals_exact(toposmooth.smooth(data.geometry, 1), 0).all()


def test_no_rows():
    ddf = parted(SEA)
    assert len(toposmooth.dask.smooth(ddf[ddf["number"] < 0], 1).compute()) == 0


def test_unsmoothed_stretches_are_reported():
    touching = [shapely.LineString([(0, 0), (10, 0), (20, 3)]),
                shapely.LineString([(0, 1e-13), (10, 1e-13), (20, -3), (30, 0)])]
    with pytest.warns(toposmooth.SmoothingWarning):
        whole, report = compare(frame(touching), 1, partitions=2, keep_zone=True)
    assert sorted(found["fid"] for found in report["unsmoothed"]) == \
        sorted(found.row for found in whole.unsmoothed) != []


def test_tiles_that_disagree_are_an_error(monkeypatch):
    monkeypatch.setattr(calls, "surroundings", lambda job, bounds: bounds)
    with pytest.raises(RuntimeError, match="different results"):
        toposmooth.dask.smooth(parted(SEA), 1, tiles=9).compute()


@pytest.mark.parametrize("name, value", [
    ("snap", 1), ("clearance", 1), ("from_raster", True), ("keep_area", True), ("left", 0),
    ("keep_boundary", True), ("method", "topdown"), ("precision", "auto")])
def test_refusals_by_name(name, value):
    with pytest.raises(ValueError, match=f"({name}|{value}).* does not work on tiles"):
        toposmooth.dask.smooth(parted(SEA), 1, **{name: value})


def test_other_refusals():
    for arguments, text in [({}, "give a tolerance"), ({"tolerance": -1}, "greater than 0"),
                            ({"tolerance": 1, "as_": "arcs"}, "no circular arcs"),
                            ({"tolerance": 1, "lock": "absent"}, "name of a column"),
                            ({"tolerance": 1, "tiles": 0}, "1 or more")]:
        with pytest.raises(ValueError, match=text):
            toposmooth.dask.smooth(parted(SEA), **arguments)
    with pytest.raises(TypeError, match="dask-geopandas"):
        toposmooth.dask.smooth(SEA, 1)


def test_a_bad_row_is_named():
    data = SEA.assign(own=SEA["own"].mask(SEA.index == 150, -1))
    with pytest.raises(ValueError, match="row 150: tolerance"):
        toposmooth.dask.smooth(parted(data), "own").compute()
