"""Every dataset in an archive is read, whatever else was packed with it."""
import gzip
import pathlib
import tarfile
import zipfile

import pytest

from command import fail, succeed
from datasets import is_smoothed, layer_names, make, zigzag

APPLE_DOUBLE = b"\0\5\26\7\0\2\0\0Mac OS X" + bytes(100)


def pack(archive, folders, extra=()):
    """`folders` gives the folder in the archive for the files of each stem."""
    with zipfile.ZipFile(archive, "w") as opened:
        for name, content in extra:
            opened.writestr(name, content)
        for stem, folder in folders:
            for file in sorted(pathlib.Path().glob(stem + ".*")):
                opened.write(file, folder + file.name)
    return archive


@pytest.mark.parametrize("second", ["b.shp", "b.geojson", "b.gpkg"])
@pytest.mark.parametrize("folders", [("one/", "two/"), ("", "two/"), ("", "")])
def test_datasets_in_several_folders_and_formats(folders, second):
    make("a.shp", [zigzag(0)])
    make(second, [zigzag(1)], name="b")
    succeed("out.gpkg", pack("in.zip", zip("ab", folders), [("readme.txt", "Two layers.")]))
    assert layer_names("out.gpkg") == ["a", "b"]
    assert is_smoothed("out.gpkg", "a") and is_smoothed("out.gpkg", "b")
    succeed("only.gpkg", "in.zip", "b")
    assert layer_names("only.gpkg") == ["b"]


def test_gdals_name_for_an_archive_means_the_same():
    make("a.shp")
    succeed("out.gpkg", "/vsizip/" + pack("in.zip", [("a", "one/"), ("a", "two/")]))
    assert len(layer_names("out.gpkg")) == 2


def test_layers_of_one_name_are_told_apart():
    make("a.shp")
    assert "a_2" in succeed("out.gpkg", pack("in.zip", [("a", "one/"), ("a", "two/")])).stderr
    assert layer_names("out.gpkg") == ["a", "a_2"]


@pytest.mark.parametrize("name", ["a.geojson", "a.shp"])
def test_the_notes_of_macos_are_passed_over(name):
    make(name)
    assert succeed("out.gpkg", pack("in.zip", [("a", "")],
                                    [("__MACOSX/._" + name, APPLE_DOUBLE)])).stderr == ""
    assert len(layer_names("out.gpkg")) == 1 and is_smoothed("out.gpkg")


def test_a_damaged_member_fails_the_run():
    make("a.shp")
    whole = pathlib.Path(make("whole.geojson")).read_bytes()
    pack("in.zip", [("a", "")], [("b.geojson", whole[:400])])
    assert "b.geojson" in fail("out.gpkg", "in.zip")


def test_gzip_and_tar():
    pathlib.Path("a.geojson.gz").write_bytes(
        gzip.compress(pathlib.Path(make("a.geojson")).read_bytes()))
    with tarfile.open("a.tar.gz", "w:gz") as archive:
        archive.add("a.geojson", "data/a.geojson")
    for source in "a.geojson.gz", "a.tar.gz":
        succeed("-overwrite", "out.gpkg", source)
        assert is_smoothed("out.gpkg")
