"""Arguments, help, the summary, the progress bar and the report."""
import json
import math
import os
import pathlib
import re

import pytest
from osgeo import ogr

from command import SAMPLES, fail, report, succeed
from datasets import fields, is_smoothed, layer_names, make, rows, shapes, zigzag


def test_help_has_both_kinds_of_option_and_examples():
    text = succeed("--help").stdout
    for word in "-tolerance -max_angle -threads -overwrite -nln -where -lco Examples".split():
        assert word in text
    assert max(map(len, text.splitlines())) <= 80


def test_version():
    assert re.match(r"toposmooth \d+\.\d+\.\d+ \(GDAL \d", succeed("--version").stdout)


@pytest.mark.parametrize("arguments, cause", [
    ("", "DST and SRC"),
    ("out.shp", "DST and SRC"),
    ("-smooth out.shp in.shp", "unknown option -smooth"),
    ("out.shp in.shp -nln", "-nln needs a value"),
    ("-lco ENCODING out.shp in.shp", "KEY=VALUE"),
    ("-tolerance 0 out.shp in.shp", "tolerance"),
    ("-tolerance -5 out.shp in.shp", "tolerance"),
    ("-tolerance nan out.shp in.shp", "tolerance"),
    ("-threads many out.shp in.shp", "threads"),
])
def test_wrong_usage(arguments, cause):
    assert cause in fail(*arguments.split(), status=2)


@pytest.mark.parametrize("arguments, cause", [
    ("out.shp missing.shp", "missing.shp"),
    ("out.shp in.gpkg rivers", "no layer 'rivers' (it has: lines)"),
    ("out.gpkg in.gpkg lines lines", "named twice"),
    ("out.what in.gpkg", "-f"),
    ("-f Nothing out.shp in.gpkg", "unknown format"),
    ("-f GTiff out.tif in.gpkg", "cannot write vector"),
    ("-where nothing=1 out.shp in.gpkg", "layer 'lines'"),
    ("nowhere/out.shp in.gpkg", "No such file"),
    ("-f GeoJSON /vsimem/out.json in.gpkg", "local file"),
    ("-report nowhere/r.json out.shp in.gpkg", "cannot write the report"),
    ("-report . out.shp in.gpkg", "cannot write the report"),
    ("-report in.gpkg out.shp in.gpkg", "of the source"),
    ("-report out.dbf out.shp in.gpkg", "of the output"),
    ("-report ./out.json out.json in.gpkg", "of the output"),
])
def test_refusals(arguments, cause):
    make("in.gpkg")
    assert cause in fail(*arguments.split())


def test_options_may_follow_the_names_until_two_dashes():
    succeed("out.gpkg", make("in.shp"), "-nln", "renamed")
    assert layer_names("out.gpkg") == ["renamed"]
    succeed("--", "-out.shp", "in.shp")
    assert is_smoothed("./-out.shp")


def test_where_selects_and_keeps_fids():
    succeed("-where", "n > 0", "out.gpkg", make("in.gpkg"))
    assert [(r.fid, r.fields["n"]) for r in rows("out.gpkg")] == [(2, 1), (3, 2)]


def test_format_and_creation_options_reach_the_driver():
    succeed("-f", "GPKG", "-lco", "IDENTIFIER=Smoothed", "-dsco", "VERSION=1.0", "out.db",
            make("in.shp"))
    with open("out.db", "rb") as file:
        content = file.read()
    assert content[68:72] == b"GP10" and b"Smoothed" in content


def test_library_options_reach_the_library():
    fine = report("-max_angle", 2, "fine.shp", make("in.shp"))
    assert fine["output_vertices"] > 2 * report("coarse.shp", "in.shp")["output_vertices"]


def test_summary_says_when_the_tolerance_is_derived():
    assert "half the mean segment length" in succeed("a.shp", make("in.shp")).stdout
    given = succeed("-tolerance", 50, "b.shp", "in.shp").stdout
    assert "half the mean" not in given and "50 m" in given and "3 features" in given


def test_quiet_silences_summary_bar_and_warnings():
    result = succeed("-q", "-progress", "out.kml", make("in.shp"))
    assert result.stdout + result.stderr == ""


def test_the_bar_is_drawn_only_on_request_in_a_pipe():
    assert "0...10" not in succeed("a.shp", make("in.shp")).stdout
    assert re.match(r"0\.\.\.10.*100 - done", succeed("-progress", "b.shp", "in.shp").stdout)


def test_report_describes_a_real_layer():
    source = SAMPLES / "coast.shp"
    figures = report("-tolerance", 70, "out.gpkg", source)
    written = rows("out.gpkg")
    assert fields("out.gpkg") == fields(source)
    for count in "format_version features edges input_vertices control_points".split():
        assert type(figures[count]) is int and figures[count] > 0
    assert figures["format_version"] == 1
    multis = [ogr.ForceToMultiLineString(r.geometry) for r in written]
    parts = [part for multi in multis for part in multi]
    assert figures["output_vertices"] == sum(part.GetPointCount() for part in parts)
    assert figures["layers"] == [
        {"name": "coast", "output_name": "coast", "features": len(written)}]
    assert 0 < figures["max_deviation"] <= figures["tolerance"] == 70
    assert figures["tolerance_derived"] is False and 0 <= figures["unsmoothed_share"] <= 1
    seconds = figures["seconds"]
    assert {"read", "graph", "fit", "write"} <= seconds.keys()
    assert seconds["total"] == max(seconds.values())


def test_reported_tolerance_reproduces_the_run():
    figures = report("a.shp", make("in.shp"))
    assert figures["tolerance_derived"] is True
    succeed("-tolerance", repr(figures["tolerance"]), "b.shp", "in.shp")
    assert shapes("a.shp") == shapes("b.shp")


def test_report_escapes_names_and_keeps_warnings():
    name = 'côte "a"\\\t'
    figures = report("-lco", "NO_SUCH=1", "out.gpkg", make("in.gpkg", name=name))
    assert figures["layers"][0]["name"] == name
    assert any("NO_SUCH" in warning for warning in figures["warnings"])


def test_report_to_standard_output():
    result = succeed("-q", "-report", "/dev/stdout", "out.gpkg", make("in.gpkg"))
    assert json.loads(result.stdout)["features"] == 3
    assert sorted(os.listdir()) == ["in.gpkg", "out.gpkg"]


def test_unsmoothed_stretches_are_located_and_their_list_is_capped():
    # Pairs of lines one unit in the last place apart, which leaves a curve no room.
    def line(x, lift):
        low, high = lift(1000.0), lift(1020.0)
        return f"LINESTRING ({x} {low!r},{x + 40} {high!r},{x + 80} {low!r})"
    wkts = [line(100 * i, lift) for i in range(501)
            for lift in (float, lambda y: math.nextafter(y, math.inf))]
    make("in.gpkg", [zigzag()], name="first")
    make("in.gpkg", wkts, name="tight", fids=range(10, 10 + len(wkts)))
    summary = succeed("-report", "r.json", "out.gpkg", "in.gpkg").stdout
    assert "1002 stretches" in summary and "layer 'tight', FID " in summary
    assert "999 more" in summary
    figures = json.loads(pathlib.Path("r.json").read_text())
    assert len(figures["unsmoothed"]) == 1000 and figures["unsmoothed_truncated"] is True
    for stretch in figures["unsmoothed"]:
        x = 100 * ((stretch["fid"] - 10) // 2)
        assert stretch["layer"] == "tight"
        assert stretch["location"] == pytest.approx([x + 40, 1020])
        assert stretch["bbox"] == pytest.approx([x, 1000, x + 80, 1020])
