"""The partition is the layer, and each row gets its own result. PostGIS is the oracle."""
import pytest

from server import COVERAGE, ROWS, ZIGZAG


def test_a_coverage_stays_one(db):
    a, b = db.smooth(COVERAGE, 2)
    assert db.holds("ST_Relate(a, b) = 'FF2F11212' AND ST_IsValid(a) AND ST_IsValid(b)", a=a, b=b)
    assert db.holds("ST_NumInteriorRings(ST_Union(a, b)) = 0", a=a, b=b)
    for old, new in zip(COVERAGE, (a, b)):
        assert db.holds("ST_NPoints(new) > 20 AND ST_HausdorffDistance(old, new, 0.01) <= 2",
                        old=old, new=new)
    assert db.notices == ""


@pytest.mark.parametrize("window", [
    "ORDER BY id DESC", "ORDER BY id ROWS BETWEEN CURRENT ROW AND CURRENT ROW",
    "ORDER BY id ROWS 1 PRECEDING EXCLUDE CURRENT ROW"])
def test_order_and_frame_make_no_difference(db, window):
    query = (f"SELECT ST_TopoSmooth(geom, 2) OVER w, lag(id) OVER w, count(*) OVER w FROM {ROWS} "
             f"WINDOW w AS ({window}) ORDER BY id")
    assert db.column(query, COVERAGE) == db.smooth(COVERAGE, 2)


def test_each_partition_has_its_own_neighbours_arguments_and_srid(db):
    layer = [COVERAGE[0], "SRID=3857;" + COVERAGE[1]]
    query = (f"SELECT ST_TopoSmooth(geom, id, 'max_angle=' || 10 * id) OVER (PARTITION BY id) "
             f"FROM {ROWS} ORDER BY id")
    assert db.column(query, layer) == (db.smooth(layer[:1], 1, "max_angle=10")
                                       + db.smooth(layer[1:], 2, "max_angle=20"))


def test_two_calls_share_a_window(db):
    rows = db.run(f"SELECT ST_TopoSmooth(geom, 1) OVER (), ST_TopoSmooth(geom, 3) OVER () "
                  f"FROM {ROWS}", COVERAGE)
    assert rows == list(zip(db.smooth(COVERAGE, 1), db.smooth(COVERAGE, 3)))


def test_a_window_that_is_left_early_and_scanned_again(db):
    query = (f"SELECT (SELECT ST_TopoSmooth(geom, d) OVER () FROM {ROWS} LIMIT 1) "
             f"FROM generate_series(1, 3) AS d")
    assert db.column(query, COVERAGE) == [db.smooth(COVERAGE, d)[0] for d in (1, 2, 3)]


def test_a_partition_on_disk_with_toasted_rows(db):
    db.run("CREATE TEMP TABLE long AS SELECT id, ST_Segmentize(ST_Translate(%s::geometry, 0, "
           "3 * id), CASE WHEN id < 4 THEN 0.02 ELSE 1 END) AS geom "
           "FROM generate_series(1, 200) AS id", ZIGZAG)
    query = "SELECT md5(ST_TopoSmooth(geom, 2 + 0 * id, '', id = 7) OVER ()::text) FROM long"
    assert db.column("SET work_mem = 64;" + query) == db.column("RESET work_mem;" + query)


def test_no_rows(db):
    assert db.smooth([], 1) == []


def test_a_collection_is_a_layer(db):
    query = ("SELECT (ST_Dump(ST_TopoSmoothGeometry(ST_Collect(%s::geometry[]), 2, "
             "'max_angle=5'))).geom")
    layer = [*COVERAGE, "POINT(10 7.5)"]
    assert db.column(query, layer) == db.smooth(layer, 2, "max_angle=5")


def test_a_locked_row_stays_and_is_not_crossed(db):
    barrier = "LINESTRING(5 -5,9 7,10 7.9,11 7,15 -5)"
    (free,) = db.smooth([ZIGZAG], 3)
    line, kept = db.column("SELECT ST_TopoSmooth(geom, 3, locked => nullif(id = 2, false)) "
                           f"OVER () FROM {ROWS}", [ZIGZAG, barrier])
    assert db.holds("ST_Intersects(free, barrier)", free=free, barrier=barrier)
    assert db.holds("kept = barrier AND ST_Disjoint(line, barrier) AND ST_NPoints(line) > 5",
                    kept=kept, barrier=barrier, line=line)
    assert line == db.value("SELECT ST_TopoSmoothGeometry(%s, 3, barriers => %s)", ZIGZAG, barrier)


