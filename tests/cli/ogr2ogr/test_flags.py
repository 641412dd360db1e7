"""The flags that the command shares with ogr2ogr, and what it says of the others."""
import pathlib
import re
import subprocess

import pytest
from osgeo import ogr

from command import fail, report, run, succeed
from datasets import fields, is_smoothed, make, rows, shapes, zigzag, zigzags
from twins import make_rivers, ogr2ogr, twins

BOX = [500100, 5999000, 501000, 6002500]
BOX_WKT = "POLYGON (({0} {1},{0} {3},{2} {3},{2} {1},{0} {1}))".format(*BOX)


def multi(*indices):
    parts = (zigzag(i).removeprefix("LINESTRING ") for i in indices)
    return f"MULTILINESTRING ({','.join(parts)})"


def measured(index):
    line = ogr.CreateGeometryFromWkt(zigzag(index))
    for i, (x, y) in enumerate(line.GetPoints()):
        line.SetPointZM(i, x, y, 10 + i, 100 + i)
    return line.ExportToIsoWkt()


def make_source(kind):
    if kind == "mixed":  # a shapefile calls these lines, whatever their parts
        parts = make_rivers("parts.gpkg", [zigzag(0), multi(1, 4), zigzag(2), multi(3, 5, 6)],
                            ogr.wkbUnknown)
        return ogr2ogr("rivers.shp", parts)
    if kind == "measured":
        return make_rivers("in.gpkg", [measured(i) for i in range(4)], ogr.wkbLineStringZM)
    return make_rivers("in.gpkg")


@pytest.mark.parametrize("kind, options", [
    ("mixed", "-nlt PROMOTE_TO_MULTI"), ("mixed", "-nlt MULTILINESTRING"),
    ("mixed", "-nlt GEOMETRY"), ("mixed", "-explodecollections"),
    ("mixed", "-explodecollections -nlt PROMOTE_TO_MULTI"),
    ("plain", "-nlt PROMOTE_TO_MULTI"), ("plain", "-nlt MULTILINESTRING25D"),
    ("plain", "-nlt CONVERT_TO_CURVE"), ("plain", "-nlt CONVERT_TO_LINEAR -nlt PROMOTE_TO_MULTI"),
    ("plain", "-dim XYZ"), ("measured", "-dim XY"), ("measured", "-dim XYZ"),
    ("measured", "-dim XYM"), ("measured", "-dim 2"),
    ("plain", "-preserve_fid"), ("mixed", "-preserve_fid -nlt PROMOTE_TO_MULTI"),
    ("plain", "-limit 2"), ("plain", "-limit 0"), ("plain", "-limit 2 -where rank>=0"),
    ("plain", "-gt 1"), ("plain", "-gt 3"), ("plain", "-gt unlimited"),
    ("plain", "-mapFieldType Integer64=Real,Date=String"), ("plain", "-mapFieldType All=String"),
    ("plain", "-mapFieldType Integer(Boolean)=String"),
    ("plain", "-skipfailures"),
])
@pytest.mark.parametrize("target", ["gpkg", "geojson"])
def test_a_flag_acts_as_in_ogr2ogr(target, kind, options):
    ours, theirs = twins("out." + target, make_source(kind), *options.split())
    assert ours == theirs
    assert "-limit 0" in options or "CURVE" in options or is_smoothed("ours/out." + target)


@pytest.mark.parametrize("shape", [
    BOX, [BOX_WKT], ["areas.gpkg", "-clipsrclayer", "box", "-clipsrcwhere", "n = 0"],
    ["areas.gpkg", "-clipsrcsql", "SELECT * FROM box WHERE n = 0"], ["spat_extent", "-spat", *BOX]])
def test_clipsrc_cuts_first_and_the_cut_ends_stay(shape):
    make("areas.gpkg", [BOX_WKT, "POLYGON ((0 0,0 1e7,1e7 0,0 0))"], name="box",
         kind=ogr.wkbPolygon)
    ours, theirs = twins("out.gpkg", make_rivers("in.gpkg"), "-clipsrc", *shape)
    assert ours == theirs and ours["rivers: fids"] == [2, 3, 7]
    assert is_smoothed("ours/out.gpkg")


def test_clipsrc_is_in_the_crs_of_the_source():
    ours, theirs = twins("out.gpkg", make_rivers("in.gpkg"), "-clipsrc", *BOX, "-t_srs",
                         "EPSG:3857")
    assert ours == theirs and len(ours["rivers: fids"]) == 3


def test_a_polygon_that_only_touches_the_clip_is_left_out():
    squares = [f"POLYGON ((0 {y},0 {y + 500},500 {y + 500},500 {y},0 {y}))" for y in (0, 700)]
    source = make("in.shp", squares, kind=ogr.wkbPolygon)
    ours, theirs = twins("in.shp", source, "-clipsrc", -100, 500, 900, 2000)
    assert ours == theirs and fields("ours/in.shp") == [{"n": 1}]


