"""Each refusal has its SQLSTATE, and names its cause."""
import pytest

from server import COVERAGE, ROWS, ZIGZAG

INVALID_PARAMETER, DATA_EXCEPTION, PROGRAM_LIMIT = "22023", "22000", "54000"
CALLS = ["ST_TopoSmooth({}) OVER ()", "ST_TopoSmoothGeometry({})"]


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize("settings, cause", [
    ("0", "greater than 0"), ("-1", "'-1'"), ("'NaN'::float8", "NaN"),
    ("'Infinity'::float8", "Infinity"), ("'wide'", "'wide'"), ("'5m'", "unit"),
    ("1, 'colour=red'", "unknown option 'colour'"), ("1, 'arcs'", "name=value"),
    ("1, 'as=blobs'", "densified"), ("1, 'max_angle=0'", "max_angle"),
    ("1, 'left=0 right=0'", "no room"), ("1, 'as=arcs tolerance=2'", "both"),
    ("1, 'threads=2'", "threads"), ("1, 'threads=1 threads=0'", "threads"),
    ("1, 'report=run.json'", "unknown option"), ("1, 'zone=zone.shp'", "unknown option"),
    ("1, 'splines=curves.svg'", "unknown option"), ("1, 'x' || repeat('é', 500)", "xéé")])
def test_bad_settings(db, call, settings, cause):
    query = f"SELECT {call.format('geom, ' + settings)} FROM {ROWS}"
    assert cause in db.error(INVALID_PARAMETER, query, [ZIGZAG])


def test_one_thread_may_be_asked_for(db):
    assert db.smooth([ZIGZAG], 2, " threads=1\n") == db.smooth([ZIGZAG], 2)


@pytest.mark.parametrize("settings, cause", [
    ("2 - id", "tolerance must be"), ("replace(id::text, '3', 'wide')", "'wide'"),
    ("replace(id::text, '3', '3m')", "coordinate system"), ("4 - id, 'left=-1'", "no room"),
    ("1, CASE WHEN id = 3 THEN 'as=arcs' ELSE '' END", "options"),
    ("1, CASE WHEN id < 3 THEN '' END", "options")])
def test_a_wrong_setting_names_its_row(db, settings, cause):
    query = f"SELECT ST_TopoSmooth(geom, {settings}) OVER () FROM {ROWS}"
    message = db.error(INVALID_PARAMETER, query, [*COVERAGE, ZIGZAG])
    assert cause in message and "row 3" in message


def test_mixed_srids(db):
    message = db.error(INVALID_PARAMETER, f"SELECT ST_TopoSmooth(geom, 1) OVER () FROM {ROWS}",
                       [None, "SRID=3857;" + ZIGZAG, ZIGZAG])
    assert "mixed SRID geometries (3857 != 0)" in message and "row 3" in message
    assert "mixed SRID" in db.error(INVALID_PARAMETER, "SELECT ST_TopoSmoothGeometry(%s, 1, '', "
                                    "'SRID=3857;POINT(0 0)')", ZIGZAG)


@pytest.mark.parametrize("geometry, sqlstate, cause", [
    ("ST_MakeLine(ST_Point(0, 0), ST_Point('NaN', 1))", DATA_EXCEPTION, "non-finite"),
    ("ST_Point('Infinity', 1)", DATA_EXCEPTION, "non-finite"),
    ("'TIN(((0 0,0 1,1 0,0 0)))'", DATA_EXCEPTION, "TIN"),
    ("'TRIANGLE((0 0,0 1,1 0,0 0))'", DATA_EXCEPTION, "Triangle"),
    ("'POLYHEDRALSURFACE(((0 0,0 1,1 0,0 0)))'", DATA_EXCEPTION, "PolyhedralSurface"),
    ("ST_Point(1e300, 1)", PROGRAM_LIMIT, "limit"),
    ("(repeat('GEOMETRYCOLLECTION(', 99) || 'POINT(0 0)' || repeat(')', 99))::geometry",
     PROGRAM_LIMIT, "nested")])
def test_bad_geometry_names_its_row(db, geometry, sqlstate, cause):
    message = db.error(sqlstate, "SELECT ST_TopoSmooth(geom, 1) OVER () "
                       f"FROM (VALUES (%s::geometry), ({geometry})) AS layer(geom)", ZIGZAG)
    assert cause in message and "row 2" in message


def test_metres_that_are_declared_as_degrees(db):
    message = db.error(DATA_EXCEPTION, f"SELECT ST_TopoSmooth(geom, 1) OVER () FROM {ROWS}",
                       ["SRID=4326;POINT(0 0)", "SRID=4326;LINESTRING(0 0,500000 6000000)"])
    assert "latitude" in message and "row 2" in message


def test_an_unreadable_crs(db):
    db.run("INSERT INTO spatial_ref_sys (srid, srtext) VALUES (910000, 'GEOGCS[')")
    assert "910000" in db.error(INVALID_PARAMETER, "SELECT ST_TopoSmoothGeometry(%s, 1)",
                                "SRID=910000;" + ZIGZAG)
