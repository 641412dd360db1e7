"""/vsistdout/, /vsizip/ and /vsigzip/ as DST, and -overwrite in every format."""
import gzip
import json
import math
import os
import pathlib
import subprocess
import zipfile

import pytest
from osgeo import gdal

from command import BINARY, fail, run, succeed
from datasets import layer_names, make, rows, shapes, zigzag, zigzags


@pytest.fixture
def expected():
    succeed("expected.gpkg", make("in.gpkg"))
    return shapes("expected.gpkg")


@pytest.mark.parametrize("driver, name", [
    ("GeoJSON", "o.geojson"), ("CSV", "o.csv"), ("FlatGeobuf", "o.fgb"), ("GPKG", "o.gpkg")])
def test_standard_output_has_only_the_data(expected, driver, name):
    os.mkdir("scratch")
    result = subprocess.run([BINARY, "-progress", "-f", driver, "/vsistdout/", "in.gpkg"],
                            capture_output=True, env={**os.environ, "TMPDIR": "scratch"})
    assert result.returncode == 0 and b"Smoothed 3 features" in result.stderr
    pathlib.Path(name).write_bytes(result.stdout)
    assert shapes(name) == expected and os.listdir("scratch") == []


def test_a_pipe_from_end_to_end(expected):
    result = run("-q", "-f", "GeoJSON", "/vsistdout/", "/vsistdin/",
                 input=pathlib.Path(make("in.geojson")).read_text())
    assert len(json.loads(result.stdout)["features"]) == 3 and result.stderr == ""


def test_a_failed_run_sends_nothing():
    assert "FID 2" in fail("-f", "FlatGeobuf", "/vsistdout/", make("in.gpkg", [zigzag(), None]))


def test_standard_output_that_is_full_fails_the_run():
    with open("/dev/full", "w") as full:
        result = subprocess.run([BINARY, "-f", "GeoJSON", "/vsistdout/", make("in.gpkg")],
                                stdout=full, stderr=subprocess.PIPE, text=True)
    assert result.returncode == 1 and "No space" in result.stderr


def members(archive):
    with zipfile.ZipFile(archive) as opened:
        return sorted(opened.namelist())


@pytest.mark.parametrize("name, files", [
    ("/vsizip/out.zip/a.gpkg", ["a.gpkg"]),
    ("/vsizip/{out.zip}/deep/a.geojson", ["deep/a.geojson"]),
    ("/vsizip/out.zip/a.shp", ["a.cpg", "a.dbf", "a.prj", "a.shp", "a.shx"]),
    ("/vsizip/out.zip", ["lines.cpg", "lines.dbf", "lines.prj", "lines.shp", "lines.shx"])])
def test_zip(expected, name, files):
    succeed(name, "in.gpkg")
    assert members("out.zip") == files and shapes(name) == expected


def test_a_zip_keeps_its_other_members_and_replaces_only_with_overwrite():
    with zipfile.ZipFile("out.zip", "w") as archive:
        archive.writestr("notes/read me.txt", "kept")
    succeed("/vsizip/out.zip/a.shp", make("one.gpkg", zigzags(1)))
    assert "-overwrite" in fail("/vsizip/out.zip/a.shp", make("in.gpkg"))
    succeed("-overwrite", "/vsizip/out.zip/a.shp", "in.gpkg")
    assert len(members("out.zip")) == 6 and len(rows("/vsizip/out.zip/a.shp")) == 3
    assert zipfile.Path("out.zip", "notes/read me.txt").read_text() == "kept"
    assert "source" in fail("-overwrite", "/vsizip/out.zip/a.shp", "out.zip")


def test_a_shp_zip_gains_a_layer_beside_its_source():
    succeed("map.shp.zip", make("in.gpkg"))
    assert "the source" in fail("-overwrite", "map.shp.zip", "map.shp.zip")
    assert "-update" in fail("-nln", "again", "map.shp.zip", "map.shp.zip")
    succeed("-update", "-nln", "again", "-problems", "p.shp.zip", "map.shp.zip", "map.shp.zip")
    assert layer_names("map.shp.zip") == ["again", "lines"] and layer_names("p.shp.zip")


def test_gzip(expected):
    succeed("/vsigzip/out.geojson.gz", "in.gpkg")
    pathlib.Path("plain.geojson").write_bytes(gzip.open("out.geojson.gz").read())
    assert shapes("plain.geojson") == expected
    assert "-overwrite" in fail("/vsigzip/out.geojson.gz", "in.gpkg")


