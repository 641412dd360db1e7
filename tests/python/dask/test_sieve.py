"""With min_area too, tiles give the bits and the counts of a run in memory, or say why not."""
import re

import dask
import dask_geopandas
import pytest
import shapely

import toposmooth
import toposmooth.dask
from toposmooth.dask import sieve
from wide_layers import frame, nests, oddities, patches, sea, world

pytestmark = pytest.mark.filterwarnings("ignore:Computing mixed collections")

FIGURES = ("min_area", "removed_islands", "removed_holes", "removed_closed_lines", "removed_nested",
           "merged_faces", "removed_paths", "dropped_features", "small_features", "features",
           "input_vertices", "output_vertices")


@pytest.fixture(autouse=True)
def in_this_thread():
    with dask.config.set(scheduler="synchronous"):
        yield


def compare(data, tolerance, tiles=4, partitions=2, sieve_reach=100, **options):
    whole = toposmooth.run(data, tolerance, **options)
    tiled = toposmooth.dask.run(dask_geopandas.from_geopandas(data, npartitions=partitions),
                                tolerance, tiles=tiles, sieve_reach=sieve_reach, **options)
    wkb, report = dask.compute(tiled.wkb, tiled.report)
    assert (wkb.to_numpy(object, na_value=None) == whole.wkb).all()
    assert [report[name] for name in FIGURES] == [whole.report[name] for name in FIGURES]
    return report


@pytest.mark.parametrize("drop_features", [False, True])
def test_a_sea_and_its_islets(drop_features):
    assert compare(sea(), 1, min_area="auto", drop_features=drop_features)["merged_faces"] > 20


def test_nested_rings_with_locks_barriers_and_own_tolerances():
    data = nests()
    data["held"], data["own"] = data["number"] % 17 == 0, data["number"] % 11 / 8
    towns = shapely.MultiPoint([(x, 0) for x in range(0, 3000, 210)])
    report = compare(data, "own", lock="held", barriers=towns, min_area=150, drop_features=True,
                     sieve_reach=3)
    assert all(report[name] for name in FIGURES if name not in ("merged_faces", "small_features"))


@pytest.mark.parametrize("tiles, partitions, by_class", [(7, 3, False), (3, 1, True)])
def test_a_polygonized_raster(tiles, partitions, by_class):
    report = compare(patches(by_class), 1, tiles, partitions, 15, min_area=3.5,
                     drop_features=not by_class, as_="lines")
    assert report["merged_faces"] > 100 and report["removed_holes"] > 10


def test_a_coverage_in_longitude_and_latitude():
    data = patches()
    data.geometry = data.affine_transform([0.1, 0, 0, 0.1, -180, 50])
    report = compare(data.set_crs(4326), "4km", sieve_reach=20, min_area="250km2",
                     drop_features=True, as_="lines")
    assert report["merged_faces"] > 100


def test_the_edge_of_the_world():
    assert compare(world(), "4km", min_area="100km2", drop_features=True)["dropped_features"] > 5


def test_a_face_near_the_edge_of_the_world_takes_the_tolerance_of_its_host():
    border = [(-179.99, 0), (-179.99, 0.01)]
    data = frame([shapely.Polygon([*border, (-179.9, 0.05), (-179.9, -0.05)]),
                  shapely.Polygon([*border, (-179.9995, 0.004)])], 4326)
    data["own"] = data["number"].map({0: 200, 1: 9000})
    assert compare(data, "own", min_area="1km2", drop_features=True)["merged_faces"] == 1


def test_heights_points_and_empty_geometries():
    assert compare(oddities(), 1, 9, min_area=50, drop_features=True)["removed_islands"] == 1


def beside_a_sliver(is_gap):
    """Two rows of squares, and between them a sliver that is 400 long and has an area of 2."""
    squares = [shapely.box(x, y, x + 10, y + height) for x in range(0, 400, 10)
               for y, height in ((0, -10), (0.005, 10))]
    ends = [shapely.box(-10, -10, 0, 10), shapely.box(400, -10, 410, 10)]
    return frame([*squares, *ends, *[shapely.box(0, 0, 400, 0.005)] * (not is_gap)])


@pytest.mark.parametrize("is_gap", [False, True])
def test_too_short_a_reach_is_an_error_that_names_one_that_does(is_gap):
    options = {"min_area": 4, "drop_features": True, "tiles": 6, "as_": "lines"}
    with pytest.raises(ValueError, match=r"\(0, 0, 400, 0.005\).*sieve_reach from 5 to") as error:
        compare(beside_a_sliver(is_gap), 1, sieve_reach=5, **options)
    needed = int(re.search(r"to (\d+) or more", str(error.value))[1])
    assert compare(beside_a_sliver(is_gap), 1, sieve_reach=needed, **options)["removed_paths"] == 1


def test_tiles_that_disagree_are_an_error(monkeypatch):
    route = sieve.route
    monkeypatch.setattr(sieve, "route", lambda *arguments: route(*arguments).query(
        "is_own or to > 0"))
    with pytest.raises(RuntimeError, match="different neighbours"):
        compare(patches(), 1, 9, min_area=3.5, drop_features=True, as_="lines")


def test_refusals():
    ddf = dask_geopandas.from_geopandas(nests().assign(own=1.0), npartitions=2)
    with pytest.raises(ValueError, match="min_area auto does not work on tiles without"):
        toposmooth.dask.smooth(ddf, "own", min_area="auto")
    with pytest.raises(ValueError, match="sieve_reach must be"):
        toposmooth.dask.smooth(ddf, 1, min_area=1, sieve_reach=0)
