"""Invalid polygons, -makevalid and the layer of -problems."""
import math
import re

import pytest
from osgeo import ogr

from command import fail, report, succeed
from datasets import crs, fields, layer_of, make, rows, shapes

SOUND = "POLYGON ((0 200,90 210,100 300,10 290,0 200))"
BOW_TIE = "POLYGON ((0 0,100 100,100 0,0 100,0 0))"
SPIKED = "POLYGON ((200 0,300 0,300 50,350 50,300 50,300 100,200 100,200 0))"
STRAY_HOLE = "POLYGON ((400 0,500 0,500 100,400 100,400 0),(600 0,600 50,650 50,600 0))"
FLAT = "POLYGON ((700 0,800 0,700 0))"
COLLECTED = "GEOMETRYCOLLECTION (POINT (0 900),POLYGON ((0 500,100 600,100 500,0 600,0 500)))"
DIRTY = [SOUND, BOW_TIE, SPIKED, STRAY_HOLE, FLAT, COLLECTED]


def make_dirty():
    return make("in.gpkg", DIRTY, name="lands", kind=ogr.wkbUnknown)


def test_invalid_polygons_are_listed_and_listing_changes_nothing():
    assert report("-tolerance", 5, "plain.gpkg", make_dirty())["invalid_inputs"] is None
    figures = report("-tolerance", 5, "-problems", "p.shp", "out.gpkg", "in.gpkg")
    assert (figures["invalid_inputs"], figures["repaired_inputs"]) == (5, 0)
    assert shapes("out.gpkg") == shapes("plain.gpkg")
    listed = {row.fields["src_fid"]: row for row in rows("p.shp")
              if row.fields["kind"] == "invalid"}
    assert sorted(listed) == [2, 3, 4, 5, 6]
    assert listed[2].fields == {"src_layer": "lands", "src_fid": 2, "kind": "invalid",
                                "reason": "self-intersection", "x": 50, "y": 50}
    assert listed[2].geometry.Equals(rows("in.gpkg")[1].geometry.Boundary())
    assert "outside" in listed[4].fields["reason"] and "points" in listed[5].fields["reason"]
    assert layer_of("p.shp").GetSpatialRef().IsSame(crs(32632))
    # No worse: the bow tie still crosses itself there, and nowhere else.
    lobes = rows("out.gpkg")[1].geometry.MakeValid()
    assert lobes.GetGeometryCount() == 2
    assert lobes.GetGeometryRef(0).Intersection(lobes.GetGeometryRef(1)).GetPoint_2D() == (50, 50)


def test_makevalid_repairs_first_and_keeps_polygons_polygons():
    summary = succeed("-makevalid", "-tolerance", 1, "-problems", "p.gpkg", "out.gpkg",
                      make_dirty()).stdout
    assert "5 features of the input, 4 repaired" in summary
    written = [row.geometry for row in rows("out.gpkg")]
    assert [g.GetGeometryName() for g in written] == [
        "POLYGON", "MULTIPOLYGON", "POLYGON", "MULTIPOLYGON", "POLYGON", "GEOMETRYCOLLECTION"]
    del written[4]  # which has no area to keep, and must not vanish
    assert all(g.IsValid() for g in written)
    assert [g.GetArea() for g in written[1:]] == pytest.approx([5000, 10000, 11250, 5000], rel=0.05)
    kinds = {(f["src_fid"], f["kind"]) for f in fields("p.gpkg") if f["kind"] != "unsmoothed"}
    assert kinds == {(2, "repaired"), (3, "repaired"), (4, "repaired"), (5, "invalid"),
                     (6, "repaired")}


def test_stretches_are_listed_with_their_reasons():
    def line(lift):
        return f"LINESTRING (0 {lift(1000.0)!r},40 {lift(1020.0)!r},80 {lift(1000.0)!r})"
    make("in.gpkg", [line(float), line(lambda y: math.nextafter(y, math.inf)),
                     "LINESTRING (0 0,50 30,100 0,150 30)", "LINESTRING (0 0,-50 30,-100 0)"])
    figures = report("-left", -2, "-right", 10, "-problems", "p.gpkg", "out.gpkg", "in.gpkg")
    for kind in ("unsmoothed", "off_band"):
        listed = [row for row in rows("p.gpkg") if row.fields["kind"] == kind]
        assert len(listed) == figures[kind + "_stretches"] > 0
        for row, stretch in zip(listed, figures[kind]):
            assert row.fields["reason"] == stretch["reason"] != ""
            assert row.geometry.Length() == stretch["length"]
            owner = rows("out.gpkg")[row.fields["src_fid"] - 1].geometry
            assert set(row.geometry.GetGeometryRef(0).GetPoints()) <= set(owner.GetPoints())


def test_the_summary_suggests_a_snap_that_closes_the_slivers():
    make("in.gpkg", ["POLYGON ((0 0,100 0,130 50,100 100,0 100,0 0))",
                     "POLYGON ((100.01 0,200 0,200 100,100.01 100,130.01 50,100.01 0))"],
         kind=ogr.wkbPolygon)
    snap = re.search(r"-snap (\S+) joins", succeed("-tolerance", 9, "a.gpkg", "in.gpkg").stdout)[1]
    assert "slivers" not in succeed("-tolerance", 9, "-snap", snap, "b.gpkg", "in.gpkg").stdout
    west, east = (row.geometry for row in rows("b.gpkg"))
    assert west.Touches(east) and west.Intersection(east).Length() > 100


@pytest.mark.parametrize("arguments, cause", [
    ("-problems in.dbf", "of the source"),
    ("-problems out.gpkg", "of the output"),
    ("-problems old.shp", "-overwrite"),
    ("-problems p.geojson -report p.geojson", "of the problems"),
])
def test_the_problems_harm_no_other_file(arguments, cause):
    make("old.shp")
    assert cause in fail(*arguments.split(), "out.gpkg", make("in.shp"))
