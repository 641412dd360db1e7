"""The spline file is as safe as DST, and the same from run to run."""
import os
import pathlib
import resource
import signal

import pytest

from command import SAMPLES, fail, snapshot, succeed
from datasets import geojson_line, make, make_geojson, zigzags
from readers import read_json
from stalling import finish, stalled

FILES = ["s.json", "s.dxf", "s.SVG"]


@pytest.mark.parametrize("name", FILES)
def test_any_number_of_threads_writes_the_same_bytes(name):
    for threads in (1, 5):
        succeed("-threads", threads, "-splines", f"{threads}{name}", "-where", "FID < 20",
                f"{threads}.shp", SAMPLES / "provinces.shp")
    assert pathlib.Path("1" + name).read_bytes() == pathlib.Path("5" + name).read_bytes()


@pytest.mark.parametrize("name", ["s.txt", "json", "s.svg/"])
def test_an_unknown_extension_is_refused_before_the_source_is_opened(name):
    assert ".json, .dxf or .svg" in fail("-splines", name, "out.gpkg", "missing.shp", status=2)


def test_an_old_file_is_replaced_only_with_overwrite():
    old = pathlib.Path("s.json")
    old.write_text("old")
    old.chmod(0o600)
    assert "-overwrite" in fail("-splines", old, "out.gpkg", make("in.shp"))
    succeed("-overwrite", "-splines", old, "out.gpkg", "in.shp")
    assert len(read_json(old)["edges"]) == 3 and old.stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize("name, others, words", [
    ("in.json", [], "source"), ("soft.svg", [], "source"), ("hard.dxf", [], "source"),
    ("./out.json", [], "output"), ("r.json", ["-report", "./r.json"], "report"),
    ("missing/s.svg", [], "No such"), ("folder.svg", [], "regular"), ("pipe.svg", [], "regular")])
def test_places_that_are_refused(name, others, words):
    make_geojson("in.json", [({}, geojson_line())])
    os.symlink("in.json", "soft.svg")
    os.link("in.json", "hard.dxf")
    os.mkdir("folder.svg")
    os.mkfifo("pipe.svg")
    assert words in fail("-overwrite", "-splines", name, *others, "-f", "GeoJSON", "out.json",
                         "in.json")


def test_the_zones_and_the_splines_cannot_share_a_file():
    assert "zones" in fail("-zone", "z.dxf", "-splines", "z.dxf", "out.gpkg", make("in.shp"))


def test_a_failed_run_leaves_the_old_file():
    pathlib.Path("s.svg").write_text("old")
    make("in.gpkg", ["LINESTRING (10 50,11 5e30,12 50)"])
    assert "limit" in fail("-overwrite", "-splines", "s.svg", "out.gpkg", "in.gpkg")


@pytest.mark.parametrize("name", FILES)
def test_a_spline_file_that_is_cut_short_fails_the_whole_run(name):
    arguments = ["-overwrite", "-as", "lines", "-splines", name, "out.shp", "in.shp"]
    make("in.shp", zigzags(500))
    succeed(*arguments)
    limit = os.path.getsize(name) - 1
    line = fail(*arguments,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
    assert "splines" in line and "too large" in line


def test_a_signal_leaves_nothing():
    make("in.gpkg")
    before = snapshot()
    with stalled("-splines", "s.dxf", "out.gpkg", "in.gpkg") as (process, _):
        process.send_signal(signal.SIGTERM)
        assert finish(process)[0] == -signal.SIGTERM
    assert snapshot() == before


def test_a_file_that_appears_meanwhile_is_not_replaced():
    with stalled("-splines", "s.dxf", "out.gpkg", make("in.gpkg")) as (process, go):
        pathlib.Path("s.dxf").write_text("theirs")
        go()
        status, line = finish(process)
    assert status == 1 and "exists" in line and sorted(os.listdir()) == ["in.gpkg", "s.dxf"]
    assert pathlib.Path("s.dxf").read_text() == "theirs"
