"""Each parameter reaches the command and does its work."""
import json
import re
import shlex

import command
import numpy
import pytest
from algorithms import (Log, algorithm, by_command, cog, coordinates, fail, memory_layer, run,
                        saved, smooth, zigzag)
from qgis.core import (QgsProcessingParameterDefinition, QgsProperty, QgsRectangle, QgsVectorLayer,
                       QgsWkbTypes)

LINES = "LineString?crs=EPSG:3857"
POLYGONS = "Polygon?crs=EPSG:3857"
BOW_TIE = "POLYGON((5000 0, 6000 900, 6000 0, 5000 1000, 5000 0))"

# Several options to a case, since every run pays for loading GDAL.
CASES = [
    ({"TOLERANCE": 80.25, "FORM": 1, "KEEP_AREA": True}, "-tolerance 80.25 -as arcs -keep_area"),
    ({"FORM": 2, "SCALE": 1e6, "THREADS": 1}, "-as lines -scale 1:1000000 -threads 1"),
    ({"METHOD": 1, "MAX_ANGLE": 3}, "-method topdown -max_angle 3"),
    ({"KEEP_CORNERS": 60, "KEEP_ZONE": True, "METHOD": 2},
     "-keep_corners 60 -keep_zone -method sdm"),
    ({"METHOD": 3, "THROUGH_ANGLE": 0}, "-method local -through_angle 0"),
    ({"OUTSIDE": 90, "INSIDE": -10}, "-outside 90 -inside -10"),
    ({"LEFT": 0, "RIGHT": 50, "CLEARANCE": 150}, "-left 0 -right 50 -clearance 150"),
    ({"MIN_AREA": 500, "DROP_FEATURES": True}, "-min_area 500 -drop_features"),
    ({"KEEP_BOUNDARY": True, "SNAP": 5, "MAKEVALID": True}, "-keep_boundary -snap 5 -makevalid"),
    ({"TOLERANCE": 400, "MOVE_JUNCTIONS": True}, "-tolerance 400 -move_junctions"),
    ({"TOLERANCE": 400, "INDEPENDENT": True}, "-tolerance 400 -independent"),
    ({"MAX_VERTICES": "50%", "FORM": 2}, "-as lines -max_vertices 50%"),
    ({"TOLERANCE": 90, "FROM_RASTER": True}, "-tolerance 90 -from_raster"),
    ({"TOLERANCE": 90, "PRECISION": "auto"}, "-tolerance 90 -precision auto"),
]


def test_every_smoothing_option_of_the_command_is_offered():
    from toposmooth.options import OPTIONS
    smoothing, _ = command.succeed("--help").stdout.split("Choosing features:")
    flags = set(re.findall(r"^  (-\w+)", smoothing, re.MULTILINE))
    assert "-tolerance" in flags
    left_to_qgis = {"-where", "-t_srs", "-f", "-overwrite", "-nln", "-tolerance_field"}
    assert flags - left_to_qgis <= {option.flag for option in OPTIONS}
    assert {option.name for option in OPTIONS} == {name for case, _ in CASES for name in case}


@pytest.mark.parametrize("name, flag", [("METHOD", "-method"), ("FORM", "-as")])
def test_every_choice_of_the_command_is_offered(name, flag):
    refusal = command.fail(flag, "?", "out.gpkg", "in.gpkg", status=2)
    choices = re.search(r"\(known: (.*)\)", refusal)[1]
    owner = algorithm()
    labels = owner.parameterDefinition(name).options()
    assert {label.split(":")[0] for label in labels} == set(choices.split(", "))


@pytest.mark.parametrize("parameters, flags", CASES, ids=[flags for _, flags in CASES])
def test_the_same_result_as_the_command(either_way, parameters, flags):
    layer = (memory_layer(LINES, zigzag(), zigzag(300)) if "LEFT" in parameters
             else memory_layer(POLYGONS, cog(), cog(2400)))
    log = Log()
    if either_way == "library" and "topdown" in flags:
        assert "topdown needs the toposmooth command" in fail(INPUT=layer, **parameters)
        return
    result = smooth(INPUT=layer, log=log, **parameters)
    assert (f" {flags} " if either_way == "command" else "libtoposmooth") in log.commands[0]
    assert coordinates(result) == by_command(*flags.split(), saved(layer, "in.gpkg"))


def test_what_is_not_set_passes_no_flag():
    log = Log()
    run(INPUT=memory_layer(LINES, zigzag()), log=log, TOLERANCE=None, INSIDE=None, LOCK="",
        KEEP_AREA=False, BARRIERS=None, PROBLEMS=None)
    assert [word for word in shlex.split(log.commands[0]) if word.startswith("-")] == ["-report"]


