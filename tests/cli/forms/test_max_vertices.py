"""-max_vertices: the search for a tolerance."""
import re

import pytest
from osgeo import ogr

from command import SAMPLES, fail, report, succeed
from datasets import make, rows, zigzags
from layers import Layer

RIVERS = "-limit", 4, SAMPLES / "rivers.shp"
LAKES = "-limit", 6, SAMPLES / "lakes.shp"


def run(*arguments):
    figures = report("-overwrite", "out.gpkg", *arguments)
    assert figures["output_vertices"] == sum(map(len, Layer("out.gpkg").paths))
    return figures, [row.geometry.ExportToWkb() for row in rows("out.gpkg")]


def rung_below(tolerance):
    """The next smaller of the three-digit numbers of which there are 50 to a power of ten."""
    return max(rung for rung in (float(f"{10 ** (i / 50):.3g}") for i in range(400))
               if rung < tolerance)


@pytest.mark.parametrize("share, arguments", [
    (25, RIVERS), (10, (*RIVERS, "-independent")), (90, (*RIVERS, "-as", "lines")),
    (20, (*LAKES, "-as", "lines", "-min_area", "auto", "-precision", "auto"))])
def test_the_tolerance_meets_the_count_and_a_slightly_smaller_one_does_not(share, arguments):
    figures, shapes = run("-max_vertices", f"{share}%", *arguments)
    most, found = figures["input_vertices"] * share // 100, figures["found_tolerance"]
    assert figures["output_vertices"] <= most == figures["max_vertices"]
    assert figures["max_deviation"] <= found == figures["tolerance"]
    assert figures["search_runs"] <= 12 and not figures["tolerance_derived"]
    assert run("-tolerance", found, *arguments)[1] == shapes
    assert rung_below(found) >= 0.95 * found
    assert run("-tolerance", rung_below(found), *arguments)[0]["output_vertices"] > most


def test_the_count_in_the_error_is_the_least_that_can_be_asked_for():
    arguments = *LAKES, "-as", "lines"
    message = fail("-max_vertices", 10, "new.gpkg", *arguments)
    assert "min_area=auto, drop_features" in message and "as=lines" not in message
    fewest = int(re.search(r"reached is (\d+)", message)[1])
    assert run("-max_vertices", fewest, *arguments)[0]["output_vertices"] <= fewest
    assert f"reached is {fewest}," in fail("-max_vertices", fewest - 1, "new.gpkg", *arguments)


def test_a_count_that_any_tolerance_meets():
    summary = succeed("-max_vertices", "100%", "-as", "lines", "out.gpkg", make("in.gpkg")).stdout
    assert "found for at most 18 vertices" in summary and "Even a tiny tolerance" in summary


def test_tolerances_that_other_options_rule_out_are_passed_over():
    source = make("in.gpkg")
    assert run("-max_vertices", 9999, "-left", -300, source)[0]["found_tolerance"] == 302
    figures, _ = run("-max_vertices", 9999, "-precision", 10, source)
    assert figures["max_deviation"] <= figures["found_tolerance"] < 20


def test_features_with_a_tolerance_of_their_own_keep_it():
    source = make("in.gpkg", zigzags(2), fields=[ogr.FieldDefn("tol", ogr.OFTReal)],
                  values=[{"tol": 1}, {"tol": None}])
    options = "-tolerance_field", "tol", "-as", "lines", "-max_vertices", 8
    run(*options, source)
    assert list(map(len, Layer("out.gpkg").paths)) == [6, 2]
    assert "every feature has its own" in fail(*options, "-limit", 1, "new.gpkg", source)


def test_points_have_one_count():
    source = make("in.gpkg", ["POINT (1 2)", "POINT (3 4)", None], kind=ogr.wkbPoint)
    assert "reached is 2." in fail("-max_vertices", 1, "out.gpkg", source)
    assert report("-max_vertices", 2, "out.gpkg", source)["output_vertices"] == 2


@pytest.mark.parametrize("options, status", [
    *(((value,), 2) for value in ("0", "-5", "2.5", "0%", "5m", "%", "5%%", "nan")),
    (("9", "-tolerance", "1"), 1), (("9", "-scale", "1:1000"), 1)])
def test_refusals(options, status):
    assert "max_vertices" in fail("-max_vertices", *options, "out.gpkg", make("in.gpkg"),
                                  status=status)
