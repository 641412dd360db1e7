"""A program that reads the JSON files of version 0.1.0 reads today's, and the other way round.

That release wrote fixtures/ from village(), with -tolerance 8. They may never change.
"""
from pathlib import Path

import pytest
from shapely.geometry import LineString

import datasets
from command import report
from readers import features, paths, points_along, read_json, write
from village import village

FIXTURES = Path(__file__).resolve().parent / "fixtures"
SPLINES = read_json(FIXTURES / "splines-0.1.0.json")
REPORT = read_json(FIXTURES / "report-0.1.0.json")


def schema(value, place=""):
    """The place and the JSON type of every value in a document."""
    found = {(place, float if type(value) is int else type(value))}
    if isinstance(value, dict):
        found.update(*(schema(item, f"{place}.{key}") for key, item in value.items()))
    elif isinstance(value, list):
        found.update(*(schema(item, f"{place}[]") for item in value))
    return found


def test_the_documented_reader_gets_every_path_from_the_released_file():
    rows = datasets.rows(village())
    given = [path for row in rows for path in datasets.paths(row.geometry)]
    stored = [path for feature in features(SPLINES) for path in paths(feature["geometries"][0])]
    for path, geometry in zip(stored, given, strict=True):
        points = [point[:2] for point in geometry.GetPoints()]
        if path["edges"]:
            line = LineString(points_along(SPLINES, path))
            assert line.hausdorff_distance(LineString(points)) <= SPLINES["max_deviation"]
        else:
            assert path["point"] == pytest.approx(points[0], abs=1e-9)


def test_the_spline_file_keeps_every_released_key_and_type():
    document = write("json", village(), "-tolerance", 8)
    assert schema(SPLINES) - schema(document) == set()
    assert (document["format"], document["format_version"]) == (SPLINES["format"], 1)


def test_the_report_keeps_every_released_key_and_type():
    document = report("-tolerance", 8, "out.gpkg", village())
    assert schema(REPORT) - schema(document) == set()
    assert document["format_version"] == 1
