"""What carries over from source to output: fields, FIDs, types, CRS, several layers."""
import math

import pytest
from osgeo import ogr

from command import fail, report, succeed
from datasets import (crs, fields, geojson_line, is_smooth, is_smoothed, layer_names, layer_of,
                      make, make_geojson, open_for_writing, rows, shapes, zigzag, zigzags)

DEGREES = ["LINESTRING (24 37,24.1 37.1,24.2 37)"]


def field(name, kind, subtype=ogr.OFSTNone, width=0):
    definition = ogr.FieldDefn(name, kind)
    definition.SetSubType(subtype)
    definition.SetWidth(width)
    return definition


def schema(path):
    layer = layer_of(path)
    return [(f.name, f.type, f.GetSubType(), f.width, f.GetDomainName()) for f in layer.schema]


def test_geopackage_keeps_its_schema_values_and_fids():
    definitions = [field("text", ogr.OFTString, width=12), field("big", ogr.OFTInteger64),
                   field("flag", ogr.OFTInteger, ogr.OFSTBoolean), field("day", ogr.OFTDate),
                   field("moment", ogr.OFTDateTime), field("real", ogr.OFTReal)]
    full = {"text": "Ærø", "big": 2 ** 60 + 1, "flag": 1, "day": "2020/02/29",
            "moment": "2020/02/29 12:30:15+00", "real": math.pi}
    make("in.gpkg", fields=definitions, values=[full, {}, {"text": ""}], fids=[5, 9, 2 ** 40],
         options=["FID=key", "GEOMETRY_NAME=shape", "DESCRIPTION=A coast"])
    assert succeed("out.gpkg", "in.gpkg").stderr == ""
    assert schema("out.gpkg") == schema("in.gpkg")
    assert [r[:2] for r in rows("out.gpkg")] == [r[:2] for r in rows("in.gpkg")]
    layer = layer_of("out.gpkg")
    assert (layer.GetFIDColumn(), layer.GetGeometryColumn()) == ("key", "shape")
    assert layer.GetMetadataItem("DESCRIPTION") == "A coast"
    assert layer.GetSpatialRef().IsSame(crs(32632))


def test_field_domain_carries_over():
    dataset = open_for_writing("in.gpkg")
    dataset.AddFieldDomain(
        ogr.CreateCodedFieldDomain("kinds", "", ogr.OFTInteger, ogr.OFSTNone, {1: "lake"}))
    del dataset
    kind = field("kind", ogr.OFTInteger)
    kind.SetDomainName("kinds")
    succeed("out.gpkg", make("in.gpkg", fields=[kind], values=[{"kind": 1}] * 3))
    assert schema("out.gpkg") == schema("in.gpkg")
    dataset = open_for_writing("out.gpkg")
    assert dataset.GetFieldDomain("kinds").GetEnumeration() == {"1": "lake"}


def test_null_and_unset_stay_apart_and_ids_carry_over():
    members = [{"id": 9, "properties": {"a": "x"}}, {"id": 4, "properties": {}},
               {"id": 6, "properties": {"a": None}}]
    make_geojson("in.geojson", [(m, geojson_line(i)) for i, m in enumerate(members)])
    succeed("out.geojson", "in.geojson")
    layer = layer_of("out.geojson")
    assert [(f.GetFID(), f.IsFieldSet("a"), f.IsFieldNull("a")) for f in layer] == [
        (9, True, False), (4, False, False), (6, True, True)]


def test_order_wins_over_fids_where_a_format_sorts_by_them():
    make_geojson("in.geojson", [({"id": i, "properties": {"n": i}}, geojson_line(i))
                                for i in (9, 4, 6)])
    assert "new FIDs" in succeed("out.gpkg", "in.geojson").stderr
    assert fields("out.gpkg") == [{"n": 9}, {"n": 4}, {"n": 6}]


@pytest.mark.parametrize("kind, value", [(ogr.OFTString, "a"), (ogr.OFTInteger, 7)])
def test_fields_called_fid_and_geom_stay_attributes(kind, value):
    values = [{"fid": value, "geom": value}] * 3
    succeed("out.gpkg", make("in.shp", fields=[field("fid", kind), field("geom", kind)],
                             values=values))
    assert fields("out.gpkg") == values


def test_types_that_a_shapefile_lacks_become_text():
    properties = {"a_long_name_1": [1, 2], "a_long_name_2": "2020-02-29T12:30:15"}
    make_geojson("in.geojson", [({"properties": properties}, geojson_line())])
    assert "as text" in succeed("out.shp", "in.geojson").stderr
    numbers, moment = fields("out.shp")[0].values()
    assert "1" in numbers and "2" in numbers and "12:30:15" in moment


def test_null_empty_and_point_geometries_pass_through():
    wkts = [None, "LINESTRING EMPTY", "POINT (1 2)", "MULTIPOINT (3 4,5 6)",
            f"GEOMETRYCOLLECTION (POINT (7 8),{zigzag()})"]
    succeed("out.gpkg", make("in.gpkg", wkts, kind=ogr.wkbUnknown))
    assert shapes("out.gpkg")[:4] == shapes("in.gpkg")[:4]
    collection = rows("out.gpkg")[4].geometry
    assert collection.GetGeometryRef(0).GetPoint_2D() == (7, 8)
    assert is_smooth(collection.GetGeometryRef(1))


