"""The promises on long segments that lie close together, which the index treats apart."""
import math

import pytest
from shapely import wkb
from shapely.geometry import LineString, MultiLineString
from shapely.ops import polygonize, unary_union

from command import report
from datasets import make, rows


def polar(radius, turns):
    return (500_000 + radius * math.cos(math.tau * turns),
            6_000_000 + radius * math.sin(math.tau * turns))


RAYS = [[polar(r, i / 1500 + bend) for r, bend in ((0, 0), (1000, 0), (2000, 0.01), (3000, 0))]
        for i in range(300)]
RINGS = [[polar(1000 + 2 * i, k % 32 / 32) for k in range(33)] for i in range(100)]
DIAGONALS = [[(i, 0), (5000 + i, 5100), (10_000 + i, 10_000)] for i in range(300)]


def smoothed(paths, *options):
    lines = [LineString(path) for path in paths]
    make("in.gpkg", [line.wkt for line in lines])
    figures = report("-tolerance", 5, *options, "out.gpkg", "in.gpkg")
    shapes = [wkb.loads(bytes(row.geometry.ExportToWkb())) for row in rows("out.gpkg")]
    return lines, shapes, figures


@pytest.mark.parametrize("options", [[], ["-as", "lines"], ["-clearance", 0.3]], ids=str)
@pytest.mark.parametrize("paths", [RAYS, RINGS, DIAGONALS], ids=["rays", "rings", "diagonals"])
def test_a_bundle_is_smoothed_and_stays_apart(paths, options):
    before, after, figures = smoothed(paths, *options)
    assert MultiLineString(after).is_simple
    assert max(a.hausdorff_distance(b) for a, b in zip(before, after)) <= 5
    if not options:
        assert figures["unsmoothed_share"] == 0
        assert figures["output_vertices"] > figures["input_vertices"]


def test_crossings_and_overlaps_in_a_bundle_become_junctions():
    extras = [[polar(500, -0.01), polar(500, 0.21)], [polar(0, 0), polar(400, 0)]]
    before, after, figures = smoothed(RAYS + extras)
    assert figures["edges"] == 2 * 300 + 301 + 1
    assert len(list(polygonize(unary_union(after)))) == 299
