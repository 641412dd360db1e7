"""Routes that follow one road, each with vertices of its own."""
import itertools
import math
import re
from fractions import Fraction

import pytest

from command import report, succeed
from datasets import make, rows


def make_routes(count, length, bend):
    """Coordinates have one decimal, so many crossings all but coincide."""
    routes = [[(round(500_000 + x, 1), round(5_000_000 + bend * math.sin(x / 90), 1))
               for x in range(3 * n, length, 15 + 2 * n)] for n in range(count)]
    make("in.gpkg", ["LINESTRING (" + ",".join(f"{x} {y}" for x, y in r) + ")" for r in routes])


def side(a, b, p):
    return (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0])


def exact_faces(path):
    """By Euler's formula, in rational numbers. GEOS rounds crossings, and so merges small faces."""
    lines = [[tuple(map(Fraction, p)) for p in row.geometry.GetPoints()] for row in rows(path)]
    nodes = {(min(ends), max(ends)): set(ends) for line in lines for ends in zip(line, line[1:])}
    for (a, b), (c, d) in itertools.permutations(nodes, 2):
        if c <= b and a <= d:
            nodes[a, b] |= {p for p in (c, d) if side(a, b, p) == 0 and a <= p <= b}
            if side(a, b, c) * side(a, b, d) < 0 and side(c, d, a) * side(c, d, b) < 0:
                share = side(c, d, a) / (side(c, d, a) - side(c, d, b))
                nodes[a, b].add(tuple(u + share * (v - u) for u, v in zip(a, b)))
    edges = {edge for on in map(sorted, nodes.values()) for edge in zip(on, on[1:])}
    return len(edges) - len({end for edge in edges for end in edge}) + 1


def test_a_bundle_keeps_every_face():
    make_routes(5, 300, 40)
    succeed("-tolerance", 20, "-as", "lines", "out.gpkg", "in.gpkg")
    assert exact_faces("out.gpkg") == exact_faces("in.gpkg") > 100


@pytest.mark.parametrize("count, bend", itertools.product([2, 3, 6, 9], [20, 60]))
def test_one_hint_is_enough_to_join_a_bundle(count, bend):
    make_routes(count, 3000, bend)
    snap = re.search(r"-snap (\S+) joins", succeed("-tolerance", 20, "a.gpkg", "in.gpkg").stdout)[1]
    assert report("-tolerance", 20, "-snap", snap, "b.gpkg", "in.gpkg")["sliver_share"] == 0


def test_a_snap_that_was_too_small_gets_a_larger_hint():
    make_routes(6, 3000, 60)
    assert report("-tolerance", 20, "-snap", 0.5, "out.gpkg", "in.gpkg")["sliver_width"] > 0.5


@pytest.mark.parametrize("gap, is_too_far", [(0.9, False), (3, True)])
def test_a_snap_that_passes_the_tolerance_draws_a_warning(gap, is_too_far):
    make("in.gpkg", [f"LINESTRING (0 {y},100 {y + 20},200 {y},300 {y + 20})" for y in (0, gap)])
    figures = report("-tolerance", 2, "-snap", 4, "out.gpkg", "in.gpkg")
    assert figures["snapped_vertices"] > 0 and (figures["max_deviation"] > 2) == is_too_far
    assert [hint["name"] for hint in figures["hints"]] == ["snapped_far"] * is_too_far
    assert ["than the tolerance" in text for text in figures["warnings"]] == [True] * is_too_far
