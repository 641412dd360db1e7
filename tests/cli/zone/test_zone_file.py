"""-zone FILE is as safe as DST."""
import os
import pathlib
import shutil

import pytest
from command import BINARY, SAMPLES, fail, snapshot, succeed
from drawing import write_wkt
from layers import Layer
from osgeo import ogr

LINES = "LINESTRING(0 0,50 20,100 0)", "LINESTRING(0 50,50 70,100 50)"


@pytest.fixture
def source():
    succeed("-nln", "lines", "in.gpkg", write_wkt(*LINES))
    return "in.gpkg"


@pytest.mark.parametrize("name", ["zones.gpkg", "zones.shp", "zones.fgb", "zones.geojson"])
def test_zones_name_their_features(source, name):
    succeed("-zone", name, "out.shp", source)
    dataset = ogr.Open(name)
    assert [feature.items() for feature in dataset.GetLayer(0)] == [
        {"edge": 0, "src_layer": "lines", "src_fid": 1},
        {"edge": 1, "src_layer": "lines", "src_fid": 2}]


def test_drawing_zones_gives_the_curves_of_keep_zone(source):
    succeed("-keep_zone", "plain.gpkg", source)
    succeed("-zone", "zones.gpkg", "out.gpkg", source)
    assert Layer("plain.gpkg").shapes == Layer("out.gpkg").shapes


def test_old_zones_need_overwrite(source):
    succeed("-zone", "zones.shp", "-tolerance", 1, "first.gpkg", source)
    old = pathlib.Path("zones.shp").read_bytes()
    assert "-overwrite" in fail("-zone", "zones.shp", "second.gpkg", source)
    succeed("-zone", "zones.shp", "-tolerance", 2, "-overwrite", "second.gpkg", source)
    assert pathlib.Path("zones.shp").read_bytes() != old


@pytest.mark.parametrize("name, victim", [("in.gpkg", "source"), ("link.gpkg", "source"),
                                          ("out.shp", "output"), ("out.dbf", "output"),
                                          ("run.json", "zones")])
def test_zones_replace_no_other_file_of_the_run(source, name, victim):
    os.symlink(source, "link.gpkg")
    assert f"of the {victim}" in fail("-overwrite", "-zone", name, "-report", "run.json", "out.shp",
                                      source)


@pytest.mark.parametrize("option", [("-zone", "zones.gpkg"), ("-method", "topdown")])
def test_without_the_helper_only_what_needs_it_fails(source, option):
    without = {**os.environ, "TOPOSMOOTH_VORONOI": "missing"}
    assert "needs toposmooth-voronoi" in fail(*option, "out.gpkg", source, env=without)
    succeed("out.gpkg", source, env=without)


@pytest.mark.parametrize("folder", ["bin", "libexec/toposmooth"])
def test_a_moved_installation_finds_its_helper(source, folder, monkeypatch):
    os.makedirs("bin")
    os.makedirs("libexec/toposmooth")
    monkeypatch.setattr("command.BINARY", os.path.abspath(shutil.copy(BINARY, "bin")))
    os.symlink(os.environ["TOPOSMOOTH_VORONOI"], f"{folder}/toposmooth-voronoi")
    monkeypatch.delenv("TOPOSMOOTH_VORONOI")
    succeed("-zone", "zones.gpkg", "out.gpkg", source)
    assert len(Layer("zones.gpkg").shapes) == 2


def test_the_helper_leaves_nothing_in_the_working_folder():
    """These contours make CGAL's exact numbers warn."""
    succeed("-as", "lines", "-zone", "zones.gpkg", "out.gpkg", SAMPLES / "contours.shp")
    assert sorted(snapshot()) == ["out.gpkg", "zones.gpkg"]
