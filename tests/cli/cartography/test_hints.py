"""A run that can use little of its tolerance says why."""
import numpy as np
import pytest
from osgeo import ogr

from command import succeed
from datasets import make
from rasters import classes, polygonize
from small_layers import island, jagged, line, polygon, smooth

PATH = jagged(0, 2000, 401, 4)


def mesh():
    lines = [jagged(25j * i, 400 + 25j * i, 60, 3, seed=i) for i in range(16)]
    return [line(path) for path in lines] + [line(1j * np.conj(path) + 7 - 9j) for path in lines]


CAUSES = {
    "grid": (lambda: polygonize(classes(), 0j, 10, -10j)[0], "from_raster"),
    "short_pieces": (lambda: [line(PATH[i:i + 3]) for i in range(0, 400, 2)], "move_junctions"),
    "many_crossings": (mesh, "move_junctions"),
    "points_on_lines": (lambda: [line(PATH)] + [f"POINT ({p.real!r} {p.imag!r})"
                                                for p in map(complex, PATH[::3])], None),
}


def hints(wkts, *options):
    return smooth(wkts, *options).report["hints"]


@pytest.mark.parametrize("cause", CAUSES)
def test_the_cause_is_named_with_the_option_that_helps(cause):
    layer, option = CAUSES[cause]
    [hint] = hints(layer(), "-tolerance", 15)
    assert (hint["name"], hint["option"]) == (cause, option)
    summary = succeed("-tolerance", 15, "-overwrite", "out.gpkg", "in.gpkg").stdout
    assert (hint["text"].replace(option, f"-{option}") if option else hint["text"]) in summary
    if option:
        assert hints(layer(), "-tolerance", 15, f"-{option}") == []


def test_a_rotated_grid_is_seen_through_its_slivers():
    patches, _ = polygonize(classes(), 0j, 10 * np.exp(0.4j), -10j * np.exp(0.4j))
    assert [hint["name"] for hint in hints(patches, "-tolerance", 15)] == ["grid"]


@pytest.mark.parametrize("cause", CAUSES)
def test_a_tolerance_that_fits_between_the_junctions_gets_no_hint(cause):
    assert hints(CAUSES[cause][0](), "-tolerance", 1) == []


def test_islets_and_short_free_lines_get_no_hint():
    islets = [polygon(island(100 * i, 5, 12, 0.2, seed=i)) for i in range(40)]
    dashes = [line(jagged(100 * i + 50j, 100 * i + 20 + 50j, 5, 2, seed=i)) for i in range(40)]
    assert hints(islets + dashes, "-tolerance", 15) == []


def test_the_summary_says_where_points_alone_have_no_room():
    crowd = make("in.gpkg", [f"POINT (7.{i} 7.{i * i % 7 + 1})" for i in range(1, 7)],
                 kind=ogr.wkbPoint)
    summary = succeed("-precision", 1, "out.gpkg", crowd).stdout
    assert "too coarse" in summary and "would do" in summary and "FID" in summary
