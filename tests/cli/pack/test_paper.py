"""The experiments of Safonova and Rossignac. `pytest -s` prints the figures."""
import functools

import pytest

import paper_curves
import packing

CURVES = {"cones": functools.cache(paper_curves.cones), "helix": paper_curves.helix}


def source(name):
    return packing.make([packing.line(CURVES[name]())])


@pytest.mark.parametrize("percent, most_bits", [(0.02, 7.5), (3, 1.0)])
def test_bits_a_vertex_on_the_cones(percent, most_bits):
    report, _ = packing.round_trip(source("cones"), percent / 100, samples=16)
    print(percent, {key: report[key] for key in ("input_vertices", "arcs", "split", "geometry_bits",
                                                 "bits_per_vertex", "output_vertices")})
    assert 200 < report["input_vertices"] <= 254  # more than the paper's would flatter the figure
    assert report["bits_per_vertex"] == report["geometry_bits"] / report["input_vertices"]
    assert report["bits_per_vertex"] <= most_bits


@pytest.mark.parametrize("percent", [0.1, 0.3, 0.7, 1.9])
@pytest.mark.parametrize("name", CURVES)
def test_greedy_is_within_a_tenth_of_optimal(name, percent):
    path = source(name)
    greedy, _ = packing.round_trip(path, percent / 100)
    optimal, _ = packing.round_trip(path, percent / 100, "-search", "optimal")
    print(name, percent, greedy["arcs"], optimal["arcs"])
    assert optimal["oversize_edges"] == 0
    assert optimal["arcs"] <= greedy["arcs"] <= 1.1 * optimal["arcs"]


def test_the_chosen_split_beats_a_lopsided_one():
    path = source("cones")
    chosen = packing.pack(path, "-tolerance", 0.001)
    fine, _ = packing.round_trip(path, 0.001, "-split", 0.01)
    assert fine["split"] == 0.01 and fine["grid_step"] < chosen["grid_step"]
    assert fine["geometry_bits"] > 1.3 * chosen["geometry_bits"]
