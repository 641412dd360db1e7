"""The sample layers keep their promises on Windows and on arm64, and get the same bits there.

scripts/test-cross builds what this runs.
"""
import functools
import importlib.util
import os
import pathlib
import struct
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest
from osgeo import ogr, osr
from shapely import wkb

from layers import Layer, Linework

HERE = pathlib.Path(__file__).resolve().parent
SAMPLES = HERE.parents[1] / "sample_shapefiles"
SYSTEMS = ["linux-x86_64", "linux-arm64", "windows-x86_64"]


def load_command_tests():
    """The checks that the command's files must pass. None of those used here runs the command."""
    os.environ.setdefault("TOPOSMOOTH", "toposmooth")
    spec = importlib.util.spec_from_file_location(
        "command_tests", HERE.parent / "cli" / "samples" / "test_samples.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


COMMAND_TESTS = load_command_tests()
TOLERANCES = COMMAND_TESTS.TOLERANCES
PROMISES = [COMMAND_TESTS.test_paths_stay_within_the_reported_deviation,
            COMMAND_TESTS.test_valid_and_simple_features_stay_so,
            COMMAND_TESTS.test_rings_stay_closed_and_keep_their_direction,
            COMMAND_TESTS.test_features_keep_their_relations,
            COMMAND_TESTS.test_no_face_appears_vanishes_or_changes_its_holes,
            COMMAND_TESTS.test_almost_nothing_is_left_unsmoothed,
            COMMAND_TESTS.test_corners_are_only_at_junctions_and_in_reported_stretches]

# A sample, options, and whether the sample is taken to longitude and latitude first.
CASES = [(name, "", False) for name in TOLERANCES] + [
    ("provinces", "", True),
    ("provinces", "as=arcs", True),
    ("provinces", "as=arcs keep_area=on", False),
    ("provinces", "as=lines", False),
    ("provinces", "keep_zone=on keep_corners=60 snap=10", False),
    ("provinces", "method=sdm", False),
    ("provinces", "method=local", False),
    ("provinces", "left=3000 right=500 clearance=100", False),
    ("elevation_classes", "from_raster=on", False)]


def features(name, lonlat):
    source = ogr.Open(str(SAMPLES / f"{name}.shp"))
    for feature in source.GetLayer(0):
        geometry = feature.GetGeometryRef()
        if lonlat:
            target = osr.SpatialReference()
            target.SetFromUserInput("OGC:CRS84")
            geometry.TransformTo(target)
        yield bytes(geometry.ExportToIsoWkb())


def records(data):
    start = 0
    while start < len(data):
        end = start + 4 + struct.unpack_from("<I", data, start)[0]
        yield data[start + 4:end]
        start = end


@functools.lru_cache(maxsize=None)
def smooth(system, name, options, lonlat):
    """The WKB of the features and then of the unsmoothed stretches, and the figures but times."""
    with tempfile.TemporaryDirectory() as folder:
        pathlib.Path(folder, "in").write_bytes(
            b"".join(struct.pack("<I", len(item)) + item for item in features(name, lonlat)))
        printed = subprocess.check_output(
            [HERE / "run-on", system, "tests/cross/filter", "out", "in",
             f"tolerance={TOLERANCES[name]} threads=3 {options}", *["lonlat"] * lonlat],
            cwd=folder, text=True)
        figures = {key: float(value) for key, value in map(str.split, printed.splitlines())
                   if not key.startswith("seconds.")}
        return tuple(records(pathlib.Path(folder, "out").read_bytes())), figures


@pytest.fixture(scope="module", autouse=True)
def smooth_side_by_side():
    """Fills the cache. A run that fails here fails again in its own test."""
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for system in ["native", *SYSTEMS]:
            for case in CASES:
                pool.submit(smooth, system, *case)


@pytest.mark.parametrize("system", SYSTEMS)
@pytest.mark.parametrize("case", CASES, ids=str)
def test_results_and_figures_are_the_native_bits(case, system):
    results, figures = smooth(system, *case)
    expected_results, expected_figures = smooth("native", *case)
    assert figures == expected_figures
    assert len(results) == len(expected_results) >= figures["features"] > 0
    assert [i for i, result in enumerate(results) if result != expected_results[i]] == []


@pytest.mark.parametrize("name", TOLERANCES)
def test_the_samples_keep_their_promises(name):
    """Systems whose results are the same bytes are judged once."""
    before = Layer(SAMPLES / f"{name}.shp")
    for results, figures in dict(smooth(system, name, "", False) for system in SYSTEMS).items():
        shapes, count = [wkb.loads(result) for result in results], len(before.shapes)
        report = {**figures, "unsmoothed": [{"bbox": line.bounds} for line in shapes[count:]]}
        run = SimpleNamespace(name=name, before=before, after=Linework(shapes[:count]),
                              report=report)
        for promise in PROMISES:
            promise(run)
