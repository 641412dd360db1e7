"""Limits by side and the clearance hold on the files that the command writes, judged by GEOS."""
import json
import subprocess

import pytest
from osgeo import ogr
from shapely import wkb
from shapely.geometry import Point, Polygon, box
from shapely.prepared import prep

from command import BINARY, SAMPLES

ogr.UseExceptions()

ROUNDING = 1e-6  # metres


def read(path):
    source = ogr.Open(str(path))
    return [wkb.loads(bytes(row.GetGeometryRef().ExportToWkb())) for row in source.GetLayer(0)]


class Run:
    def __init__(self, directory, shapes, options):
        source, output = directory / "in.csv", directory / "out.fgb"
        report = directory / "report.json"
        source.write_text("WKT,id\n" + "".join(f'"{shape.wkt}",0\n' for shape in shapes))
        self.summary = subprocess.run(
            [BINARY, *options.split(), "-report", report, output, source],
            check=True, stdout=subprocess.PIPE, text=True).stdout
        self.report = json.loads(report.read_text())
        self.before, self.after = read(source), read(output)
        self.pairs = list(zip(self.before, self.after))
        assert len(self.after) == len(shapes)


def pairs_within(shapes, reach):
    """The pairs (i, j), i < j, whose bounding boxes are that near in x and in y."""
    boxes = [shape.bounds for shape in shapes]
    return [(i, j) for j, b in enumerate(boxes) for i, a in enumerate(boxes[:j])
            if max(a[0] - b[2], b[0] - a[2], a[1] - b[3], b[1] - a[3]) <= reach]


@pytest.fixture(scope="module")
def islands():
    """The smaller closed lines of the coast, as polygons."""
    return [Polygon(line.coords) for line in read(SAMPLES / "coast.shp")
            if line.is_ring and len(line.coords) < 200][::2]


@pytest.fixture(scope="module")
def lakes():
    """The lakes with their holes empty, so that every ring is free."""
    source = ogr.Open(str(SAMPLES / "lakes.shp"))
    levels = [row["level"] for row in source.GetLayer(0)]
    shapes = [shape for shape, level in zip(read(SAMPLES / "lakes.shp"), levels) if level == 2]
    assert any(shape.interiors for shape in shapes)
    return shapes


@pytest.fixture(params=["islands", "lakes"])
def free_rings(request):
    return request.getfixturevalue(request.param)


def test_inside_0_covers_the_input(free_rings, tmp_path):
    run = Run(tmp_path, free_rings, "-outside 200 -inside 0")
    assert run.report["unsmoothed_share"] == 0 and run.report["max_deviation"] <= 200
    for index, (old, new) in enumerate(run.pairs):
        assert new.is_valid and prep(new).covers(old) and new.area > old.area, index


def test_outside_0_is_covered_by_the_input(free_rings, tmp_path):
    run = Run(tmp_path, free_rings, "-outside 0 -inside 200")
    assert run.report["unsmoothed_share"] == 0 and run.report["max_deviation"] <= 200
    for index, (old, new) in enumerate(run.pairs):
        assert new.is_valid and prep(old).covers(new) and new.area < old.area, index


def test_a_line_goes_by_its_direction(islands, tmp_path):
    run = Run(tmp_path, [island.boundary for island in islands], "-left 0 -right 200")
    for index, (old, new) in enumerate(run.pairs):
        old, new = Polygon(old.coords), Polygon(new.coords)
        assert new.covers(old) if old.exterior.is_ccw else old.covers(new), index


def test_a_band_is_kept_but_in_the_features_reported(islands, tmp_path):
    run = Run(tmp_path, islands, "-outside 200 -inside -40")
    too_near = {index + 1 for index, (old, new) in enumerate(run.pairs)
                if old.boundary.distance(new.boundary) < 40}
    assert too_near and too_near == {stretch["fid"] for stretch in run.report["off_band"]}
    assert len(run.report["off_band"]) == run.report["off_band_stretches"]
    assert run.report["off_band_truncated"] is False
    assert run.report["off_band_share"] < 0.03 and run.report["unsmoothed_share"] == 0
    assert all(new.covers(old) for old, new in run.pairs)
    assert "off band" in run.summary and f"FID {min(too_near)}," in run.summary


def test_the_summary_is_silent_on_a_band_that_is_kept(tmp_path):
    run = Run(tmp_path, [box(0, 0, 600, 600)], "-outside 50 -inside -10")
    assert "off band" not in run.summary and run.report["off_band"] == []


def test_unequal_limits_use_both_sides(islands, tmp_path):
    run = Run(tmp_path, islands[:150], "-outside 50 -inside 20")
    offsets = [old.boundary.distance(vertex) * (-1 if old.contains(vertex) else 1)
               for old, new in run.pairs for vertex in map(Point, new.exterior.coords)]
    assert -20 <= min(offsets) < -10 and 25 < max(offsets) <= 50


def test_a_coverage_keeps_its_shared_edges_under_inside_0(tmp_path):
    run = Run(tmp_path, read(SAMPLES / "provinces.shp"), "-outside 3000 -inside 0")
    assert all(new.covers(old) for old, new in run.pairs)
    assert 0.3 < run.report["unsmoothed_share"] < 0.8 and "unsmoothed" in run.summary
    for i, j in pairs_within(run.before, 0):
        shared = run.before[i].intersection(run.before[j])
        assert run.after[i].intersection(run.after[j]).equals(shared), (i, j)


def gaps_lost(run, clearance):
    def least(gap):
        return clearance if gap >= clearance else gap / 2

    reach = clearance + 2 * run.report["max_deviation"]
    return [(i, j) for i, j in pairs_within(run.before, reach)
            if run.after[i].distance(run.after[j])
            < least(run.before[i].distance(run.before[j])) - ROUNDING]


@pytest.mark.parametrize("limits", ["-tolerance 200", "-outside 200 -inside 0"])
def test_the_clearance_holds(islands, limits, tmp_path_factory):
    assert gaps_lost(Run(tmp_path_factory.mktemp("without"), islands, limits), 150)
    run = Run(tmp_path_factory.mktemp("with"), islands, limits + " -clearance 150")
    assert gaps_lost(run, 150) == []
    assert run.report["unsmoothed_share"] < 0.001
