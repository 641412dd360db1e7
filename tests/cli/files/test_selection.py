"""-spat, -select, -sql and -update, with ogr2ogr's library as the oracle."""
import pathlib

import pytest
from osgeo import gdal, ogr

from command import fail, succeed
from datasets import fields, is_smoothed, layer_names, make, rows, shapes, zigzag, zigzags


def make_table(path, **options):
    definitions = [ogr.FieldDefn("n", ogr.OFTInteger), ogr.FieldDefn("name"),
                   ogr.FieldDefn("depth", ogr.OFTReal)]
    values = [{"n": i, "name": f"line--{i}", "depth": -i / 4} for i in range(5)]
    return make(path, zigzags(5), fields=definitions, values=values, **options)


def ordered_fields(path):
    return [list(row.items()) for row in fields(path)]


def ends(path):
    return [row.geometry.GetPoint_2D(0) for row in rows(path)]


@pytest.mark.parametrize("source, options", [
    ("in.shp", ["-spat", "500100", "6000900", "500200", "6003100", "-where", "n <> 2",
                "-select", "depth,N"]),
    ("in.gpkg", ["-spat", "8.9", "54.156", "9.1", "54.17", "-spat_srs", "EPSG:4326"]),
    ("in.gpkg", ["-sql", "SELECT geom, n * 2 AS twice FROM lines WHERE n > 1 ORDER BY n DESC"]),
    ("in.shp", ["-dialect", "SQLITE", "-sql", 'SELECT geometry, upper(name) AS up FROM "in"',
                "-spat", "0", "6001900", "600000", "7000000"]),
])
def test_the_same_rows_and_fields_as_ogr2ogr(source, options):
    gdal.VectorTranslate("expected.geojson", make_table(source), options=options)
    succeed(*options, "out.geojson", source)
    assert 0 < len(rows("out.geojson")) < 5 and is_smoothed("out.geojson")
    assert ordered_fields("out.geojson") == ordered_fields("expected.geojson")
    assert sum(ends("out.geojson"), ()) == pytest.approx(sum(ends("expected.geojson"), ()))


def test_pack_takes_the_same_choices():
    succeed("pack", "-tolerance", 1, "-select", "depth", "-sql", "SELECT * FROM lines WHERE n = 2",
            "packed.tsp", make_table("in.gpkg"))
    succeed("unpack", "out.gpkg", "packed.tsp")
    assert fields("out.gpkg") == [{"depth": -0.5}]


def test_sql_from_a_file_with_comments():
    pathlib.Path("q.sql").write_text(
        "\ufeff-- it's a comment\r\nSELECT n FROM \"in\" -- more\r\nWHERE name = 'line--3'\r\n")
    succeed("-sql", "@q.sql", "out.gpkg", make_table("in.shp"))
    assert fields("out.gpkg") == [{"n": 3}]


@pytest.mark.parametrize("options, kept", [
    (["-select", ""], {}), (["-sql", 'SELECT * FROM "in"'], {"a": "x"})])
def test_a_selection_from_csv_has_no_stale_geometry(options, kept):
    pathlib.Path("in.csv").write_text(f'WKT,a\n"{zigzag()}",x\n')
    succeed(*options, "out.gpkg", "in.csv")
    assert fields("out.gpkg") == [kept] and is_smoothed("out.gpkg")


@pytest.mark.parametrize("options, status, cause", [
    (["-select", "n, width"], 1, "layer 'lines' has no field 'width'"),
    (["-sql", "SELECT * FROM absent"], 1, "no such table"),
    (["-spat", "1", "2", "3"], 2, "four numbers"),
    (["-dialect", "SQLITE"], 2, "needs -sql"),
])
def test_refusals(options, status, cause):
    assert cause in fail(*options, "out.gpkg", make("in.gpkg"), status=status)


@pytest.mark.parametrize("dataset", ["map.gpkg", "folder"])
def test_sql_cannot_replace_what_it_reads(dataset):
    make(dataset, name="coast")
    query = ["-sql", "SELECT * FROM coast", "-overwrite", dataset, dataset]
    assert "source" in fail(*query, "-nln", "coast")
    succeed(*query, "-nln", "smooth")
    assert is_smoothed(dataset, "smooth") and not is_smoothed(dataset, "coast")


@pytest.mark.parametrize("dataset", ["map.gpkg", "folder"])
def test_update_adds_a_layer_and_replaces_none(dataset):
    old = shapes(make(dataset, name="old"))
    succeed("-update", dataset, make("new.shp"))
    assert layer_names(dataset) == ["new", "old"] and shapes(dataset, "old") == old
    assert is_smoothed(dataset, "new")
    assert "-overwrite" in fail("-update", "-nln", "old", dataset, "new.shp")
