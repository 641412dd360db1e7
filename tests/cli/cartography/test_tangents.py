"""Lines that run through a junction."""
import numpy as np
import pytest

from small_layers import jagged, line, polygon, smooth, turn

BEND = np.exp(1j * np.radians(35))
UPPER, LOWER = jagged(-1000, 0, 15, 12, seed=2), jagged(0, 1000 * BEND, 15, 12, seed=3)
TRIBUTARY = jagged(-200 - 1000j, 0, 15, 12, seed=4)


def turn_at_origin(arriving, leaving):
    assert arriving[-1] == leaving[0] == 0
    return turn(arriving[-2], 0, leaving[1])


@pytest.mark.parametrize("method", ["lsq", "topdown", "sdm", "local"])
def test_a_river_runs_through_a_confluence(method):
    wkts = [line(UPPER), line(LOWER), line(TRIBUTARY)]
    options = "-tolerance", 30, "-method", method, "-max_angle", 2
    upper, lower, tributary = smooth(wkts, *options).paths
    assert turn_at_origin(upper, lower) <= 2 and tributary[-1] == 0


def test_it_can_be_turned_off():
    paths = smooth([line(UPPER), line(LOWER)], "-tolerance", 30, "-through_angle", 0).paths
    assert turn_at_origin(*paths) > 20


@pytest.mark.parametrize("form", ["densified", "arcs"])
def test_two_segments_that_meet_bend_only_there(form):
    first, second = smooth([line([-1000, 0]), line([0, 1000 * BEND])], "-tolerance", 5,
                           "-as", form).paths
    assert turn_at_origin(first, second) <= 12
    assert np.abs(first[first.real < -60].imag).max() < 1e-9


def test_a_line_keeps_to_its_own_way_where_another_is_straighter():
    own = np.append(UPPER, jagged(0, 1000 * BEND ** 2, 15, 5)[1:])
    path = smooth([line(own), line(jagged(0, 1000, 15, 5))], "-tolerance", 30).paths[0]
    i = path.tolist().index(0)
    assert turn(*path[i - 1:i + 2]) <= 12


def test_a_border_runs_through_a_t_junction():
    left = np.concatenate([UPPER, TRIBUTARY[-2::-1], [-1000 - 1000j]])
    right = np.concatenate([TRIBUTARY, LOWER[1:], [1000 - 1000j]])
    above = np.concatenate([UPPER, LOWER[1:], [-500 + 1000j]])
    ring = smooth([polygon(above), polygon(left), polygon(right)], "-tolerance", 30).paths[0]
    i = ring.tolist().index(0)
    assert turn(*ring[i - 1:i + 2]) <= 12


def test_a_square_crossing_is_left_alone():
    paths = smooth([line([-100, 100]), line([-100j, 100j])], "-tolerance", 10).paths
    assert [p.tolist() for p in paths] == [[-100, 0, 100], [-100j, 0, 100j]]


def test_a_line_takes_the_tangent_of_a_locked_one():
    first, second = smooth([line(UPPER), line(LOWER)], "-tolerance", 30, "-lock", "n = 0").paths
    assert first.tolist() == UPPER.tolist() and turn_at_origin(first, second) <= 6