def test_empty_layer():
    assert report("out.gpkg", make("in.shp", []))["features"] == 0
    assert rows("out.gpkg") == [] and schema("out.gpkg")[0][0] == "n"
    assert layer_of("out.gpkg").GetGeomType() == ogr.wkbLineString


@pytest.mark.parametrize("output", ["out.shp", "out.gpkg"])
def test_z_and_m(output):
    make("in.gpkg", ["LINESTRING ZM (0 0 5 1,100 80 5 2,200 0 5 3)"], kind=ogr.wkbLineStringZM)
    succeed(output, "in.gpkg")
    line = rows(output)[0].geometry
    assert layer_of(output).GetGeomType() == ogr.wkbLineStringZM
    assert line.GetPointZM(line.GetPointCount() - 1) == (200, 0, 5, 3)


@pytest.mark.parametrize("output", ["out.gpkg", "out.fgb", "out.shp"])
def test_mixed_single_and_multi_parts_keep_their_types(output):
    make("in.shp", [zigzag(), "MULTILINESTRING ((0 0,5 5,9 0),(0 9,5 15,9 9))"])
    assert succeed(output, "in.shp").stderr == ""
    assert [r.geometry.GetGeometryName() for r in rows(output)] == ["LINESTRING", "MULTILINESTRING"]


def test_a_feature_that_the_format_refuses_is_named():
    make("in.gpkg", [zigzag(), "POINT (1 2)"], kind=ogr.wkbUnknown, fids=[3, 8])
    assert "layer 'lines', FID 8" in fail("out.shp", "in.gpkg")


def test_several_layers_are_smoothed_together_and_tables_pass_through():
    make("in.gpkg", ["LINESTRING (0 0,100 60,200 0,300 60,400 0)"], name="coast")
    make("in.gpkg", [None, None], name="notes", kind=ogr.wkbNone, epsg=None)
    make("in.gpkg", ["LINESTRING (100 60,130 160,90 260)"], name="rivers")
    succeed("-tolerance", 30, "out.gpkg", "in.gpkg")
    coast, river = (rows("out.gpkg", name)[0].geometry for name in ("coast", "rivers"))
    assert coast.GetPointCount() > 5 and river.GetPoint_2D(0) in coast.GetPoints()
    assert rows("out.gpkg", "notes") == rows("in.gpkg", "notes")


def test_several_layers_need_a_place_for_each():
    make("in.gpkg", name="a")
    make("in.gpkg", [zigzag(5)], name="b")
    assert "one layer" in fail("out.shp", "in.gpkg")
    assert "one layer" in fail("out.geojson", "in.gpkg")
    assert "-nln" in fail("-nln", "c", "out.gpkg", "in.gpkg")
    succeed("folder", "in.gpkg")
    assert layer_names("folder") == ["a", "b"]
    succeed("out.shp", "in.gpkg", "b")
    assert len(rows("out.shp")) == 1


def test_several_geometry_columns():
    dataset = open_for_writing("in.sqlite")
    layer = dataset.CreateLayer("banks", geom_type=ogr.wkbNone)
    for name in ("west", "east"):
        layer.CreateGeomField(ogr.GeomFieldDefn(name, ogr.wkbLineString))
    feature = ogr.Feature(layer.GetLayerDefn())
    for i in range(2):
        feature.SetGeomField(i, ogr.CreateGeometryFromWkt(zigzag(i)))
    layer.CreateFeature(feature)
    del feature, layer, dataset
    assert "2 geometry columns" in fail("out.gpkg", "in.sqlite")
    succeed("out.sqlite", "in.sqlite")
    layer = layer_of("out.sqlite")
    feature = layer.GetNextFeature()
    for name, y in (("west", 6000000), ("east", 6001000)):
        assert is_smooth(feature[name]) and feature[name].GetY(0) == y


def test_projected_numbers_in_plain_geojson_go_on_without_a_crs():
    make_geojson("in.geojson", [({}, geojson_line())])
    assert "not degrees" in succeed("out.shp", "in.geojson").stderr
    assert is_smoothed("out.shp") and layer_of("out.shp").GetSpatialRef() is None


def test_undefined_geographic_crs_is_not_degrees():
    figures = report("out.gpkg", make("in.gpkg", DEGREES, epsg=None))
    assert figures["unit"] is None and "-a_srs" in figures["warnings"][0]
    assert rows("out.gpkg")[0].geometry.GetPointCount() > 3


def test_layers_in_different_crss_are_refused():
    make("in.gpkg", name="a")
    make("in.gpkg", zigzags(1), name="b", epsg=32633)
    make("in.gpkg", [zigzag(7)], name="c", epsg=None)
    line = fail("out.gpkg", "in.gpkg")
    assert "zone 32N" in line and "zone 33N" in line
    assert "'c' has no CRS" in succeed("out.gpkg", "in.gpkg", "a", "c").stderr
