"""Every kind of geometry that a table can hold."""
import random

import psycopg2
import pytest

from server import COVERAGE, ROWS, ZIGZAG

TYPES = ["POINT", "LINESTRING", "POLYGON", "MULTIPOINT", "MULTILINESTRING", "MULTIPOLYGON",
         "GEOMETRYCOLLECTION"]


def test_null_rows_stay_null(db):
    a, b = db.smooth(COVERAGE, 2)
    assert db.smooth([None, COVERAGE[0], None, COVERAGE[1], None], 2) == [None, a, None, b, None]
    assert db.column("SELECT ST_TopoSmooth(NULL, '2m') OVER () FROM generate_series(1, 2)") == [
        None, None]


@pytest.mark.parametrize("arguments", ["NULL, 1", "geom, NULL", "geom, NULL::float8",
                                       "geom, 1, NULL"])
def test_a_null_argument_gives_null(db, arguments):
    assert db.run(f"SELECT ST_TopoSmooth({arguments}) OVER (), ST_TopoSmoothGeometry({arguments}),"
                  f" ST_TopoSmoothSplines({arguments}) OVER () FROM {ROWS}",
                  COVERAGE) == [(None, None, None)] * 2


@pytest.mark.parametrize("srid", [0, 3857, 4326, 123456])
def test_empties_and_points_come_back_as_they_were(db, srid):
    layer = [f"{name} {dimensions} EMPTY" for name in TYPES for dimensions in ("", "Z", "M", "ZM")]
    layer += ["POINT ZM (1 2 3 4)", "MULTIPOINT(EMPTY, 3 4)",
              "GEOMETRYCOLLECTION(POLYGON EMPTY, POINT(5 6))"]
    layer = [f"SRID={srid};{text}" for text in layer]
    assert db.smooth(layer, 1) == db.column(f"SELECT geom FROM {ROWS}", layer)


def test_what_the_parser_would_refuse_comes_back(db):
    one_vertex = "ST_MakeLine(ARRAY[ST_MakePoint(1, 2)])"
    flat_ring = """ST_GeomFromGeoJSON('{"type": "Polygon", "coordinates": [[[1,2],[1,2]]]}')"""
    for geometry in one_vertex, flat_ring:
        old, new = db.run(f"SELECT {geometry}, ST_TopoSmoothGeometry({geometry}, 1)")[0]
        assert new == old


@pytest.mark.parametrize("dimensions, flag", [("Z", 2), ("M", 1), ("ZM", 3)])
def test_z_and_m_are_carried_along(db, dimensions, flag):
    vertices = ",".join(f"{10 * i} {i % 2 * 8}" + f" {i}" * len(dimensions) for i in range(5))
    old = f"SRID=25832;LINESTRING {dimensions} ({vertices})"
    new, flat = db.smooth([old], 2) + db.smooth(["SRID=25832;" + ZIGZAG], 2)
    assert db.holds(f"ST_Zmflag(new) = {flag} AND ST_Force2D(new) = flat", new=new, flat=flat)
    values = db.column(f"SELECT ST_{dimensions[-1]}(geom) FROM ST_DumpPoints(%s)", new)
    assert values == sorted(values) and (values[0], values[-1]) == (0, 4) and len(set(values)) > 5


@pytest.mark.parametrize("old, kind", [
    ("CIRCULARSTRING(0 0,10 10,20 0)", "LINESTRING"),
    ("COMPOUNDCURVE(CIRCULARSTRING(0 0,10 10,20 0),(20 0,40 0))", "LINESTRING"),
    ("CURVEPOLYGON(CIRCULARSTRING(0 0,20 0,0 0))", "POLYGON"),
    ("MULTICURVE((0 -5,20 -5),CIRCULARSTRING(0 0,10 10,20 0))", "MULTILINESTRING"),
    ("MULTISURFACE(CURVEPOLYGON(CIRCULARSTRING(0 0,20 0,0 0)))", "MULTIPOLYGON")])
def test_curves_are_taken(db, old, kind):
    (new,) = db.smooth([old], 1)
    assert db.holds(f"GeometryType(new) = '{kind}' AND "
                    "ST_HausdorffDistance(ST_CurveToLine(old, 256), new) <= 1", old=old, new=new)


def test_arcs_are_curves_to_postgis(db):
    a, b = db.smooth(["SRID=3857;" + text for text in COVERAGE], 2, "as=arcs")
    assert db.holds("GeometryType(a) = 'CURVEPOLYGON' AND ST_HasArc(a) AND ST_SRID(a) = 3857", a=a)
    assert db.holds("ST_Relate(ST_CurveToLine(a, 32, 0, 1), ST_CurveToLine(b, 32, 0, 1)) "
                    "= 'FF2F11212'", a=a, b=b)


def test_a_domain_over_geometry(db):
    db.run("CREATE DOMAIN pg_temp.river AS geometry(LineString)")
    assert db.column("SELECT ST_TopoSmooth(%s::pg_temp.river, 2) OVER ()",
                     ZIGZAG) == db.smooth([ZIGZAG], 2)


def random_geometry(rng, scale):
    points = [f"{rng.randint(-3, 3) * scale!r} {rng.randint(-3, 3) * scale!r}"
              for _ in range(2 * rng.randint(1, 4) + 1)]
    path = ",".join(points)
    return rng.choice([f"POINT({points[0]})", f"LINESTRING({path})", f"CIRCULARSTRING({path})",
                       f"POLYGON(({path},{points[0]}))"])


def test_tangled_and_extreme_layers_give_a_result_or_a_proper_error(db):
    rng, results = random.Random(6), 0
    for _ in range(150):
        scale = rng.choice([1, 1, 1, 0.1, 30, 1e-300, 1e-40, 1e29, 1e300])
        srid = rng.choice([0, 0, 4326])
        layer = [f"SRID={srid};{random_geometry(rng, scale)}" for _ in range(rng.randint(1, 3))]
        tolerance = rng.choice([scale / 3, scale / 3, 5e-324, 1.7e308])
        options = rng.choice(["", "as=arcs", "as=lines", "inside=0", "keep_area=true"])
        try:
            results += None not in db.smooth(layer, tolerance, options)
        except psycopg2.Error as error:
            assert error.pgcode in ("22000", "22023", "54000"), (layer, tolerance, options)
    assert results > 75
