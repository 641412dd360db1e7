"""The two subcommands: what carries over, and what they refuse."""
import json
import os
import pathlib
import resource

import pytest
from osgeo import gdal, ogr, osr

import command
import datasets
import mixed_package
import packing

PACK = ("pack", "-tolerance", 1)


def test_layers_fields_domains_fids_and_crs_are_kept():
    packing.pack(mixed_package.make("in.gpkg"), "-tolerance", 1)
    assert mixed_package.description(packing.unpack()) == mixed_package.description("in.gpkg")


def test_lists_null_unset_and_unordered_fids_are_kept():
    properties = [{"i": [1, -2], "l": [2 ** 40], "r": [0.5], "s": ["a", ""], "t": "12:30:00"},
                  {"i": None, "s": []}]
    datasets.make_geojson("in.geojson", [({"id": 9 - i, "properties": p}, datasets.geojson_line(i))
                                         for i, p in enumerate(properties)])
    packing.pack("in.geojson", "-tolerance", 1)
    features = json.loads(pathlib.Path(packing.unpack("out.geojson")).read_text())["features"]
    assert [(f["id"], f["properties"]) for f in features] == list(zip((9, 8), properties))


def test_binary_values_and_two_geometry_columns_are_kept():
    dataset = datasets.open_for_writing("in.sqlite")
    layer = dataset.CreateLayer("both", None, ogr.wkbNone)
    layer.CreateField(ogr.FieldDefn("blob", ogr.OFTBinary))
    for name in "ab":
        layer.CreateGeomField(ogr.GeomFieldDefn(name, ogr.wkbPoint))
    feature = ogr.Feature(layer.GetLayerDefn())
    feature.SetFieldBinaryFromHexString("blob", "00FF00")
    for i in range(2):
        feature.SetGeomField(i, ogr.CreateGeometryFromWkt(f"POINT ({i} 7)"))
    layer.CreateFeature(feature)
    del dataset
    packing.pack("in.sqlite", "-tolerance", 1)
    layer = datasets.layer_of(packing.unpack("out.sqlite"))
    [made] = layer
    assert made.GetFieldAsBinary("blob") == b"\0\xff\0"
    assert [made.GetGeomFieldRef(name).GetX() for name in "ab"] == [0, 1]


def test_a_shapefile_keeps_its_encoding():
    datasets.make("in.shp", datasets.zigzags(1), fields=[ogr.FieldDefn("name")],
                  values=[{"name": "Волга"}], options=["ENCODING=CP1251"])
    packing.pack("in.shp", "-tolerance", 1)
    assert datasets.fields(packing.unpack("out.shp")) == [{"name": "Волга"}]
    assert pathlib.Path("out.cpg").read_text() == "CP1251"


def test_layers_and_features_can_be_chosen_and_renamed():
    datasets.make("in.gpkg", name="a")
    datasets.make("in.gpkg", name="b")
    command.succeed(*PACK, "-where", "n > 0", "packed.tsp", "in.gpkg")
    command.succeed("unpack", "-nln", "c", "-f", "GPKG", "out.gpkg", "packed.tsp", "b")
    assert datasets.layer_names("out.gpkg") == ["c"]
    assert datasets.fields("out.gpkg") == [{"n": 1}, {"n": 2}]
    assert "(it has: a, b)" in command.fail("unpack", "new.gpkg", "packed.tsp", "z")
    assert "one layer" in command.fail("unpack", "new.shp", "packed.tsp")


def test_degrees_are_refused():
    datasets.make("in.gpkg", ["LINESTRING Z (10 50 300,10.1 50.1 200)"], epsg=4326,
                  kind=ogr.wkbLineString25D)
    assert "-t_srs EPSG:32632" in command.fail(*PACK, "packed.tsp", "in.gpkg")


def test_heights_in_another_unit_get_a_warning():
    crs = osr.SpatialReference()
    crs.SetFromUserInput("EPSG:26910+6360")  # metres, and heights in US survey feet
    packing.make(["LINESTRING Z (0 0 0,9 9 9)"], "plain.gpkg")
    gdal.VectorTranslate("in.gpkg", "plain.gpkg", dstSRS=crs.ExportToWkt(), reproject=False)
    assert any("heights" in line for line in packing.pack("in.gpkg", "-tolerance", 1)["warnings"])
    assert datasets.layer_of(packing.unpack()).GetSpatialRef().IsCompound()