def test_switches_that_conflict_are_named_as_in_the_dialog(either_way):
    message = fail(INPUT=memory_layer(LINES, zigzag()), MOVE_JUNCTIONS=True, KEEP_ZONE=True)
    assert '"Move junctions" cannot go with "Keep each line in its own zone"' in message


def test_a_hint_names_the_tick_box_that_helps(either_way):
    cells = memory_layer(POLYGONS, *(QgsRectangle(x, y, x + 30, y + 30).asWktPolygon()
                                     for x in range(0, 300, 30) for y in range(0, 300, 30)))
    before, after = Log(), Log()
    run(INPUT=cells, TOLERANCE=45, log=before)
    assert re.search('hint .* "Made from a raster" ', before.console[0])
    run(INPUT=cells, FROM_RASTER=True, log=after)
    assert "hint" not in after.console[0] and "tolerance   45 m" in after.console[0]


def test_attributes_stay_with_their_features_when_others_are_dropped(either_way):
    speck = QgsRectangle(9000, 0, 9010, 10).asWktPolygon()
    layer = memory_layer(POLYGONS + "&field=name:string", (speck, "a"), (cog(), "b"))
    log = Log()
    results = run(INPUT=layer, TOLERANCE=60, MIN_AREA=500, DROP_FEATURES=True, log=log,
                  PROBLEMS="TEMPORARY_OUTPUT")
    assert [feature["name"] for feature in results["OUTPUT"].getFeatures()] == ["b"]
    assert [(f["kind"], f["src_fid"]) for f in results["PROBLEMS"].getFeatures()] == [
        ("removed", 1)]
    assert "  dropped     1 " in log.console[0]


def test_no_cells_are_a_warning(either_way):
    log = Log()
    run(INPUT=memory_layer(POLYGONS, cog()), TOLERANCE=90, FROM_RASTER=True, log=log)
    assert len(log.warnings) == 1 and "No raster cells" in log.warnings[0]


def test_barriers_in_another_crs_are_not_crossed(either_way):
    layer = memory_layer(LINES, zigzag())
    degree = 111_319.49
    posts = memory_layer("Point?crs=EPSG:4326", f"POINT({500 / degree} {90 / degree})")
    wall = memory_layer(LINES, "LINESTRING(700 20, 700 92)")

    def heights(result):
        (line,) = coordinates(result)
        return numpy.interp([500, 700], *zip(*line))

    assert max(heights(smooth(INPUT=layer, TOLERANCE=60))) < 90
    assert min(heights(smooth(INPUT=layer, TOLERANCE=60, BARRIERS=[posts, wall]))) > 90


def test_a_barrier_that_cannot_be_projected(either_way):
    beyond = memory_layer("LineString?crs=EPSG:4326", "LINESTRING(0 0, 93 0)", name="far")
    layer = memory_layer("LineString?crs=EPSG:32631", zigzag())
    assert "'far', feature 1" in fail(INPUT=layer, BARRIERS=[beyond])


def test_a_repair_that_splits_a_polygon_makes_the_whole_output_multi(either_way):
    result = smooth(INPUT=memory_layer(POLYGONS, cog(), BOW_TIE), MAKEVALID=True)
    shapes = [feature.geometry() for feature in result.getFeatures()]
    assert {thing.wkbType() for thing in (result, *shapes)} == {QgsWkbTypes.MultiPolygon}
    assert all(shape.isGeosValid() for shape in shapes)


def test_a_repair_drops_a_spike_and_leaves_what_has_no_area(either_way):
    layer = memory_layer(POLYGONS, "POLYGON((0 0, 900 0, 2000 0, 900 0, 900 900, 0 900, 0 0))",
                         "POLYGON((0 5000, 900 5000, 0 5000, 0 5000))")
    results = run(INPUT=layer, TOLERANCE=50, MAKEVALID=True, PROBLEMS="TEMPORARY_OUTPUT")
    assert results["OUTPUT"].wkbType() == QgsWkbTypes.Polygon
    assert results["OUTPUT"].getFeature(1).geometry().boundingBox().xMaximum() <= 950
    assert [problem["kind"] for problem in results["PROBLEMS"].getFeatures()][:2] == [
        "repaired", "invalid"]


@pytest.mark.parametrize("lock", ["upper(name) = 'B'", "NOT is_selected()"])
def test_locked_features_stay(either_way, lock):
    layer = memory_layer(LINES + "&field=name:string", (zigzag(), "a"), (zigzag(300), "b"))
    layer.selectByIds([1])
    result = smooth(INPUT=layer, TOLERANCE=60, LOCK=lock)
    assert [a == b for a, b in zip(coordinates(result), coordinates(layer))] == [False, True]
    assert result.fields().names() == ["name"]