@pytest.mark.parametrize("arguments, cause", [
    (["/vsistdout/"], "name the format"), (["-f", "ESRI Shapefile", "/vsistdout/"], "one file"),
    (["/vsimem/a.gpkg"], "write a local file"), (["/vsizip/out.zip/../a.gpkg"], "cannot write"),
    (["-report", "out.zip", "/vsizip/out.zip/a.shp"], "of the output"),
    (["-report", "/dev/stdout", "-f", "GeoJSON", "/vsistdout/"], "standard output")])
def test_refusals(arguments, cause):
    assert cause in fail(*arguments, make("in.gpkg"))


# Not among the files' tests: under AddressSanitizer, GDAL takes minutes over such a line.
def test_a_line_too_long_to_read_back_gets_a_warning():
    points = ",".join(f"{i * math.pi!r} {1e6 + i % 2 / 3!r}" for i in range(330000))
    make("in.gpkg", [f"LINESTRING ({points})"])
    assert "cannot read it back" in succeed("-lock", "n = 0", "out.csv", "in.gpkg").stderr
    assert os.path.getsize("out.csv") > 10 ** 7


def writable_extensions():
    """Each extension of each driver that creates vector files."""
    drivers = map(gdal.GetDriver, range(gdal.GetDriverCount()))
    return [(d.ShortName, extension) for d in drivers
            if d.GetMetadataItem(gdal.DCAP_VECTOR) and d.GetMetadataItem(gdal.DCAP_CREATE)
            for extension in (d.GetMetadataItem(gdal.DMD_EXTENSIONS) or "").split()]


@pytest.mark.parametrize("driver, extension", writable_extensions())
def test_whatever_can_be_written_can_be_overwritten(driver, extension):
    def write(folder, count, *options):
        os.makedirs(folder, exist_ok=True)
        source = make(f"{folder}{count}.gpkg", zigzags(count))
        return run(*options, "-f", driver, f"{folder}/out.{extension}", source)

    def sizes(folder):
        return {str(p.relative_to(folder)): p.stat().st_size
                for p in pathlib.Path(folder).rglob("*") if p.is_file()}

    first = write("twice", 1)
    if first.returncode != 0:  # a format that has no place for these lines
        assert first.returncode == 1 and sizes("twice") == {}
        return
    second = write("twice", 3, "-overwrite")
    assert second.returncode == 0, second.stderr
    assert write("once", 3).returncode == 0
    if driver in ("GPKG", "SQLite", "OpenFileGDB"):  # which are updated, not replaced
        assert len(rows(f"twice/out.{extension}")) == 3
    else:
        assert sizes("twice") == pytest.approx(sizes("once"), abs=20)  # names and times differ


def count_features(path):
    try:
        dataset = gdal.OpenEx(path, gdal.OF_VECTOR)
        layers = map(dataset.GetLayer, range(dataset.GetLayerCount()))
        return [len(list(layer)) for layer in layers if not layer.GetName().endswith("_points")]
    except RuntimeError:
        return None


@pytest.mark.parametrize("driver, extension", writable_extensions())
def test_a_second_layer_is_refused_or_is_written_as_by_ogr2ogr(driver, extension):
    make("in.gpkg", zigzags(2), name="a")
    make("in.gpkg", [zigzag(i) for i in (2, 3, 4)], name="b")
    result = run("-f", driver, "ours." + extension, "in.gpkg")
    assert result.returncode in (0, 1)
    if result.returncode == 0:
        subprocess.run(["ogr2ogr", "-skipfailures", "-f", driver, "theirs." + extension, "in.gpkg"],
                       check=True)
        assert count_features("ours." + extension) == count_features("theirs." + extension)


def test_a_kmz_with_another_layer_is_left_alone():
    succeed("out.kmz", make("a.shp"))
    assert members("out.kmz") == ["doc.kml"]
    assert "cannot update" in fail("-update", "out.kmz", make("b.shp"))


def test_a_folder_of_tiles_with_a_file_of_the_user_stays():
    succeed("-f", "MVT", "tiles", make("in.gpkg"))
    assert "-overwrite" in fail("-f", "MVT", "tiles", "in.gpkg")
    pathlib.Path("tiles/0/notes.txt").write_text("mine")
    assert "the folder" in fail("-overwrite", "-f", "MVT", "tiles", "in.gpkg")
