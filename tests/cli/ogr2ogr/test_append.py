"""-append adds every feature or none."""
import pathlib

import pytest
from osgeo import ogr

from command import fail, succeed
from datasets import (fields, is_smooth, is_smoothed, layer_names, make, paths, rows, shapes,
                      zigzag, zigzags)
from twins import make_rivers, ogr2ogr, twins


@pytest.mark.parametrize("target",
                         "gpkg sqlite shp geojson geojsonl csv tab gdb fgb parquet".split())
def test_features_are_added_as_by_ogr2ogr(target):
    name = "rivers." + target
    first = make_rivers("first.gpkg")
    for folder in "ours", "theirs":
        pathlib.Path(folder).mkdir()
        ogr2ogr(f"{folder}/{name}", first)
    old = shapes("ours/" + name)
    second = make_rivers("second.gpkg", [zigzag(i) for i in range(4, 8)])
    lonlat = ["-t_srs", "EPSG:4326"] * (target == "geojsonl")  # which ogr2ogr forgets in appending
    ours, theirs = twins(name, second, "-append", only_theirs=lonlat)
    assert ours == theirs and len(ours["rivers: fids"]) == 8
    assert shapes("ours/" + name)[:4] == old
    assert all(is_smooth(paths(row.geometry)[0]) for row in rows("ours/" + name)[4:])


@pytest.mark.parametrize("name", ["out.geojson", "out.geojsonl", "out.csv", "out.fgb", "out.gdb"])
def test_old_coordinates_stay_and_new_ones_are_exact_or_said_not_to_be(name):
    succeed(name, make("in.gpkg"))
    old = shapes(name)
    warnings = succeed("-append", name, "in.gpkg").stderr
    assert shapes(name)[:3] == old
    assert shapes(name)[3:] == old or "may round" in warnings


def test_what_is_missing_is_created():
    succeed("-append", "out.gpkg", make("a.shp"))
    succeed("-append", "out.gpkg", make("b.shp"))
    assert layer_names("out.gpkg") == ["a", "b"] and is_smoothed("out.gpkg", "b")


def test_a_folder_changes_only_in_the_layer_that_is_written():
    make("map", name="coast")
    untouched = shapes(make("map", name="roads"), "roads")
    succeed("-append", "map", make("coast.shp"))
    assert len(rows("map", "coast")) == 6 and shapes("map", "roads") == untouched


@pytest.mark.parametrize("options", [[], ["-gt", "1"]])
def test_a_row_that_breaks_a_constraint_takes_back_those_before_it(options):
    unique = ogr.FieldDefn("n", ogr.OFTInteger)
    unique.SetUnique(True)
    make("out.gpkg", zigzags(1), fields=[unique], values=[{"n": 2}])
    assert "FID 3" in fail("-append", *options, "out.gpkg", make("in.gpkg"))
    succeed("-append", "-skipfailures", "out.gpkg", "in.gpkg")
    assert fields("out.gpkg") == [{"n": 2}, {"n": 0}, {"n": 1}]


def test_a_format_without_transactions_is_taken_back_too():
    make("in.gpkg", [zigzag(), "POINT (1 2)"], kind=ogr.wkbUnknown)
    assert "FID 2" in fail("-append", make("out.shp"), "in.gpkg")


def test_a_field_without_a_place_is_named():
    make("in.gpkg", zigzags(1), fields=[ogr.FieldDefn("extra")], values=[{"extra": "x"}])
    assert "'extra' is left out" in succeed("-append", make("out.gpkg"), "in.gpkg").stderr


def test_another_crs_is_refused_until_it_is_reprojected():
    arguments = "-append", make("out.gpkg"), make("in.gpkg", epsg=32633)
    assert "-t_srs" in fail(*arguments)
    succeed("-t_srs", "EPSG:32632", *arguments)
    assert rows("out.gpkg")[3].geometry.GetX(0) > 800000


@pytest.mark.parametrize("name", ["out.gml", "out.dxf"])
def test_a_format_that_cannot_be_updated_is_refused(name):
    succeed(name, make("in.gpkg"))
    assert "cannot append" in fail("-append", name, "in.gpkg")


@pytest.mark.parametrize("name", ["in.gpkg", "in.shp"])
def test_the_source_is_not_appended_to(name):
    assert "source" in fail("-append", make(name), name)
