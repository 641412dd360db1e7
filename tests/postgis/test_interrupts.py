"""Cancelling is prompt and leaves nothing behind. Promptness is judged by the backend's own CPU
time, so a busy machine makes no difference."""
import os
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psycopg2
import pytest

from server import ZIGZAG, Session

CANCELED = "57014"
QUERY = "SELECT count(g) FROM (SELECT ST_TopoSmooth(geom, 3, '{}') OVER () AS g FROM {}) AS rows"
needs_helper = pytest.mark.skipif(not os.access(os.environ["TOPOSMOOTH_VORONOI"], os.X_OK),
                                  reason="needs toposmooth-voronoi")


@pytest.fixture(scope="module", autouse=True)
def tables(db):
    """Each takes many seconds to smooth: one long edge, many short ones, and many crossings."""
    db.run("""
        CREATE TABLE wave AS SELECT ST_MakeLine(ST_Point(i, 20 * sin(i::float8 * i))) AS geom
            FROM generate_series(1, 200000) AS i;
        CREATE VIEW pieces AS SELECT ST_Translate(%s::geometry, 50 * x, 2 * y) AS geom
            FROM generate_series(1, 300) AS x, generate_series(1, 300) AS y;
        CREATE VIEW net AS SELECT ST_Rotate(ST_MakeLine(ST_Point(-1e4, i), ST_Point(1e4, i)), i)
            AS geom FROM generate_series(1, 1500) AS i""", ZIGZAG)


class Backend:
    def __init__(self, session):
        self.session, self.folder = session, Path(f"/proc/{session.pid}")

    def seconds(self):
        fields = (self.folder / "stat").read_text().rsplit(")", 1)[1].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    def status(self, key):
        return int((self.folder / "status").read_text().split(key + ":")[1].split()[0])

    def children(self):
        return (self.folder / "task" / self.folder.name / "children").read_text().split()

    def interrupt(self, query, is_time, act):
        """Acts once the query has come so far, and gives its error."""
        with ThreadPoolExecutor() as pool:
            running = pool.submit(self.session.run, query)
            while not is_time() and not running.done():
                time.sleep(0.005)
            assert self.status("Threads") == 1
            act()
            error = running.exception()
        assert isinstance(error, psycopg2.Error)
        return error

    def cancel(self, query, after):
        """Cancels after so many CPU seconds, and gives those that it took to stop."""
        moment = self.seconds() + after
        error = self.interrupt(query, lambda: self.seconds() >= moment,
                               self.session.connection.cancel)
        assert error.pgcode == CANCELED and "user request" in str(error)
        return self.seconds() - moment


@pytest.fixture
def backend():
    with Session(options="-c jit=off") as session:
        session.smooth([ZIGZAG], 1)
        yield Backend(session)


@pytest.mark.parametrize("table, options, after", [
    ("wave", "", 0.1), ("wave", "", 0.8), ("wave", "as=arcs", 0.4), ("wave", "left=0", 0.4),
    ("wave", "left=0", 1.5), ("pieces", "", 0.1), ("pieces", "", 0.8),
    ("net", "", 0.1), ("net", "", 0.6)])
def test_cancel(backend, table, options, after):
    assert backend.cancel(QUERY.format(options, table), after) < 1
    assert backend.session.smooth([ZIGZAG], 1) != [None]


def test_statement_timeout(backend):
    start = backend.seconds()
    message = backend.session.error(CANCELED, "SET statement_timeout = 200; "
                                    "SELECT ST_TopoSmoothGeometry(geom, 3) FROM wave")
    assert "statement timeout" in message and backend.seconds() - start < 1.2


@needs_helper
def test_cancel_ends_the_helper(backend):
    error = backend.interrupt(QUERY.format("method=topdown", "wave"), backend.children,
                              backend.session.connection.cancel)
    assert error.pgcode == CANCELED and backend.children() == []


@needs_helper
def test_terminating_ends_the_helper(db, backend):
    helpers = []

    def terminate():
        helpers.extend(backend.children())
        assert db.value("SELECT pg_terminate_backend(%s, 60000)", backend.session.pid)

    backend.interrupt(QUERY.format("method=topdown", "wave"), backend.children, terminate)
    assert len(helpers) == 1 and not Path("/proc", helpers[0]).exists()


def test_an_interrupt_that_does_not_cancel_is_served_meanwhile(db, backend):
    """DROP DATABASE waits for every backend to answer."""
    def drop_and_cancel():
        db.run("DROP DATABASE spare")
        backend.session.connection.cancel()

    db.run("CREATE DATABASE spare")
    moment = backend.seconds() + 0.2
    error = backend.interrupt("SELECT ST_TopoSmoothGeometry(geom, 3) IS NULL FROM wave",
                              lambda: backend.seconds() >= moment, drop_and_cancel)
    assert error.pgcode == CANCELED


@pytest.mark.parametrize("ending", ["cancel", "error", "limit"])
def test_nothing_leaks(backend, ending):
    """Each job holds the wave's 3 MB at least."""
    session = backend.session
    rows = "(TABLE wave UNION ALL SELECT 'SRID={};POINT(0 0)') AS layer"
    end = {
        "cancel": lambda: backend.cancel(QUERY.format("", "wave"), 0.05),
        "error": lambda: session.error("22023", QUERY.format("", rows.format(3857))),
        "limit": lambda: session.run("SELECT ST_TopoSmooth(geom, 3, '', true) OVER () IS NULL "
                                     f"FROM {rows.format(0)} LIMIT 1")}[ending]
    kilobytes = []
    for _ in range(6):
        end()
        kilobytes.append(backend.status("RssAnon"))
    assert kilobytes[-1] - kilobytes[1] < 3000