def test_what_clipsrc_cannot_take_is_named():
    bow_tie = "POLYGON ((5e5 6e6,501000 6001000,501000 6e6,5e5 6001000,5e5 6e6))"
    make("in.gpkg", [zigzag(2), bow_tie, measured(1)], kind=ogr.wkbUnknown)
    assert "FID 2: cannot clip" in fail("-clipsrc", *BOX, "out.gpkg", "in.gpkg")
    warnings = succeed("-skipfailures", "-clipsrc", *BOX, "out.gpkg", "in.gpkg").stderr
    assert fields("out.gpkg") == [{"n": 0}, {"n": 2}] and "FID 2" in warnings
    assert rows("out.gpkg")[1].geometry.IsMeasured() != ("loses its measures" in warnings)


def test_the_polygons_of_clipsrc_are_not_replaced():
    make("box.shp", [BOX_WKT], kind=ogr.wkbPolygon)
    assert "replace" in fail("-clipsrc", "box.shp", "-overwrite", "box.shp", make("in.gpkg"))


def test_limit_leaves_the_other_features_out_of_the_smoothing():
    assert report("-limit", 2, "out.gpkg", make("in.gpkg"))["features"] == 2


@pytest.mark.parametrize("form", [["OGR_GEOJSON_MAX_OBJ_SIZE", "0.001"],
                                  ["OGR_GEOJSON_MAX_OBJ_SIZE=0.001"]])
def test_config_reaches_gdal_in_both_forms(form):
    succeed("out.gpkg", make("in.geojson"))
    assert "OGR_GEOJSON_MAX_OBJ_SIZE" in fail("--config", *form, "other.gpkg", "in.geojson")


def test_the_advice_for_a_missing_shx_works():
    succeed("whole.gpkg", make("in.shp"))
    pathlib.Path("in.shx").unlink()
    assert "SHAPE_RESTORE_SHX" in fail("out.gpkg", "in.shp")
    succeed("--config", "SHAPE_RESTORE_SHX", "YES", "out.gpkg", "in.shp")
    assert shapes("out.gpkg") == shapes("whole.gpkg")


def write_csv(*wkts):
    pathlib.Path("in.csv").write_text(
        "n,WKT\n" + "".join(f'{i},"{wkt}"\n' for i, wkt in enumerate(wkts)))
    return "in.csv"


@pytest.mark.parametrize("position", [0, 1, 2])
@pytest.mark.parametrize("bad, options", [
    ("LINESTRING (1 2,", ["out.gpkg"]), ("LINESTRING (0 0,2e30 1)", ["out.gpkg"]),
    ("LINESTRING (1e20 0,2e20 1)", ["-s_srs", "EPSG:32632", "-t_srs", "EPSG:4326", "out.gpkg"]),
    ("POINT (1 2)", ["-nlt", "LINESTRING", "out.shp"]), ("", ["out.fgb"]),
], ids=["unreadable", "far", "unprojectable", "unwritable", "dropped"])
def test_skipfailures_leaves_out_and_names_only_what_fails(bad, options, position):
    wkts = zigzags(2)
    wkts.insert(position, bad)
    assert f"FID {position + 1}" in fail(*options, write_csv(*wkts))
    warnings = succeed("-skipfailures", *options, "in.csv").stderr
    assert f"skipped layer 'in', FID {position + 1}" in warnings and "1 failure in all" in warnings
    assert [int(row["n"]) for row in fields(options[-1])] == [i for i in range(3) if i != position]
    assert is_smoothed(options[-1])


def test_preserve_fid_wins_over_the_order():
    make("in.geojson", fids=[9, 4, 6])
    succeed("-preserve_fid", "out.gpkg", "in.geojson")
    assert {row.fid: row.fields["n"] for row in rows("out.gpkg")} == {9: 0, 4: 1, 6: 2}


@pytest.mark.parametrize("options, cause", [
    ("-nlt SQUIGGLE", "SQUIGGLE"), ("-dim XZ", "XZ"), ("-mapFieldType Integer=Word", "Word"),
    ("-limit few", "whole number"), ("-gt -1", "whole number"), ("-clipsrc 1 2 3", "four numbers"),
    ("-append -overwrite", "does not go with"), ("-preserve_fid -explodecollections", "not go"),
    ("-as arcs -nlt MULTILINESTRING", "no arcs"),
    ("-segmentize 10", "run ogr2ogr with it first"), ("-wrapdateline", "run ogr2ogr with it first"),
    ("-simplify 10", "-as lines"),
    ("-tolerence 10", "did you mean -tolerance?"), ("--tolerance=10", "did you mean -tolerance?"),
    ("-overwirte", "did you mean -overwrite?"), ("-keepcorners 60", "did you mean -keep_corners?"),
    ("-tol 10", "did you mean -tolerance?"), ("-xyzzy", "see toposmooth --help"),
])
def test_wrong_flags(options, cause):
    assert cause in fail(*options.split(), "out.gpkg", make("in.gpkg"), status=2)


def test_every_flag_of_ogr2ogr_is_taken_or_has_advice():
    usage = subprocess.run(["ogr2ogr", "--long-usage"], capture_output=True, text=True).stdout
    flags = set(re.findall(r"(?:^ +|\[|, )(-[a-zA-Z]\w+)", usage, re.MULTILINE))
    assert len(flags) > 50
    assert [flag for flag in flags if "unknown option" in run(flag).stderr] == []
