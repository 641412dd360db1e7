"""The promises hold on the files that the command writes for the sample layers."""
import cmath
import json
import math
import subprocess

import pytest
from shapely.geometry import MultiLineString
from shapely.ops import polygonize, unary_union
from shapely.prepared import prep

from command import BINARY, SAMPLES
from layers import Layer, farthest, neighbours, overlapping_boxes, signed_area

TOLERANCES = {"coast": 200, "rivers": 600, "lakes": 600, "contours": 70,
              "elevation_classes": 120, "provinces": 3000}
DEFAULT_MAX_ANGLE = 12
ROUNDING = 1e-6  # metres or degrees: room for this file's own arithmetic


def smooth(name, directory, *options):
    output, report = directory / f"{name}.shp", directory / "report.json"
    subprocess.run([BINARY, "-tolerance", str(TOLERANCES[name]), "-q",
                    "-report", report, *options, output, SAMPLES / f"{name}.shp"], check=True)
    return output, json.loads(report.read_text())


class Run:
    def __init__(self, name, directory):
        self.name = name
        self.output, self.report = smooth(name, directory, "-threads", "3")
        self.before, self.after = Layer(SAMPLES / f"{name}.shp"), Layer(self.output)


@pytest.fixture(scope="module", params=TOLERANCES)
def run(request, tmp_path_factory):
    return Run(request.param, tmp_path_factory.mktemp(request.param))


def test_every_sample_is_tested():
    assert {path.stem for path in SAMPLES.glob("*.shp")} == set(TOLERANCES)


def test_features_keep_their_attributes_parts_and_crs(run):
    assert run.after.attributes == run.before.attributes
    assert list(map(len, run.after.lines_by_feature)) == list(map(len, run.before.lines_by_feature))
    assert run.after.crs.IsSame(run.before.crs)


def test_paths_stay_within_the_reported_deviation(run):
    bound = run.report["max_deviation"]
    assert 0 < bound <= TOLERANCES[run.name]
    for index, (old, new) in enumerate(zip(run.before.paths, run.after.paths)):
        assert max(farthest(old, new, bound), farthest(new, old, bound)) <= bound + ROUNDING, index


def test_valid_and_simple_features_stay_so(run):
    for index, (old, new) in enumerate(zip(run.before.shapes, run.after.shapes)):
        assert new.is_valid >= old.is_valid and new.is_simple >= old.is_simple, index


def test_rings_stay_closed_and_keep_their_direction(run):
    def directions(layer):
        return [signed_area(path) > 0 if path[0] == path[-1] else None for path in layer.paths]

    assert directions(run.after) == directions(run.before)


def relations(layer):
    """The DE-9IM matrix of each pair of features that meet."""
    prepared = [prep(shape) for shape in layer.shapes]
    return {(i, j): layer.shapes[i].relate(layer.shapes[j])
            for i, j in overlapping_boxes(layer.shapes) if prepared[i].intersects(layer.shapes[j])}


def test_features_keep_their_relations(run):
    assert relations(run.after) == relations(run.before)


def faces(layer):
    linework = unary_union(MultiLineString([line.coords for line in layer.lines]))
    return sorted(len(face.interiors) for face in polygonize(linework))


def test_no_face_appears_vanishes_or_changes_its_holes(run):
    assert faces(run.after) == faces(run.before)


def test_almost_nothing_is_left_unsmoothed(run):
    assert run.report["unsmoothed_share"] <= 0.001


def is_reported(vertex, report):
    return any(west <= vertex.real <= east and south <= vertex.imag <= north
               for west, south, east, north in (item["bbox"] for item in report["unsmoothed"]))


def test_corners_are_only_at_junctions_and_in_reported_stretches(run):
    ends = {end for path in run.after.paths if path[0] != path[-1] for end in (path[0], path[-1])}
    for vertex, joined in neighbours(run.after.paths).items():
        if len(joined) == 2 and vertex not in ends:
            before, after = joined
            turn = math.degrees(abs(cmath.phase((after - vertex) / (vertex - before))))
            assert turn <= DEFAULT_MAX_ANGLE + ROUNDING or is_reported(vertex, run.report), vertex


def test_the_report_counts_what_is_in_the_files(run):
    assert run.report["features"] == len(run.after.shapes)
    assert run.report["input_vertices"] == sum(map(len, run.before.paths))
    assert run.report["output_vertices"] == sum(map(len, run.after.paths))


def test_one_thread_writes_the_same_bytes(run, tmp_path):
    output, _ = smooth(run.name, tmp_path, "-threads", "1")
    assert output.read_bytes() == run.output.read_bytes()