@pytest.mark.parametrize("lock, cause", [("= name", "syntax error"), ("nothing = 1", "nothing"),
                                         ("to_int(name)", "feature 1")])
def test_a_wrong_lock(lock, cause):
    layer = memory_layer(LINES + "&field=name:string", (zigzag(), "a"))
    assert cause in fail(INPUT=layer, LOCK=lock)


@pytest.mark.parametrize("tolerance", [QgsProperty.fromField("tol"),
                                       QgsProperty.fromExpression("tol || 'm'")],
                         ids=["field", "expression"])
def test_a_data_defined_tolerance(either_way, tolerance):
    rows = [(zigzag(1000 * i), value) for i, value in enumerate([20.5, None, 0, 80])]
    layer = memory_layer(LINES + "&field=tol:double", *rows)
    log = Log()
    result = smooth(INPUT=layer, TOLERANCE=tolerance, SCALE=250000, log=log)
    assert coordinates(result) == by_command("-tolerance_field", "tol", "-tolerance", "50",
                                             saved(layer, "in.gpkg"))
    assert result.fields().names() == ["tol"]
    assert "20.5 to 80 m (data-defined)" in log.console[0]


@pytest.mark.parametrize("tolerance, cause", [
    (QgsProperty.fromField("nothing"), "nothing"),
    (QgsProperty.fromExpression("to_real(tol)"), "fails on feature 2"),
    (QgsProperty.fromField("tol"), "feature 2: tolerance must be")])
def test_a_wrong_data_defined_tolerance(either_way, tolerance, cause):
    layer = memory_layer(LINES + "&field=tol:string", (zigzag(), "5"), (zigzag(300), "much"))
    assert cause in fail(INPUT=layer, TOLERANCE=tolerance)


def test_problems_name_the_features_as_qgis_does(either_way):
    layer = memory_layer(POLYGONS, cog(-9000), cog(), BOW_TIE, name="fields")
    layer.dataProvider().deleteFeatures([1])
    results = run(INPUT=layer, TOLERANCE=100, PROBLEMS="TEMPORARY_OUTPUT")
    assert results["OUTPUT"].featureCount() == 2
    (problem,) = results["PROBLEMS"].getFeatures()
    assert (problem["src_layer"], problem["src_fid"]) == ("fields", 3)
    assert "intersection" in problem["reason"].lower()
    assert problem.geometry().intersects(layer.getFeature(3).geometry().boundingBox())


def test_splines_have_the_attributes():
    layer = memory_layer(LINES + "&field=name:string", (zigzag(), "Ærø"))
    with open(run(INPUT=layer, SPLINES="splines.json")["SPLINES"], encoding="utf-8") as file:
        text = json.dumps(json.load(file), ensure_ascii=False)
    assert '"name": "Ærø"' in text and '"knots"' in text


def test_stretches_are_problems_as_the_command_lists_them(either_way):
    layer = memory_layer(LINES, "LINESTRING (0 1000, 40 1020, 80 1000)", zigzag(),
                         "LINESTRING (0 1000.0000000000001, 40 1020.0000000000001, "
                         "80 1000.0000000000001)", "LINESTRING (0 0, -50 30, -100 0)")
    log = Log()
    ours = run(INPUT=layer, LEFT=-2, RIGHT=10, PROBLEMS="TEMPORARY_OUTPUT", log=log)["PROBLEMS"]
    by_command("-left", -2, "-right", 10, "-problems", "p.gpkg", saved(layer, "in.gpkg"))
    assert coordinates(ours) == coordinates("p.gpkg")
    assert [feature.attributes()[1:] for feature in ours.getFeatures()] == [
        feature.attributes()[2:] for feature in QgsVectorLayer("p.gpkg").getFeatures()]
    assert "  unsmoothed " in log.console[0] and "  off band " in log.console[0]


def test_no_problems_make_an_empty_layer(either_way):
    results = run(INPUT=memory_layer(POLYGONS, cog()), PROBLEMS="problems.gpkg")
    assert results["PROBLEMS"].featureCount() == 0


@pytest.mark.parametrize("name", ["smooth", "zone"])
def test_help_icon_and_a_short_first_page(name):
    chosen = algorithm(name)
    assert "metres" in chosen.shortHelpString()
    assert "metres" in chosen.parameterDefinition("TOLERANCE").description()
    assert not chosen.icon().pixmap(24).isNull()
    inputs = [p for p in chosen.parameterDefinitions() if not p.isDestination()]
    assert all(p.help() for p in inputs if p.name() != "INPUT")
    assert sum(not p.flags() & QgsProcessingParameterDefinition.FlagAdvanced for p in inputs) <= 7