def test_all_rows_locked(db):
    query = f"SELECT ST_TopoSmooth(geom, 3, '', true) OVER () = geom FROM {ROWS}"
    assert db.column(query, COVERAGE) == [True, True]


def test_the_tolerance_as_text_or_left_out(db):
    layer = ["SRID=32632;" + ZIGZAG]
    assert db.smooth(layer, "2") == db.smooth(layer, "0.002km") == db.smooth(layer, 2)
    assert db.smooth(layer, 2) == db.column(
        f"SELECT ST_TopoSmooth(geom, options => 'tolerance=2') OVER () FROM {ROWS}", layer)
    derived, length = db.run("SELECT ST_TopoSmoothReport(geom) OVER () -> 'tolerance', "
                             f"ST_Length(geom) FROM {ROWS}", layer)[0]
    assert derived == pytest.approx(length / 4 / 2)


def test_metres_on_longitude_and_latitude(db):
    old = "SRID=4326;LINESTRING(10 70,10.01 70.003,10.02 70,10.03 70.003,10.04 70)"
    (new,) = db.smooth([old], 50)
    moved = db.holds("(SELECT max(ST_Distance(p.geom::geography, new::geography)) "
                     "FROM ST_DumpPoints(old) AS p)", old=old, new=new)
    assert 10 < moved <= 50


def test_inside_0_covers_the_input(db):
    (new,) = db.smooth(COVERAGE[:1], 3, "inside=0")
    assert db.holds("ST_Covers(new, old) AND ST_NPoints(new) > 20", old=COVERAGE[0], new=new)


def test_each_row_may_have_its_own_tolerance(db):
    lines = [db.value("SELECT ST_AsText(ST_Translate(%s::geometry, 0, %s))", ZIGZAG, 10000 * i)
             for i in range(4)]
    own = db.column("SELECT ST_TopoSmooth(geom, (ARRAY[0.5, NULL, 0, 3])[id], "
                    f"'tolerance=2 keep_zone=true') OVER () FROM {ROWS}", lines)
    assert own[2] == db.value("SELECT %s::geometry", lines[2])
    for row, tolerance in [(0, 0.5), (1, 2), (3, 3)]:
        assert own[row] == db.smooth(lines, tolerance, "keep_zone=true")[row]


def test_a_column_of_one_value_is_like_a_constant(db):
    query = f"SELECT ST_TopoSmooth(geom, 3 + 0 * id) OVER () FROM {ROWS}"
    assert db.column(query, COVERAGE) == db.smooth(COVERAGE, 3)


def test_a_column_of_nulls_takes_the_tolerance_of_the_options(db):
    query = f"SELECT ST_TopoSmooth(geom, nullif(id, id), %s) OVER () FROM {ROWS}"
    assert db.column(query, "tolerance=2", [ZIGZAG]) == db.smooth([ZIGZAG], 2)
    assert db.column(query, "", [ZIGZAG]) == [None]


def test_a_count_of_vertices_in_place_of_a_tolerance(db):
    options = "options => 'as=lines max_vertices=50%%'"
    ((report, points),) = db.run(f"SELECT ST_TopoSmoothReport(geom, {options}) OVER (), ST_NPoints("
                                 f"ST_TopoSmooth(geom, {options}) OVER ()) FROM {ROWS}", [ZIGZAG])
    assert points <= report["input_vertices"] / 2 and report["found_tolerance"] > 0


def test_independent_rows_do_not_see_each_other(db):
    lines = [ZIGZAG, db.value("SELECT ST_AsText(ST_Translate(%s::geometry, 1, 0))", ZIGZAG)]
    alone = [db.smooth([line], 2)[0] for line in lines]
    assert db.smooth(lines, 2, "independent=true") == alone != db.smooth(lines, 2)
