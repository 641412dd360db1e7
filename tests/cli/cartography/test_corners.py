"""What stays as it is: corners, and the boundary of a coverage."""
import numpy as np
import pytest
from shapely.geometry import box
from shapely.ops import unary_union

from small_layers import closed, island, jagged, line, polygon, smooth, turns

SQUARE = np.array([0, 1000, 1000 + 1000j, 1000j])


def test_a_square_stays_a_square():
    dense = np.concatenate([np.linspace(a, b, 20, endpoint=False)
                            for a, b in zip(SQUARE, np.roll(SQUARE, -1))])
    result = smooth([polygon(dense)], "-tolerance", 50, "-keep_corners", 60)
    assert result.paths[0].tolist() == closed(SQUARE).tolist()
    assert result.report["corners"] == 4
    assert not set(SQUARE) & set(smooth([polygon(dense)], "-tolerance", 50).paths[0])


def test_only_corners_that_turn_enough_and_lie_between_long_runs():
    gentle = 2000 + 1000j + 1000 * np.exp(0.5j)
    path = np.concatenate([[0, 1000], jagged(1000 + 1000j, 2000 + 1000j, 30, 1), [gentle],
                           jagged(gentle + 30j, gentle + 900j, 40, 25)])
    result = smooth([line(path)], "-tolerance", 20, "-keep_corners", 60)
    out = result.paths[0]
    assert out[1:-1][turns(out) > 12].tolist() == [1000, 1000 + 1000j]


@pytest.mark.parametrize("tolerance", [1.5, 5, 10])
def test_stair_steps_are_no_corners(tolerance):
    steps = np.cumsum([10, 10j, 10, 10j, 10 * tolerance, 10j, 10, 10j] * 6)
    result = smooth([line(steps)], "-tolerance", tolerance, "-keep_corners", 60)
    assert turns(result.paths[0]).max() <= 12


def test_the_inner_corner_of_an_l_is_no_stair_step():
    shape = np.array([0, 200, 200 + 100j, 100 + 100j, 100 + 200j, 200j])
    result = smooth([polygon(shape)], "-tolerance", 10, "-keep_corners", 60)
    assert result.paths[0].tolist() == closed(shape).tolist()


def test_a_round_bend_is_no_corner():
    result = smooth([polygon(island(0, 100, 60, 0))], "-tolerance", 10, "-keep_corners", 20)
    assert result.report["corners"] == 0


def test_a_corner_between_two_lines_stays_too():
    wkts = [line([-1000, 0]), line([0, 300 + 800j])]
    result = smooth(wkts, "-tolerance", 20, "-keep_corners", 60)
    assert [len(path) for path in result.paths] == [2, 2]


def test_corners_on_the_globe():
    frame = np.array([-109 + 37j, -102 + 37j, -102 + 41j, -108 + 44j])
    result = smooth([polygon(frame)], "-tolerance", "5km", "-keep_corners", 45, epsg=4326)
    assert result.paths[0].tolist() == closed(frame).tolist()


@pytest.mark.parametrize("form", ["densified", "lines", "arcs"])
def test_the_boundary_of_a_sheet_stays(form):
    border, lake = jagged(400, 600 + 1000j, 40, 25), island(200 + 500j, 100, 30, 0.2)
    wkts = [polygon(np.append(border, [1000j, 0]), lake), polygon(lake),
            polygon(np.append(border, [1000 + 1000j, 1000]))]
    result = smooth(wkts, "-tolerance", 30, "-keep_boundary", "-as", form)
    assert unary_union(result.shapes).equals(box(0, 0, 1000, 1000))
    assert len(set(border) & set(result.paths[0])) < 20 > len(set(lake) & set(result.paths[2]))
    assert result.report["unsmoothed_share"] == 0
