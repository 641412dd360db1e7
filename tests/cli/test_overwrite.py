"""An existing DST, and a DST that is the source."""
import contextlib
import os
import pathlib
import sqlite3
import stat
import zipfile

import pytest
from osgeo import gdal

from command import fail, run, snapshot, succeed
from datasets import is_smoothed, layer_names, make, rows, shapes, zigzags


@pytest.mark.parametrize("output", "out.shp out.gpkg out.geojson out.gml out.kml out.dxf out.csv "
                                   "out.tab out.shp.zip folder".split())
def test_existing_output_needs_overwrite(output):
    succeed(output, make("old.gpkg", zigzags(1)))
    assert "-overwrite" in fail(output, make("in.gpkg"))
    succeed("-overwrite", output, "in.gpkg")
    assert len(rows(output)) == 3


def test_a_lone_sidecar_counts_as_output():
    pathlib.Path("out.dbf").write_text("a table")
    assert "out.dbf exists" in fail("out.shp", make("in.shp"))


def test_stale_sidecars_go_and_other_files_stay():
    make("out.shp")
    for extension in "qix sbn sbx CPG qml".split():
        pathlib.Path("out." + extension).write_text("old")
    succeed("-overwrite", "out.shp", make("in.gpkg", epsg=None))
    assert sorted(os.listdir()) == "in.gpkg out.cpg out.dbf out.qml out.shp out.shx".split()


@pytest.mark.parametrize("output", ["out.gpkg", "out.sqlite", "out.gdb", "out.shp.zip", "folder"])
def test_other_layers_stay(output):
    if output == "out.gdb" and not gdal.GetDriverByName("OpenFileGDB").GetMetadataItem(
            gdal.DCAP_CREATE):
        pytest.skip("this GDAL cannot write a file geodatabase")
    make("old.gpkg", zigzags(1))
    succeed(output, make("old.gpkg", zigzags(2), name="other"))
    other = shapes(output, "other")
    succeed("-overwrite", output, make("in.gpkg"))
    assert layer_names(output) == ["lines", "other"]
    assert shapes(output, "other") == other and len(rows(output, "lines")) == 3


def test_raster_in_a_geopackage_stays():
    raster = gdal.GetDriverByName("GPKG").Create("out.gpkg", 8, 8, 1)
    raster.SetGeoTransform([0, 1, 0, 0, 0, -1])
    del raster
    succeed("-overwrite", "out.gpkg", make("in.gpkg"))
    assert gdal.Open("out.gpkg").RasterXSize == 8 and is_smoothed("out.gpkg", "lines")


def test_layers_that_cannot_be_kept_stop_the_run():
    make("in.gpkg", name="a")
    succeed("out.gml", make("in.gpkg", name="b"))
    assert "other layers" in fail("-overwrite", "out.gml", "in.gpkg", "a")
    assert "lose its layers" in fail("-overwrite", "-f", "GeoJSON", "in.gpkg", make("in.shp"))


def test_a_folder_or_pipe_is_not_replaced_by_a_file():
    os.mkdir("out.gpkg")
    assert "is a folder" in fail("-overwrite", "out.gpkg", make("in.shp"))
    os.mkfifo("out.geojson")
    assert "not a regular file" in fail("-overwrite", "out.geojson", "in.shp")


def test_a_file_that_is_no_dataset_is_replaced():
    pathlib.Path("out.gpkg").touch()
    succeed("-overwrite", "out.gpkg", make("in.shp"))
    assert is_smoothed("out.gpkg")


def test_link_and_mode_survive():
    os.chmod(make("real.gpkg"), 0o600)
    os.symlink("real.gpkg", "link.gpkg")
    succeed("-overwrite", "link.gpkg", make("in.gpkg"))
    assert os.path.islink("link.gpkg") and is_smoothed("real.gpkg")
    assert stat.S_IMODE(os.stat("real.gpkg").st_mode) == 0o600


def test_a_geopackage_open_elsewhere_is_left_alone():
    make("in.gpkg")
    with contextlib.closing(sqlite3.connect(make("out.gpkg"))) as other:
        other.execute("PRAGMA journal_mode=WAL")
        other.execute("CREATE TABLE edits (a)")
        # Not fail(): a process that reads the file by itself drops SQLite's locks on it.
        result = run("-overwrite", "out.gpkg", "in.gpkg")
        assert result.returncode == 1 and "open in another program" in result.stderr
    assert shapes("out.gpkg") == shapes("in.gpkg")


@pytest.mark.parametrize("arguments", [
    "in.shp in.shp", "./in.dbf in.shp", "link.shp in.shp", "in.shp link.shp", "hard.shp in.shp",
    ". in.shp", "in.shp . in", ". .", "-f GeoJSON in.shx in.shp", "in.shp in.vrt",
    "-f GeoJSON in.zip /vsizip/in.zip/in.shp", "in.gpkg in.gpkg", "-nln LINES in.gpkg in.gpkg",
])
def test_the_source_is_never_the_output(arguments):
    make("in.shp")
    make("in.gpkg")
    with zipfile.ZipFile("in.zip", "w") as archive:
        for extension in ("shp", "shx", "dbf"):
            archive.write("in." + extension)
            os.symlink("in." + extension, "link." + extension)
    os.link("in.dbf", "hard.dbf")
    pathlib.Path("in.vrt").write_text('<OGRVRTDataSource><OGRVRTLayer name="in"><SrcDataSource>'
                                      'in.shp</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>')
    line = fail("-overwrite", *arguments.split())
    assert "source" in line or "lose its layers" in line


def test_a_layer_name_cannot_leave_the_folder():
    assert "cannot name a file" in fail("-nln", "../../../in", "folder", make("in.shp"))


@pytest.mark.parametrize("dataset", ["map.gpkg", "folder"])
def test_a_new_layer_beside_its_source(dataset):
    before = shapes(make(dataset))
    for _ in range(2):
        succeed("-overwrite", "-nln", "smooth", dataset, dataset, "lines")
    assert shapes(dataset, "lines") == before and is_smoothed(dataset, "smooth")


def test_a_new_layer_beside_its_source_in_wal_mode():
    with contextlib.closing(sqlite3.connect(make("map.gpkg"))) as database:
        database.execute("PRAGMA journal_mode=WAL")
    succeed("-overwrite", "-nln", "smooth", "map.gpkg", "map.gpkg")
    assert list(snapshot()) == ["map.gpkg"] and layer_names("map.gpkg") == ["lines", "smooth"]
