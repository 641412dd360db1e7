"""Each kind of data comes back as it went in, and bad input is named."""
import math

import geopandas
import numpy
import pandas
import pytest
import shapely
import toposmooth
from pandas.testing import assert_frame_equal, assert_index_equal
from small_data import cog, frame, zigzag
from toposmooth import smooth

pytestmark = pytest.mark.filterwarnings("error")

BROKEN = shapely.LineString([(0, 0), (math.inf, 1)])
INDEXES = [list("cab"), [7, 7, 1], pandas.date_range("2020-01-01", periods=3, name="day"),
           pandas.MultiIndex.from_tuples([("x", 2), ("x", 1), ("y", 1)])]


@pytest.fixture(scope="module")
def expected():
    smoothed = smooth(list(frame().geometry), 30)
    assert all(0 < distance <= 30 for distance
               in shapely.hausdorff_distance(smoothed, list(frame().geometry)))
    return smoothed


@pytest.mark.parametrize("index", INDEXES)
def test_a_frame_keeps_all_but_its_geometries(index, expected):
    data = frame().set_axis(index)
    data["other"] = data.centroid.to_crs(4326)
    data.attrs["source"] = "survey"
    before = data.copy()
    smoothed = smooth(data, 30)
    assert_frame_equal(data, before)
    assert type(smoothed) is geopandas.GeoDataFrame and smoothed.attrs == data.attrs
    assert (smoothed.geometry.name, smoothed.crs, smoothed.other.crs) == ("shape", 32632, 4326)
    assert_index_equal(smoothed.columns, data.columns)
    assert_frame_equal(smoothed.drop(columns="shape"), data.drop(columns="shape"))
    assert list(smoothed.geometry) == expected


@pytest.mark.parametrize("index", INDEXES)
def test_a_series_keeps_its_index_name_and_crs(index, expected):
    data = frame().set_axis(index).geometry
    assert data.sindex.query(expected[0]).size  # a stale index must not be handed on
    smoothed = smooth(data, 30)
    assert (type(smoothed), smoothed.name, smoothed.crs) == (geopandas.GeoSeries, "shape", 32632)
    assert_index_equal(smoothed.index, data.index)
    assert list(smoothed) == list(smoothed.sindex.geometries) == expected != list(data)


@pytest.mark.parametrize("kind", [list, tuple, numpy.array, geopandas.array.from_shapely,
                                  lambda items: pandas.Series(items, dtype=object)])
def test_other_containers(kind, expected):
    data = kind(list(frame().geometry))
    smoothed = smooth(data, 30)
    assert type(smoothed) is type(data) and list(smoothed) == expected
    assert len(smooth(kind([]), 30)) == 0


def test_an_array_keeps_its_shape(expected):
    data = numpy.array([*frame().geometry, None]).reshape(2, 2).T
    assert smooth(data, 30).tolist() == [[expected[0], expected[2]], [expected[1], None]]


@pytest.mark.parametrize("geometry", [
    zigzag(), cog(), cog().exterior, shapely.MultiPolygon([cog(), cog(5000)]),
    shapely.GeometryCollection([zigzag(5000), cog()]), shapely.set_srid(zigzag(), 32632)])
def test_one_geometry(geometry):
    smoothed = smooth(geometry, 30)
    assert type(smoothed) is type(geometry)
    assert shapely.get_srid(smoothed) == shapely.get_srid(geometry)
    assert 0 < geometry.hausdorff_distance(smoothed) <= 30


def test_what_cannot_be_smoothed_comes_back_as_it_is():
    data = [None, shapely.Point(1, 2), shapely.Point(), shapely.LineString(), shapely.LinearRing(),
            shapely.Polygon(), shapely.MultiPolygon(), shapely.GeometryCollection()]
    assert list(shapely.to_wkt(smooth(data))) == list(shapely.to_wkt(data))
    assert_frame_equal(smooth(frame()[:0], "1km"), frame()[:0])


@pytest.mark.parametrize("keywords", [{}, {"lock": [True] * 5}, {"as_": "lines"},
                                      {"precision": 1}, {"snap": 1}, {"min_area": 9}])
@pytest.mark.filterwarnings("ignore::toposmooth.SmoothingWarning")
def test_degenerate_geometries_are_still_ones_that_shapely_takes(keywords):
    data = shapely.from_wkt(["LINESTRING (9 9, 9 9)", "POLYGON ((20 0, 20 0, 20 0, 20 0))",
                             "POLYGON ((30 0, 40 0, 30 0, 30 0))", "LINEARRING (0 50, 5 50, 0 50)",
                             "POLYGON ((60 0, 60.1 0, 60 0.1, 60 0))"])
    smoothed = smooth(data, 10, **keywords)
    assert list(shapely.get_type_id(smoothed)) == list(shapely.get_type_id(data))


def test_measures_are_kept():
    line = shapely.from_wkt("LINESTRING ZM (0 0 1 5, 100 100 2 6, 200 0 3 7)")
    points = shapely.get_coordinates(smooth(line, 30), include_z=True, include_m=True)
    assert len(points) > 3 and points[[0, -1]].tolist() == [[0, 0, 1, 5], [200, 0, 3, 7]]


