"""The extension among other schemas, users and processes."""
import subprocess

import pytest

from server import ZIGZAG, Session

LINE = "SRID=4326;" + ZIGZAG


@pytest.fixture(scope="module")
def apart(db):
    """A database with PostGIS and the extension in schemas of their own."""
    db.run("CREATE DATABASE apart")
    with Session(dbname="apart", options="-c search_path=") as session:
        session.run('CREATE SCHEMA "The GIS"; CREATE EXTENSION postgis SCHEMA "The GIS";'
                    "CREATE SCHEMA tools; CREATE EXTENSION toposmooth SCHEMA tools")
        yield session


def test_an_empty_search_path(db, apart):
    assert apart.run("SELECT tools.ST_TopoSmooth(%s, 1e5) OVER (), "
                     "tools.ST_TopoSmoothGeometry(%s, '100km')",
                     LINE, LINE) == [tuple(db.smooth([LINE], 1e5) * 2)]


def test_an_ordinary_user_with_a_table_of_the_same_name(db):
    with Session() as session:
        session.run("CREATE ROLE mapper; SET ROLE mapper; CREATE TEMP TABLE spatial_ref_sys ()")
        assert session.smooth([LINE], 1e5) == db.smooth([LINE], 1e5)


def test_moving_dropping_and_creating_again(db, apart):
    query = "SELECT public.ST_TopoSmoothGeometry(%s, 2)"
    apart.run("BEGIN; ALTER EXTENSION toposmooth SET SCHEMA public")
    moved = apart.column(query, ZIGZAG)
    apart.run("DROP EXTENSION toposmooth; CREATE EXTENSION toposmooth SCHEMA public")
    created = apart.column(query, ZIGZAG)
    apart.run("ROLLBACK")
    assert moved == created == db.smooth([ZIGZAG], 2)


def test_dump_and_restore(db, apart):
    apart.run("""
        CREATE TABLE public.rivers (geom "The GIS".geometry, alone "The GIS".geometry
            GENERATED ALWAYS AS (tools.ST_TopoSmoothGeometry(geom, 1e5)) STORED);
        INSERT INTO public.rivers VALUES (%s);
        CREATE MATERIALIZED VIEW public.smooth AS
            SELECT alone, tools.ST_TopoSmooth(geom, '100km', locked => false) OVER () AS together
            FROM public.rivers""", LINE)
    db.run("CREATE DATABASE restored")
    dump = subprocess.run(["pg_dump", "--format=custom", "apart"], check=True,
                          stdout=subprocess.PIPE).stdout
    subprocess.run(["pg_restore", "--exit-on-error", "--dbname=restored"], input=dump, check=True)
    with Session(dbname="restored") as session:
        assert session.run("TABLE smooth") == [tuple(db.smooth([LINE], 1e5) * 2)]


def test_parallel_workers(db):
    db.run("CREATE TABLE many AS SELECT ST_Translate(%s::geometry, i, 0) AS geom "
           "FROM generate_series(1, 20) AS i", LINE)
    query = "SELECT ST_TopoSmoothGeometry(geom, 1e5) FROM many"
    with Session() as session:
        session.run("SET parallel_setup_cost = 0; SET min_parallel_table_scan_size = 0; "
                    "SET parallel_leader_participation = off; SET jit = off")
        assert "Workers Launched" in str(session.run("EXPLAIN ANALYZE " + query))
        assert sorted(session.column(query)) == sorted(db.column(query))
