"""-keep_area, and the values of Z and M."""
import numpy as np
import pytest
from osgeo import ogr

from command import SAMPLES, report
from datasets import make, rows
from layers import Layer, signed_area
from small_layers import closed, island, jagged, polygon, smooth


def change(before, after):
    return abs(signed_area(after) / signed_area(before) - 1)


@pytest.mark.parametrize("options", [(), ("-as", "arcs"), ("-as", "lines"), ("-method", "local"),
                                     ("-method", "topdown"), ("-splines", "s.json")])
def test_free_rings_keep_their_area(options):
    rings = [island(1000 * i, 20 + 60 * i, 4 + 9 * i, 0.3, seed=i) for i in range(6)]
    result = smooth(list(map(polygon, rings)), "-tolerance", 40, "-keep_area", *options)
    assert max(change(closed(r), p) for r, p in zip(rings, result.paths)) <= 1e-3
    assert result.report["areas_missed"] == 0


def test_the_rings_of_a_coverage_keep_theirs_or_are_counted():
    source = SAMPLES / "provinces.shp"
    figures = report("-tolerance", 3000, "-keep_area", "out.gpkg", source)
    changes = np.array([change(*pair) for pair in zip(Layer(source).paths,
                                                      Layer("out.gpkg").paths)])
    assert (changes > 1e-3).sum() == figures["areas_missed"] <= 0.01 * len(changes)


def test_a_ring_that_may_only_grow_is_counted():
    result = smooth([polygon(island(0, 200, 30, 0.2))], "-outside", 30, "-inside", 0, "-keep_area")
    assert result.report["areas_missed"] == 1


@pytest.mark.parametrize("epsg, tolerance", [(32632, 0.5), (4326, 50000)])
def test_z_and_m_follow_each_features_own_path(epsg, tolerance):
    path = jagged(10 + 10j, 30 + 60j, 41, 0.4)
    measures = np.cumsum(np.random.default_rng(1).uniform(0, 1, 41))

    def measured(points, z, m):
        return "LINESTRING ZM (" + ",".join(
            f"{p.real} {p.imag} {c} {d}" for p, c, d in zip(points, z, m)) + ")"

    wkts = [measured(path, [123.4] * 41, measures),
            measured(path[30:9:-1], np.linspace(5, 7, 21), measures[:21])]
    report("-tolerance", tolerance, "out.gpkg",
           make("in.gpkg", wkts, epsg=epsg, kind=ogr.wkbLineStringZM))
    whole, part = (np.array([row.geometry.GetPointZM(i)
                             for i in range(row.geometry.GetPointCount())])
                   for row in rows("out.gpkg"))
    assert set(whole[:, 2]) == {123.4}
    assert (np.diff(whole[:, 3]) > 0).all() and (np.diff(part[:, 3]) > 0).all()
    at = {complex(x, y): m for x, y, _, m in whole}
    assert [at[path[i]] for i in (0, 10, 30, 40)] == list(measures[[0, 10, 30, 40]])
    assert part[[0, -1], 2:].tolist() == [[5, measures[0]], [7, measures[20]]]


def test_a_measured_lap_keeps_its_start():
    lap = "LINESTRING ZM(500 0 9 0,999 0 1 500,999 900 1 900,0 900 1 990,0 0 1 999,500 0 9 3800)"
    report("-tolerance", 10, "out.gpkg", make("in.gpkg", [lap], kind=ogr.wkbLineStringZM))
    out = rows("out.gpkg")[0].geometry
    ends = [out.GetPointZM(i) for i in (0, out.GetPointCount() - 1)]
    assert ends == [(500, 0, 9, 0), (500, 0, 9, 3800)]