def test_a_tolerance_for_each_row():
    data = frame().assign(limit=[5, 40, 0], text=["5m", "0.04km", "0"])
    result = toposmooth.run(data, "limit")
    assert (result.report["least_tolerance"], result.report["tolerance"]) == (5, 40)
    smoothed = result.data
    moved = smoothed.hausdorff_distance(data)
    assert 0 == moved["b"] < moved["c"] <= 5 and moved["c"] < moved["a"] <= 40
    for same in "text", data.limit, data.limit.sort_index(), [5, "40m", 0], data.limit.to_numpy():
        assert list(smooth(data, same).geometry) == list(smoothed.geometry)


@pytest.mark.parametrize("tolerances", [
    [5, None, None], numpy.array([5, math.nan, math.nan]),
    pandas.Series([5, None, None], list("cab"), "Int64"), pandas.array([5, None, None], "Int64")])
def test_a_missing_tolerance_is_the_default(tolerances):
    smoothed = smooth(frame(), tolerances, scale=150_000)
    assert list(smoothed.geometry) == list(smooth(frame(), [5, 30, 30]).geometry)


def test_numbers_of_numpy_keep_their_bits():
    for tolerance in numpy.float32(30.1), numpy.int64(30), numpy.float64(100 / 3), numpy.array(7.):
        result = toposmooth.run(zigzag(), tolerance, keep_area=numpy.True_, threads=numpy.int8(1))
        assert result.report["tolerance"] == float(tolerance)


@pytest.mark.parametrize("index, label",
                         list(zip(INDEXES, ["'a'", "7", "Timestamp", r"\('x', 1\)"])))
def test_a_bad_geometry_is_named_by_its_label(index, label):
    data = geopandas.GeoSeries([zigzag(), BROKEN, cog()], index=index)
    with pytest.raises(ValueError, match=f"^row {label}.*finite"):
        smooth(data, 30)


@pytest.mark.parametrize("data, keywords, message", [
    ([zigzag(), "LINESTRING (0 0, 1 1)"], {}, "row 1: .* str is no Shapely geometry"),
    ([[zigzag()]], {"crs": 4326}, "row 0: .* list is no Shapely geometry"),
    (numpy.array([[zigzag()], [BROKEN]]), {}, r"row \(1, 0\): "),
    (geopandas.GeoSeries([shapely.LineString([(0, 0), (1, 90.5)])], ["pole"], 4326), {},
     "row 'pole': the latitude"),
    (frame(), {"barriers": [zigzag(), geopandas.GeoSeries([BROKEN], ["dam"])]}, "barrier 'dam': "),
    (frame(), {"tolerance": [1, -2, 3]}, "row 'a': .*-2"),
    (frame(), {"tolerance": "name"}, "row 'c': .*Aar"),
    (frame(), {"tolerance": [1, 2]}, "tolerance has 2 values for 3 rows"),
    (frame(), {"tolerance": pandas.Series([1, 2, 3])}, "the index of tolerance"),
    (frame(), {"tolerance": "dept"}, "'dept' is neither a length nor a column"),
    (frame(), {"tolerance": -1}, "tolerance must be"),
    (frame(), {"tolerance": math.nan}, "tolerance must be"),
    (frame(), {"tolerance": True}, "tolerance must be"),
    (frame(), {"tolerance": "5\0km"}, "tolerance"),
    (frame(), {"tolerance": "5 leagues"}, "unknown tolerance unit"),
    (frame(None), {"tolerance": "5m"}, "needs a coordinate system"),
    (frame(), {"lock": "depth"}, "row 'c': lock must be True or False, not 3"),
    (frame(), {"lock": "depth > 1"}, "no column 'depth > 1'"),
    (frame(), {"method": "best"}, "unknown method 'best'"),
    (frame(), {"keep_zone": True, "move_junctions": True}, "cannot go with"),
    (frame(), {"crs": 4326}, "crs is WGS 84, but the data is in"),
    (zigzag(), {"crs": "nowhere"}, "crs: "),
    (geopandas.GeoDataFrame({"depth": [1]}), {}, "no active geometry"),
])
def test_bad_input(data, keywords, message):
    with pytest.raises(ValueError, match=message):
        smooth(data, **keywords)


def test_wrong_types():
    for data in "coast.shp", pandas.DataFrame(frame()), iter([zigzag()]):
        with pytest.raises(TypeError, match="must be a GeoDataFrame"):
            smooth(data)
    with pytest.raises(TypeError, match="keep_corner"):
        smooth(zigzag(), keep_corner=60)


def test_a_missing_helper_is_named(monkeypatch):
    monkeypatch.setenv("TOPOSMOOTH_VORONOI", "absent")
    with pytest.raises(RuntimeError, match="toposmooth-voronoi"):
        smooth(zigzag(), 30, method="topdown")
