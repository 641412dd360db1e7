"""-tolerance_field: a tolerance for each feature."""
import numpy as np
import pytest
from osgeo import ogr

from command import fail, report, succeed
from datasets import make, rows
from layers import Layer
from small_layers import apart, in_degrees, jagged, line, polygon, turns

LINE = jagged(0, 3000, 150, 25)


def layer(wkts, values, kind=ogr.OFTReal, path="in.gpkg", **more):
    return make(path, wkts, kind=ogr.wkbUnknown, fields=[ogr.FieldDefn("tol", kind)],
                values=[{"tol": value} for value in values], **more)


def far_lines(count):
    return [line(LINE + 1e6j * i) for i in range(count)]


def stroked(path):
    return [np.array(row.geometry.GetLinearGeometry(1).GetPoints()) @ [1, 1j] for row in rows(path)]


def run(source, *options):
    """The WKB of each feature."""
    succeed("-overwrite", "out.gpkg", source, *options)
    return [row.geometry and row.geometry.ExportToIsoWkb() for row in rows("out.gpkg")]


@pytest.mark.parametrize("options", [(), ("-as", "arcs"), ("-keep_corners", "60")])
def test_each_feature_is_smoothed_as_much_as_if_the_layer_had_its_tolerance(options):
    tolerances = [10, 30, 90]
    source = layer(far_lines(3), [10, None, 90])
    succeed("-tolerance_field", "tol", "-tolerance", 30, *options, "own.gpkg", source)
    for i, (tolerance, own) in enumerate(zip(tolerances, stroked("own.gpkg"))):
        run(source, "-tolerance", tolerance, *options)
        assert apart(LINE + 1e6j * i, own, 2 * tolerance) <= tolerance
        assert turns(own).sum() <= 1.15 * turns(stroked("out.gpkg")[i]).sum() + 20


@pytest.mark.parametrize("options", [("-as", "lines"), ("-keep_zone",), ("-left", "0")])
def test_lines_that_do_not_move_together_come_out_just_the_same(options):
    source = layer(far_lines(3), [10 / 3, None, 90])
    own = run(source, "-tolerance_field", "tol", "-tolerance", 30, *options)
    for i, tolerance in enumerate([10 / 3, 30, 90]):
        assert own[i] == run(source, "-tolerance", tolerance, *options)[i]


@pytest.mark.parametrize("far_value", [0, 1e-12, 2e6])
def test_one_value_changes_no_far_feature(far_value):
    """Arcs, crossings, Z and the projection each have a scale that could be taken from it."""
    path = in_degrees(10 + 60j, LINE)
    heights = ",".join(f"{p.real} {p.imag} {40 * (i % 7)}" for i, p in enumerate(path + 1j))
    wkts = [line(path), line([10.01 + 59.99j, 10.02 + 60.01j]), f"LINESTRING Z ({heights})",
            "CIRCULARSTRING (11 60, 11.01 60.01, 11.02 60)", line(path - 140 - 90j)]
    results = [run(layer(wkts, [60, None, 60, 60, value], path=f"{value}.gpkg", epsg=4326),
                   "-tolerance_field", "tol")[:4] for value in (60, far_value)]
    assert results[0] == results[1]


def test_a_shared_edge_has_the_smaller_tolerance():
    border, north, south = LINE, jagged(3000 + 900j, 900j, 150, 25), jagged(-900j, 3000 - 900j,
                                                                            150, 25)
    source = layer([polygon(np.append(border, north)), polygon(np.append(south, border[::-1]))],
                   [5, 80])
    figures = report("-tolerance_field", "tol", "out.gpkg", source)
    assert (figures["least_tolerance"], figures["tolerance"]) == (5, 80)
    assert not figures["tolerance_derived"]
    before, after = Layer(source), Layer("out.gpkg")
    assert apart(before.paths[0], after.paths[0], 6) <= 5
    assert 15 < apart(before.paths[1], after.paths[1], 81) <= 80
    assert after.shapes[0].touches(after.shapes[1])
    assert not after.shapes[0].union(after.shapes[1]).interiors


def test_zero_locks():
    source = layer([line(LINE), line(LINE + 30j)], [0, 60], ogr.OFTInteger)
    assert (run(source, "-tolerance_field", "tol")
            == run(layer([line(LINE), line(LINE + 30j)], [None, 60], path="null.gpkg"),
                   "-tolerance_field", "tol", "-lock", "tol IS NULL"))
    figures = report("-tolerance_field", "tol", "-tolerance", 900, "new.gpkg", source)
    assert (figures["locked_features"], figures["tolerance"]) == (1, 60)


def test_text_with_units_through_a_selection_and_a_reprojection():
    options = "-tolerance_field", "TOL", "-tolerance", 30, "-select", "", "-t_srs", "EPSG:32633"
    wkts = [*far_lines(3), None]
    assert (run(layer(wkts, [" 0.5km ", "", "100ft", "1"], ogr.OFTString), *options)
            == run(layer(wkts, [500, None, 100 * 0.3048, 1], path="numbers.gpkg"), *options))


def test_the_summary_gives_the_range():
    summary = succeed("-tolerance_field", "tol", "out.gpkg", layer(far_lines(2), [5, 80])).stdout
    assert "5 to 80 m (from the field 'tol')" in summary


@pytest.mark.parametrize("value, options, cause", [
    ("-1", (), "'-1'"), ("nan", (), "'nan'"), ("inf", (), "'inf'"), ("1,5", (), "'1,5'"),
    ("5furlongs", ("-skipfailures",), "furlongs"), ("5m", ("-a_srs", "NONE"), "coordinate system"),
    ("5", ("-left", "-10"), "no room")])
def test_a_bad_value_names_its_feature(value, options, cause):
    source = layer(far_lines(2), ["50", value], ogr.OFTString)
    message = fail("-tolerance_field", "tol", *options, "out.gpkg", source)
    assert "layer 'lines', FID 2" in message and cause in message


def test_a_field_that_cannot_serve():
    source = layer(far_lines(1), ["2020-01-01"], ogr.OFTDate)
    assert "Date" in fail("-tolerance_field", "tol", "out.gpkg", source)
    assert "no field 'size' (it has tol)" in fail("-tolerance_field", "size", "out.gpkg", source)


def test_a_layer_without_the_field_takes_the_common_tolerance():
    source = make(layer(far_lines(1), [5]), name="other")
    result = succeed("-tolerance_field", "tol", "-tolerance", 70, "out.gpkg", source)
    assert "layer 'other' has no field" in result.stderr and "5 to 70 m" in result.stdout
