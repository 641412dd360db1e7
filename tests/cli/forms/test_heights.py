"""The profile of Z survives where the map needs few vertices."""
import math
import random

import numpy as np
import pytest
from osgeo import ogr

from command import report
from datasets import make, paths, rows
from written_curves import vertices

pytestmark = pytest.mark.parametrize("form", ["densified", "arcs", "lines"])


def text(points):
    return "(" + ",".join(" ".join(map(repr, point)) for point in points) + ")"


def written(form, tolerance, wkts, epsg=32632):
    """The points of each feature's first path."""
    make("in.gpkg", wkts, kind=ogr.wkbUnknown, epsg=epsg)
    figures = report("-as", form, "-tolerance", tolerance, "out.gpkg", "in.gpkg")
    assert figures["unsmoothed_share"] == 0
    return [np.array(vertices(paths(row.geometry)[0]))[:, :3] for row in rows("out.gpkg")]


@pytest.mark.parametrize("wobble", [0, 0.5])
@pytest.mark.parametrize("height", [2, 500])
def test_peaks_on_a_straight_run_keep_their_height_and_their_place(form, height, wobble):
    peaks = {300: height, 500: -0.7 * height, 800: 0.95 * height}
    given = [(x, wobble * math.sin(x), peaks.get(x, 0)) for x in range(0, 1001, 20)]
    (line,) = written(form, 10, [f"LINESTRING Z {text(given)}"])
    for x, z in peaks.items():
        assert any(abs(p[0] - x) <= 10 and p[2] == pytest.approx(z) for p in line)
    between = np.interp([100, 400, 650, 900], line[:, 0], line[:, 2])
    assert np.abs(between).max() <= min(10, 1.7 * height / 2)  # the tolerance, or half the range


def test_a_peak_in_longitude_and_latitude(form):
    given = [(8, 47, 0), (8.1, 47.1, 0), (8.2, 47.2, 900), (8.5, 47.5, 0)]
    (line,) = written(form, 100, [f"LINESTRING Z {text(given)}"], epsg=4326)
    assert line[line[:, 2].argmax()] == pytest.approx((8.2, 47.2, 900), abs=2e-3)


def test_a_ring_and_the_hole_that_it_fills_each_keep_their_own_peak(form):
    ring = [(0, 0), (400, 0), (900, 0), (900, 900), (300, 900), (0, 900), (0, 0)]
    island, hole = ([(*p, 70 * (p == peak)) for p in ring] for peak in ((400, 0), (300, 900)))
    first, second = written(form, 5, [f"POLYGON Z ({text(island)})",
                                      f"LINESTRING Z {text(hole[::-1])}"])
    assert first[:, 2].max() == second[:, 2].max() == 70
    assert set(map(tuple, first[:, :2])) == set(map(tuple, second[:, :2]))


def test_rough_ground_stays_near_its_profile_and_an_even_slope_needs_no_vertex(form):
    steps = random.Random(1)
    xs = np.arange(0, 20_000, 25.0)
    zs = np.cumsum([steps.gauss(0, 3) for _ in xs])
    rough, even = written(form, 10, [f"LINESTRING Z {text(zip(xs.tolist(), [y] * len(xs), z))}"
                                     for y, z in ((0, zs.tolist()), (900, (xs / 7).tolist()))])
    assert np.abs(np.interp(xs, rough[:, 0], rough[:, 2]) - zs).max() <= 10 + 1e-6
    assert len(rough) < len(xs) / 5 and len(even) == 2