def test_measures_are_not_dropped_without_a_word():
    packing.pack(packing.make(["LINESTRING M (0 0 5,9 9 5)"]), "-tolerance", 1)
    assert "loses its measures" in command.succeed("unpack", "out.geojson", "packed.tsp").stderr
    for name in ("out.gpkg", "out.shp", "out.csv", "out.sqlite", "out.fgb"):
        assert "measures" not in command.succeed("unpack", name, "packed.tsp").stderr
        assert packing.layer_paths(name)[0][0][3] == 5
        pathlib.Path("out.prj").unlink(missing_ok=True)


def test_output_is_replaced_only_on_request():
    datasets.make("in.gpkg")
    for arguments in [(*PACK, "packed.tsp", "in.gpkg"), ("unpack", "out.shp", "packed.tsp")]:
        command.succeed(*arguments)
        assert "-overwrite" in command.fail(*arguments)
        command.succeed(*arguments, "-overwrite")


def test_no_source_and_no_other_layer_is_harmed():
    datasets.make("in.shp")
    datasets.make("other.gpkg")
    command.succeed(*PACK, "packed.tsp", "in.shp")
    os.link("packed.tsp", "link.csv")
    for arguments in [(*PACK, "in.dbf", "in.shp"), (*PACK, "-report", "in.prj", "x.tsp", "in.shp"),
                      ("unpack", "link.csv", "packed.tsp"),
                      ("unpack", "-report", "packed.tsp", "out.gpkg", "packed.tsp")]:
        assert "source" in command.fail(*arguments, "-overwrite")
    assert "lose its layers" in command.fail(*PACK, "-overwrite", "other.gpkg", "in.shp")
    assert "output" in command.fail(*PACK, "-report", "x.tsp", "x.tsp", "in.shp")


def test_a_failed_write_leaves_the_old_file():
    pathlib.Path("packed.tsp").write_text("old")
    message = command.fail(*PACK, "-overwrite", "packed.tsp", command.SAMPLES / "lakes.shp",
                           preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (999, 999)))
    assert "cannot write packed.tsp" in message


@pytest.mark.parametrize("words, arguments", [
    ("needs -tolerance", ("pack", "a", "b")),
    ("tolerance must be", ("pack", "-tolerance", "0", "a", "b")),
    ("unknown option -max_angle (see toposmooth pack --help)", (*PACK, "-max_angle", 5, "a", "b")),
    ("unknown option -lco", (*PACK, "-lco", "A=B", "a", "b")),
    ("unknown option -where", ("unpack", "-where", "n = 1", "a", "b")),
    ("expected DST and SRC", ("unpack", "a"))])
def test_wrong_usage(words, arguments):
    assert words in command.fail(*arguments, status=2)


def test_a_missing_file_or_a_folder_is_named():
    os.mkdir("folder")
    assert "cannot read none.tsp: No such" in command.fail("unpack", "out.gpkg", "none.tsp")
    assert "cannot read folder: Is a dir" in command.fail("unpack", "out.gpkg", "folder")


def test_help_and_summaries():
    assert "toposmooth pack" in command.succeed("--help").stdout
    assert "-m_tolerance" in command.succeed("pack", "--help").stdout
    assert "-where" not in command.succeed("unpack", "--help").stdout
    for name in ("pack", "unpack"):
        assert max(map(len, command.succeed(name, "-h").stdout.splitlines())) <= 80
    datasets.make("in.gpkg")
    assert "bits a vertex" in command.succeed(*PACK, "packed.tsp", "in.gpkg").stdout
    assert command.succeed("unpack", "-q", "-report", "r.json", "o.shp", "packed.tsp").stdout == ""
    report = json.loads(pathlib.Path("r.json").read_text())
    assert (report["features"], report["tolerance"], report["unit"]) == (3, 1, "metre")


def test_a_dataset_called_pack_can_be_written_and_read():
    command.succeed("./pack", datasets.make("in.gpkg"))
    command.succeed("-q", "unpack", "pack")
    assert datasets.is_smoothed("pack") and datasets.is_smoothed("unpack")
    command.succeed(*PACK, "packed.tsp", "pack")
