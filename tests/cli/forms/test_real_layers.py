"""Sizes, tangents and determinism on the sample layers."""
import collections

import pytest
from osgeo import gdal

from command import SAMPLES, report, succeed
from written_curves import kink, pieces, undirected
from datasets import paths, rows, shapes


def run(form, name, tolerance, *options):
    return report("-overwrite", "-as", form, "-tolerance", tolerance, *options, "out.gpkg",
                  SAMPLES / f"{name}.shp")


def kinks_between_junctions(name):
    chains = [pieces(path) for row in rows(name) for path in paths(row.geometry)]
    distinct = {undirected(piece) for chain in chains for piece in chain}
    degree = collections.Counter(end for piece in distinct for end in (piece[0], piece[-1]))
    return [kink(a, b) for chain in chains for a, b in zip(chain, chain[1:]) if degree[b[0]] == 2]


@pytest.mark.parametrize("options", [[], ["-keep_zone"]])
def test_rivers_take_few_arcs_whose_tangents_agree(options):
    densified = run("densified", "rivers", 600, *options)
    figures = run("arcs", "rivers", 600, *options)
    assert figures["output_vertices"] <= 0.6 * densified["output_vertices"]
    assert figures["unsmoothed_share"] == 0
    kinks = kinks_between_junctions("out.gpkg")
    assert len(kinks) > 1000 and max(kinks) < 1e-4


def tiny_rivers(tolerance, *options):
    """The rivers at a scale where some bends are too small for an arc."""
    gdal.VectorTranslate("tiny.gpkg", str(SAMPLES / "rivers.shp"), options=[
        "-ct", "+proj=affine +s11=1e-5 +s22=1e-5", "-t_srs", "EPSG:3857", "-nlt", "GEOMETRY"])
    return report("-as", "arcs", "-tolerance", tolerance, *options, "-overwrite", "out.gpkg",
                  "tiny.gpkg")


def test_moved_bends_too_small_for_an_arc_are_rounded_all_the_same():
    assert tiny_rivers(0.03)["unsmoothed_share"] == 0
    assert max(kinks_between_junctions("out.gpkg")) < 1e-4


def test_lines_are_not_moved_where_most_bends_would_be_too_small():
    tiny_rivers(0.003, "-keep_zone")
    in_zone = shapes("out.gpkg")
    tiny_rivers(0.003)
    assert shapes("out.gpkg") == in_zone


@pytest.mark.parametrize("name, tolerance", [
    ("coast", 200), ("rivers", 600), ("lakes", 600), ("contours", 70), ("elevation_classes", 120),
    ("provinces", 3000)])
def test_lines_have_no_more_vertices_than_douglas_peucker(name, tolerance):
    gdal.VectorTranslate("peer.shp", str(SAMPLES / f"{name}.shp"), options=f"-simplify {tolerance}")
    peer = sum(path.GetPointCount() for row in rows("peer.shp") for path in paths(row.geometry))
    assert run("lines", name, tolerance)["output_vertices"] <= peer


@pytest.mark.parametrize("form", ["arcs", "lines"])
def test_threads_do_not_change_the_bits(form):
    for threads in (1, 4):
        succeed("-as", form, "-tolerance", 3000, "-threads", threads, f"{threads}.gpkg",
                SAMPLES / "provinces.shp")
    assert shapes("1.gpkg") == shapes("4.gpkg")
