"""A run that could use little of its tolerance says why, and from_raster finds the cells."""
import pytest

from server import COVERAGE, ROWS, ZIGZAG

CELLS = [f"POLYGON(({x} {y},{x + 30} {y},{x + 30} {y + 30},{x} {y + 30},{x} {y}))"
         for x in range(0, 300, 30) for y in range(0, 300, 30)]
PIECES = [f"LINESTRING({10 * i} {i % 2 * 7},{10 * i + 10} {7 - i % 2 * 7})" for i in range(40)]
POINTS = [f"POINT({10 * i} {i % 2 * 7})" for i in range(40)]


def report(db, layer, tolerance, options=""):
    return db.value(f"SELECT ST_TopoSmoothReport(geom, %s, %s) OVER () FROM {ROWS} LIMIT 1",
                    tolerance, options, layer)


@pytest.mark.parametrize("layer, name, option", [(CELLS, "grid", "from_raster"),
                                                 (PIECES, "short_pieces", "move_junctions")])
def test_a_hint_is_given_until_it_is_followed(db, layer, name, option):
    (hint,) = report(db, layer, 45)["hints"]
    assert (hint["name"], hint["option"]) == (name, option)
    assert f"NOTICE:  {hint['text']}\nHINT:  Add the option {option}=true." in db.notices
    assert report(db, layer, 45, f"{option}=true")["hints"] == [] and option not in db.notices


def test_a_hint_without_an_option(db):
    (hint,) = report(db, PIECES + POINTS, 45)["hints"]
    assert (hint["name"], hint["option"]) == ("points_on_lines", None)
    assert hint["text"] in db.notices and "Add the option" not in db.notices


def test_an_ordinary_run_says_nothing(db):
    assert report(db, COVERAGE, 2)["hints"] == [] and db.notices == ""


def test_from_raster_takes_its_tolerance_from_the_cells(db):
    figures = report(db, CELLS, "", "from_raster=true")
    assert [figures[name] for name in ("cell_width", "cell_height", "tolerance")] == [30, 30, 45]


def test_from_raster_warns_if_there_are_no_cells(db):
    (hint,) = report(db, [ZIGZAG], 2, "from_raster=true")["hints"]
    assert hint["name"] == "no_grid" and db.notices == f"WARNING:  {hint['text']}\n"


def test_junctions_cannot_both_move_and_stay(db):
    assert "move_junctions cannot go with keep_zone" in db.error(
        "22023", "SELECT ST_TopoSmoothGeometry(%s, 2, %s)", ZIGZAG,
        "move_junctions=true keep_zone=true")
