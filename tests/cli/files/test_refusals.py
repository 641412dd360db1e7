"""Text files as spreadsheets leave them, and input past the limits."""
import pathlib
import resource

import pytest

from command import fail, report, succeed
from datasets import fields, make, shapes, zigzag

ROWS = f'name,WKT,depth\nTromsø,"{zigzag(0)}",12\nÆrø,"{zigzag(1)}",34\n'


def saved(content, name="in.csv"):
    pathlib.Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return name


def test_csv_from_other_programs_gives_the_same_result():
    succeed("clean.gpkg", saved(ROWS))
    other = "\ufeff" + ROWS.replace("WKT", "geometry").replace("\n", "\r\n").rstrip()
    succeed("out.gpkg", saved(other))
    assert shapes("out.gpkg") == shapes("clean.gpkg") and fields("out.gpkg") == fields("clean.gpkg")


def test_a_row_that_ends_before_its_geometry_is_pointed_out():
    assert "FID 3: the row ends" in succeed("out.gpkg", saved(ROWS + "Total\n")).stderr


@pytest.mark.parametrize("name, content, cause", [
    ("in.csv", ROWS.encode("utf-16"), "UTF-16"),
    ("in.csv", "Depths, 2020\n" + ROWS, "first line must name the columns"),
    ("in.csv", ROWS + "Osl", "cut short"),
    ("in.geojson", "", "empty"),
    ("in.csv", f'n,WKT\n1,"{"GEOMETRYCOLLECTION (" * 5000}POINT (1 2){")" * 5000}"\n', "FID 1"),
    ("in.csv", 'n,WKT\n1,"LINESTRING (0 0,2e30 1)"\n', "FID 1: coordinate (2e+30 1) is beyond"),
], ids=["utf-16", "title", "cut", "empty", "nested", "far"])
def test_the_cause_is_named(name, content, cause):
    assert cause in fail("out.gpkg", saved(content, name))


def test_the_least_tolerance_follows_from_the_coordinates():
    make("in.shp", ["LINESTRING (0 6000000,1 6000001,2 6000000)"])
    assert "above about 1.3e-05" in fail("-tolerance", 1e-5, "out.shp", "in.shp")
    assert report("-tolerance", 1.5e-5, "out.shp", "in.shp")["unsmoothed_share"] == 0


def test_no_output_appears_if_the_disk_refuses_the_problems():
    limit = 20000  # enough for the shapefile, not for a GeoPackage
    line = fail("-problems", "p.gpkg", "out.shp", make("in.shp"),
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
    assert "p.gpkg" in line
